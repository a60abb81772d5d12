//! What goes into an operation, and what comes out.

use crate::engine::store::{Draft, Val};
use crate::numeric::float::Outcome;
use crate::numeric::range::Range;

/// Resolved values that are present, and their current ranges.
#[derive(Clone, Copy)]
pub struct Operands<const N: usize> {
    pub vals: [Val; N],
    pub ranges: [Range; N],
}

/// The result of an operation.
pub struct Applied {
    pub value: Val,
    pub outcome: Outcome,
    /// The result turned on which operand is greater, and their ranges did not tell.
    pub compares: bool,
}

/// The result of a library call, before it is stored.
pub struct Called {
    pub outcome: Outcome,
    pub(super) draft: Option<Draft>,
}
