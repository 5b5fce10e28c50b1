//! Covers a body with charts, each of which is singular at most along faces through its origin.

use super::budget::Budget;
use super::chart::{Chart, MOST_STEPS};
use super::field::Field;
use super::piece::Piece;
use super::rounded::Rounded;
use super::zeros::{Site, Zeros};
use crate::geometry::{Dimensions, Point, Region};
use crate::limits;
use crate::series::volume_rounding;
use crate::sort::Arrange;

/// How often one simplex may be halved to part its singular corners.
const MOST_HALVINGS: usize = 256;

/// The charts of some pieces, unless they would be too many.
pub(super) fn atlas(field: &Field, mut waiting: Vec<Piece>, budget: &mut Budget) -> Option<Vec<Chart>> {
    let most_pieces = waiting.len() + limits::PIECES;
    let mut atlas = Atlas { charts: Vec::new(), steps: 0, pieces: 0 };
    while let Some(piece) = waiting.pop() {
        budget.spend(piece.region.cell_count() * (100 + 10 * field.forms.len()) + 200 * field.steps.len());
        let plane = match piece.restrict(field) {
            Err(plane) => Some(plane),
            Ok(field) => {
                let zeros = Zeros::new(&field, &piece);
                budget.spend(1000 * zeros.len() * field.steps.len());
                let plane = zeros.plane(&piece);
                if plane.is_none() {
                    atlas.cover(&field, &zeros, &piece)?;
                }
                plane
            }
        };
        if let Some(plane) = plane {
            waiting.extend(piece.split(&plane)?);
        }
        if budget.share_spent() > 0.5 || atlas.pieces + waiting.len() > most_pieces {
            return None;
        }
    }
    budget.spend(50 * atlas.steps);
    Some(atlas.charts)
}

struct Atlas {
    charts: Vec<Chart>,
    steps: usize,
    pieces: usize,
}

impl Atlas {
    fn add(&mut self, chart: Chart, origin: &Site, signed_piece: Option<usize>) -> Option<()> {
        self.steps += chart.steps.len();
        let anchor = (origin.zeros != 0).then(|| origin.point.clone());
        let singular_axes = if anchor.is_some() { u32::MAX } else { 0 };
        self.charts.push(Chart { anchor, singular_axes, signed_piece, ..chart });
        (self.steps <= MOST_STEPS).then_some(())
    }

    fn cover(&mut self, field: &Field, zeros: &Zeros, piece: &Piece) -> Option<()> {
        self.pieces += 1;
        let bounds = as_box(&piece.region, piece.blur);
        match bounds.as_ref().and_then(|bounds| segments(zeros, bounds)) {
            Some(segments) => self.cover_box(field, zeros, piece, &segments),
            None => self.cover_with_cones(field, zeros, piece),
        }
    }

    /// One chart for each choice of a segment on each axis.
    fn cover_box(&mut self, field: &Field, zeros: &Zeros, piece: &Piece, segments: &[Vec<[f64; 2]>]) -> Option<()> {
        let bounds = piece.region.bounds();
        let volume: f64 = bounds.iter().map(|[low, high]| high - low).product();
        let shifted: f64 = bounds.iter().map(|[low, high]| 2.0 * piece.shift / (high - low)).sum();
        let rounding = volume_rounding(bounds.len(), &bounds) / volume + shifted;
        for mut choice in 0..segments.iter().map(Vec::len).product() {
            let choose = |options: &Vec<[f64; 2]>| {
                let [near, far] = options[choice % options.len()];
                choice /= options.len();
                (near, far)
            };
            let (near, far): (Point, Point) = segments.iter().map(choose).unzip();
            let value: f64 = near.iter().zip(&far).map(|(near, far)| (far - near).abs()).product();
            let chart = Chart::of_box(field, [&near, &far], Rounded { value, error: rounding * value });
            self.add(chart, &zeros.site(near, 0.0), None)?;
        }
        Some(())
    }

    /// The cones from the most singular vertex over the faces that do not hold it.
    fn cover_with_cones(&mut self, field: &Field, zeros: &Zeros, piece: &Piece) -> Option<()> {
        let sites: Vec<Site> = piece.vertices().map(|vertex| zeros.site(vertex.into(), piece.blur)).collect();
        let apex = sites.iter().min_by(|a, b| a.order(b))?;
        let faces = piece.region.cones(&apex.point).ok()?;
        // Rounding moves each face by so much, and one that is no farther from the apex holds it.
        let thickness = 4.0 * faces.corners as f64 * f64::EPSILON * piece.reach + piece.shift;
        let weighed = faces.iter().map(|(corners, value)| {
            let first = &sites[corners[0] as usize].point;
            let edges = corners[1..].iter().map(|&corner| distance(first, &sites[corner as usize].point));
            (corners, Rounded { value, error: thickness * edges.product::<f64>() })
        });
        let (flat, cones): (Vec<_>, Vec<_>) = weighed.partition(|(_, weight)| weight.vanishes());
        let size = |cones: &[(&[u32], Rounded)]| cones.iter().map(|(_, weight)| weight.value.abs()).sum::<f64>();
        let left_out = size(&flat) / size(&cones);
        if cones.is_empty() {
            // A sliver that a cut has left is within the rounding of its neighbours.
            return (piece.blur > 0.0).then_some(());
        }
        let signed_piece = cones.iter().any(|(_, weight)| weight.value < 0.0).then_some(self.pieces);
        for (corners, weight) in cones {
            let simplex = corners.iter().map(|&corner| sites[corner as usize].clone()).chain([apex.clone()]).collect();
            let weight = Rounded { error: weight.error + left_out * weight.value.abs(), ..weight };
            for (simplex, share) in sectors(simplex, zeros, piece) {
                let corners: Vec<&[f64]> = simplex.iter().map(|site| &site.point[..]).collect();
                let chart = Chart::of_simplex(field, &corners, piece.blur, weight * Rounded::exact(share));
                self.add(chart, &simplex[0], signed_piece)?;
            }
        }
        Some(())
    }
}

