//! A mesh as a thin sheet, which needs neither a volume nor an outside.

use super::duplicates::find_duplicates;
use super::findings::Findings;
use super::forest::Forest;
use super::mend::check;
use super::repair::{Components, Repair};
use super::stitch::drop_duplicates;
use super::weld::{drop_collapsed, weld_exactly};
use crate::{Fault, Mesh, Note};

impl Mesh {
    /// Drops collapsed, repeated and double-sided faces, and leaves holes and windings as they are.
    ///
    /// The components are the sets of faces that hang together by vertices.
    pub(crate) fn repair_sheet(mut self) -> Result<Repair, Fault> {
        check(&self)?;
        weld_exactly(&mut self);
        let collapsed_faces = drop_collapsed(&mut self);
        if self.face_count() == 0 {
            return Err(Fault::new(Note::Empty, "there is no area: every face has shrunk to a line or a point"));
        }
        let fates = find_duplicates(&self);
        let (_, duplicates) = drop_duplicates(&mut self, fates);

        // The faces are numbered before the vertices, so the sets come in the order of their first faces.
        let mut forest = Forest::new(self.face_count() + self.vertices.len());
        for (face, corners) in self.faces().enumerate() {
            forest.join_all(corners.iter().map(|&vertex| self.face_count() + vertex as usize).chain([face]));
        }
        let mut labels = forest.into_sets().labels;
        labels.truncate(self.face_count());
        let parts = labels.iter().max().map_or(0, |&last| last as usize + 1);

        let whole = Findings { parts, collapsed_faces, duplicate_faces: duplicates.len(), ..Findings::default() };
        let mut findings = vec![Findings { parts: 1, ..Findings::default() }; parts];
        duplicates.iter().for_each(|&face| findings[labels[face as usize] as usize].duplicate_faces += 1);
        Ok(Repair::new(self, whole, (parts > 1).then_some(Components { labels, findings })))
    }
}
