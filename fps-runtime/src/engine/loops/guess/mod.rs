//! The heuristics of loops. A fault here costs precision or time, and never a proof.

mod budget;
mod hunch;
mod induction;
mod variables;
mod widening;

pub use budget::{stops_unrolling, Budget, Progress};
pub use hunch::{Hunch, CELLS};
pub use induction::{contracting_claim, ends_step, period, probing_claim, retried_claim, wants_induction};
#[cfg(all(test, feature = "std", feature = "macros"))]
pub use variables::Variables;
pub use variables::{variables, Coarseness};
pub use widening::{hurried, is_gain, widened, wider_claim, Thresholds};
