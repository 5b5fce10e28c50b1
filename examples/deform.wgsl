// The example's own shader: it twists and stretches every body, as an engine's skinning pass would.

struct Vertex {
    position: vec3<f32>,
    body: u32,
    // Whatever else the engine keeps with a vertex.
    colour: vec4<f32>,
}

@group(0) @binding(0) var<uniform> time: f32;
@group(0) @binding(1) var<storage, read> rest: array<Vertex>;
@group(0) @binding(2) var<storage, read_write> posed: array<Vertex>;
// `BodyMass` is declared by polyflux.
@group(0) @binding(3) var<storage, read> bodies: array<BodyMass>;

@compute @workgroup_size(64)
fn deform(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= arrayLength(&rest) {
        return;
    }
    var vertex = rest[id.x];
    let phase = time + f32(vertex.body);
    let p = vertex.position;
    let angle = 0.3 * sin(phase) * p.z;
    let twisted = vec3(p.x * cos(angle) - p.y * sin(angle), p.x * sin(angle) + p.y * cos(angle), p.z * (1.5 + cos(phase)));
    vertex.position = twisted + vec3(f32(vertex.body % 32u), f32(vertex.body / 32u), 0.0) * 4.0;
    // The last frame's results are used without leaving the device: a body reddens as it swells.
    vertex.colour = vec4(bodies[vertex.body].volume / 4.0, 0.2, 0.2, 1.0);
    posed[id.x] = vertex;
}
