//! What generated code is made of: values, branches, loops and calls.
//!
//! A twin is the user's function with every type mapped through [`Model`], and every operator, method and
//! function sent to a twin that takes an [`At`]. Those of `core` are in `models`, which builds on this.

pub mod capability;
mod context;
mod control;
pub mod course;
mod dispatch;
pub mod dropping;
pub mod interval;
mod modes;
pub mod order;
mod scalar;
pub mod shape;
mod slope;
pub mod value;
pub mod watch;
pub mod width;

pub use context::{At, Context};
pub use control::{Frame, Loop, Slot, Turn};
pub use dispatch::{
    closure, never, original, same, scalar, skipped, Is, Key, Lacks, Method, Own, PutFpsAnalyzeOnThisFunction,
};
pub use interval::Interval;
pub use modes::{Beside, ByMutable, ByShared, ByValue, Unmixed};
pub use order::Ordering;
pub use scalar::{Float, Integer, Scalar};
pub use shape::{name_hash, Builder, Case, Payload, Shape, SkippedField};
pub use slope::Slope;
pub use value::{
    Data, Duplicate, EachScalar, Model, Part, Ranges, Record, Source, State, Text, Twin, Value, Visitor, Writer,
};
pub use watch::Watch;

pub use crate::log::Site;
