//! What a row says of the overlaps that the union found.

use std::collections::BTreeSet;

use super::findings::{Failure, Overlaps};
use crate::fault::{Note, Status};
use crate::limits;
use crate::sort::Arrange;

/// How a message names parts.
#[derive(Clone, Copy)]
pub(crate) struct Naming<'a> {
    /// How many parts or pairs it lists before it counts the rest.
    pub most: usize,
    /// The name of each part that has one. The others go by their numbers.
    pub names: &'a [Option<String>],
}

impl Naming<'_> {
    pub const BRIEF: Self = Self { most: 3, names: &[] };

    fn part(&self, part: u32) -> String {
        match self.names.get(part as usize) {
            Some(Some(name)) => format!("{part} `{name}`"),
            _ => part.to_string(),
        }
    }

    fn list(&self, items: impl ExactSizeIterator<Item = String>) -> String {
        let rest = items.len().saturating_sub(self.most);
        let list = items.take(self.most).collect::<Vec<_>>().join(", ");
        if rest > 0 { format!("{list} and {rest} more") } else { list }
    }

    /// "Part 1" or "Parts 1, 2", and the form of a verb that goes with it.
    fn subject(&self, parts: &BTreeSet<u32>, [singular, plural]: [&str; 2]) -> String {
        let list = self.list(parts.iter().map(|&part| self.part(part)));
        if parts.len() == 1 { format!("Part {list} {singular}") } else { format!("Parts {list} {plural}") }
    }
}

impl Overlaps {
    pub fn status(&self) -> Status {
        if self.failure.is_some() { Status::Approximate } else { Status::Repaired }
    }

    pub fn notes(&self) -> impl Iterator<Item = Note> {
        let of_failure = self.failure.map(|failure| match failure {
            Failure::Limit => Note::Limit,
            Failure::Inconsistent => Note::Unconverged,
        });
        of_failure.into_iter().chain([Note::Overlap])
    }

    pub fn message(&self, naming: Naming) -> String {
        let mut sentences = Vec::from_iter(self.failure.map(|failure| self.excuse(failure)));
        if self.are_found {
            sentences.push(self.amounts());
        }
        if !self.pairs.is_empty() {
            let mut pairs: Vec<_> = self.pairs.iter().collect();
            pairs.arrange_by(|(_, a), (_, b)| b.total_cmp(a));
            let pair = |(&[one, other], _): (&[u32; 2], _)| format!("{} with {}", naming.part(one), naming.part(other));
            sentences.push(format!("Parts overlap: {}", naming.list(pairs.into_iter().map(pair))));
        }
        if !self.tangled_parts.is_empty() {
            sentences.push(naming.subject(&self.tangled_parts, ["passes through itself", "pass through themselves"]));
        }
        if !self.buried_parts.is_empty() {
            let buried = naming.subject(&self.buried_parts, ["lies", "lie"]);
            sentences.push(format!("{buried} wholly inside the rest; a cavity must be wound inward"));
        }
        if self.are_found {
            sentences.push("For the sum use `--overlap add`".into());
        }
        sentences.join(". ")
    }

    fn amounts(&self) -> String {
        let amount = |volume: f64| format!("{} ({} of the union)", three_digits(volume), percent(volume / self.volume));
        let twice = self.excess + self.counted_negative;
        let miscount = match (twice > 1e-3 * self.counted_negative, self.counted_negative > 1e-3 * twice) {
            (_, false) => format!("count a volume of {} twice", amount(twice)),
            (false, true) => format!("lack a volume of {} that is inside out", amount(self.counted_negative)),
            (true, true) => {
                format!("count a volume of {} twice, and lack {}", amount(twice), amount(self.counted_negative))
            }
        };
        format!("The sum would {miscount}, so the union was measured")
    }

    fn excuse(&self, failure: Failure) -> String {
        let cause = match failure {
            Failure::Limit => format!(
                "So many faces lie across one another that the union is past its limit of {} steps and {} for each corner",
                limits::UNION_STEPS,
                limits::UNION_STEPS_PER_CORNER
            ),
            Failure::Inconsistent => "Faces lie too close to one another to tell which are outside".into(),
        };
        let value = match self.has_columns {
            true => "The numbers are an estimate from a grid of rays, and there is no `boundary`",
            false => "Rays found no overlap worth an estimate, so the parts were added",
        };
        format!("{cause}. {value}. Split the mesh, as with `--per object`")
    }
}

pub(crate) fn percent(share: f64) -> String {
    if share >= 0.001 { format!("{:.1}%", 100.0 * share) } else { "under 0.1%".into() }
}

fn three_digits(number: f64) -> String {
    let scientific = format!("{number:.2e}");
    match scientific.parse::<f64>() {
        Ok(rounded) if (1e-3..1e6).contains(&rounded) => rounded.to_string(),
        _ => scientific,
    }
}
