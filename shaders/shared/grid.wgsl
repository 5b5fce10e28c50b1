// Every kernel runs one invocation per item, on a grid of workgroups that may have several rows. Its `Params` start
// with `count`, the number of items, and `pitch`, the workgroups in a row. `real` is f32 or f64.

const WORKGROUP = 64u;

@group(0) @binding(0) var<uniform> params: Params;

fn item(group: vec3<u32>, local: u32) -> u32 {
    return (group.y * params.pitch + group.x) * WORKGROUP + local;
}
