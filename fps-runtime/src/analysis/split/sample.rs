//! Runs on single inputs, which show how far the result really reaches.

use core::cell::RefMut;

use super::Search;
use crate::engine::{Dimension, Engine, Mode, Signal};
use crate::numeric::bounds::Bounds;
use crate::numeric::range::Range;
use crate::random::{self, Random};

impl Search<'_> {
    /// Narrows each dimension to the value that `pick` gives for it, and runs the twin on that.
    pub fn try_point(&mut self, pick: &mut dyn FnMut(&mut Random, usize, &Dimension) -> Range) {
        let mut random: Random = self.random;
        for (index, dimension) in self.engine().dimensions.iter_mut().enumerate() {
            dimension.part = pick(&mut random, index, dimension);
        }
        self.random = random;
        let free: bool = self.engine().log.draws_freely;
        let signal: Signal = Signal::numbered(0, self.random);
        let complete: bool = if free {
            self.runner.pass(Mode::Prove, self.runner.proof_work())
        } else {
            self.simulate(signal, 4 * self.pass_work + 20_000)
        };
        if complete {
            let engine: RefMut<'_, Engine> = self.runner.engine();
            self.certain |= engine.log.raised;
            for (goal, output) in self.goals.iter_mut().zip(engine.outputs.iter()) {
                goal.floor = Range { hole: 0.0, ..goal.floor.join(output.range) };
            }
        }
    }

    /// One real run from the current point. Returns whether it ended within `work`.
    pub fn simulate(&mut self, signal: Signal, work: u64) -> bool {
        let complete: bool = self.runner.pass(Mode::Simulate(signal), work);
        if complete {
            #[cfg(feature = "std")]
            self.witnesses.consider(&self.runner.engine(), signal, &self.reached);
            for (reached, output) in self.reached.iter_mut().zip(self.runner.engine().outputs.iter()) {
                *reached = reached.join(output.range);
            }
        }
        complete
    }

    /// Tries the corner of the box at hand that the slopes of the last pass point to.
    pub(super) fn try_corner(&mut self, worst: Option<(usize, bool)>) {
        let mut engine: RefMut<'_, Engine> = self.runner.engine();
        for index in 0..engine.dimensions.len() {
            let slope: Option<Bounds> = worst.and_then(|(output, _): (usize, bool)| engine.influence(output, index).1);
            let Dimension { kind, part, .. }: Dimension = engine.dimensions[index];
            let upper: bool = worst.is_some_and(|(_, upper): (usize, bool)| upper);
            engine.dimensions[index].part = match slope {
                Some(slope) if slope.middle().abs() > 0.25 * slope.width() => {
                    random::end(kind, part, (slope.middle() > 0.0) == upper)
                }
                Some(_) if self.splits.is_multiple_of(2) => random::part_way(kind, part, 0.5),
                _ => self.random.member(kind, part),
            };
            if !part.has_numbers() || part.nan && self.random.next().is_multiple_of(4) {
                engine.dimensions[index].part = Range::NAN;
            }
        }
        drop(engine);
        self.try_point(&mut |_: &mut Random, _: usize, dimension: &Dimension| dimension.part);
    }

    /// Real runs with drawn signals: steps, square waves and noise.
    pub fn try_signals(&mut self, count: u32) {
        for round in 0..count {
            let mut random: Random = self.random;
            for dimension in self.engine().dimensions.iter_mut() {
                dimension.part = random.member(dimension.kind, dimension.whole);
            }
            let signal: Signal = Signal::numbered(round, random);
            self.random = Random::new(random.next());
            if self.engine().work < self.runner.options.work {
                self.simulate(signal, 4_000_000);
            }
        }
    }
}
