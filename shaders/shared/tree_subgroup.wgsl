// Adds up each run in a tree of shuffles. TILE is at most the adapter's least subgroup size.

struct Place {
    @builtin(workgroup_id) group: vec3<u32>,
    @builtin(subgroup_id) subgroup: u32,
    @builtin(subgroup_size) size: u32,
    @builtin(subgroup_invocation_id) member: u32,
}

fn local_index(place: Place) -> u32 {
    return place.subgroup * place.size + place.member;
}

// Leaves the run's sums in its first invocation.
fn sum_run(local: u32, lane: Lane) {
    for (var stride = 1u; stride < TILE; stride *= 2u) {
        for (var column = 0u; column < COLUMNS; column++) {
            let other = subgroupShuffleDown(sums.columns[column], stride);
            sums.columns[column] += select(real(0), other, lane.place + stride < lane.length);
        }
    }
}
