//! Which shells lie in which, and so which are parts, which are cavities and which are inside out.

use crate::geometry::Mesh;
use crate::mesh::spatial::{Aabb, Bvh, Interior, Measure, Point, SearchBudget, face_bounds, fan, point};
use crate::mesh::topology::Buckets;
use crate::sort::Arrange;

/// How clearly a shell's faces say which way it points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Winding {
    Clear,
    /// About as much of the area is wound one way as the other.
    Split,
    /// Every face was given with both windings.
    TwoSided,
}

/// A closed surface whose faces agree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shell {
    pub measure: Measure,
    pub winding: Winding,
    /// For a two-sided shell: whether the order of its faces gives no hint of which side is the front.
    pub is_shuffled: bool,
    /// Whether it encloses nothing.
    pub is_flat: bool,
}

impl Shell {
    fn is_back_of(&self, front: &Self) -> bool {
        let back = self.measure;
        let front = front.measure;
        back.bounds == front.bounds && (back.volume + front.volume).abs() <= 1e-5 * front.volume.abs()
    }
}

/// What a shell is to the solid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Part,
    /// A cavity in this part.
    Cavity(usize),
    /// A part that exactly fills a cavity in this part, so that the shell is needed with both windings.
    Core(usize),
    /// The back of a double-sided shell of this part, cut into other faces than its front.
    Back(usize),
}

impl Role {
    /// The outer shell of the part to which a shell in this role belongs.
    pub fn owner(self, shell: usize) -> usize {
        match self {
            Self::Part | Self::Core(_) => shell,
            Self::Cavity(part) | Self::Back(part) => part,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub role: Role,
    /// Whether the shell must be turned over for its role. A core is turned to point outward.
    pub turned: bool,
    /// Whether the role is a guess.
    pub is_guess: bool,
}

/// What a shell passes on to the shells inside it.
#[derive(Clone, Copy)]
struct Surroundings {
    /// The innermost part whose material is there.
    part: Option<usize>,
    /// Whether the outermost shell was turned, and how clear its winding was.
    turned: bool,
    winding: Winding,
    is_shuffled: bool,
}

/// The place of each shell. `labels` gives each face's shell.
pub(crate) fn nest(mesh: &Mesh, labels: &[u32], shells: &[Shell], budget: &SearchBudget) -> Vec<Place> {
    let is_inward = |shell: usize| shells[shell].measure.volume < 0.0;
    let mut places: Vec<_> =
        (0..shells.len()).map(|shell| Place { role: Role::Part, turned: is_inward(shell), is_guess: false }).collect();
    let mut order: Vec<_> = (0..shells.len()).filter(|&shell| !shells[shell].is_flat).collect();
    if order.len() < 2 || order.iter().all(|&shell| !is_inward(shell) && shells[shell].winding == Winding::Clear) {
        return places;
    }
    order.arrange_by(|&a, &b| shells[a].measure.volume.abs().total_cmp(&shells[b].measure.volume.abs()));
    let faces = Buckets::of_labels(shells.len(), labels);
    let space = Space::new(mesh, &faces, shells, &order, budget);

    let void = Surroundings { part: None, turned: false, winding: Winding::Clear, is_shuffled: false };
    let mut inside = vec![void; shells.len()];
    let mut outside = vec![void; shells.len()];
    for (rank, &shell) in order.iter().enumerate().rev() {
        let container = space.container(rank).map(|container| order[container]);
        if let Some(front) = container.filter(|&front| shells[shell].is_back_of(&shells[front]))
            // In a one-sided part, such a pair is a cavity and a core that fills it.
            && (outside[front].part.is_none() || outside[front].winding == Winding::TwoSided)
        {
            places[shell].role = Role::Back(places[front].role.owner(front));
            places[front].is_guess = false;
            inside[shell] = Surroundings { winding: Winding::TwoSided, is_shuffled: true, ..inside[front] };
            outside[shell] = outside[front];
            continue;
        }
        let around = container.map_or(void, |container| inside[container]);
        let place = &mut places[shell];
        let Shell { winding, is_shuffled, .. } = shells[shell];
        outside[shell] = around;
        let Some(part) = around.part else {
            inside[shell] = Surroundings { part: Some(shell), turned: place.turned, winding, is_shuffled };
            place.is_guess = container.is_none() && place.turned && winding == Winding::Clear && space.is_buried(rank);
            continue;
        };
        let is_outward = is_inward(shell) == around.turned;
        (place.role, place.is_guess) = match (around.winding, winding) {
            (Winding::Clear, Winding::Clear) => (if is_outward { Role::Part } else { Role::Cavity(part) }, false),
            (Winding::Clear, Winding::TwoSided) => (Role::Core(part), false),
            (Winding::TwoSided, Winding::TwoSided) if is_outward && !is_shuffled && !around.is_shuffled => {
                (Role::Part, true)
            }
            // Where the windings do not tell, solid and void take turns.
            (Winding::TwoSided, Winding::TwoSided) => (Role::Cavity(part), false),
            _ => (Role::Cavity(part), true),
        };
        inside[shell] = Surroundings { part: Some(shell), ..around };
        if place.role == Role::Cavity(part) {
            place.turned = !place.turned;
            inside[shell].part = outside[part].part;
        }
    }
    places
}

/// The shells that have a volume, ranked from the smallest up.
struct Space<'a> {
    mesh: &'a Mesh,
    ranked: Vec<Ranked<'a>>,
    interiors: Vec<Interior<'a>>,
    bvh: Bvh,
    budget: &'a SearchBudget,
}

#[derive(Clone, Copy)]
struct Ranked<'a> {
    measure: Measure,
    faces: &'a [u32],
}

