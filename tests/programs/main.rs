//! Whole programs: each analysis is held against real runs, and against the range it should prove.

// The programs are written as found in the wild, and some on purpose as no one should.
#![allow(
    clippy::style,
    clippy::complexity,
    clippy::eq_op,
    clippy::infinite_iter,
    clippy::unit_cmp,
    clippy::approx_constant,
    dead_code,
    unused_assignments,
    unused_variables
)]

mod bugs;
mod claim;
mod control;
mod firmware;
mod forever;
mod heads;
mod ieee;
mod induction;
mod items;
mod language;
mod meaning;
mod paper;
#[path = "../../fps-runtime/src/tests/random.rs"]
mod random;
mod regressions;
mod traps;
mod types;
