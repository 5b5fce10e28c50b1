//! The cuts between triangles, and in order along each edge and each cut the points where it passes through another.

use std::ops::ControlFlow;

use foldhash::HashMap;

use super::crossings::{Crossing, End, for_each_crossing};
use super::perturb::Perturbed;
use super::points::Points;
use super::surface::Surface;
use crate::geometry::DoubleDouble;
use crate::mesh::findings::Failure;
use crate::mesh::spatial::{Aabb, Bvh, SearchBudget};
use crate::mesh::topology::Buckets;
use crate::sort::Arrange;

/// The steps of a budget that a cut or a point of three triangles is worth. A step stands for a byte or two of memory.
const CUT_STEPS: usize = 200;
/// Up to this many cuts in one triangle are simply all tried against one another.
const FEW_CUTS: usize = 24;

/// The segment in which two triangles cross, directed as a [`Crossing`] is.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub triangles: [u32; 2],
    pub ends: [u32; 2],
}

/// A point at which an edge or a cut passes through a triangle.
#[derive(Clone, Copy, Default)]
pub(super) struct Stop {
    pub share: DoubleDouble,
    pub point: u32,
    pub triangle: u32,
    /// Whether the way leads from the triangle's front to its back.
    pub descends: bool,
}

/// One of a triangle's cuts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    pub other: u32,
    pub cut: u32,
}

pub(super) struct Arrangement<'a> {
    pub points: Points<'a>,
    pub cuts: Vec<Cut>,
    /// For each triangle, in ascending order.
    pub links: Buckets<Link>,
    /// From each edge's lower vertex to its higher one.
    pub edge_stops: Buckets<Stop>,
    pub cut_stops: Buckets<Stop>,
}

