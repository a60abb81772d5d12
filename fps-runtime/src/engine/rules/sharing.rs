//! Recent nodes by the hash of their operation, so that `a - b` written twice is one value.

use crate::engine::store::{Op, Origin, Store, Val};
use crate::numeric::kind::Kind;

const SLOTS: usize = if cfg!(feature = "alloc") { 512 } else { 16 };

/// Odd numbers whose products spread each bit over the upper ones.
const MIXERS: [u64; 2] = [0x9e37_79b9_7f4a_7c15, 0xbf58_476d_1ce4_e5b9];
/// Where the operation enters the hash, and from where the hash is well mixed.
const OPERATION_BIT: u32 = 20;
const FIRST_MIXED_BIT: u32 = 40;

/// Only hints: a slot may name any node, or none.
pub struct Recent([u32; SLOTS]);

#[derive(Clone, Copy)]
pub struct Slot(usize);

impl Slot {
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn of(op: Op, a: Val, b: Val) -> Self {
        const COMPARISON: u64 = 4;
        const OTHER: u64 = 5;
        let family = match op {
            Op::Basic(basic) => basic as u64,
            Op::Compare(..) => COMPARISON,
            _ => OTHER,
        };
        let mixed = a.digest().wrapping_mul(MIXERS[0]) ^ b.digest() ^ family << OPERATION_BIT;
        Self((mixed.wrapping_mul(MIXERS[1]) >> FIRST_MIXED_BIT) as usize % SLOTS)
    }
}

impl Recent {
    #[inline(always)]
    pub fn new() -> Self {
        Self([0; SLOTS])
    }

    /// A node for the same operation. Sound if that is deterministic: the node is known to have
    /// been computed, so its range holds on this path.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn find(&self, store: &Store, slot: Slot, op: Op, kind: Kind, [a, b]: [Val; 2]) -> Option<usize> {
        let id = self.0[slot.0] as usize;
        let node = store.recall(id)?;
        let same =
            matches!(node.origin, Origin::Operation { op: known, a: p, b: q } if p == a && q == b && known == op);
        (same && node.kind == kind).then_some(id)
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn remember(&mut self, slot: Slot, result: Val) {
        if let Some(id) = result.node() {
            self.0[slot.0] = id as u32;
        }
    }
}
