//! The table of each command, fitted to the terminal.

use std::io::{self, Write};

use polyflux::rows::Row;
use unicode_width::UnicodeWidthStr;

use super::{cards, lines, panel};
use crate::output::Subject;
use crate::terminal::{elided, label, pad, printable, verdict};

/// The width to aim for in a file or a pipe, where no name is cut short.
const PIPED_WIDTH: usize = 120;
const LEAST_LABEL: usize = 12;

/// One long name does not push all the other rows aside.
const WIDEST_LABEL: usize = 60;

pub struct Table {
    subject: Subject,
    terminal: Option<usize>,
    /// The columns that a line gives to its row's label, once there is a header.
    label_width: Option<usize>,
}

impl Table {
    pub fn new(subject: Subject, terminal: Option<usize>) -> Self {
        Self { subject, terminal, label_width: None }
    }

    /// Writes the header, if there is one, to suit the first rows.
    pub fn prepare(&mut self, out: &mut impl Write, rows: &[Row]) -> io::Result<()> {
        let header = lines::header(self.subject);
        if self.label_width.is_some() || header.is_empty() || rows.is_empty() {
            return Ok(());
        }
        // Later rows of a grid have longer numbers.
        let longest = rows.iter().map(|row| label(row).width()).max().unwrap_or(0) + rows.len().ilog10() as usize;
        let room = self.terminal.map_or(WIDEST_LABEL, |width| width.saturating_sub(header.width()).max(LEAST_LABEL));
        let width = *self.label_width.insert(longest.clamp(4, room));
        writeln!(out, "{:width$}{header}", "body")
    }

    pub fn write(&self, out: &mut Vec<u8>, row: &Row) -> io::Result<()> {
        let width = self.terminal.unwrap_or(PIPED_WIDTH);
        let label = |room: usize| elided(&label(row), self.terminal.map_or(usize::MAX, |_| room.max(LEAST_LABEL)));
        if let Some(label_width) = self.label_width {
            let mut line = label(label_width);
            pad(&mut line, label_width);
            writeln!(out, "{line}{}", lines::cells(self.subject, row).trim_end())?;
            let message = row.message().filter(|_| self.subject == Subject::Check);
            return message.map_or(Ok(()), |message| lines::wrap(out, &printable(message), width));
        }
        let verdict = verdict(row);
        writeln!(out, "{}  {verdict}", label(width.saturating_sub(verdict.len() + 2)))?;
        let panels = match self.subject {
            Subject::Moments { degree } => cards::moments(row, degree),
            _ => cards::mass(row),
        };
        panel::flow(out, &panels, width)?;
        writeln!(out)
    }
}
