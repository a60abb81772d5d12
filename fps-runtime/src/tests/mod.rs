//! Seeded property tests of what the public API does not show: exact bounds, and the form of each value.

mod bounds;
mod edges;
mod engine;
#[cfg(feature = "macros")]
mod guesses;
mod machine;
mod parts;
mod random;
mod ranges;
