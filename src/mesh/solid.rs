//! From oriented faces to closed shells, and from those to the finished solid, with the account of each.

use super::bounds::Point;
use super::cap::{Rim, find_rims};
use super::cracks::HAIRLINE;
use super::edges::{Edge, Edges};
use super::findings::Findings;
use super::measure::{Measure, area_vector, face_bounds, point};
use super::nest::{Place, Role, Shell, Winding};
use super::orient::Oriented;
use super::repair::{Components, Repair};
use super::stitch::{Origin, Stitched};
use super::weld::weld_exactly;
use crate::{Fault, Mesh, Note};

/// The lead that one winding needs over the other to be clear, as a share of the area.
const CLEAR_LEAD: f64 = 0.1;
/// The share of a shell's volume that may depend on how its cracks were closed, before the volume is a guess.
const STRAIN: f64 = 1e-3;
/// The thickness over the size below which a capped shell is a flat sheet with rounded coordinates.
const FLAT: f64 = 1e-7;

const NONE: u32 = u32::MAX;

/// Closed shells, each wound as the greater part of its given faces.
pub(super) struct Solid {
    pub mesh: Mesh,
    /// Each face's shell.
    pub labels: Vec<u32>,
    pub shells: Vec<Shell>,
    accounts: Vec<Account>,
    /// What belongs to no shell.
    whole: Findings,
}

#[derive(Clone, Default)]
struct Account {
    findings: Findings,
    /// The faces that were given with one winding, and those that were given with both.
    one_sided: usize,
    two_sided: usize,
    /// The area of the one-sided faces, and by how much those that were not turned outweigh the others.
    votes: f64,
    lead: f64,
    /// A bound on the volume that welds and fillers have added or taken away.
    strain: f64,
    rim_length: f64,
}

impl Solid {
    /// Turns the faces, caps the holes and measures the shells. `size` is the diagonal of the mesh's box.
    pub fn close(stitched: Stitched, edges: Edges, oriented: Oriented, size: f64) -> Self {
        let Stitched { mut mesh, mut origins, duplicates, welds, collapsed } = stitched;
        let Oriented { shells, twisted } = oriented;
        let rims = find_rims(&mesh, &edges, &shells);
        let mut accounts = vec![Account::default(); shells.count];
        let mut whole = Findings { collapsed_faces: collapsed, ..Findings::default() };
        for edge in edges.iter().filter(Edge::is_crowded) {
            whole.non_manifold_edges += 1;
            let mut met: Vec<_> = edge.sides.iter().map(|side| shells.of(side.face())).collect();
            met.sort_unstable();
            let crowded = met.chunk_by(usize::eq).filter(|run| run.len() > 2);
            crowded.for_each(|run| accounts[run[0]].findings.non_manifold_edges += 1);
        }
        drop(edges);
        duplicates.iter().for_each(|&face| accounts[shells.of(face as usize)].findings.duplicate_faces += 1);
        twisted.iter().for_each(|&face| accounts[shells.of(face)].findings.twisted_shells = 1);

        let (mut labels, turned) = (shells.labels, shells.turned);
        (0..turned.len()).filter(|&face| turned[face]).for_each(|face| mesh.reverse_face(face));
        for rim in &rims {
            rim.cap(&mut mesh);
            labels.resize(mesh.face_count(), rim.shell as u32);
            accounts[rim.shell].rim_length += rim.length(&mesh);
        }
        origins.resize(mesh.face_count(), Origin::Cap);

        let mut solid = Self { mesh, labels, shells: Vec::new(), accounts, whole };
        solid.measure(&origins, &turned);
        solid.count_welds(&welds);
        solid.count_holes(&rims, turned.len(), HAIRLINE * size);
        solid.count_flat_shells(HAIRLINE * size);
        solid
    }

