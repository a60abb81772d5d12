//! Seeded property tests of what the public API does not show: exact bounds, and the form of each value.

mod bounds;
mod edges;
mod engine;
mod machine;
mod random;
mod ranges;
