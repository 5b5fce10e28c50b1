//! Planes that cut solids, and the local frame of a cut.

use nalgebra::{Isometry3, Vector3};

use super::Triangles;
use crate::Error;

/// The half-space `normal · x ≤ offset`, and the pose of the body that it cuts.
///
/// ```
/// use polyflux::{Plane, nalgebra::Isometry3};
///
/// let water = Plane::new([0.0, 0.0, 1.0], 0.0)?;
/// let under_this_boat = water.with_pose(Isometry3::translation(5.0, 0.0, -0.2));
/// # Ok::<(), polyflux::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    normal: Vector3<f64>,
    offset: f64,
    pose: Option<Isometry3<f64>>,
}

impl Plane {
    /// The normal points away from the part that is kept, and need not be a unit vector.
    ///
    /// # Errors
    /// If the normal is zero, or a number is not finite.
    pub fn new(normal: impl Into<[f64; 3]>, offset: f64) -> Result<Self, Error> {
        let normal = Vector3::from(normal.into());
        match normal.norm_squared().is_normal() && offset.is_finite() {
            true => Ok(Self { normal, offset, pose: None }),
            false => Err(Error::Argument("a plane needs a normal other than zero, and finite numbers".into())),
        }
    }

    /// The same plane, for a body that `pose` carries into the plane's space. Results are then in that space too.
    pub fn with_pose(self, pose: Isometry3<f64>) -> Self {
        Self { pose: Some(pose), ..self }
    }

    /// The normal, as it was given.
    pub fn normal(&self) -> Vector3<f64> {
        self.normal
    }

    /// The offset, in units of the normal's length.
    pub fn offset(&self) -> f64 {
        self.offset
    }

    pub(crate) fn pose(&self) -> Option<&Isometry3<f64>> {
        self.pose.as_ref()
    }

    pub(crate) fn with_offset(self, offset: f64) -> Self {
        Self { offset, ..self }
    }

    /// The normal and the offset in the body's own coordinates.
    #[inline]
    pub(crate) fn in_body(&self) -> (Vector3<f64>, f64) {
        match &self.pose {
            None => (self.normal, self.offset),
            Some(pose) => {
                (pose.inverse_transform_vector(&self.normal), self.offset - self.normal.dot(&pose.translation.vector))
            }
        }
    }
}

/// The frame in which a solid is cut: a vertex v lies at p = (v − origin) − shift, a height normal·p + level above
/// the plane.
///
/// If the plane meets the body then p = 0 is on the plane. That point is z₀, so the cut face has no height and
/// vanishes from every sum. The shift is kept apart from the origin so that a body far away keeps its digits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CutFrame {
    pub origin: Vector3<f64>,
    pub shift: Vector3<f64>,
    /// A unit vector.
    pub normal: Vector3<f64>,
    pub level: f64,
    /// Heights within this, plus the rounding of p itself, count as on the plane.
    pub snap: f64,
}

impl CutFrame {
    /// Puts z₀ between the first vertex below the plane and the first above it, which for a convex body is in the
    /// section, however small the part that is kept.
    #[inline(always)]
    pub(crate) fn new(triangles: Triangles<'_>, plane: &Plane) -> Self {
        let (normal, offset) = plane.in_body();
        let first = triangles.origin();
        let first_height = exact_height(&normal, offset, &first);
        let height = |vertex: &Vector3<f64>| normal.dot(&(vertex - first)) + first_height;
        let corners = triangles.indices.as_flattened().iter().map(|&index| triangles.vertex(index));
        let other = corners.into_iter().find(|vertex| (height(vertex) > 0.0) != (first_height > 0.0));

        let length = normal.norm();
        let snap = 2.0 * f64::EPSILON * normal.abs().dot(&first.abs()) / length;
        let (origin, shift, level) = match other {
            None => (first, Vector3::zeros(), first_height / length),
            Some(other) => {
                let (below, above) = if first_height > 0.0 { (other, first) } else { (first, other) };
                let depth = -exact_height(&normal, offset, &below);
                (below, (above - below) * (depth / (height(&above) - height(&below))), 0.0)
            }
        };
        Self { origin, shift, normal: normal / length, level, snap }
    }
}

/// normal·point − offset, as if in twice the precision: far from the origin nearly all of it cancels.
#[inline(always)]
fn exact_height(normal: &Vector3<f64>, offset: f64, point: &Vector3<f64>) -> f64 {
    let (mut sum, mut lost) = (-offset, 0.0);
    for (n, x) in normal.iter().zip(point) {
        let product = n * x;
        let next = sum + product;
        let part = next - sum;
        lost += n.mul_add(*x, -product) + (sum - (next - part)) + (product - part);
        sum = next;
    }
    sum + lost
}