    fn measure(&mut self, origins: &[Origin], turned: &[bool]) {
        let mesh = &self.mesh;
        // Each shell is measured from a vertex of its own, which keeps the digits of a small one far from the rest.
        let mut measures: Vec<(Measure, Point)> = Vec::with_capacity(self.accounts.len());
        for (face, &shell) in self.labels.iter().enumerate() {
            if shell as usize == measures.len() {
                measures.push((Measure::ZERO, point(mesh, mesh.face(face)[0])));
            }
            let ((measure, origin), account) = (&mut measures[shell as usize], &mut self.accounts[shell as usize]);
            let area = measure.add(mesh, face, *origin);
            match origins[face] {
                Origin::Given => {
                    account.one_sided += 1;
                    account.findings.flipped_faces += usize::from(turned[face]);
                    account.votes += area;
                    account.lead += if turned[face] { -area } else { area };
                }
                Origin::TwoSided => account.two_sided += 1,
                Origin::Filler => {
                    account.findings.t_junctions += 1;
                    account.strain += area * face_bounds(mesh, face).diagonal();
                }
                Origin::Cap => {}
            }
        }
        let shells = measures.into_iter().zip(&self.accounts).map(|((measure, _), account)| {
            let winding = match account.one_sided {
                0 => Winding::TwoSided,
                _ if account.lead > CLEAR_LEAD * account.votes => Winding::Clear,
                _ => Winding::Split,
            };
            let sheet = if account.rim_length > 0.0 { FLAT * measure.bounds.diagonal() * measure.area } else { 0.0 };
            Shell { measure, winding, is_flat: measure.volume.abs() <= measure.noise() + sheet }
        });
        self.shells = shells.collect();
    }

    fn count_welds(&mut self, welds: &[(u32, f64)]) {
        if welds.is_empty() {
            return;
        }
        // At each vertex: how many others were moved there, the longest move, and the last shell to count them.
        let mut arrivals = vec![(0_u32, 0.0_f64, NONE); self.mesh.vertices.len()];
        for &(target, distance) in welds {
            let (count, longest, _) = &mut arrivals[target as usize];
            (*count, *longest) = (*count + 1, longest.max(distance));
        }
        for (face, &shell) in self.mesh.faces().zip(&self.labels) {
            let account = &mut self.accounts[shell as usize];
            let share = area_vector(&self.mesh, face).norm() / face.len() as f64;
            for &vertex in face {
                let (count, longest, counted_by) = &mut arrivals[vertex as usize];
                account.strain += *longest * share;
                if std::mem::replace(counted_by, shell) != shell {
                    account.findings.welded_vertices += *count as usize;
                }
            }
        }
        // Shells that touch have each counted the vertices between them.
        self.whole.welded_vertices = welds.len();
    }

    /// Tells holes from slits. The caps follow one another from the face `next` on.
    fn count_holes(&mut self, rims: &[Rim], mut next: usize, hairline: f64) {
        for rim in rims {
            let (shell, findings) = (&self.shells[rim.shell].measure, &mut self.accounts[rim.shell].findings);
            let mut cap = Measure::ZERO;
            for face in next..next + rim.vertices.len() {
                cap.add(&self.mesh, face, shell.bounds.centre());
            }
            next += rim.vertices.len();
            let length = rim.length(&self.mesh);
            if 2.0 * cap.area <= hairline * length && cap.area * length <= HAIRLINE * shell.volume.abs() {
                findings.slits += 1;
            } else {
                let closed = rim.vertices.iter().chain(&rim.vertices[..1]);
                findings.rims.push(closed.map(|&vertex| self.mesh.vertices[vertex as usize]).collect());
                findings.cap_area += cap.area;
                findings.cap_volume += cap.volume.abs();
            }
        }
    }

    /// A shell without volume is a line, an open sheet, or a sheet and its back.
    fn count_flat_shells(&mut self, hairline: f64) {
        for (shell, account) in self.shells.iter().zip(&self.accounts).filter(|(shell, _)| shell.is_flat) {
            let (faces, length) = (account.one_sided + account.two_sided, shell.measure.bounds.diagonal());
            self.whole.duplicate_faces += account.findings.duplicate_faces;
            if shell.measure.area <= hairline.min(1e-3 * length) * length {
                self.whole.collapsed_faces += faces;
            } else if account.rim_length > 0.0 || account.findings.twisted_shells > 0 {
                self.whole.sheets += 1;
            } else {
                self.whole.duplicate_faces += faces;
            }
        }
    }

