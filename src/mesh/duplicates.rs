//! Faces that are listed more than once: which copies are faults, and which are the walls of parts that touch.
//!
//! A closed surface has an even number of faces on every edge. So a copy is kept where its edges need it.

use super::buckets::Buckets;
use super::edges::Edges;
use super::forest::{Forest, Sets};
use super::weld::distinct_corners;
use crate::Mesh;

/// What becomes of a face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    Kept,
    /// Kept for itself and a reversed copy, so its winding says nothing.
    TwoSided,
    /// Dropped as a copy of this face, which is kept.
    CopyOf(u32),
}

/// Each face's fate, or `None` if all are kept. No face may be collapsed.
pub(super) fn find_duplicates(mesh: &Mesh) -> Option<Vec<Fate>> {
    let stacks = stacks(mesh)?;
    let mut single = Mesh::new(Vec::new(), stacks.iter().map(|stack| mesh.face(stack[0].face as usize)));
    single.vertices.clone_from(&mesh.vertices);
    let needed = needed_copies(&stacks, &Edges::new(&single));

    let mut fates = vec![Fate::Kept; mesh.face_count()];
    for (stack, needed) in stacks.iter().zip(needed) {
        let first = stack[0];
        // A wall is seen from both sides, so a reversed copy comes before a repeated one.
        let reverse = stack.iter().find(|layer| layer.reversed != first.reversed);
        let others = stack[1..].iter().filter(|&layer| Some(layer) != reverse);
        for layer in reverse.into_iter().chain(others).skip(needed as usize - 1) {
            fates[layer.face as usize] = Fate::CopyOf(first.face);
        }
        if needed == 1 && reverse.is_some() {
            fates[first.face as usize] = Fate::TwoSided;
        }
    }
    fates.iter().any(|&fate| fate != Fate::Kept).then_some(fates)
}

/// One of the faces on a cycle of vertices.
#[derive(Clone, Copy, Default, PartialEq)]
struct Layer {
    face: u32,
    reversed: bool,
}

/// The faces on each cycle of vertices, or `None` if no two share one.
fn stacks(mesh: &Mesh) -> Option<Buckets<Layer>> {
    let lowest = mesh.faces().map(|face| face.iter().copied().min().unwrap_or(0));
    let by_vertex = Buckets::new(mesh.vertices.len(), lowest.zip(0_u32..));
    let mut copies = Forest::new(mesh.face_count());
    let (mut corners, mut cycles, mut any) = (Vec::new(), Vec::new(), false);
    for faces in by_vertex.iter().filter(|faces| faces.len() > 1) {
        corners.clear();
        cycles.clear();
        for &face in faces {
            let start = corners.len();
            corners.extend(distinct_corners(mesh.face(face as usize)));
            cycles.push((start..corners.len(), face as usize, normalise(&mut corners[start..])));
        }
        cycles.sort_unstable_by_key(|(range, ..)| &corners[range.clone()]);
        for pair in cycles.windows(2).filter(|pair| corners[pair[0].0.clone()] == corners[pair[1].0.clone()]) {
            any |= copies.join(pair[0].1, pair[1].1, pair[0].2 != pair[1].2);
        }
    }
    any.then(|| {
        let Sets { count, labels, turned } = copies.into_sets();
        let layers = turned.iter().zip(0..).map(|(&reversed, face)| Layer { face, reversed });
        Buckets::new(count, labels.iter().copied().zip(layers))
    })
}

/// Makes a cycle start at its lowest vertex and go to the lower neighbour. Says whether that reversed it.
fn normalise(cycle: &mut [u32]) -> bool {
    let count = cycle.len();
    let neighbours = |corner: usize| [cycle[(corner + 1) % count], cycle[(corner + count - 1) % count]];
    // The neighbours decide where a polygon with a keyhole passes its lowest vertex twice.
    let lowest = cycle.iter().copied().min();
    let starts = (0..count).filter(|&corner| Some(cycle[corner]) == lowest);
    let start = starts.min_by_key(|&corner| neighbours(corner).into_iter().min()).unwrap_or(0);
    let [next, previous] = neighbours(start);
    cycle.rotate_left(start);
    if previous < next {
        cycle[1..].reverse();
    }
    previous < next
}

/// Stacks that are joined by edges on which nothing else lies. They all need the same number of copies.
#[derive(Clone, Copy)]
struct Patch {
    copies: u32,
    /// 2 if every stack has faces of both windings, otherwise 1.
    windings: u32,
}

