// Moments in closed form (paper 6.3): one invocation for each face, whose row holds a power series in u with one
// coefficient for each monomial. A simplex has weight / product of (1 - u.v) over its corners v, so a row starts as the
// weight and is divided once for each corner. A dispatch takes a range of the monomials, to keep its loop short.

struct Params {
    // Faces.
    count: u32,
    pitch: u32,
    // Coordinates of a point, and corners of a face.
    width: u32,
    corners: u32,
    // The corner to divide by, and the monomials to do.
    corner: u32,
    first: u32,
    end: u32,
}

@group(0) @binding(1) var<storage, read> indices: array<u32>;
@group(0) @binding(2) var<storage, read> points: array<real>;
@group(0) @binding(3) var<storage, read> weights: array<real>;
// For each monomial in turn and each axis in it: the axis, and the monomial divided by that coordinate.
@group(0) @binding(4) var<storage, read> lower: array<vec2<u32>>;
// Where each monomial starts in `lower`, and where the last one ends.
@group(0) @binding(5) var<storage, read> starts: array<u32>;
// Monomial by monomial.
@group(0) @binding(6) var<storage, read_write> rows: array<real>;

// What the division adds to one coefficient, from those of lower degree.
fn carried(face: u32, monomial: u32) -> real {
    let point = indices[face * params.corners + params.corner] * params.width;
    var sum = real(0);
    for (var k = starts[monomial]; k < starts[monomial + 1u]; k++) {
        sum += points[point + lower[k].x] * rows[lower[k].y * params.count + face];
    }
    return sum;
}

// Writes weight / (1 - u.v).
@compute @workgroup_size(WORKGROUP)
fn start(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) local: u32) {
    let face = item(group, local);
    for (var monomial = params.first; face < params.count && monomial < params.end; monomial++) {
        rows[monomial * params.count + face] = select(carried(face, monomial), weights[face], monomial == 0u);
    }
}

// Divides by 1 - u.v.
@compute @workgroup_size(WORKGROUP)
fn divide(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) local: u32) {
    let face = item(group, local);
    for (var monomial = params.first; face < params.count && monomial < params.end; monomial++) {
        rows[monomial * params.count + face] += carried(face, monomial);
    }
}
