//! The models of other crates.

pub mod libm;
pub mod num_traits;
