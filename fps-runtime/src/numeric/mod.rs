//! Sets of machine numbers and the operations on them. No state, no generics, no relations.

pub mod bounds;
pub mod convert;
pub mod elementary;
pub mod float;
pub mod format;
pub mod integer;
pub mod kind;
pub mod order;
pub mod range;
pub mod two_arguments;
