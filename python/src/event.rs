//! What the pipeline's thread tells the caller's.

use std::sync::mpsc::Sender;

pub enum Event {
    /// It has begun on a portion of inputs, so the next can be made meanwhile.
    NeedsPortion,
    /// It waits for the values of a Python function.
    NeedsValues(Request),
}

pub struct Request {
    /// Among the job's callables.
    pub callable: usize,
    pub points: Vec<f64>,
    /// Coordinates of each point.
    pub n: usize,
    pub reply: Sender<Vec<f64>>,
}
