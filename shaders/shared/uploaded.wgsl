// Faces whose frame and weight the host has worked out. A large body comes as several, of under 65,536 vertices each.

@group(0) @binding(4) var<storage, read> blades: array<Blade>;
@group(0) @binding(5) var<storage, read> vertices: array<real>;
// Four 16-bit numbers: three vertices, counted from the run's first, and 1 if the sign is negative.
@group(0) @binding(6) var<storage, read> faces: array<vec2<u32>>;
@group(0) @binding(7) var<storage, read> weights: array<real>;

fn load_vertex(vertex: u32) -> vec3<real> {
    return vec3(vertices[3u * vertex], vertices[3u * vertex + 1u], vertices[3u * vertex + 2u]);
}

fn load_face(face: u32, run: Run) -> Face {
    let packed = faces[face];
    let a = load_vertex(run.first_vertex + (packed.x & 0xffffu));
    let b = load_vertex(run.first_vertex + (packed.x >> 16u));
    let c = load_vertex(run.first_vertex + (packed.y & 0xffffu));
    return Face(a, b, c, weights[face], abs(weights[face]), 1.0 - 2.0 * real(packed.y >> 16u));
}

fn load_blade(body: u32) -> Blade {
    return blades[body];
}
