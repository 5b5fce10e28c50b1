//! Many bodies in flat buffers.

use std::ops::Range;
use std::sync::OnceLock;

use super::Polytope;
use super::cell::CellType;
use super::dimensions::Dimensions;
use super::store::Store;
use super::surface::Mesh;
use super::triangles::{Coordinate, Triangles, Vertices};
use crate::error::Error;
use crate::fault::{Fault, Note, Outcome};

/// Bodies of any size and dimension, to be integrated in one call.
///
/// Adding a body never fails and returns its index. A body that cannot be used keeps its place, and every call gives
/// its [`Fault`] there. Surfaces must be closed and wound counter-clockwise as seen from outside; [`Mesh::repair`]
/// makes them so. Closure is judged by position, so vertices may repeat.
///
/// A copied mesh takes 12 bytes per triangle and 24 per vertex (12 in `f32`), about 24 per triangle in all.
#[derive(Clone, Debug, Default)]
pub struct Batch<'a> {
    store: Store,
    /// Solids and shells of another batch.
    views: Vec<Triangles<'a>>,
    polytopes: Vec<Box<[Polytope]>>,
    faults: Vec<Fault>,
    entries: Vec<Entry<'a>>,
    /// The sum of the bodies' sizes.
    total_size: usize,
    /// How many bodies are not solids.
    others: usize,
    /// How many of those are [`Plain`].
    plain_count: usize,
    /// For each body, if it is plain and has been asked for in full, a batch that holds it so.
    in_full: OnceLock<Box<[OnceLock<Box<Batch<'static>>>]>>,
}

/// A body, or its place in one of the batch's lists. It owns nothing, so a million are added and dropped quickly.
#[derive(Clone, Copy, Debug)]
enum Entry<'a> {
    Borrowed(Vertices<'a>, &'a [[u32; 3]]),
    Plain(Plain<'a>),
    View(usize),
    ShellView(usize),
    Solid(usize),
    Shell(usize),
    Polytopes { parts: usize, closed: bool },
    Failed(usize),
}

/// A body that is only its corners. It becomes a polytope or a mesh when a job has no short cut for it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Plain<'a> {
    Polygon(&'a [[f64; 2]]),
    /// The points of a grid, and the numbers of the cell's corners among them.
    Cell(CellType, &'a [[f64; 3]], &'a [u32]),
}

impl Plain<'_> {
    #[inline(always)]
    fn size(self) -> usize {
        match self {
            Self::Polygon(ring) => ring.len(),
            Self::Cell(.., corners) => 2 * corners.len(),
        }
    }

    fn in_full(self) -> Box<Batch<'static>> {
        let mut batch = Batch::with_capacity(1);
        let added = match self {
            Self::Polygon(ring) => Polytope::polygon(&[ring]).map(|polygon| batch.push_polytope(polygon)),
            Self::Cell(kind, points, corners) => {
                let position = |&corner: &u32| {
                    points.get(corner as usize).copied().ok_or_else(|| {
                        let message = format!("the cell names point {corner}, but there are {} points", points.len());
                        Fault::new(Note::BadIndex, message)
                    })
                };
                corners.iter().map(position).collect::<Outcome<_>>().map(|corners| batch.push_mesh(&kind.mesh(corners)))
            }
        };
        if let Err(fault) = added {
            batch.push_fault(fault);
        }
        batch.into()
    }
}

