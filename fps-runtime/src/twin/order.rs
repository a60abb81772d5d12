//! The total order that every `Integer` has. Its methods are among the models.

use super::{At, Model, Slope, Twin};

/// The twin of `cmp::Ordering`: -1, 0 or 1.
#[derive(Clone, Copy)]
pub struct Ordering(pub(crate) Slope<i8>);

/// The twin of `Ord`, implemented for the original type.
#[diagnostic::on_unimplemented(
    message = "this use of a standard trait on `{Self}` cannot be analysed",
    note = "put `#[fps_analyze]` on the `impl`, or above the `#[derive]`, that gives it"
)]
pub trait Ord: Model {
    fn __fps_cmp(at: At<'_>, a: &Twin<Self>, b: &Twin<Self>) -> Option<Ordering>;
}
