//! Runs on single inputs, which show how far the result really reaches.

use crate::analysis::runner::Runner;
use crate::analysis::subject::{FIRST_SCALAR, RETURNED};
use crate::buffer::Buffer;
use crate::engine::{Dimension, Mode, Signal, OUTPUTS};
use crate::numeric::range::Range;
use crate::random::Random;

/// The work of a simulation whose length is up to its signal.
pub const LONGEST_SIMULATION: u64 = 4_000_000;
/// Any other may take so many times the work of the first pass, and this much more.
const SIMULATION_FACTOR: u64 = 4;
const SIMULATION_MARGIN: u64 = 20_000;
/// How many signals are tried on a function that draws in a loop.
const SIGNALS: u32 = 10;

/// What single inputs have shown.
pub struct Sampler<'a> {
    pub runner: Runner<'a>,
    pub random: Random,
    /// For each output, the results for single inputs: splitting cannot do better.
    pub floor: Buffer<Range, OUTPUTS>,
    /// For each output, the results of simulations.
    reached: Buffer<Range, OUTPUTS>,
    /// The alarms that single inputs raise.
    pub certain: u64,
    /// The work of the first pass.
    pub pass_work: u64,
    #[cfg(feature = "std")]
    pub witnesses: super::witnesses::Witnesses,
}

impl<'a> Sampler<'a> {
    /// Just after the first pass.
    #[inline(always)]
    pub fn new(runner: Runner<'a>) -> Self {
        let mut sampler = Self {
            runner,
            random: Random::new(0),
            floor: Buffer::new(),
            reached: Buffer::new(),
            certain: 0,
            pass_work: runner.work(),
            #[cfg(feature = "std")]
            witnesses: Default::default(),
        };
        let outputs = runner.engine().outputs.len();
        let _ = (0..outputs).all(|_| sampler.floor.push(Range::EMPTY) && sampler.reached.push(Range::EMPTY));
        sampler
    }

    pub fn draws_freely(&self) -> bool {
        self.runner.engine().log.draws_freely
    }

    /// The work after which a run on a single input is taken not to end.
    pub fn point_work(&self) -> u64 {
        SIMULATION_FACTOR * self.pass_work + SIMULATION_MARGIN
    }

    /// Narrows each dimension to the value that `pick` gives for it.
    pub fn choose_point(&mut self, pick: &mut dyn FnMut(&mut Random, &Dimension) -> Range) {
        for dimension in self.runner.engine().dimensions.iter_mut() {
            dimension.part = pick(&mut self.random, dimension);
        }
    }

    /// Runs the twin on the current point.
    pub fn try_point(&mut self) {
        let complete = if self.draws_freely() {
            self.runner.pass(Mode::Prove, self.runner.proof_work())
        } else {
            self.simulate(Signal::numbered(0, self.random), self.point_work())
        };
        if complete {
            let engine = self.runner.engine();
            self.certain |= engine.log.raised;
            for (floor, output) in self.floor.iter_mut().zip(engine.outputs.iter()) {
                *floor = Range { hole: 0.0, ..floor.join(output.range) };
            }
        }
    }

    /// One simulation from the current point. Returns whether it ended within `work`.
    pub fn simulate(&mut self, signal: Signal, work: u64) -> bool {
        let complete = self.runner.pass(Mode::Simulate(signal), work);
        if complete {
            let engine = self.runner.engine();
            #[cfg(feature = "std")]
            self.witnesses.consider(&engine, signal, &self.reached);
            for (reached, output) in self.reached.iter_mut().zip(engine.outputs.iter()) {
                *reached = reached.join(output.range);
            }
        }
        complete
    }

    fn choose_any_point(&mut self) {
        self.choose_point(&mut |random, dimension| random.member(dimension.kind, dimension.whole));
    }

    /// After the splitting: simulates steps, square waves and noise, or one more input if none has returned.
    pub fn finish(&mut self) {
        if self.draws_freely() {
            for round in 0..SIGNALS {
                self.choose_any_point();
                let signal = Signal::numbered(round, self.random);
                self.random = Random::new(self.random.next());
                if self.runner.work() < self.runner.options.work {
                    self.simulate(signal, LONGEST_SIMULATION);
                }
            }
        } else if self.reached.get(RETURNED).is_some_and(|returned| returned.is_empty()) {
            self.choose_any_point();
            self.try_point();
        }
    }

    /// At most how many times as wide as the values reached the `proven` range of an output is.
    pub fn tightness(&self, proven: &[Range]) -> Option<f64> {
        self.reached.get(RETURNED).filter(|returned| returned.has_numbers())?;
        proven.iter().zip(self.reached.iter()).skip(FIRST_SCALAR).try_fold(1.0, |worst: f64, (proven, reached)| {
            let same = proven.bounds() == reached.bounds();
            let ratio = if same { 1.0 } else { proven.bounds().width() / reached.bounds().width() };
            (ratio.is_finite() && ratio > 0.0).then(|| worst.max(ratio))
        })
    }
}
