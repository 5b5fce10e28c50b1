//! Edges with more than two faces: which of those faces belong to one shell.
//!
//! The faces come in patches, which hang together by ordinary edges and already agree within themselves. Round
//! each such edge they are sorted by angle, as in Weiler's radial edge structure ("The radial edge structure", 1988).
//! Solid and void then take turns between them, so each is paired with a neighbour.

use std::f64::consts::TAU;

use foldhash::HashMap;

use crate::geometry::Mesh;
use crate::mesh::spatial::{Point, apex, area_vector, point};
use crate::mesh::topology::{DisjointSets, Edge, Sets, Side};
use crate::sort::Arrange;

/// The angle in radians below which two faces on an edge lie on each other.
const FLUSH: f64 = 1e-3;
/// The angle below which a gap between parts may be a warped wall, whose two sides are cut along different diagonals.
const SLIVER: f64 = 0.7;

/// A face, as seen from one of its edges.
#[derive(Clone, Copy)]
struct Wing {
    face: usize,
    patch: usize,
    /// Counter-clockwise about the edge, seen from its higher vertex.
    angle: f64,
    /// Whether the face's winding puts the solid on the side of the smaller angles.
    closes: bool,
}

/// Patches joined into shells, with the faces of [`Oriented`](super::orient::Oriented) that are in doubt.
pub(super) struct Joins {
    pub shells: DisjointSets,
    pub twisted: Vec<usize>,
    pub tangled: Vec<usize>,
}

impl Joins {
    fn add(&mut self, pairs: Vec<[Wing; 2]>) {
        for [a, b] in pairs {
            if !self.shells.join(a.patch, b.patch, a.closes == b.closes) {
                self.twisted.push(a.face);
            }
        }
    }
}

/// Joins the patches across the edges that have more than two faces.
pub(super) fn join_patches(mesh: &Mesh, patches: &Sets, non_manifold: &[Edge]) -> Joins {
    // If the windings balance on every edge then they are meant, and no face is turned against its neighbour.
    let balances = |edge: &Edge| {
        let ascending = edge.sides.iter().filter(|side| side.ascends() != patches.turned[side.face()]).count();
        2 * ascending == edge.sides.len()
    };
    let is_balanced = non_manifold.iter().filter(|edge| !edge.is_open()).all(balances);
    let finder =
        WingFinder { patches, is_inward: inward_bodies(mesh, patches, non_manifold), normals: Normals::new(mesh) };
    let mut joins = Joins { shells: DisjointSets::new(patches.count), twisted: Vec::new(), tangled: Vec::new() };

    // The edges that leave no choice come first. Most others then only have shells passing through.
    let mut undecided = Vec::new();
    for edge in non_manifold {
        match pair_between_walls(&loose_wings(&finder, edge, |patch| (patch, false))) {
            Some(pairs) if !is_balanced || pairs.iter().all(|[a, b]| a.closes != b.closes) => {
                if has_sliver(&pairs) {
                    joins.tangled.extend(pairs.iter().flatten().map(|wing| wing.face));
                }
                joins.add(pairs);
            }
            _ => undecided.push(edge),
        }
    }
    undecided.arrange_by_key(|edge| edge.is_open());
    for edge in undecided {
        let wings = loose_wings(&finder, edge, |patch| joins.shells.find(patch));
        if wings.len() > 2 && !is_one_row(&wings) {
            joins.tangled.extend(wings.iter().map(|wing| wing.face));
        }
        joins.add(pair_by_winding(wings));
    }
    joins
}

/// What it takes to see faces as wings.
struct WingFinder<'a> {
    patches: &'a Sets,
    is_inward: Vec<bool>,
    normals: Normals<'a>,
}

/// The directions in which faces leave their edges.
pub(super) struct Normals<'a> {
    mesh: &'a Mesh,
    /// The area vectors of large faces, which would take quadratic time to find again at each of their edges.
    large: HashMap<usize, Point>,
}

impl<'a> Normals<'a> {
    pub fn new(mesh: &'a Mesh) -> Self {
        let large = mesh.faces().enumerate().filter(|(_, corners)| corners.len() > 16);
        Self { mesh, large: large.map(|(face, corners)| (face, area_vector(mesh, corners))).collect() }
    }

    /// The [`Wing::angle`] of any side of an edge.
    fn angles(&self, edge: &Edge) -> impl Fn(Side) -> f64 {
        let mesh = self.mesh;
        let axis = (point(mesh, edge.ends[1]) - point(mesh, edge.ends[0])).normalize();
        let across = axis.cross(&Point::ith(axis.iamin(), 1.0));
        let up = axis.cross(&across);
        move |side| {
            let face = side.face();
            let normal = self.large.get(&face).copied().unwrap_or_else(|| area_vector(mesh, mesh.face(face)));
            let inward = normal.cross(&if side.ascends() { axis } else { -axis });
            inward.dot(&up).atan2(inward.dot(&across))
        }
    }

