// What a source of faces gives the mass kernels, in the body's local frame, where z0 = 0.

struct Face {
    a: vec3<real>,
    b: vec3<real>,
    c: vec3<real>,
    // 2 h |F|, which is six times the signed volume of the cone over the face.
    weight: real,
    // The size that the weight's rounding follows.
    size: real,
    // -1 where a triangle counts against the area of its polygon's fan.
    sign: real,
}

// A point p lies dot(normal, p) + level above the plane, and within `snap` of it counts as on it.
struct Blade {
    normal: vec3<real>,
    level: real,
    // Where z0 is, from the body's first vertex. Only resident bodies use it.
    shift: vec3<real>,
    snap: real,
}
