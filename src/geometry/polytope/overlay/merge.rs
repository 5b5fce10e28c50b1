//! The union of many outlines, two at a time, as in the cascaded union of JTS.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;
use rstar::Envelope;

use super::clusters::{Point, STEPS_PER_PAIR, Steps};
use super::outline::{Edge, Outline, Ring, TOLERANCE, distance, is_hairline};
use crate::fault::Outcome;
use crate::geometry::power_of_two_above;
use crate::sort::Arrange;

/// What the Boolean operation spends on two edges that cross.
const STEPS_PER_CROSSING: usize = 1000;

/// The largest coordinate on the grid of whole numbers.
const GRID: f64 = (1_u64 << 60) as f64;

/// Neighbours are merged first. The halves have about as many edges, so a large polygon takes part in few merges.
pub(super) fn merge_all(mut outlines: Vec<Outline>, steps: &Steps) -> Outcome<Outline> {
    if outlines.len() < 2 {
        return Ok(outlines.pop().unwrap_or_else(|| Outline::new(Vec::new())));
    }
    // The low corner tells concentric polygons apart, where the centre would not.
    let corners: Vec<Point> = outlines.iter().map(|outline| outline.aabb.lower()).collect();
    let spread = rstar::AABB::from_points(&corners);
    let axis = usize::from(spread.upper()[1] - spread.lower()[1] > spread.upper()[0] - spread.lower()[0]);
    outlines.arrange_by(|a, b| a.aabb.lower()[axis].total_cmp(&b.aabb.lower()[axis]));
    let mut left = outlines.iter().map(|outline| outline.edges.len()).sum::<usize>() / 2;
    let fits = |outline: &&Outline| left.checked_sub(outline.edges.len()).map(|rest| left = rest).is_some();
    let middle = outlines.iter().take_while(fits).count().clamp(1, outlines.len() - 1);
    let second = outlines.split_off(middle);
    merge(merge_all(outlines, steps)?, merge_all(second, steps)?, steps)
}

fn merge(first: Outline, second: Outline, steps: &Steps) -> Outcome<Outline> {
    if first.edges.is_empty() || second.edges.is_empty() || !first.aabb.intersects(&second.aabb) {
        return Ok(Outline::new([first.rings, second.rings].concat()));
    }
    let [smaller, larger] = if first.edges.len() < second.edges.len() { [first, second] } else { [second, first] };
    let all = larger.aabb.merged(&smaller.aabb);
    let reach = [all.lower(), all.upper()].as_flattened().iter().fold(0.0, |reach: f64, x| reach.max(x.abs()));
    let step = power_of_two_above(reach) / GRID;

    let mut overlay = Overlay::<i64>::new(larger.edges.len() + smaller.edges.len());
    for ring in snapped(&larger, smaller, steps)? {
        let on_grid = ring.iter().map(|point| IntPoint::new((point[0] / step) as i64, (point[1] / step) as i64));
        overlay.add_path_iter(on_grid, ShapeType::Subject);
    }
    let mut rings = Vec::new();
    for polygon in overlay.overlay(OverlayRule::Subject, FillRule::NonZero) {
        let in_chart =
            |ring: &Vec<IntPoint<i64>>| Ring::from_iter(ring.iter().map(|p| [p.x as f64 * step, p.y as f64 * step]));
        let polygon: Vec<Ring> = polygon.iter().map(in_chart).collect();
        if polygon.first().is_some_and(|outer| !is_hairline(outer)) {
            rings.extend(polygon.into_iter().filter(|ring| !is_hairline(ring)));
        }
    }
    Ok(Outline::new(rings))
}

/// The rings of both outlines, with the same points wherever they run together within rounding. Otherwise a seam along
/// a slanted edge would stay open by a hair, and count twice in the perimeter.
fn snapped(larger: &Outline, smaller: Outline, steps: &Steps) -> Outcome<Vec<Ring>> {
    let mut points: Vec<Point> = smaller.edges.iter().map(|edge| edge.from).collect();
    let mut pairs = Vec::new();
    for (own, theirs) in larger.near_pairs(&smaller) {
        let [edge, other] = [larger.edges[own], smaller.edges[theirs]];
        steps.spend(if edge.crosses(&other) { STEPS_PER_CROSSING } else { STEPS_PER_PAIR })?;
        if distance(edge.from, other.from) <= TOLERANCE {
            points[theirs] = edge.from;
        }
        // Moving a point changes by at most the tolerance whether it is on an edge, which is no matter.
        if edge.place_of(other.from).or_else(|| other.place_of(edge.from)).is_some() {
            steps.spend(STEPS_PER_CROSSING / 10)?;
            pairs.push((own, theirs));
        }
    }
    let mut moved = points.into_iter();
    let smaller = Outline::new(smaller.rings.iter().map(|ring| moved.by_ref().take(ring.len()).collect()).collect());
    let on_larger = pairs.iter().map(|&(own, theirs)| (own, smaller.edges[theirs].from));
    let on_smaller = pairs.iter().map(|&(own, theirs)| (theirs, larger.edges[own].from));
    Ok([with_points(larger, on_larger), with_points(&smaller, on_smaller)].concat())
}

/// A point that is to be put into an edge.
struct Insertion {
    edge: usize,
    place: f64,
    point: Point,
}

/// An outline's rings, with each point put into the edge of that number if it lies on it.
fn with_points(outline: &Outline, points: impl Iterator<Item = (usize, Point)>) -> Vec<Ring> {
    let placed = |(edge, point)| Some(Insertion { edge, place: Edge::place_of(&outline.edges[edge], point)?, point });
    let mut insertions: Vec<_> = points.filter_map(placed).collect();
    insertions.arrange_by(|a, b| a.edge.cmp(&b.edge).then(a.place.total_cmp(&b.place)));
    let mut insertions = insertions.into_iter().peekable();
    let mut edge = 0;
    let extended = |ring: &Ring| {
        let mut extended = Vec::with_capacity(ring.len());
        for &point in ring {
            extended.push(point);
            extended.extend(std::iter::from_fn(|| insertions.next_if(|next| next.edge == edge)).map(|next| next.point));
            edge += 1;
        }
        extended
    };
    outline.rings.iter().map(extended).collect()
}
