//! Boxes that together hold every input: those that are done, the one at hand, and those that wait.

mod boxes;
mod halves;
mod piece;

pub use boxes::{Boxes, Pending, FOR_ALARMS, FOR_BOUNDS};
#[cfg(feature = "std")]
pub use halves::halves;
pub use piece::Piece;

use crate::buffer::Buffer;
use crate::engine::OUTPUTS;
use crate::numeric::range::Range;

/// The join of the boxes that are done. Once no other is left, it is the proof.
pub struct Cover {
    ranges: Buffer<Range, OUTPUTS>,
    alarms: u64,
}

impl Cover {
    /// No box yet. There is room, since the engine holds as many outputs.
    #[inline(always)]
    pub fn new(outputs: usize) -> Self {
        let mut ranges = Buffer::new();
        let _ = (0..outputs).all(|_| ranges.push(Range::EMPTY));
        Self { ranges, alarms: 0 }
    }

    /// Adds a box, by the range of each output and by its alarms.
    pub fn accept(&mut self, results: &dyn Fn(usize) -> Range, alarms: u64) {
        self.alarms |= alarms;
        for (output, range) in self.ranges.iter_mut().enumerate() {
            *range = range.join(results(output));
        }
    }

    pub fn ranges(&self) -> &[Range] {
        &self.ranges
    }

    pub fn alarms(&self) -> u64 {
        self.alarms
    }
}
