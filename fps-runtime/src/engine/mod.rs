//! The abstract machine that twins run on. It has no type parameters, so it is compiled once.
//!
//! It is a stack of parts. Each owns the one below it, which is its only public field, and knows
//! nothing of those above. Each states its invariant at the top of its folder.
//!
//! | Part | Owns |
//! |---|---|
//! | [`facade`] | the inputs and results, and the alarms and notes of each operation |
//! | [`loops`] | the state at each loop's head, the guesses about it, and their check |
//! | [`paths`] | frames, joins and choices |
//! | [`rules`] | the paper's rules, rounding and narrowing |
//! | [`store`] | nodes, their forms, and the facts in force about them |
//! | [`pass`] | the options, the work done, the calls, and the log |
//!
//! In each folder, `mod.rs` holds the part's fields and imports only files of plain data and
//! functions. The other files add methods to the part, and nothing imports them.

mod facade;
mod loops;
mod pass;
mod paths;
mod rules;
mod store;

pub use crate::numeric::format::on_grid;
pub use facade::{Dimension, Engine, Output, OUTPUTS};
#[cfg(all(test, feature = "std", feature = "macros"))]
pub use loops::sabotage;
pub use pass::{Mode, Signal, CALL_DEPTH};
pub use store::{Op, Val};
