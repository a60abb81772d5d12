//! Working space for an algorithm that has something to note about each recent node.

use super::node::Node;
use crate::buffer::{Buffer, SCALE};

/// How many nodes fit without `alloc`.
pub(super) const NODES: usize = 40 * SCALE;

/// A `T` for each node of some ages. A collection changes the ages, and so outdates the table.
pub struct Table<T> {
    first_age: usize,
    entries: Buffer<T, NODES>,
}

impl<T: Copy + Default> Table<T> {
    #[inline(always)]
    pub(super) fn new(ages: core::ops::Range<usize>) -> Self {
        let mut entries = Buffer::new();
        entries.grow(ages.len(), T::default());
        Self { first_age: ages.start, entries }
    }

    pub fn clear(&mut self) {
        self.entries.fill(T::default());
    }

    /// `None` for a node that is older or newer than the table.
    #[inline(always)]
    pub fn get(&self, node: &Node) -> Option<T> {
        self.entries.get(node.age().wrapping_sub(self.first_age)).copied()
    }

    #[inline(always)]
    pub fn get_mut(&mut self, node: &Node) -> Option<&mut T> {
        self.entries.get_mut(node.age().wrapping_sub(self.first_age))
    }
}