/// How many faces of each stack to keep. `edges` are those of a mesh with one face for each stack.
fn needed_copies(stacks: &Buckets<Layer>, edges: &Edges) -> Vec<u32> {
    let mut forest = Forest::new(stacks.iter().len());
    for edge in edges.iter().filter(|edge| !edge.is_crowded()) {
        forest.join_all(edge.sides.iter().map(|side| side.face()));
    }
    let sets = forest.into_sets();
    let mut patches = vec![Patch { copies: u32::MAX, windings: 2 }; sets.count];
    for (stack, &label) in stacks.iter().zip(&sets.labels) {
        let patch = &mut patches[label as usize];
        patch.copies = patch.copies.min(stack.len() as u32);
        patch.windings = patch.windings.min(1 + u32::from(stack.iter().any(|layer| layer.reversed)));
    }

    // A seam lists the patches that end on one crowded edge. A patch that passes through it has two sides there.
    let mut seams: Vec<Vec<usize>> = Vec::new();
    for edge in edges.iter() {
        if let [side] = edge.sides {
            patches[sets.of(side.face())] = Patch { copies: 1, windings: 1 };
        } else if edge.is_crowded() {
            let mut met: Vec<_> = edge.sides.iter().map(|side| sets.of(side.face())).collect();
            met.sort_unstable();
            seams.push(met.chunk_by(usize::eq).filter(|run| run.len() % 2 == 1).map(|run| run[0]).collect());
        }
    }
    divide_whole_bodies(&mut patches, &seams);
    drop_repeats(&mut patches, &seams);
    drop_strays(&mut patches, &seams);
    sets.labels.iter().map(|&label| patches[label as usize].copies).collect()
}

/// The sets of chosen patches that hang together by seams.
fn clusters(patches: &[Patch], seams: &[Vec<usize>], chosen: impl Fn(Patch) -> bool) -> Sets {
    let mut forest = Forest::new(patches.len());
    seams.iter().for_each(|seam| forest.join_all(seam.iter().copied().filter(|&patch| chosen(patches[patch]))));
    forest.into_sets()
}

fn is_odd(patches: &[Patch], seam: &[usize], copies: impl Fn(Patch) -> u32) -> bool {
    seam.iter().filter(|&&patch| copies(patches[patch]) % 2 == 1).count() % 2 == 1
}

/// A body has an outside, which is no wall. If even that has n copies, the whole body was listed n times.
fn divide_whole_bodies(patches: &mut [Patch], seams: &[Vec<usize>]) {
    let bodies = clusters(patches, seams, |_| true);
    let mut fewest = vec![u32::MAX; bodies.count];
    for (patch, &body) in patches.iter().zip(&bodies.labels) {
        fewest[body as usize] = fewest[body as usize].min(patch.copies);
    }
    for (patch, &body) in patches.iter_mut().zip(&bodies.labels) {
        patch.copies /= fewest[body as usize];
    }
}

/// Keeps one copy of each winding, wherever that leaves fewer seams open.
///
/// Two copies of one winding are needed where parts overlap on a common face, or where one of two neighbours is inside
/// out. With a third copy on some face, and nothing gained by keeping it, a whole part was repeated.
fn drop_repeats(patches: &mut [Patch], seams: &[Vec<usize>]) {
    let repeats = |patch: Patch| patch.copies > patch.windings;
    let lean = |patch: Patch| patch.copies.min(patch.windings);
    let clusters = clusters(patches, seams, repeats);
    let mut gains = vec![0_i64; clusters.count];
    for seam in seams {
        if let Some(&patch) = seam.iter().find(|&&patch| repeats(patches[patch])) {
            let (before, after) = (is_odd(patches, seam, |patch| patch.copies), is_odd(patches, seam, lean));
            gains[clusters.of(patch)] += i64::from(before) - i64::from(after);
        }
    }
    let mut worthwhile: Vec<_> = gains.iter().map(|&gain| gain > 0).collect();
    for (patch, &cluster) in patches.iter().zip(&clusters.labels) {
        worthwhile[cluster as usize] |= patch.copies > 2 && gains[cluster as usize] == 0;
    }
    for (patch, _) in patches.iter_mut().zip(&clusters.labels).filter(|(_, cluster)| worthwhile[**cluster as usize]) {
        patch.copies = lean(*patch);
    }
}

/// Drops a copy of any patch for which that closes more seams than it opens, the clearest cases first.
fn drop_strays(patches: &mut [Patch], seams: &[Vec<usize>]) {
    let mut odd: Vec<_> = seams.iter().map(|seam| is_odd(patches, seam, |patch| patch.copies)).collect();
    let memberships = seams.iter().zip(0..).flat_map(|(seam, at)| seam.iter().map(move |&patch| (patch as u32, at)));
    let borders: Buckets<usize> = Buckets::new(patches.len(), memberships);
    for share in [0.99, 0.7, 0.5, 0.5] {
        for (patch, border) in patches.iter_mut().zip(borders.iter()).filter(|(patch, _)| patch.copies > 1) {
            if border.iter().filter(|&&seam| odd[seam]).count() as f64 > share * border.len() as f64 {
                patch.copies -= 1;
                border.iter().for_each(|&seam| odd[seam] ^= true);
            }
        }
    }
}
