//! The twins of the types, operators and functions of `core` and of other crates.
//!
//! Models carry the prefix `__fps_`, so what has none does not compile. Each exists just where the real
//! method does, with the same receiver. A model that returns `None` has ended the current path.

pub mod arrays;
pub mod compare;
pub mod convert;
pub mod crates;
pub mod functions;
pub mod iter;
pub mod numbers;
pub mod ops;
mod option;
pub mod real;
mod result;
mod span;

pub use crate::twin::Ordering;
pub use arrays::{Elements, Locate};
pub use compare::{relation_of, Guarded, PartialEq, PartialOrd};
pub use convert::{Cast, Constant};
pub use option::{Maybe, OptionRange};
pub use result::{Fallible, ResultRange};
pub use span::{Span, EXCLUSIVE, FROM_START, INCLUSIVE, TO_END};
