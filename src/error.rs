//! What stops a whole call. What stops one body is a [`Fault`](crate::Fault).

/// Why a call gave no results at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is out of range, past one of the [`limits`](crate::limits), or does not fit the batch.
    #[error("{0}")]
    Argument(String),
    /// An integrand's text cannot be read.
    #[error("column {column}: {message}")]
    #[non_exhaustive]
    Expression {
        /// Where the trouble starts, in characters from 1.
        column: usize,
        /// What is wrong there.
        message: String,
    },
    /// There is no GPU adapter, or none that can do what was asked.
    #[error("{0}")]
    Adapter(String),
    /// The device was lost, ran out of memory or refused the work.
    #[error("the GPU failed: {0}")]
    Device(String),
    /// There is no memory for the results.
    #[error("there is not enough memory for the results; take the inputs a few at a time")]
    Memory,
}
