//! The box that is being split.

use super::halves::halves;
use crate::analysis::runner::Runner;
use crate::buffer::{Buffer, SCALE};
use crate::engine::{Mode, OUTPUTS};
use crate::numeric::range::Range;

/// A box of inputs, with what a pass has proven of it.
pub struct Piece {
    parts: Buffer<Range, { 6 * SCALE }>,
    results: Buffer<Range, OUTPUTS>,
    alarms: u64,
}

impl Piece {
    /// There is room, since the engine holds as many dimensions and outputs.
    #[inline(always)]
    pub fn new(parts: &[Range], results: &[Range], alarms: u64) -> Self {
        let mut piece = Self { parts: Buffer::new(), results: Buffer::new(), alarms };
        let _ = parts.iter().all(|&part| piece.parts.push(part));
        let _ = results.iter().all(|&result| piece.results.push(result));
        piece
    }

    /// The halves of one dimension, if it can be split.
    pub fn halves(&self, runner: Runner<'_>, direction: usize) -> Option<[Range; 2]> {
        let dimension = runner.engine().dimensions[direction];
        halves(dimension.kind, self.parts[direction], dimension.whole)
    }

    /// Runs a pass over the box with one dimension narrowed to `side`. Leaves the results in the
    /// engine, and returns the alarms.
    /// Sound: what holds of the whole box holds of a part, so the two are met.
    pub fn evaluate(&self, runner: Runner<'_>, direction: usize, side: Range) -> u64 {
        for (index, (dimension, &part)) in runner.engine().dimensions.iter_mut().zip(self.parts.iter()).enumerate() {
            dimension.part = if index == direction { side } else { part };
        }
        let complete = runner.pass(Mode::Prove, runner.proof_work());
        let mut engine = runner.engine();
        for (output, &bound) in engine.outputs.iter_mut().zip(self.results.iter()) {
            output.range = if complete { output.range.meet(bound) } else { bound };
        }
        if complete {
            engine.log.raised & self.alarms
        } else {
            self.alarms
        }
    }
}
