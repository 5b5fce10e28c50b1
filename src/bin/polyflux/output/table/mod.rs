//! Tables for people: a line for each row of numbers, and a card of panels for each row of matrices.

mod cards;
mod layout;
mod lines;
mod panel;

pub use layout::Table;
pub use lines::aligned;
