// Resident faces for the mass kernels, and the search for each cut's z0.

// For each body, the normal and the offset of the half-space dot(normal, x) <= offset.
@group(0) @binding(8) var<storage, read> planes: array<vec4<f32>>;
// For each body, the complement of its first corner across the plane from its origin, or 0.
@group(0) @binding(9) var<storage, read_write> crossings: array<atomic<u32>>;
// For each body, the vertex at its origin.
@group(0) @binding(10) var<storage, read> origins: array<u32>;

fn load_face(face: u32, run: Run) -> Face {
    return face_about(face, load_vertex(run.first_vertex), blades[run.body].shift);
}

// One invocation for each face. A maximum of integers is the same in any order.
@compute @workgroup_size(WORKGROUP)
fn survey(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) local: u32) {
    let lane = find_lane(item(group, local));
    if lane.length == 0u {
        return;
    }
    let run = runs[lane.run];
    let plane = planes[run.body];
    let origin = load_vertex(run.first_vertex);
    let level = dot(plane.xyz, origin) - plane.w;
    for (var corner = 3u * lane.face; corner < 3u * lane.face + 3u; corner++) {
        let across = (dot(plane.xyz, load_vertex(corners[corner]) - origin) + level > 0.0) != (level > 0.0);
        if across && atomicLoad(&crossings[run.body]) < ~corner {
            atomicMax(&crossings[run.body], ~corner);
        }
    }
}

// One invocation for each body. z0 goes where the plane meets the line from the origin to that corner.
@compute @workgroup_size(WORKGROUP)
fn place_blades(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) local: u32) {
    let body = item(group, local);
    if body >= params.count {
        return;
    }
    let plane = planes[body] / length(planes[body].xyz);
    let origin = load_vertex(origins[body]);
    var blade = Blade(plane.xyz, dot(plane.xyz, origin) - plane.w, vec3(0.0), 0.0);
    let crossing = atomicExchange(&crossings[body], 0u);
    if crossing != 0u {
        let chord = load_vertex(corners[~crossing]) - origin;
        blade.shift = chord * clamp(-blade.level / dot(plane.xyz, chord), 0.0, 1.0);
        blade.level = 0.0;
    }
    blade.snap = EPSILON * dot(abs(plane.xyz), abs(origin) + 4.0 * abs(blade.shift));
    blades[body] = blade;
}
