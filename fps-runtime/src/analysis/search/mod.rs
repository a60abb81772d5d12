//! Guesses and searches: which box to split, how far real runs reach, and which inputs fail.
//!
//! No proof depends on this folder. It advises the splitter, and proposes runs to the audit.

#[cfg(feature = "std")]
pub mod explain;
#[cfg(feature = "std")]
mod hunt;
mod sample;
mod strategy;
#[cfg(feature = "std")]
mod witnesses;

#[cfg(feature = "std")]
pub use hunt::awkward;
pub use sample::Sampler;
#[cfg(feature = "std")]
pub use sample::LONGEST_SIMULATION;
pub use strategy::{Bound, Strategy};
#[cfg(feature = "std")]
pub use witnesses::{Run, Witnesses};
