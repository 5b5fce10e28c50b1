//! Edges with more than two faces: which of those faces belong to one shell.
//!
//! The faces come in patches, which hang together by ordinary edges and already agree within themselves.

use std::f64::consts::TAU;

use super::bounds::Point;
use super::edges::Edge;
use super::forest::{Forest, Sets};
use super::measure::{area_vector, point};
use crate::Mesh;

/// The angle in radians below which two faces on an edge lie on each other.
const FLUSH: f64 = 1e-3;

/// A face, as seen from one of its edges.
#[derive(Clone, Copy)]
struct Wing {
    face: usize,
    patch: usize,
    /// Counter-clockwise about the edge, seen from its higher vertex.
    angle: f64,
    /// Whether the face, wound as its patch is, has the solid on the side of the smaller angles.
    closes: bool,
}

/// Joins patches into shells. Faces that could only be paired against an earlier choice are added to `twisted`.
pub(super) fn join_patches(mesh: &Mesh, patches: &Sets, crowded: &[Edge], twisted: &mut Vec<usize>) -> Sets {
    // If the windings balance on every edge then they are meant, and no face is turned against its neighbour.
    let is_balanced = crowded.iter().filter(|edge| !edge.is_open()).all(|edge| {
        2 * edge.sides.iter().filter(|side| side.ascends() != patches.turned[side.face()]).count() == edge.sides.len()
    });
    let mut shells = Forest::new(patches.count);
    let mut join = |shells: &mut Forest, pairs: Vec<[Wing; 2]>| {
        for [a, b] in pairs {
            if !shells.join(a.patch, b.patch, a.closes == b.closes) {
                twisted.push(a.face);
            }
        }
    };

    // The edges that leave no choice come first. Most others then only have shells passing through.
    let mut undecided = Vec::new();
    for edge in crowded {
        let wings = loose_wings(mesh, patches, edge, |patch| (patch, false));
        match pair_between_walls(&wings) {
            Some(pairs) if !is_balanced || pairs.iter().all(|[a, b]| a.closes != b.closes) => join(&mut shells, pairs),
            _ => undecided.push(edge),
        }
    }
    undecided.sort_by_key(|edge| edge.is_open());
    for edge in undecided {
        let wings = loose_wings(mesh, patches, edge, |patch| shells.find(patch));
        join(&mut shells, pair_by_winding(wings));
    }
    shells.into_sets()
}

/// The wings on an edge in order round it, without those that have a partner in their own `shell`.
fn loose_wings(mesh: &Mesh, patches: &Sets, edge: &Edge, mut shell: impl FnMut(usize) -> (usize, bool)) -> Vec<Wing> {
    let mut keyed = Vec::with_capacity(edge.sides.len());
    for &side in edge.sides {
        let (root, turned) = shell(patches.of(side.face()));
        keyed.push((root, side.ascends() ^ patches.turned[side.face()] ^ turned, side));
    }
    keyed.sort_unstable();

    let axis = (point(mesh, edge.ends[1]) - point(mesh, edge.ends[0])).normalize();
    let across = axis.cross(&Point::ith(axis.iamin(), 1.0));
    let up = axis.cross(&across);
    let mut wings = Vec::with_capacity(keyed.len());
    for run in keyed.chunk_by(|a, b| a.0 == b.0) {
        let descending = run.partition_point(|&(_, ascends, _)| !ascends);
        let paired = descending.min(run.len() - descending);
        wings.extend(run[paired..run.len() - paired].iter().map(|&(_, _, side)| {
            let face = side.face();
            let inward = area_vector(mesh, mesh.face(face)).cross(&if side.ascends() { axis } else { -axis });
            let angle = inward.dot(&up).atan2(inward.dot(&across));
            Wing { face, patch: patches.of(face), angle, closes: side.ascends() != patches.turned[face] }
        }));
    }
    sort_round_edge(&mut wings);
    wings
}

/// Sorts wings by angle, starting after the widest gap.
fn sort_round_edge(wings: &mut [Wing]) {
    wings.sort_unstable_by(|a, b| a.angle.total_cmp(&b.angle));
    let gap = |at: usize| {
        if at == 0 {
            TAU + wings[0].angle - wings[wings.len() - 1].angle
        } else {
            wings[at].angle - wings[at - 1].angle
        }
    };
    let start = (0..wings.len()).max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
    wings[..start].iter_mut().for_each(|wing| wing.angle += TAU);
    wings.rotate_left(start);
    // As if each patch had sunk into its solid by a depth of its own, which gives the same order on all its edges.
    for flush in wings.chunk_by_mut(are_flush) {
        flush.sort_unstable_by_key(|wing| (wing.patch as i64 + 1) * if wing.closes { -1 } else { 1 });
    }
}

fn are_flush(a: &Wing, b: &Wing) -> bool {
    (a.angle - b.angle).abs() < FLUSH
}

/// Pairs each wing with a neighbour, if only one of the two ways to do so gives every pair some room.
fn pair_between_walls(wings: &[Wing]) -> Option<Vec<[Wing; 2]>> {
    let pairs = |start: usize| (start..wings.len()).step_by(2).map(|at| [wings[at], wings[(at + 1) % wings.len()]]);
    let has_room = |start| pairs(start).all(|[a, b]| !are_flush(&a, &b));
    match wings.len() {
        0 | 2 => Some(pairs(0).collect()),
        count if count % 2 == 1 || has_room(0) == has_room(1) => None,
        _ => Some(pairs(usize::from(has_room(1))).collect()),
    }
}

/// Pairs the wings that open a solid with those that close one, as brackets are matched.
fn pair_by_winding(mut wings: Vec<Wing>) -> Vec<[Wing; 2]> {
    let mut pairs = Vec::new();
    // An odd wing is most often a partition, and the skin of the body lies on both sides of the widest gap.
    if let [first, .., last] = wings[..]
        && wings.len() % 2 == 1
        && first.closes != last.closes
    {
        pairs.push([first, last]);
        wings = wings[1..wings.len() - 1].to_vec();
    }
    let (mut opening, mut closing) = (Vec::new(), Vec::new());
    for wing in wings {
        if !wing.closes {
            opening.push(wing);
        } else if let Some(partner) = opening.pop() {
            pairs.push([partner, wing]);
        } else {
            closing.push(wing);
        }
    }
    // The order is a circle, so what opens last closes first. Any wings left after that are wound the same way.
    opening.reverse();
    let wrapped = opening.len().min(closing.len());
    pairs.extend(opening.iter().zip(&closing).map(|(&a, &b)| [a, b]));
    pairs.extend_from_slice([&opening[wrapped..], &closing[wrapped..]].concat().as_chunks().0);
    pairs
}
