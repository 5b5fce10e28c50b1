//! A body as flat regions in a local frame, each of which can be weighed about any apex, or cut.

use nalgebra::{DVectorView, Vector3};
use smallvec::SmallVec;

use super::{Body, Mesh, Patch, Polytope};
use crate::Outcome;

/// A point of any space. Up to three dimensions it takes no allocation.
pub(crate) type Point = SmallVec<[f64; 3]>;

/// The least and the greatest coordinate on each axis.
pub(crate) type Bounds = SmallVec<[[f64; 2]; 3]>;

/// One flat polytope. A solid stays as its triangles until it has to be cut.
#[derive(Clone, Debug)]
pub(crate) enum Region {
    Solid { patch: Patch, centroid: Vector3<f64> },
    Polytope(Box<Polytope>),
}

/// Simplices with a weight each.
#[derive(Clone, Debug)]
pub(crate) struct Simplices {
    /// Vertices per simplex.
    pub corners: usize,
    pub indices: Vec<u32>,
    pub weights: Vec<f64>,
}

/// A body as a signed sum of regions, in coordinates relative to one of its vertices.
pub(crate) struct Local {
    pub origin: Point,
    pub parts: Vec<(f64, Region)>,
}

impl Local {
    /// A shell has one region for each triangle, or for each flat face whose fan strays outside it.
    pub(crate) fn new(body: Body<'_>) -> Outcome<Self> {
        match body {
            Body::Solid(triangles) => {
                let origin = triangles.origin();
                let patch = Patch::new(triangles, &origin)?;
                let solid = Region::Solid { centroid: patch.enclosed_centroid()?, patch };
                Ok(Self { origin: origin.as_slice().into(), parts: vec![(1.0, solid)] })
            }
            Body::Shell(triangles) => {
                let origin = triangles.origin();
                let patch = Patch::new(triangles, &origin)?;
                let (mut parts, mut first) = (Vec::new(), 0);
                let vertex = |index: u32| patch.vertices[index as usize];
                for face in triangles.faces() {
                    let numbers = first..first + face.len();
                    first = numbers.end;
                    let rim =
                        || Vec::from_iter(patch.indices[numbers.clone()].iter().map(|triangle| vertex(triangle[1])));
                    if triangles.slice(numbers.clone()).strays()
                        && let Ok(polygon) = Polytope::polygon(&[rim()])
                    {
                        parts.push((1.0, polygon.into()));
                        continue;
                    }
                    // A triangle that makes no polygon has no area to speak of.
                    let triangle = |number: usize| Polytope::polygon(&[patch.indices[number].map(vertex)]).ok();
                    parts.extend(numbers.filter_map(|number| Some((triangles.sign(number), triangle(number)?.into()))));
                }
                if parts.is_empty() {
                    Err(super::no_area())
                } else {
                    Ok(Self { origin: origin.as_slice().into(), parts })
                }
            }
            Body::Polytopes { parts, .. } => {
                let origin = Point::from(&parts[0].coordinates()[..parts[0].ambient_dimension()]);
                let back: Point = origin.iter().map(|x| -x).collect();
                let part = |polytope: &Polytope| {
                    let mut polytope = polytope.clone();
                    polytope.translate(&back);
                    (1.0, polytope.into())
                };
                Ok(Self { parts: parts.iter().map(part).collect(), origin })
            }
        }
    }

    /// The same with no vertex outside the body, where an integrand might be undefined.
    pub(crate) fn within(body: Body<'_>) -> Outcome<Self> {
        match body {
            Body::Solid(triangles) if triangles.strays() => Self::with_facets(body),
            _ => Self::new(body),
        }
    }

    /// The same, with a solid's flat polygon faces as single facets.
    pub(crate) fn with_facets(body: Body<'_>) -> Outcome<Self> {
        let mut local = Self::new(body)?;
        if let Body::Solid(triangles) = body {
            let (origin, mut mesh) = (triangles.origin(), Mesh::default());
            for face in triangles.faces() {
                let corners =
                    if let [triangle] = face { triangle.to_vec() } else { face.iter().map(|t| t[1]).collect() };
                let first = mesh.vertices.len() as u32;
                mesh.vertices.extend(corners.iter().map(|&index| <[f64; 3]>::from(triangles.vertex(index) - origin)));
                mesh.push_face(&(first..mesh.vertices.len() as u32).collect::<Vec<_>>());
            }
            local.parts[0].1 = Polytope::from_mesh(&mesh).into();
        }
        Ok(local)
    }
}

impl From<Polytope> for Region {
    fn from(polytope: Polytope) -> Self {
        Self::Polytope(Box::new(polytope))
    }
}

impl Region {
    /// The region's own dimension m, and that of its space.
    pub(crate) fn dimensions(&self) -> (usize, usize) {
        match self {
            Self::Solid { .. } => (3, 3),
            Self::Polytope(polytope) => (polytope.dimension(), polytope.ambient_dimension()),
        }
    }

    /// The polytope, if it has so many dimensions that it is better taken face by face than as simplices.
    pub(crate) fn lattice(&self) -> Option<&Polytope> {
        match self {
            Self::Polytope(polytope) if polytope.dimension() > 3 => Some(polytope),
            _ => None,
        }
    }

