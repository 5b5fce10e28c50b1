//! Quick evidence that a shell does not pass through itself. Most do not, and must not pay for a search.

use crate::geometry::Mesh;
use crate::mesh::spatial::{Aabb, Point, Rays, apex, area_vector, fan, sheared};

/// How hard to look for a shell that passes through itself. Overlaps between shells are always all found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scrutiny {
    /// Finds it for certain from 1% of the volume up, and usually from far less.
    #[default]
    Quick,
    /// Finds every crossing.
    Thorough,
}

/// Up to this many faces a search for crossings costs no more than rays do.
const FEW_FACES: usize = 48;
/// From this many faces on, rays cost less than the proof for a star-shaped shell.
const MANY_FACES: usize = 20_000;
/// The most of the volume that one ray may stand for. An overlap of 1% then lies on ten rays or more.
const RAY_SHARE: f64 = 1e-3;
/// The share of the rays' length that the folded fans of faces with rounded corners may explain.
const FOLDS: f64 = 1e-6;

/// Whether a shell winds once or not at all round every point, as far as can be told without a search.
///
/// `volume` is the shell's, if it is known.
pub(super) fn seems_simple(shell: &Mesh, is_inward: bool, volume: Option<f64>, scrutiny: Scrutiny) -> bool {
    let bounds = Aabb::of_vertices(&shell.vertices);
    let is_thorough = scrutiny == Scrutiny::Thorough;
    if (is_thorough || shell.face_count() < MANY_FACES) && is_star_shaped_mesh(shell, &bounds, is_inward) {
        return true;
    }
    let layer = if is_inward { -1 } else { 1 };
    let volume = || volume.filter(|&volume| volume != 0.0).unwrap_or_else(|| enclosed(shell));
    !is_thorough && shell.face_count() > FEW_FACES && rays_see_one_layer(shell, &bounds, layer, volume())
}

fn is_star_shaped_mesh(shell: &Mesh, bounds: &Aabb, is_inward: bool) -> bool {
    let offsets = shell.vertices.iter().map(|&vertex| Point::from(vertex) - bounds.low);
    let centre = bounds.low + offsets.sum::<Point>() / shell.vertices.len() as f64;
    let Some(triangles) = shell.triangles() else {
        return is_star_shaped(shell.faces().flat_map(|face| fan(shell, face, centre)), bounds.diagonal(), is_inward);
    };
    let points: Vec<_> = shell.vertices.iter().map(|&vertex| sheared(Point::from(vertex) - centre)).collect();
    let corners = |&[a, b, c]: &[u32; 3]| [points[a as usize], points[b as usize], points[c as usize]];
    is_star_shaped_sheared(triangles.iter().map(corners), bounds.diagonal(), is_inward)
}

/// Whether every triangle of a closed surface faces away from the origin, and one ray from there meets just one.
///
/// Then every ray does, so the surface cannot cross itself. `size` is the diagonal of its box.
pub(super) fn is_star_shaped(triangles: impl Iterator<Item = [Point; 3]>, size: f64, is_inward: bool) -> bool {
    is_star_shaped_sheared(triangles.map(|triangle| triangle.map(sheared)), size, is_inward)
}

/// The same in coordinates in which that ray runs along z.
fn is_star_shaped_sheared(mut triangles: impl Iterator<Item = [Point; 3]>, size: f64, is_inward: bool) -> bool {
    let least_cone = 1e-14 * size.powi(3);
    let mut met = 0;
    let all_face_away = triangles.all(|[a, b, c]| {
        let [a, b] = if is_inward { [b, a] } else { [a, b] };
        let shadows = Point::new(b.xy().perp(&c.xy()), c.xy().perp(&a.xy()), a.xy().perp(&b.xy()));
        met += usize::from((shadows.x >= 0.0) & (shadows.y >= 0.0) & (shadows.z >= 0.0));
        shadows.dot(&Point::new(a.z, b.z, c.z)) > least_cone
    });
    all_face_away && met == 1
}

/// Casts ever closer rays until they resolve the volume. False if they find a second layer, or would cost too much.
fn rays_see_one_layer(shell: &Mesh, bounds: &Aabb, layer: i32, volume: f64) -> bool {
    let faces = shell.face_count();
    let mut across = 72_f64.max((faces as f64).sqrt() / 7.0);
    loop {
        let Some(rays) = Rays::cast(&[shell], bounds, across, 64 * faces + 20_000) else { return false };
        let mut filled = 0.0;
        let mut wrong = 0.0;
        let mut longest = 0.0_f64;
        for stretches in rays.stretches() {
            let mut length = 0.0;
            for (winding, stretch) in stretches.filter(|&(winding, _)| winding != 0) {
                *if winding == layer { &mut length } else { &mut wrong } += stretch;
            }
            filled += length;
            longest = longest.max(length);
        }
        if wrong > FOLDS * filled {
            return false;
        }
        let is_all_seen = (rays.volume_of(filled) / volume.abs() - 1.0).abs() < 0.03;
        if is_all_seen && longest <= RAY_SHARE * filled {
            return true;
        }
        across *= if filled > 0.0 { (1.3 * longest / (RAY_SHARE * filled)).sqrt().clamp(1.5, 16.0) } else { 8.0 };
    }
}

/// The signed volume of a closed mesh.
pub(in crate::mesh) fn enclosed(mesh: &Mesh) -> f64 {
    let origin = mesh.corners.first().map_or(Point::zeros(), |&vertex| mesh.vertices[vertex as usize].into());
    mesh.faces().map(|face| apex(mesh, face, origin).dot(&area_vector(mesh, face))).sum::<f64>() / 3.0
}
