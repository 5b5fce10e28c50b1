// The mass sums of the part below a plane. z0 is on the plane, so the cut face has no height and is never built.

fn height(blade: Blade, point: vec3<real>) -> real {
    let above = dot(blade.normal, point) + blade.level;
    let rounding = blade.snap + 4.0 * EPSILON * dot(abs(blade.normal), abs(point));
    return select(above, real(0), abs(above) <= rounding);
}

// Adds the cones over what is kept of a face, and returns the kept share of its area.
fn add_kept(face: Face, heights: vec3<real>) -> real {
    let above = heights > vec3<real>(0);
    if all(above) {
        return real(0);
    }
    if !any(above) {
        add_cone(face.a, face.b, face.c, face.weight);
        return real(1);
    }

    // Turn the triangle so that p is the corner that is alone on its side.
    var p = face.a;
    var q = face.b;
    var r = face.c;
    var h = heights;
    if above.x == above.z {
        p = face.b; q = face.c; r = face.a; h = heights.yzx;
    } else if above.x == above.y {
        p = face.c; q = face.a; r = face.b; h = heights.zxy;
    }

    // The kept shares of the edges pq and pr are measured from their kept ends, so that a sliver keeps its digits.
    if h.x <= 0.0 {
        let t = h.xx / (h.xx - h.yz);
        add_cone(p, p + t.x * (q - p), p + t.y * (r - p), t.x * t.y * face.weight);
        return t.x * t.y;
    }
    let t = h.yz / (h.yz - h.xx);
    let on_pr = r + t.y * (p - r);
    add_cone(q, on_pr, q + t.x * (p - q), t.x * (1.0 - t.y) * face.weight);
    add_cone(q, r, on_pr, t.y * face.weight);
    return t.x * (1.0 - t.y) + t.y;
}

@compute @workgroup_size(WORKGROUP)
fn cut(place: Place) {
    let lane = find_lane(item(place.group, local_index(place)));
    if lane.length > 0u {
        let face = load_face(lane.face, runs[lane.run]);
        let blade = load_blade(runs[lane.run].body);
        let heights = vec3(height(blade, face.a), height(blade, face.b), height(blade, face.c));
        let normal = area_vector(face);
        let upward = dot(normal, blade.normal);
        // A face in the plane belongs to the solid beneath it.
        if any(heights != vec3<real>(0)) || face.sign * upward >= 0.0 {
            let share = add_kept(face, heights);
            sums.columns[AREA] = share * face.sign * sqrt(dot(normal, normal));
            sums.columns[SECTION] = -share * upward;
            sums.columns[SIZE] = share * face.size;
        }
    }
    store_run(local_index(place), lane);
}