/// A view of one body of a batch.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Body<'a> {
    /// What the triangles enclose.
    Solid(Triangles<'a>),
    /// The triangles themselves.
    Shell(Triangles<'a>),
    /// The sum of some polytopes of one dimension in one space. If `closed`, they are the facets of another.
    Polytopes { parts: &'a [Polytope], closed: bool },
}

impl Body<'_> {
    pub(crate) fn dimensions(self) -> Dimensions {
        match self {
            Self::Solid(_) => Dimensions::SOLID,
            Self::Shell(_) => Dimensions::SHEET,
            Self::Polytopes { parts, .. } => parts[0].dimensions(),
        }
    }
}

impl<'a> Batch<'a> {
    /// An empty batch.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty batch with room for so many bodies.
    pub fn with_capacity(bodies: usize) -> Self {
        Self { entries: Vec::with_capacity(bodies), ..Self::default() }
    }

    /// The number of bodies.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are no bodies.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Adds the solid that some triangles enclose, without copying them. This is the fastest way in.
    #[inline]
    pub fn borrow_triangles<T: Coordinate>(&mut self, vertices: &'a [[T; 3]], triangles: &'a [[u32; 3]]) -> usize {
        self.total_size += triangles.len();
        self.entries.push(Entry::Borrowed(T::tag(vertices), triangles));
        self.entries.len() - 1
    }

    /// Adds polygons in the plane without copying them, and returns their indices.
    ///
    /// Polygon `i` is the ring `points[offsets[i]..offsets[i + 1]]`, as [`Polytope::polygon`] takes it. One whose
    /// offsets do not fit the points fails.
    pub fn borrow_polygons(&mut self, points: &'a [[f64; 2]], offsets: &[usize]) -> Range<usize> {
        let first = self.len();
        self.entries.reserve(offsets.len().saturating_sub(1));
        for ends in offsets.windows(2) {
            match points.get(ends[0]..ends[1]) {
                Some(ring) => self.push_plain(Plain::Polygon(ring)),
                None => {
                    let message = format!("the offsets {ends:?} mark out no ring among {} points", points.len());
                    self.push_fault(Fault::new(Note::BadIndex, message));
                }
            }
        }
        self.in_full.take();
        first..self.len()
    }

    /// Adds cells of one type without copying them, and returns their indices.
    ///
    /// `corners` has the numbers of each cell's points, one cell after another. A last cell that lacks some fails.
    /// Cells are not repaired, so one that is inside out fails too.
    pub fn borrow_cells(&mut self, kind: CellType, points: &'a [[f64; 3]], corners: &'a [u32]) -> Range<usize> {
        let first = self.len();
        let cells = corners.chunks_exact(kind.corners());
        let rest = cells.remainder().len();
        self.entries.reserve(cells.len());
        cells.for_each(|corners| self.push_plain(Plain::Cell(kind, points, corners)));
        if rest > 0 {
            let message = format!("the last cell has {rest} of its {} corners", kind.corners());
            self.push_fault(Fault::new(Note::Invalid, message));
        }
        self.in_full.take();
        first..self.len()
    }

    /// Adds a copy of the solid that some triangles enclose.
    pub fn push_triangles<T: Coordinate>(&mut self, vertices: &[[T; 3]], triangles: &[[u32; 3]]) -> usize {
        let stored = self.store.push_triangles(T::tag(vertices), triangles);
        self.push(Entry::Solid(stored))
    }

    /// Adds a copy of the solid that a mesh encloses. Its faces may be polygons.
    pub fn push_mesh(&mut self, mesh: &Mesh) -> usize {
        let entry = self.store.push_mesh(mesh).map(Entry::Solid);
        self.push_outcome(entry)
    }

    /// [`push_mesh`](Self::push_mesh), without a copy if all the faces are triangles.
    pub(crate) fn borrow_mesh(&mut self, mesh: &'a Mesh) -> usize {
        match mesh.triangles() {
            Some(triangles) => self.borrow_triangles(mesh.vertices(), triangles),
            None => self.push_mesh(mesh),
        }
    }

    /// Adds a mesh's surface itself, as a thin sheet. It may be open, and its winding does not matter.
    pub fn push_shell(&mut self, mesh: &Mesh) -> usize {
        let entry = self.store.push_mesh(mesh).map(Entry::Shell);
        self.push_outcome(entry)
    }

    /// Adds a polytope of any dimension.
    pub fn push_polytope(&mut self, polytope: Polytope) -> usize {
        self.push_union([polytope])
    }

    /// Adds several polytopes of one dimension in one space as one body. They add, where they overlap too.
    pub fn push_union(&mut self, parts: impl IntoIterator<Item = Polytope>) -> usize {
        self.push_parts(Ok(parts.into_iter().collect()), false)
    }

    /// Adds a polytope's boundary, as a thin sheet: the perimeter of a polygon, the surface of a polyhedron.
    pub fn push_boundary(&mut self, polytope: &Polytope) -> usize {
        self.push_parts(polytope.facets(), true)
    }

    /// Keeps a place for a body that could not be built, so that results stay in step with the input.
    pub fn push_fault(&mut self, fault: Fault) -> usize {
        self.faults.push(fault);
        self.push(Entry::Failed(self.faults.len() - 1))
    }

    /// Overwrites the vertices of a copied mesh, in place and without allocating. Its faces stay.
    ///
    /// # Errors
    /// If the body is not a copied mesh, or has another number of vertices.
    pub fn update_vertices<T: Coordinate>(&mut self, body: usize, vertices: &[[T; 3]]) -> Result<(), Error> {
        let Some(&(Entry::Solid(stored) | Entry::Shell(stored))) = self.entries.get(body) else {
            return Err(Error::Argument(format!("body {body} is not a mesh that was copied into the batch")));
        };
        self.store.update_vertices(stored, vertices).map_err(|cause| Error::Argument(format!("body {body} {cause}")))
    }

    #[inline]
    pub(crate) fn body(&self, index: usize) -> Result<Body<'_>, &Fault> {
        match self.entries[index] {
            Entry::Borrowed(vertices, indices) => Ok(Body::Solid(Triangles::new(vertices, indices))),
            Entry::Plain(plain) => self.plain_in_full(index, plain),
            Entry::View(view) => Ok(Body::Solid(self.views[view])),
            Entry::ShellView(view) => Ok(Body::Shell(self.views[view])),
            Entry::Solid(stored) => Ok(Body::Solid(self.store.view(stored))),
            Entry::Shell(stored) => Ok(Body::Shell(self.store.view(stored))),
            Entry::Polytopes { parts, closed } => Ok(Body::Polytopes { parts: &self.polytopes[parts], closed }),
            Entry::Failed(fault) => Err(&self.faults[fault]),
        }
    }

    #[inline(never)]
    fn plain_in_full(&self, index: usize, plain: Plain<'_>) -> Result<Body<'_>, &Fault> {
        let places = self.in_full.get_or_init(|| self.entries.iter().map(|_| OnceLock::new()).collect());
        places[index].get_or_init(|| plain.in_full()).body(0)
    }

    #[inline(always)]
    pub(crate) fn plain(&self, index: usize) -> Option<Plain<'a>> {
        if let Entry::Plain(plain) = self.entries[index] { Some(plain) } else { None }
    }

    pub(crate) fn plain_count(&self) -> usize {
        self.plain_count
    }

    /// The body's own dimension and that of its space, unless it is known to have failed.
    #[cfg(feature = "io")]
    pub(crate) fn dimensions(&self, index: usize) -> Option<Dimensions> {
        match self.plain(index) {
            Some(Plain::Polygon(_)) => Some(Dimensions { m: 2, n: 2 }),
            Some(Plain::Cell(..)) => Some(Dimensions::SOLID),
            None => self.body(index).ok().map(Body::dimensions),
        }
    }

    /// The body's triangles, if it is a solid that was given as such.
    #[inline(always)]
    pub(crate) fn solid(&self, index: usize) -> Option<Triangles<'_>> {
        match self.entries[index] {
            Entry::Borrowed(vertices, indices) => Some(Triangles::new(vertices, indices)),
            Entry::Plain(_) => None,
            _ => match self.body(index) {
                Ok(Body::Solid(triangles)) => Some(triangles),
                _ => None,
            },
        }
    }

    /// About how many faces a body has, for sharing out work.
    #[inline]
    pub(crate) fn size(&self, index: usize) -> usize {
        if let Some(plain) = self.plain(index) {
            return plain.size();
        }
        match self.body(index) {
            Ok(Body::Solid(triangles) | Body::Shell(triangles)) => triangles.indices.len(),
            Ok(Body::Polytopes { parts, .. }) => parts.iter().map(Polytope::cell_count).sum(),
            Err(_) => 0,
        }
    }

    pub(crate) fn total_size(&self) -> usize {
        self.total_size
    }

    /// The bodies that are not solids.
    pub(crate) fn others(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(|&index| self.solid(index).is_none()).take(self.others)
    }

    pub(crate) fn borrow_solid(&mut self, triangles: Triangles<'a>) -> usize {
        match triangles.reversed {
            [] => self.push(Entry::Borrowed(triangles.vertices, triangles.indices)),
            _ => {
                self.views.push(triangles);
                self.push(Entry::View(self.views.len() - 1))
            }
        }
    }

    /// Adds a body of another batch.
    pub(crate) fn borrow_body(&mut self, other: &'a Batch, index: usize) -> usize {
        match other.body(index) {
            Ok(Body::Solid(triangles)) => self.borrow_solid(triangles),
            Ok(Body::Shell(triangles)) => {
                self.views.push(triangles);
                self.push(Entry::ShellView(self.views.len() - 1))
            }
            Ok(Body::Polytopes { parts, closed }) => self.push_parts(Ok(parts.into()), closed),
            Err(fault) => self.push_fault(fault.clone()),
        }
    }

    /// A batch of the bodies at some places.
    #[cfg(feature = "io")]
    pub(crate) fn select(&self, indices: &[usize]) -> Batch<'_> {
        let mut chosen = Batch::with_capacity(indices.len());
        indices.iter().for_each(|&index| _ = chosen.borrow_body(self, index));
        chosen
    }

    fn push_parts(&mut self, parts: Outcome<Vec<Polytope>>, closed: bool) -> usize {
        let entry = parts.and_then(|parts| {
            let first = parts.first().ok_or(Fault::new(Note::Empty, "the body has no parts"))?.dimensions();
            match parts.iter().map(Polytope::dimensions).enumerate().find(|(_, other)| *other != first) {
                None => {
                    self.polytopes.push(parts.into());
                    Ok(Entry::Polytopes { parts: self.polytopes.len() - 1, closed })
                }
                Some((part, Dimensions { m, n })) => Err(Fault::new(
                    Note::Invalid,
                    format!(
                        "part {part} has {m} dimensions in a space of {n}, but part 0 has {} in {}",
                        first.m, first.n
                    ),
                )),
            }
        });
        self.push_outcome(entry)
    }

    #[inline]
    fn push(&mut self, entry: Entry<'a>) -> usize {
        self.others += usize::from(!matches!(entry, Entry::Borrowed(..) | Entry::View(_) | Entry::Solid(_)));
        self.entries.push(entry);
        self.total_size += self.size(self.entries.len() - 1);
        self.entries.len() - 1
    }

    #[inline(always)]
    fn push_plain(&mut self, plain: Plain<'a>) {
        self.others += 1;
        self.plain_count += 1;
        self.total_size += plain.size();
        self.entries.push(Entry::Plain(plain));
    }

    fn push_outcome(&mut self, entry: Outcome<Entry<'a>>) -> usize {
        match entry {
            Ok(entry) => self.push(entry),
            Err(fault) => self.push_fault(fault),
        }
    }
}
