//! Writes new inertial blocks into a robot's source.
//!
//! Only the elements that hold the numbers are replaced, so even within a block the comments, the order and whatever
//! else it holds stay. What is missing is added in the indentation and with the line ends of its neighbours.

use std::ops::Range;

use super::model::{Dialect, Link};
use super::source::Source;
use super::stated::{ENTRIES, Inertial};
use crate::io::xml_tree::Element;
use crate::sort::Arrange;

/// An element as it should be.
struct Wanted {
    name: &'static str,
    form: Form,
}

enum Form {
    /// What follows the name, to the element's end.
    Leaf(String),
    Parent(Vec<Wanted>),
}

/// New text for a stretch of the source.
struct Edit {
    span: Range<usize>,
    text: String,
}

impl Source {
    /// The file with new blocks for some of its own links, and with MJCF's compiler told to heed them.
    ///
    /// With `keeps_density`, a link's default density is written out where the new block would end it.
    pub(crate) fn rewritten(&self, dialect: Dialect, blocks: &[(&Link, Inertial)], keeps_density: bool) -> Vec<u8> {
        let mut editor = Editor { text: self.tree.text(), edits: Vec::new() };
        for (link, inertial) in blocks {
            let Some(element) = link.element.map(|number| self.tree.element(number)) else { continue };
            let old = element.child("inertial");
            let has_density = old.is_some_and(|old| old.child("density").is_some());
            let density = link.default_density.filter(|_| keeps_density && !has_density);
            editor.merge(element, &[block(dialect, inertial, density)], "  ");
            let auto =
                old.filter(|old| dialect == Dialect::Sdf && !old.is_one_tag()).and_then(|old| old.value_span("auto"));
            editor.edits.extend(auto.map(|span| Edit { span, text: "false".into() }));
        }
        let compilers = self.tree.root().all("compiler").filter(|_| dialect == Dialect::Mjcf);
        let overriding =
            compilers.filter(|compiler| compiler.get("inertiafromgeom").is_some_and(|choice| choice == "true"));
        let spans = overriding.filter_map(|compiler| compiler.value_span("inertiafromgeom"));
        editor.edits.extend(spans.map(|span| Edit { span, text: "auto".into() }));
        self.encode(&editor.finish())
    }
}

fn block(dialect: Dialect, inertial: &Inertial, density: Option<f64>) -> Wanted {
    let leaf = |name, rest: String| Wanted { name, form: Form::Leaf(rest) };
    let holding = |name, text: &str| leaf(name, format!(">{text}</{name}>"));
    let parent = |name, children| Wanted { name, form: Form::Parent(children) };
    let mass = written(inertial.mass);
    let centroid = <[f64; 3]>::from(inertial.centroid).map(written).join(" ");
    let entries = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)].map(|place| written(inertial.inertia[place]));
    let by_rows = [0, 3, 4, 1, 5, 2].map(|place| (ENTRIES[place], &entries[place]));
    match dialect {
        Dialect::Urdf => {
            let attributes = by_rows.map(|(name, entry)| format!(r#" {name}="{entry}""#)).concat();
            let origin = leaf("origin", format!(r#" xyz="{centroid}" rpy="0 0 0"/>"#));
            parent(
                "inertial",
                vec![origin, leaf("mass", format!(r#" value="{mass}"/>"#)), leaf("inertia", attributes + "/>")],
            )
        }
        Dialect::Sdf => {
            let inertia = parent("inertia", by_rows.map(|(name, entry)| holding(name, entry)).into());
            let mut children = vec![holding("pose", &format!("{centroid} 0 0 0")), holding("mass", &mass), inertia];
            children.extend(density.map(|density| holding("density", &written(density))));
            parent("inertial", children)
        }
        Dialect::Mjcf => {
            leaf("inertial", format!(r#" pos="{centroid}" mass="{mass}" fullinertia="{}"/>"#, entries.join(" ")))
        }
    }
}

/// The shortest digits that read back as the same number.
fn written(number: f64) -> String {
    if number == 0.0 { "0".into() } else { format!("{number:?}") }
}

/// How the children of an element are set.
struct Layout {
    /// What stands before each: a line end and an indentation, or nothing if they share their parent's line.
    lead: String,
    /// What each level adds to the indentation.
    step: String,
}

impl Wanted {
    fn markup(&self, Layout { lead, step }: &Layout) -> String {
        let name = self.name;
        match &self.form {
            Form::Leaf(rest) => format!("<{name}{rest}"),
            Form::Parent(children) => {
                let inner = Layout {
                    lead: if lead.is_empty() { String::new() } else { format!("{lead}{step}") },
                    step: step.clone(),
                };
                let children: String =
                    children.iter().map(|child| format!("{}{}", inner.lead, child.markup(&inner))).collect();
                format!("<{name}>{children}{lead}</{name}>")
            }
        }
    }
}

struct Editor<'a> {
    text: &'a str,
    edits: Vec<Edit>,
}

impl Editor<'_> {
    /// Gives `parent` these children, in the place of those of the same names or else before all others.
    fn merge(&mut self, parent: Element, children: &[Wanted], outer_step: &str) {
        let layout = self.layout(parent, outer_step);
        for child in children {
            match (parent.child(child.name), &child.form) {
                (Some(old), Form::Parent(inner)) if !old.is_one_tag() => self.merge(old, inner, &layout.step),
                (Some(old), _) => self.edits.push(Edit { span: old.span(), text: child.markup(&layout) }),
                (None, _) => {
                    let start =
                        if layout.lead.is_empty() { parent.content().start } else { self.after_start_line(parent) };
                    self.edits
                        .push(Edit { span: start..start, text: format!("{}{}", layout.lead, child.markup(&layout)) });
                }
            }
        }
    }

    /// The line end and the indentation before a place, if nothing else stands there.
    fn lead(&self, place: usize) -> &str {
        let line_start = self.text[..place].trim_end_matches([' ', '\t']);
        let before = ["\r\n", "\n", "\r"].iter().find_map(|end| line_start.strip_suffix(end));
        before.map_or("", |before| &self.text[before.len()..place])
    }

    fn layout(&self, parent: Element, outer_step: &str) -> Layout {
        let own = self.lead(parent.span().start);
        let lead = match parent.children().next() {
            Some(first) => self.lead(first.span().start).into(),
            None if self.lead(parent.content().end).is_empty() => String::new(),
            None => format!("{}{outer_step}", self.lead(parent.content().end)),
        };
        let step = lead.strip_prefix(own).filter(|_| !own.is_empty()).unwrap_or(outer_step).into();
        Layout { lead, step }
    }

    /// The place after an element's start tag, and after a comment that ends the same line.
    fn after_start_line(&self, parent: Element) -> usize {
        let content = &self.text[parent.content()];
        let line = content.split(['\r', '\n']).next().unwrap_or_default();
        let comment = line.trim().strip_prefix("<!--").and_then(|comment| comment.split_once("-->"));
        let is_bare = line.trim().is_empty() || comment.is_some_and(|(_, rest)| rest.is_empty());
        parent.content().start + if is_bare { line.len() } else { 0 }
    }

    fn finish(mut self) -> String {
        self.edits.arrange_by_key(|edit| (edit.span.start, edit.span.end));
        let mut text = String::with_capacity(self.text.len());
        let mut copied = 0;
        for edit in &self.edits {
            text.extend([&self.text[copied..edit.span.start], &edit.text]);
            copied = edit.span.end;
        }
        text + &self.text[copied..]
    }
}
