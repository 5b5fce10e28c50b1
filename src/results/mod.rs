//! Mass properties, moments and integrals.

mod integral;
mod mass;
mod mass_nd;
mod moments;
mod portion;
mod principal;

pub use integral::{Integral, Term};
pub use mass::MassProperties;
pub use mass_nd::MassPropertiesNd;
pub(crate) use mass_nd::{Spread, inertia};
pub use moments::{About, Moments};
pub use portion::Portion;
#[cfg(feature = "io")]
pub(crate) use principal::principal;
pub(crate) use principal::{NOISE, TIE_BREAK};
