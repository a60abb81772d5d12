//! Looks for inputs on which a simulation fails.

use super::sample::{Sampler, LONGEST_SIMULATION};
use crate::engine::Signal;
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::random::{self, Random};

/// How many inputs are tried at least and at most, and the part of the work that they may take.
const FEWEST_ROUNDS: u32 = 8;
const MOST_ROUNDS: u32 = 2048;
const WORK_SHARE: u64 = 16;
/// In one round of so many, all inputs are equal.
const EQUAL_INPUTS_PERIOD: u32 = 4;

/// One awkward value in so many is the NaN of a range that has one.
const NAN_ODDS: u64 = 8;
/// Tiny values have one of so many exponents below zero: down to beyond the subnormals of `f32`.
const TINY_EXPONENTS: u64 = 160;
/// Powers of two have one of so many exponents, from this one on.
const ROUND_EXPONENTS: u64 = 32;
const LEAST_ROUND_EXPONENT: i32 = -4;

/// A member of `range` at which floats misbehave: zero, a neighbour of a round number or of a number
/// that the code compares with, or something tiny.
pub fn awkward(random: &mut Random, kind: Kind, range: Range, thresholds: &[f64]) -> Range {
    let format = Format::new(kind, Hardware::Ieee);
    let sign = if random.next().is_multiple_of(2) { 1.0 } else { -1.0 };
    let target = match random.next() % 8 {
        _ if !range.has_numbers() || range.nan && random.next().is_multiple_of(NAN_ODDS) => return Range::NAN,
        0 => 0.0 * sign,
        1 => sign * libm::scalbn(1.0 + random.unit(), -((random.next() % TINY_EXPONENTS) as i32)),
        2 => sign * libm::scalbn(1.0, (random.next() % ROUND_EXPONENTS) as i32 + LEAST_ROUND_EXPONENT),
        3 => 0.5 * libm::round(2.0 * random::part_way(kind, range, random.unit()).lo),
        4 | 5 if !thresholds.is_empty() => thresholds[random.next() as usize % thresholds.len()],
        _ => return random.member(kind, range),
    };
    let [above, below] = if kind.is_float() {
        [format.next_up(format.round(target)), format.next_down(format.round(target))]
    } else {
        [target + 1.0, target - 1.0]
    };
    let near = [target, target, above, below];
    random::nearest(kind, range, near[random.next() as usize % near.len()])
}

/// Tries awkward inputs, equal inputs and signals, until each of the `wanted` alarms has been seen to happen.
pub(super) fn hunt(sampler: &mut Sampler<'_>, wanted: u64) {
    let runner = sampler.runner;
    let draws_freely = sampler.draws_freely();
    if draws_freely && wanted == 0 {
        return;
    }
    let thresholds = runner.engine().log.compared.clone();
    let start = runner.work();
    for round in 0..MOST_ROUNDS {
        let is_done = wanted & !sampler.witnesses.found() == 0 && round >= FEWEST_ROUNDS;
        if is_done || runner.work() - start > runner.options.work / WORK_SHARE {
            return;
        }
        let mut previous = None;
        sampler.choose_point(&mut |random, dimension| {
            let kind = dimension.kind;
            let whole = dimension.whole;
            let value = match (round % EQUAL_INPUTS_PERIOD, previous) {
                _ if round == 0 => random::nearest(kind, whole, 0.0),
                (1, Some(previous)) => random::nearest(kind, whole, previous),
                (1, None) => random::part_way(kind, whole, random.unit()),
                _ => awkward(random, kind, whole, &thresholds),
            };
            previous = Some(value.lo);
            if whole.has_numbers() {
                value
            } else {
                whole
            }
        });
        if draws_freely {
            let signal = Signal::numbered(round, Random::new(sampler.random.next()));
            if sampler.simulate(signal, LONGEST_SIMULATION) {
                sampler.certain |= runner.engine().log.raised;
            }
        } else {
            sampler.try_point();
        }
    }
}
