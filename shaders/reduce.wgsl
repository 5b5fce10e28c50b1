// One level of a segmented tree sum: each output row is the sum of a run of at most 16 input rows. The host repeats it
// until each segment has one row. There are no atomics, so the bits are the same on every run.

struct Params {
    // Output rows times columns.
    count: u32,
    pitch: u32,
    input_rows: u32,
    output_rows: u32,
}

// Where each run starts, and where the last one ends.
@group(0) @binding(1) var<storage, read> starts: array<u32>;
// Column by column.
@group(0) @binding(2) var<storage, read> input: array<real>;
@group(0) @binding(3) var<storage, read_write> output: array<real>;
// For `gather`, whose runs are of these: a row of the input, and its factor.
@group(0) @binding(4) var<storage, read> children: array<u32>;
@group(0) @binding(5) var<storage, read> heights: array<real>;

@compute @workgroup_size(WORKGROUP)
fn reduce(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) local: u32) {
    let index = item(group, local);
    if index < params.count {
        let run = index % params.output_rows;
        let column = index / params.output_rows * params.input_rows;
        var sum = real(0);
        for (var row = starts[run]; row < starts[run + 1u]; row++) {
            sum += input[column + row];
        }
        output[index] = sum;
    }
}

// The same over the sides of the faces of a lattice, each times its height.
@compute @workgroup_size(WORKGROUP)
fn gather(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) local: u32) {
    let index = item(group, local);
    if index < params.count {
        let run = index % params.output_rows;
        let column = index / params.output_rows * params.input_rows;
        var sum = real(0);
        for (var side = starts[run]; side < starts[run + 1u]; side++) {
            sum += heights[side] * input[column + children[side]];
        }
        output[index] = sum;
    }
}