    pub(crate) fn coordinates(&self) -> &[f64] {
        match self {
            Self::Solid { patch, .. } => patch.vertices.as_flattened(),
            Self::Polytope(polytope) => polytope.coordinates(),
        }
    }

    pub(crate) fn cell_count(&self) -> usize {
        match self {
            Self::Solid { patch, .. } => 3 * patch.indices.len(),
            Self::Polytope(polytope) => polytope.cell_count(),
        }
    }

    pub(crate) fn bounds(&self) -> Bounds {
        match self {
            Self::Solid { patch, .. } => patch.bounds.into(),
            Self::Polytope(polytope) => bounds(polytope.coordinates(), polytope.ambient_dimension()),
        }
    }

    /// The vector's part along the region.
    pub(crate) fn along(&self, vector: Point) -> Point {
        let basis = if let Self::Polytope(polytope) = self { polytope.basis() } else { None };
        basis.map(|basis| (basis * basis.tr_mul(&DVectorView::from(&vector[..]))).as_slice().into()).unwrap_or(vector)
    }

    /// The nearest point of the region's span.
    pub(crate) fn project(&self, point: Point) -> Point {
        let ((m, n), vertex) = (self.dimensions(), self.coordinates());
        if m == n {
            return point;
        }
        let offset = self.along(point.iter().zip(vertex).map(|(x, v)| x - v).collect());
        offset.iter().zip(vertex).map(|(x, v)| x + v).collect()
    }

    /// The boundary as simplices, each weighted by m! times the signed volume of its cone from `apex`, a point of the
    /// span. That is (m − 1)! h |F|.
    pub(crate) fn cones(&self, apex: &[f64]) -> Outcome<Simplices> {
        match self {
            Self::Solid { patch, .. } => {
                let weights = patch.cone_weights(&Vector3::from_column_slice(apex));
                Ok(Simplices { corners: 3, indices: patch.indices.as_flattened().into(), weights })
            }
            Self::Polytope(polytope) => {
                let boundary = polytope.boundary()?;
                let weights = polytope.cone_weights(&boundary, apex);
                Ok(Simplices { corners: polytope.dimension(), indices: boundary.corners, weights })
            }
        }
    }

    pub(crate) fn centroid(&self) -> Outcome<Point> {
        if let Self::Solid { centroid, .. } = self {
            return Ok(centroid.as_slice().into());
        }
        let apex = &self.coordinates()[..self.dimensions().1];
        Ok(self.cones(apex)?.centroid(self.coordinates(), apex))
    }

    pub(crate) fn polytope(&self) -> std::borrow::Cow<'_, Polytope> {
        match self {
            Self::Solid { patch, .. } => {
                std::borrow::Cow::Owned(Polytope::from_triangles(&patch.vertices, &patch.indices))
            }
            Self::Polytope(polytope) => std::borrow::Cow::Borrowed(polytope),
        }
    }
}

impl Simplices {
    pub(crate) fn len(&self) -> usize {
        self.weights.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&[u32], f64)> {
        self.indices.chunks_exact(self.corners).zip(self.weights.iter().copied())
    }

    /// The centroid of the cones from `apex`, which must be the point that they were weighed about.
    pub(crate) fn centroid(&self, points: &[f64], apex: &[f64]) -> Point {
        let mut shares = vec![0.0; points.len() / apex.len()];
        self.iter().for_each(|(corners, weight)| corners.iter().for_each(|&index| shares[index as usize] += weight));
        let total = self.weights.iter().sum::<f64>() * (self.corners + 1) as f64;
        let coordinate = |axis: usize| {
            let moments = points.chunks_exact(apex.len()).zip(&shares).map(|(x, share)| (x[axis] - apex[axis]) * share);
            apex[axis] + moments.sum::<f64>() / total
        };
        (0..apex.len()).map(coordinate).collect()
    }

    /// Divides the weights by a power of two near the largest, so that f32 holds them, and returns it.
    pub(crate) fn normalise(&mut self) -> f64 {
        normalise(&mut self.weights)
    }
}

/// The bounds of points with n coordinates.
pub(crate) fn bounds(coordinates: &[f64], n: usize) -> Bounds {
    let widen = |[low, high]: [f64; 2], &x: &f64| [if x < low { x } else { low }, if x > high { x } else { high }];
    (0..n).map(|axis| coordinates[axis..].iter().step_by(n).fold([f64::MAX, f64::MIN], widen)).collect()
}

/// Divides by a power of two near the largest, and returns it.
pub(crate) fn normalise(values: &mut [f64]) -> f64 {
    let scale = power_of_two_above(f64::from_bits(values.iter().map(|x| x.abs().to_bits()).max().unwrap_or(0)));
    let factor = scale.recip();
    values.iter_mut().for_each(|value| *value *= factor);
    scale
}

/// The least power of two above a size, or 1 if the size is zero or out of range.
pub(crate) fn power_of_two_above(size: f64) -> f64 {
    let power = 2.0 * f64::from_bits(size.to_bits() & f64::INFINITY.to_bits());
    if (1e-307..1e307).contains(&power) { power } else { 1.0 }
}
