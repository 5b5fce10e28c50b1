// Adds up each run in a tree through workgroup memory. This needs no optional feature.

struct Place {
    @builtin(workgroup_id) group: vec3<u32>,
    @builtin(local_invocation_index) local: u32,
}

var<workgroup> partial: array<array<real, WORKGROUP>, COLUMNS>;

fn local_index(place: Place) -> u32 {
    return place.local;
}

// Leaves the run's sums in its first invocation.
fn sum_run(local: u32, lane: Lane) {
    for (var stride = 1u; stride < TILE; stride *= 2u) {
        if lane.place % (2u * stride) == stride {
            for (var column = 0u; column < COLUMNS; column++) {
                partial[column][local] = sums.columns[column];
            }
        }
        workgroupBarrier();
        if lane.place % (2u * stride) == 0u && lane.place + stride < lane.length {
            for (var column = 0u; column < COLUMNS; column++) {
                sums.columns[column] += partial[column][local + stride];
            }
        }
    }
}