impl<'a> Arrangement<'a> {
    pub fn new(perturbed: &'a Perturbed<'a>, budget: &SearchBudget) -> Result<Self, Failure> {
        let mut crossings = Vec::new();
        let keep = |crossing: Crossing| {
            crossings.push(crossing);
            if budget.spend(CUT_STEPS) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        if for_each_crossing(perturbed, budget, |_| false, keep).is_break() {
            return Err(Failure::Limit);
        }

        let mut points = Points::new(perturbed);
        let (cuts, edge_stops) = pierce_edges(&crossings, &mut points);
        drop(crossings);
        let both_links = |(cut, number): (&Cut, u32)| {
            let [first, second] = cut.triangles;
            [(first, Link { other: second, cut: number }), (second, Link { other: first, cut: number })]
        };
        let mut links = Buckets::new(perturbed.surface.triangles.len(), cuts.iter().zip(0..).flat_map(both_links));
        links.for_each_mut(<[Link]>::sort_unstable);
        let cut_stops = pierce_cuts(&cuts, &links, &mut points, budget)?;
        let edge_stops = in_order(perturbed.surface.edge_count, &edge_stops);
        Ok(Self { points, cut_stops: in_order(cuts.len(), &cut_stops), cuts, links, edge_stops })
    }
}

/// The cut between two triangles.
pub(super) fn cut_between(links: &Buckets<Link>, triangle: u32, other: u32) -> Result<usize, Failure> {
    let links = links.get(triangle as usize);
    let at = links.binary_search_by_key(&other, |link| link.other).map_err(|_| Failure::Inconsistent)?;
    Ok(links[at].cut as usize)
}

/// Numbers the ends of the crossings. Returns the cuts, and the stops with their edges.
fn pierce_edges(crossings: &[Crossing], points: &mut Points) -> (Vec<Cut>, Vec<(u32, Stop)>) {
    let Surface { triangles, sides, .. } = points.surface();
    let mut stops = Vec::with_capacity(crossings.len());
    let mut numbers: HashMap<[u32; 2], u32> = HashMap::with_capacity_and_hasher(crossings.len(), Default::default());
    let mut number = |end: End| match end {
        End::Corner(vertex) => vertex,
        End::Side { side, pierced, descends } => {
            let edge = sides[side as usize].edge;
            *numbers.entry([edge, pierced]).or_insert_with(|| {
                let corners = triangles[side as usize / 3];
                let [from, to] = [side, side + 1].map(|corner| corners[corner as usize % 3]);
                let (point, share) = points.add_on_edge([from.min(to), from.max(to)], pierced);
                stops.push((edge, Stop { share, point, triangle: pierced, descends: descends == (from < to) }));
                point
            })
        }
    };
    let cut = |crossing: &Crossing| Cut { triangles: crossing.triangles, ends: crossing.ends.map(&mut number) };
    (crossings.iter().map(cut).collect(), stops)
}

/// Finds the points that three triangles share, each from the lowest of the three. Returns the stops with their cuts.
fn pierce_cuts(
    cuts: &[Cut],
    links: &Buckets<Link>,
    points: &mut Points,
    budget: &SearchBudget,
) -> Result<Vec<(u32, Stop)>, Failure> {
    let mut stops = Vec::new();
    let mut boxes = Vec::new();
    let mut pairs = Vec::new();
    for (all, triangle) in links.iter().zip(0..).filter(|(links, _)| links.len() > 1) {
        let higher = &all[all.partition_point(|link| link.other < triangle)..];
        boxes.clear();
        boxes.extend(higher.iter().map(|link| points.bounds(cuts[link.cut as usize].ends)));
        pairs.clear();
        for_each_meeting_pair(&boxes, budget, |first, second| {
            budget.spend(3);
            if do_cross(points, cuts, [higher[first], higher[second]]) && budget.spend(CUT_STEPS) {
                pairs.push([higher[first], higher[second]]);
            }
        });
        if budget.is_spent() {
            return Err(Failure::Limit);
        }
        for &[first, second] in &pairs {
            let third = cut_between(links, first.other, second.other)? as u32;
            let passages = [(first.cut, second.other), (second.cut, first.other), (third, triangle)];
            let mut point = None;
            for (cut, pierced) in passages {
                let ends = cuts[cut as usize].ends;
                let share = points.share(ends, pierced);
                let point = *point.get_or_insert_with(|| points.add(ends, pierced, share));
                stops.push((
                    cut,
                    Stop { share, point, triangle: pierced, descends: points.is_in_front(pierced, ends[0]) },
                ));
            }
        }
    }
    Ok(stops)
}

/// Whether two cuts in one triangle cross. Each then has its ends on both sides of the other's second triangle.
fn do_cross(points: &Points, cuts: &[Cut], [first, second]: [Link; 2]) -> bool {
    let [first_ends, second_ends] = [first, second].map(|link| cuts[link.cut as usize].ends);
    let straddle =
        |[from, to]: [u32; 2], triangle| points.is_in_front(triangle, from) != points.is_in_front(triangle, to);
    !first_ends.iter().any(|end| second_ends.contains(end))
        && straddle(first_ends, second.other)
        && straddle(second_ends, first.other)
}

fn for_each_meeting_pair(boxes: &[Aabb], budget: &SearchBudget, mut visit: impl FnMut(usize, usize)) {
    if boxes.len() > FEW_CUTS {
        let _ = Bvh::new(boxes.len(), |cut| boxes[cut]).pairs_within(boxes, budget, &mut |first, second| {
            visit(first, second);
            ControlFlow::Continue(())
        });
        return;
    }
    for second in 1..boxes.len() {
        (0..second).filter(|&first| boxes[first].meets(&boxes[second])).for_each(|first| visit(first, second));
    }
}

fn in_order(lines: usize, stops: &[(u32, Stop)]) -> Buckets<Stop> {
    let mut stops = Buckets::new(lines, stops.iter().copied());
    stops.for_each_mut(|stops| stops.arrange_by(|a, b| a.share.total_cmp(&b.share)));
    stops
}