    /// Puts each shell in its place, and multiplies the coordinates by `unit`.
    pub fn assemble(mut self, places: &[Place], unit: f64) -> Result<Repair, Fault> {
        let (numbers, mut parts) = self.number_parts(places);
        if self.settle_accounts(places, &numbers, &mut parts) {
            let message = "there is no volume: the faces are flat or cancel one another. \
                           For the surface itself use `--model shell`";
            return Err(Fault::new(Note::Empty, message));
        }
        let Self { mut mesh, mut labels, mut whole, .. } = self;
        for face in 0..labels.len() {
            let shell = labels[face] as usize;
            if places[shell].turned {
                mesh.reverse_face(face);
            }
            labels[face] = numbers[shell];
            if let Role::Core(host) = places[shell].role {
                let back: Vec<_> = mesh.face(face).iter().copied().rev().collect();
                mesh.push_face(&back);
                labels.push(numbers[host]);
            }
        }
        let has_dropped = labels.contains(&NONE);
        if has_dropped {
            mesh.retain_faces(|face| labels[face] != NONE);
            labels.retain(|&label| label != NONE);
        }
        if has_dropped || whole.welded_vertices + whole.collapsed_faces > 0 {
            weld_exactly(&mut mesh);
        }
        if unit != 1.0 {
            let rims = parts.iter_mut().flat_map(|part| &mut part.rims);
            rims.chain([&mut mesh.vertices]).flatten().flatten().for_each(|x| *x *= unit);
        }
        let counted_once = (whole.welded_vertices, whole.non_manifold_edges);
        parts.iter().for_each(|part| whole.absorb(part));
        (whole.welded_vertices, whole.non_manifold_edges) = counted_once;
        let components = (parts.len() > 1 || has_dropped).then_some(Components { labels, findings: parts });
        Ok(Repair::new(mesh, whole, components))
    }

    /// The number of each shell's part, in the order of their first faces, and empty findings for each part.
    fn number_parts(&self, places: &[Place]) -> (Vec<u32>, Vec<Findings>) {
        let (mut numbers, mut parts) = (vec![NONE; places.len()], Vec::new());
        for shell in (0..places.len()).filter(|&shell| !self.shells[shell].is_flat) {
            let outer = if let Role::Cavity(host) = places[shell].role { host } else { shell };
            if numbers[outer] == NONE {
                numbers[outer] = parts.len() as u32;
                parts.push(Findings { parts: 1, ..Findings::default() });
            }
            numbers[shell] = numbers[outer];
        }
        (numbers, parts)
    }

    /// Adds each shell's findings to its part's. Says whether no part has any volume.
    fn settle_accounts(&mut self, places: &[Place], numbers: &[u32], parts: &mut [Findings]) -> bool {
        let mut noise = vec![0.0; parts.len()];
        for (shell, account) in self.accounts.iter_mut().enumerate().filter(|&(shell, _)| numbers[shell] != NONE) {
            let (measure, place, findings) = (&self.shells[shell].measure, places[shell], &mut account.findings);
            if place.turned {
                findings.flipped_faces = account.one_sided - findings.flipped_faces;
            }
            findings.unclear_shells = usize::from(place.is_guess);
            findings.strained_shells = usize::from(account.strain > STRAIN * measure.volume.abs());
            (findings.area, findings.volume) = (measure.area, measure.volume.abs());
            match place.role {
                Role::Part => {}
                Role::Cavity(_) => (findings.cavities, findings.volume) = (1, -findings.volume),
                Role::Core(host) => {
                    findings.duplicate_faces -= account.two_sided;
                    let (area, volume) = (findings.area, -findings.volume);
                    let unclear_shells = usize::from(account.rim_length > 0.0);
                    let cavity = Findings { cavities: 1, unclear_shells, area, volume, ..Findings::default() };
                    parts[numbers[host] as usize].absorb(&cavity);
                }
            }
            parts[numbers[shell] as usize].absorb(findings);
            noise[numbers[shell] as usize] += measure.noise();
        }
        let mut emptied = 0;
        for (part, _) in parts.iter_mut().zip(noise).filter(|(part, noise)| part.volume <= *noise) {
            part.unclear_shells += part.cavities;
            emptied += 1;
        }
        emptied == parts.len()
    }
}
