//! Proven output ranges, and every possible NaN, overflow, division by zero and panic, for `f32`
//! and `f64` code.
//!
//! Put [`#[fps_analyze]`](fps_analyze) on a function, and call its `_abstract` twin with ranges:
//!
//! ```
//! use fps_runtime::{any, fps_analyze, maybe};
//!
//! #[fps_analyze]
//! pub fn smooth(y: f32, x: f32) -> f32 {
//!     0.9 * y + 0.1 * x
//! }
//!
//! #[fps_analyze]
//! fn any_signal() -> f32 {
//!     let mut y = 0.0;
//!     while maybe() {
//!         y = smooth(y, any(-1.0..=1.0));
//!     }
//!     y
//! }
//!
//! smooth_abstract(-1.0..=1.0, 0.0..=2.0).assert_within(-0.91..=1.11);
//! any_signal_abstract().assert_within(-1.01..=1.01); // every input sequence, of any length
//! ```
//!
//! A twin takes an [`Input`] for each parameter and returns an [`Analysis`]. [`Domain`] offers the
//! floating-point slope domain without the macro.
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `macros` (default) | the attribute |
//! | `std` (default) | failing inputs, reports with source lines, traces |
//! | `alloc` | a store that grows; without it the store is fixed, and nothing is allocated |
//! | `html` | a report with plots |
//! | `approx`, `defmt`, `serde` | those crates' traits for the results |

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(test)]
extern crate self as fps_runtime;
#[cfg(feature = "std")]
extern crate std;

#[allow(missing_docs)]
mod agreement;
mod analysis;
mod buffer;
mod decimal;
mod domain;
mod engine;
mod integrations;
mod log;
#[allow(missing_docs)]
mod models;
mod numeric;
mod options;
mod random;
mod report;
mod simulation;
#[cfg(all(test, feature = "std"))]
mod tests;
#[allow(missing_docs)]
mod twin;

pub use analysis::{Alarm, Analysis, Input, Note, SliceInput, Verdict};
#[cfg(feature = "std")]
pub use analysis::{Influence, Variable};
pub use domain::{Comparison, Domain};
#[cfg(feature = "macros")]
pub use fps_macros::fps_analyze;
pub use log::{AlarmKind, NoteKind};
pub use models::{OptionRange, ResultRange};
pub use options::{Hardware, Options};
#[cfg(feature = "html")]
pub use report::html::Report;
#[cfg(feature = "std")]
pub use simulation::replay;
pub use simulation::{any, assume, maybe, trusted};
pub use twin::{Float, Integer, Interval, Scalar, Slope};

/// For generated code only: it changes with every release.
#[doc(hidden)]
#[allow(missing_docs)]
pub mod __private;
