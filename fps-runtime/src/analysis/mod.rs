//! Runs a twin as often as it takes, and hands the user what was found.

mod alarm;
#[cfg(feature = "std")]
mod explain;
mod input;
mod result;
mod run;
mod split;
#[cfg(feature = "std")]
mod witness;

pub use alarm::{Alarm, Note};
#[cfg(feature = "std")]
pub use explain::{Influence, Variable};
pub use input::{validate, Description, Input, SliceInput};
pub use result::{Analysis, Findings, Limit, Verdict};
pub use run::{analyze, Subject};
#[cfg(feature = "std")]
pub use witness::Witness;
