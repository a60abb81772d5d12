//! The boxes of inputs that are still to be split, most urgent first.

use crate::buffer::{Buffer, SCALE};
use crate::numeric::range::Range;

/// With an allocator too, the boxes hold no more ranges than this.
const MOST_RANGES: usize = 1 << 22;

/// The urgency of a box that is split only to remove an alarm. Those above it, up to the next, polish a bound.
pub const FOR_ALARMS: f32 = 1.0;
/// A box whose result lies beyond the tolerance is more urgent than this.
pub const FOR_BOUNDS: f32 = 2.0;

/// A box whose ranges are in a slot.
#[derive(Clone, Copy, Debug)]
pub struct Pending {
    pub urgency: f32,
    pub slot: u32,
    /// The dimension to split.
    pub direction: u16,
    pub depth: u16,
    pub alarms: u64,
}

impl Pending {
    /// Among boxes without a finite bound the deeper goes first, which finds the cause or removes it.
    fn precedes(&self, other: &Self) -> bool {
        self.urgency > other.urgency
            || self.urgency == other.urgency && (self.depth > other.depth) == (self.urgency > FOR_BOUNDS)
    }
}

/// A priority queue of boxes. Each has a slot of `stride` ranges: its inputs, then its results.
pub struct Boxes {
    stride: usize,
    /// A binary heap of `count` boxes, followed by the slots that are free.
    heap: Buffer<Pending, { 12 * SCALE }>,
    count: usize,
    ranges: Buffer<Range, { 36 * SCALE }>,
    /// Beside each input: how often splitting it has been in vain lately.
    failures: Buffer<u8, { 36 * SCALE }>,
}

impl Boxes {
    #[inline(always)]
    pub fn new(stride: usize) -> Self {
        Self { stride, heap: Buffer::new(), count: 0, ranges: Buffer::new(), failures: Buffer::new() }
    }

    /// A slot for the next [`push`](Self::push), if there is room.
    pub fn free_slot(&mut self) -> Option<u32> {
        if self.count == self.heap.len() {
            let fits = self.ranges.room() >= self.stride && self.ranges.len() + self.stride <= MOST_RANGES;
            let slot = (self.ranges.len() / self.stride) as u32;
            let stored = fits
                && self.heap.push(Pending { urgency: 0.0, slot, direction: 0, depth: 0, alarms: 0 })
                && (0..self.stride).all(|_| self.ranges.push(Range::EMPTY) && self.failures.push(0));
            stored.then_some(())?;
        }
        Some(self.heap[self.count].slot)
    }

    pub fn slot(&mut self, slot: u32) -> (&mut [Range], &mut [u8]) {
        let span = slot as usize * self.stride..(slot as usize + 1) * self.stride;
        (&mut self.ranges[span.clone()], &mut self.failures[span])
    }

    /// Adds a box in the slot that [`free_slot`](Self::free_slot) gave, or that was just popped.
    pub fn push(&mut self, pending: Pending) {
        let mut index = self.count;
        self.heap[index] = pending;
        self.count += 1;
        while index > 0 && self.heap[index].precedes(&self.heap[(index - 1) / 2]) {
            self.heap.swap(index, (index - 1) / 2);
            index = (index - 1) / 2;
        }
    }

    /// The most urgent box. Its slot is the next free one.
    pub fn pop(&mut self) -> Option<Pending> {
        self.count = self.count.checked_sub(1)?;
        self.heap.swap(0, self.count);
        let mut index = 0;
        loop {
            let children = 2 * index + 1..(2 * index + 3).min(self.count);
            let first = children.fold(
                index,
                |first, child| {
                    if self.heap[child].precedes(&self.heap[first]) {
                        child
                    } else {
                        first
                    }
                },
            );
            if first == index {
                return Some(self.heap[self.count]);
            }
            self.heap.swap(index, first);
            index = first;
        }
    }

    pub fn top_urgency(&self) -> f32 {
        self.heap[..self.count].first().map_or(0.0, |pending| pending.urgency)
    }
}
