//! Runs a twin as often as it takes, and hands the user what was found.
//!
//! Each part uses only those above it. A fault in one that is not trusted costs precision, a failing
//! input or a check, and never makes a proof false.
//!
//! | Part | Job | Trusted |
//! |---|---|---|
//! | `input` | turns arguments into ranges | yes |
//! | `subject`, `runner` | one pass of a twin | yes |
//! | `findings`, `result` | what is known, and the verdict | yes |
//! | `cover` | boxes that together hold every input | yes |
//! | `search` | chooses splits, and looks for failing inputs | no |
//! | `split` | proves box by box | yes |
//! | `audit` | holds the proof against the untouched function | no |
//! | `run` | all of these in turn | yes |

#[cfg(feature = "std")]
mod audit;
mod cover;
pub mod findings;
mod input;
mod result;
mod run;
mod runner;
mod search;
mod split;
mod subject;

pub use findings::{Alarm, Note, Verdict};
#[cfg(feature = "std")]
pub use findings::{Influence, Variable};
pub use input::{validate, Description, Input, SliceInput};
pub use result::Analysis;
pub use run::analyze;
pub use subject::Subject;