    /// By how much the winding number varies round an edge. `is_turned` gives `None` for a face that does not count.
    pub fn layers_round(&self, edge: &Edge, is_turned: impl Fn(usize) -> Option<bool>) -> i64 {
        let angle = self.angles(edge);
        let wing = |&side: &Side| {
            let closes = side.ascends() ^ is_turned(side.face())?;
            Some(Wing { face: side.face(), patch: 0, angle: angle(side), closes })
        };
        let mut wings: Vec<_> = edge.sides.iter().filter_map(wing).collect();
        sort_round_edge(&mut wings);
        let mut winding = 0;
        let mut least = 0;
        let mut most = 0;
        for flush in wings.chunk_by(are_flush) {
            winding += flush.iter().map(|wing| if wing.closes { -1 } else { 1 }).sum::<i64>();
            least = least.min(winding);
            most = most.max(winding);
        }
        most - least
    }
}

/// For each patch, whether all that hangs together with it is inside out on the whole.
fn inward_bodies(mesh: &Mesh, patches: &Sets, non_manifold: &[Edge]) -> Vec<bool> {
    let mut disjoint_sets = DisjointSets::new(patches.count);
    non_manifold.iter().for_each(|edge| disjoint_sets.join_all(edge.sides.iter().map(|side| patches.of(side.face()))));
    let bodies = disjoint_sets.into_sets();
    let mut cones = vec![None; bodies.count];
    for (face, corners) in mesh.faces().enumerate() {
        let (origin, volume) = cones[bodies.of(patches.of(face))].get_or_insert((point(mesh, corners[0]), 0.0));
        let cone = apex(mesh, corners, *origin).dot(&area_vector(mesh, corners));
        *volume += if patches.turned[face] { -cone } else { cone };
    }
    bodies.labels.iter().map(|&body| cones[body as usize].is_some_and(|(_, volume)| volume < 0.0)).collect()
}

/// A side of an edge, ordered so that those of one shell come together, the descending ones first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ShellSide {
    shell: usize,
    /// With the face turned as its shell needs.
    ascends: bool,
    side: Side,
}

/// The wings on an edge in order round it, without those that have a partner in their own shell.
///
/// `find_shell` gives a patch's shell, and whether the patch is turned in it.
fn loose_wings(finder: &WingFinder, edge: &Edge, mut find_shell: impl FnMut(usize) -> (usize, bool)) -> Vec<Wing> {
    let WingFinder { patches, is_inward, normals } = finder;
    let mut sides = Vec::with_capacity(edge.sides.len());
    for &side in edge.sides {
        let (shell, turned) = find_shell(patches.of(side.face()));
        sides.push(ShellSide { shell, ascends: side.ascends() ^ patches.turned[side.face()] ^ turned, side });
    }
    sides.sort_unstable();

    let angle = normals.angles(edge);
    let mut wings = Vec::with_capacity(sides.len());
    for run in sides.chunk_by(|a, b| a.shell == b.shell) {
        let descending = run.partition_point(|side| !side.ascends);
        let paired = descending.min(run.len() - descending);
        // The sides without a partner are those in the middle.
        wings.extend(run[paired..run.len() - paired].iter().map(|&ShellSide { side, .. }| {
            let face = side.face();
            let patch = patches.of(face);
            Wing { face, patch, angle: angle(side), closes: side.ascends() ^ patches.turned[face] ^ is_inward[patch] }
        }));
    }
    sort_round_edge(&mut wings);
    wings
}

/// Sorts wings by angle, starting after the widest gap.
fn sort_round_edge(wings: &mut [Wing]) {
    wings.arrange_by(|a, b| a.angle.total_cmp(&b.angle));
    let gap_before = |wing_number: usize| {
        if wing_number == 0 {
            TAU + wings[0].angle - wings[wings.len() - 1].angle
        } else {
            wings[wing_number].angle - wings[wing_number - 1].angle
        }
    };
    let start = (0..wings.len()).max_by(|&a, &b| gap_before(a).total_cmp(&gap_before(b))).unwrap_or(0);
    wings[..start].iter_mut().for_each(|wing| wing.angle += TAU);
    wings.rotate_left(start);
    // As if each patch had sunk into its solid by a depth of its own, which gives the same order on all its edges.
    for flush in wings.chunk_by_mut(are_flush) {
        flush.arrange_by_key(|wing| {
            let depth = wing.patch as i64 + 1;
            if wing.closes { -depth } else { depth }
        });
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

/// Whether the wings are those of parts that stand wall to wall, with at most one gap in the row.
fn is_one_row(wings: &[Wing]) -> bool {
    let walls = wings.chunk_by(are_flush).filter(|flush| flush.len() == 2).count();
    wings.len() - 2 * walls <= 2 && pair_between_walls(wings).is_some_and(|pairs| !has_sliver(&pairs))
}

/// Whether a narrow gap lies between pairs that follow one another. The parts might as well overlap there.
fn has_sliver(pairs: &[[Wing; 2]]) -> bool {
    let mut gaps = pairs.iter().zip(pairs.iter().cycle().skip(1)).map(|([_, end], [start, _])| (end, start));
    pairs.len() > 1
        && gaps.any(|(end, start)| !are_flush(end, start) && (start.angle - end.angle).rem_euclid(TAU) < SLIVER)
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
    let mut opening = Vec::new();
    let mut closing = Vec::new();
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