/// Halves a simplex until, in each part, every factor's zeros are a face, and those faces lie within one another.
/// Each part has its corners in that order, and its share of the volume.
fn sectors(simplex: Vec<Site>, zeros: &Zeros, piece: &Piece) -> Vec<(Vec<Site>, f64)> {
    let mut sectors = Vec::new();
    let mut waiting = vec![(simplex, 1.0)];
    while let Some((mut simplex, share)) = waiting.pop() {
        simplex.arrange_by(Site::order);
        let edges = (0..simplex.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        let conflict = edges.filter(|&(_, j)| simplex[j].zeros != 0).find_map(|(i, j)| {
            let middle = simplex[i].point.iter().zip(&simplex[j].point).map(|(a, b)| 0.5 * (a + b)).collect();
            let middle = zeros.site(middle, piece.blur.max(f64::EPSILON * piece.reach));
            (simplex[j].zeros & !(simplex[i].zeros & middle.zeros) != 0).then_some((i, j, middle))
        });
        match conflict.filter(|_| sectors.len() + waiting.len() < MOST_HALVINGS) {
            None => sectors.push((simplex, share)),
            Some((i, j, middle)) => waiting.extend([i, j].map(|end| {
                let mut half = simplex.clone();
                half[end] = middle.clone();
                (half, 0.5 * share)
            })),
        }
    }
    sectors
}

/// For each axis of a box, the segments that cover it, each from its more singular end. There are none unless each
/// factor vanishes on whole facets only.
fn segments(zeros: &Zeros, bounds: &[[f64; 2]]) -> Option<Vec<Vec<[f64; 2]>>> {
    let m = bounds.len();
    let end = |corner: usize, axis: usize| corner >> axis & 1;
    let site = |corner: usize| zeros.site((0..m).map(|axis| bounds[axis][end(corner, axis)]).collect(), 0.0);
    let corners: Vec<Site> = (0..1 << m).map(site).collect();
    let middle = |axis: usize| 0.5 * (bounds[axis][0] + bounds[axis][1]);
    let on_facet = |axis: usize, side: usize| {
        let centre = (0..m).map(|other| if other == axis { bounds[axis][side] } else { middle(other) }).collect();
        let own = (0..corners.len()).filter(|&corner| end(corner, axis) == side);
        own.fold(zeros.site(centre, 0.0).zeros, |shared, corner| shared & corners[corner].zeros)
    };
    let facets: Vec<[u64; 2]> = (0..m).map(|axis| [on_facet(axis, 0), on_facet(axis, 1)]).collect();
    let explained = |corner: usize| (0..m).fold(0, |zeros, axis| zeros | facets[axis][end(corner, axis)]);
    let nearest = (0..corners.len()).min_by(|&a, &b| corners[a].order(&corners[b]))?;
    let segments = |axis: usize| {
        let near = end(nearest, axis);
        // Only near a chart's origin do points keep their digits, so an interval has one at each end.
        match facets[axis][1 - near] != 0 || (m == 1 && zeros.len() > 0) {
            true => bounds[axis].map(|end| [end, middle(axis)]).into(),
            false => vec![[bounds[axis][near], bounds[axis][1 - near]]],
        }
    };
    (0..corners.len()).all(|corner| corners[corner].zeros == explained(corner)).then(|| (0..m).map(segments).collect())
}

/// The region's bounds, if it fills them.
pub(super) fn as_box(region: &Region, blur: f64) -> Option<Vec<[f64; 2]>> {
    let Dimensions { m, n } = region.dimensions();
    let bounds = region.bounds();
    let points = region.coordinates();
    let is_at = |vertex: usize, axis: usize, end: usize| {
        let [low, high] = bounds[axis];
        (points[vertex * n + axis] - bounds[axis][end]).abs() <= blur.max(2.0 * f64::EPSILON * high.max(-low))
    };
    let is_box = if m != n {
        false
    } else if m > 3 {
        // Such a polytope is convex.
        let is_corner = |vertex: usize| (0..n).all(|axis| is_at(vertex, axis, 0) || is_at(vertex, axis, 1));
        (points.len() / n) as u64 == 1 << m && (0..points.len() / n).all(is_corner)
    } else {
        // A closed surface within the box's own winds round it a whole number of times.
        let faces = region.cones(&points[..n]).ok()?;
        let in_facet =
            |face: &[u32], axis: usize, end: usize| face.iter().all(|&vertex| is_at(vertex as usize, axis, end));
        let volume: f64 = bounds.iter().zip(1..).map(|([low, high], k)| (high - low) * f64::from(k)).product();
        faces.iter().all(|(face, _)| (0..n).any(|axis| in_facet(face, axis, 0) || in_facet(face, axis, 1)))
            && (faces.weights.iter().sum::<f64>() / volume - 1.0).abs() < 0.5
    };
    is_box.then(|| bounds.into_vec())
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |length, (a, b)| (a - b).hypot(length))
}
