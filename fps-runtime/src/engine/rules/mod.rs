//! What each operation gives, and what a test tells of its operands.
//!
//! # Invariant
//!
//! The rules keep the store's invariant, for each execution on the current path. An operation's
//! result holds what the machine gives there, and its faults include each that may occur. An
//! operation on an absent value ends the path, since no execution reads one. A test drops only
//! executions that fail it, and learns nothing of a value that is absent but a narrower range.
//! Two operations share a node only if they give the same bits, and the path has computed it.
//!
//! The store checks each node and fact that the rules give it.

mod evaluate;
mod inverse;
mod lattice;
mod library;
mod narrow;
mod operands;
mod order;
mod ordinary;
mod plain;
mod refresh;
mod rounding;
mod sharing;
mod slopes;

pub use operands::{Applied, Called, Operands};

use super::store::{Fact, Store};
use crate::buffer::{Buffer, SCALE};
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::options::Options;
use sharing::Recent;

pub struct Rules {
    pub store: Store,
    recent: Recent,
    /// While a test narrows through joins: what follows from the first side of each. Otherwise empty.
    first_sides: Buffer<Fact, { 4 * SCALE }>,
}

impl Rules {
    #[inline(always)]
    pub fn new(options: Options) -> Self {
        Self { store: Store::new(options), recent: Recent::new(), first_sides: Buffer::new() }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    fn hardware(&self) -> Hardware {
        self.store.pass.options.hardware
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn format(&self, kind: Kind) -> Format {
        Format::new(kind, self.hardware())
    }
}
