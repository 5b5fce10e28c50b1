//! The two calls that do least for a physics engine: one solid without a batch, and a batch without its checks.

use super::builder::Integrator;
use super::groups::pending;
use crate::backend::mass_of_one;
use crate::error::Error;
use crate::fault::Outcome;
use crate::geometry::{Batch, Coordinate, Triangles};
use crate::results::{Inertial, MassProperties};

impl MassProperties {
    /// The mass properties of the solid that some triangles enclose, at density 1. They are summed in f64 on the
    /// calling thread, with no allocation.
    ///
    /// ```
    /// let vertices = [[0.0_f32, 0.0, 0.0], [3.0, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, 0.0, 4.0]];
    /// let triangles = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]];
    /// let body = polyflux::MassProperties::from_triangles(&vertices, &triangles)?;
    /// assert!((body.with_density(2.0).mass() - 8.0).abs() < 1e-14);
    /// # Ok::<(), polyflux::Fault>(())
    /// ```
    ///
    /// # Errors
    /// If the surface is open, inside out or flat, or has a bad index or coordinate, as in a [`Batch`].
    pub fn from_triangles<T: Coordinate>(vertices: &[[T; 3]], triangles: &[[u32; 3]]) -> Outcome<Self> {
        mass_of_one(Triangles::new(T::tag(vertices), triangles))
    }
}

impl Integrator {
    /// [`mass_properties`](Self::mass_properties) without the area, for surfaces that you know to be closed and wound
    /// one way, such as hulls.
    ///
    /// **The CPU does not test that, and a surface that is not so gives meaningless numbers.** Every other fault is
    /// still found. It sums solids in f64, whatever the integrator's precision.
    ///
    /// # Errors
    /// If the device fails.
    pub fn inertials_unchecked(&self, batch: &Batch) -> Result<Vec<Outcome<Inertial>>, Error> {
        let mut results: Vec<_> = (0..batch.len()).map(|_| pending()).collect();
        let has_solids = self.kernels().lean_mass(batch, &mut results);
        let is_left = |body: usize| !has_solids || batch.solid(body).is_none();
        if !has_solids || batch.others().next().is_some() {
            for (body, full) in self.mass_properties(batch)?.into_iter().enumerate().filter(|(body, _)| is_left(*body))
            {
                results[body] = full.map(Inertial::from);
            }
        }
        Ok(results)
    }
}