impl<'a> Space<'a> {
    fn new(
        mesh: &'a Mesh,
        faces: &'a Buckets<u32>,
        shells: &[Shell],
        order: &[usize],
        budget: &'a SearchBudget,
    ) -> Self {
        let ranked: Vec<_> =
            order.iter().map(|&shell| Ranked { measure: shells[shell].measure, faces: faces.get(shell) }).collect();
        let interiors = ranked.iter().map(|shell| Interior::new(mesh, shell.faces)).collect();
        let bvh = Bvh::new(ranked.len(), |rank| ranked[rank].measure.bounds);
        Self { mesh, ranked, interiors, bvh, budget }
    }

    /// The smallest shell that holds the whole of another.
    fn container(&self, rank: usize) -> Option<usize> {
        let measure = &self.ranked[rank].measure;
        let bounds = measure.bounds.grown(-depth(measure));
        let fits = |outer: &Aabb| outer.contains(&bounds);
        let mut start = rank + 1;
        let mut samples = None;
        loop {
            let outer = self.bvh.first(self.budget, start, fits, |outer| fits(&self.ranked[outer].measure.bounds))?;
            if self.interiors[outer].holds_all(samples.get_or_insert_with(|| self.samples(rank)), self.budget) {
                return Some(outer);
            }
            start = outer + 1;
        }
    }

    /// Whether outward shells cover a shell between them. It may then be a cavity that they share.
    fn is_buried(&self, rank: usize) -> bool {
        self.samples(rank).into_iter().all(|sample| {
            let near = |bounds: &Aabb| bounds.contains(&Aabb::at(sample));
            let covers = |other: usize| {
                let measure = &self.ranked[other].measure;
                measure.volume > 0.0 && near(&measure.bounds) && self.interiors[other].holds_all(&[sample], self.budget)
            };
            self.bvh.first(self.budget, 0, near, covers).is_some()
        })
    }

    /// Points just inside a shell: under the faces that reach farthest along the axes, and under others all over it.
    fn samples(&self, rank: usize) -> Vec<Point> {
        const SPREAD: usize = 24;

        let Ranked { measure, faces } = self.ranked[rank];
        let mut chosen: Vec<_> = faces.iter().copied().step_by(faces.len().div_ceil(SPREAD)).collect();
        let mut extremes = [faces[0]; 6];
        for &face in faces {
            let bounds = face_bounds(self.mesh, face as usize);
            for axis in 0..3 {
                if bounds.low[axis] == measure.bounds.low[axis] {
                    extremes[axis] = face;
                }
                if bounds.high[axis] == measure.bounds.high[axis] {
                    extremes[axis + 3] = face;
                }
            }
        }
        chosen.extend(extremes);
        chosen.sort_unstable();
        chosen.dedup();
        let inward = -measure.volume.signum() * depth(&measure);
        chosen.into_iter().filter_map(|face| under_face(self.mesh, face as usize, inward)).collect()
    }
}

/// How far inside a shell its samples lie, which keeps them off the faces of a shell that touches it.
fn depth(measure: &Measure) -> f64 {
    1e-3 * measure.volume.abs() / measure.area
}

/// A point at some height over a face, if the face is wider than that and its fan does not fold over.
fn under_face(mesh: &Mesh, face: usize, height: f64) -> Option<Point> {
    let origin = point(mesh, mesh.face(face)[0]);
    let normal = |[a, b, c]: [Point; 3]| (b - a).cross(&(c - a));
    let [a, b, c] = fan(mesh, mesh.face(face), origin).next()?;
    let up = normal([a, b, c]);
    let is_wide = up.norm() > height.abs() * 1e-3 * ((b - a).norm() + (c - a).norm());
    let is_unfolded = fan(mesh, mesh.face(face), origin).all(|triangle| normal(triangle).dot(&up) >= 0.0);
    // Uneven weights keep the point off the planes of symmetry, where rays meet vertices.
    (is_wide && is_unfolded).then(|| origin + 0.3137 * a + 0.3319 * b + 0.3544 * c + height * up.normalize())
}
