//! The heuristics: which box to split, along which dimension, and where.

use core::cell::RefMut;

use super::boxes::Pending;
use super::{Goal, Search, POLISHING_SPLITS};
use crate::analysis::run::Runner;
use crate::engine::{Dimension, Engine};
use crate::log::{alarm_bit, Raised};
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// The two halves of a range, if it has more than one member. `whole` is the range it came from.
pub(super) fn halves(kind: Kind, range: Range, whole: Range) -> Option<[Range; 2]> {
    if range.nan {
        return range.has_numbers().then(|| [range.with_nan(false), Range::NAN]);
    }
    let format: Format = Format::new(kind, Hardware::Ieee);
    let cut: f64 = if range.lo < 0.0 && range.hi > 0.0
        || range.lo.is_sign_negative() && range.hi == 0.0 && range.hi.is_sign_positive()
    {
        return Some(if kind.is_float() {
            range.by_sign()
        } else {
            [range.meet(Range::new(range.lo, -1.0)), range.meet(Range::POSITIVE)]
        });
    } else {
        // Near zero, and across many binades, the cut goes by exponent, ever faster.
        let (least, most): (f64, f64) =
            (range.mignitude().max(format.smallest()), range.magnitude().min(format.largest()));
        let depth: f64 = most / whole.magnitude().min(format.largest());
        let by_exponent: f64 = (libm::sqrt(least) * libm::sqrt(most)).max(most * (4.0 * depth).min(0.5));
        (if most > 16.0 * least { by_exponent } else { 0.5 * least + 0.5 * most }).copysign(range.lo + range.hi)
    };
    if !kind.is_float() {
        let Some((lo, hi)): Option<(i128, i128)> = range.as_integers() else {
            return (range.lo < cut && cut < range.hi).then(|| {
                [range.meet(Range::new(range.lo, libm::floor(cut))), range.meet(Range::new(libm::floor(cut), range.hi))]
            });
        };
        let cut: i128 = if hi.checked_sub(lo).is_some_and(|width: i128| width < 1 << 20) {
            lo + (hi - lo - 1) / 2
        } else {
            (cut as i128).clamp(lo, hi)
        };
        return (cut < hi).then(|| [range.meet(Range::integers(lo, cut)), range.meet(Range::integers(cut + 1, hi))]);
    }
    let cut: f64 = format.round(cut).max(range.lo).min(format.next_down(range.hi));
    let sides: [Range; 2] =
        [range.meet(Range::between(range.lo, cut)), range.meet(Range::between(format.next_up(cut), range.hi))];
    (range.lo < range.hi).then_some(sides)
}

impl Search<'_> {
    /// How many tolerances the lower and the upper bound of `range` lie beyond what is needed.
    fn excess(&self, output: usize, range: Range, polishing: bool) -> [f64; 2] {
        let Goal { floor, proven }: Goal = self.goals[output];
        let needed: Range = floor.join(proven);
        if needed.encloses(range) {
            return [0.0; 2];
        }
        if !floor.has_numbers() || range.nan && !needed.nan {
            return [1e3; 2];
        }
        let width: f64 = floor.bounds().width();
        [(needed.lo - range.lo, floor.lo - range.lo, floor.lo), (range.hi - needed.hi, range.hi - floor.hi, floor.hi)]
            .map(|(beyond, excess, bound): (f64, f64, f64)| {
                let scale: f64 = if width.is_finite() { width } else { bound.abs().max(1.0) };
                let scale: f64 = if polishing { scale.min(64.0 * bound.abs()).max(1e-7 * scale) } else { scale };
                if beyond > 0.0 {
                    excess / (0.5 * self.runner.options.tolerance * scale)
                } else {
                    0.0
                }
            })
    }

    /// How badly a box needs splitting: above 2 for its bounds, above 1 for their polish, 1 for its
    /// alarms, and else 0. Also the output that is worst, and whether at its upper bound.
    pub(super) fn urgency(&self, results: &dyn Fn(usize) -> Range, alarms: u64) -> (f32, Option<(usize, bool)>) {
        let early: bool = self.splits < POLISHING_SPLITS && self.engine().work < self.runner.options.work / 64;
        for polishing in [false, true].into_iter().filter(|&polishing: &bool| early || !polishing) {
            let (mut worst, mut place): (f64, Option<(usize, bool)>) = (1.0, None);
            for output in 1..self.goals.len() {
                for (excess, upper) in self.excess(output, results(output), polishing).into_iter().zip([false, true]) {
                    if excess > worst {
                        (worst, place) = (excess, Some((output, upper)));
                    }
                }
            }
            if place.is_some() {
                return ((if polishing { 2.0 - 0.9 / worst } else { 2.0 + worst }) as f32, place);
            }
        }
        (f32::from(alarms & !(self.certain | self.kept) != 0), None)
    }

    /// The dimension whose splitting should help most, just after a pass over the box at hand.
    pub(super) fn direction(&self, worst: Option<(usize, bool)>, alarms: u64) -> Option<u16> {
        let engine: RefMut<'_, Engine> = self.engine();
        let open =
            |(index, _): &(usize, &Raised)| -> bool { alarms & !(self.certain | self.kept) & alarm_bit(*index) != 0 };
        let suspects: u32 = engine
            .log
            .alarms
            .iter()
            .enumerate()
            .filter(open)
            .fold(0, |all: u32, (_, alarm): (usize, &Raised)| all | alarm.inputs);
        let total: f64 =
            worst.map_or(0.0, |(output, _): (usize, bool)| engine.outputs[output].range.bounds().width().min(1e300));
        let (mut best, mut direction): (f64, Option<u16>) = (0.0, None);
        for (index, (dimension, &(_, failures))) in engine.dimensions.iter().zip(self.part.iter()).enumerate() {
            let part: Range = dimension.part;
            if part.as_point().is_some() || !dimension.kind.is_float() && part.as_integer().is_some() {
                continue;
            }
            let relative: f64 = (part.bounds().width() / dimension.whole.bounds().width())
                .min(1.0)
                .max(part.bounds().width() / part.magnitude() / 64.0)
                .min(1.0);
            let influence: f64 = match worst {
                Some((output, _)) if total > 0.0 && total < 1e300 => engine.influence(output, index).0 / total,
                Some((output, _)) => relative * f64::from(engine.influence(output, index).0 > 0.0),
                None => relative * f64::from(suspects >> (index % 32) & 1),
            };
            // Clearing an alarm may take a split for each bit of an input, and each split of another doubles that.
            let fallback: f64 = relative * if worst.is_some() { 1e-6 } else { 1e-40 };
            let score: f64 = (influence + fallback + 1e-300) * libm::scalbn(1.0, -i32::from(failures));
            if score > best || direction.is_none() {
                (best, direction) = (score, Some(index as u16));
            }
        }
        direction
    }

    /// How much of its urgency the worse half of the box at hand keeps; it stops at `enough`.
    fn try_split(
        &mut self,
        direction: usize,
        pending: Pending,
        parent: &[Range],
        enough: f32,
    ) -> Option<(f32, [Range; 2])> {
        let (part, runner): (Range, Runner<'_>) = (self.part[direction].0, self.runner);
        let Dimension { kind, whole, .. }: Dimension = self.engine().dimensions[direction];
        let (sides, mut kept): ([Range; 2], f32) = (halves(kind, part, whole)?, 0.0);
        for side in sides {
            if kept < enough {
                (self.part[direction].0, self.credit) = (side, self.credit - 1);
                self.evaluate(parent, pending.alarms);
                kept = kept
                    .max(self.urgency(&|output: usize| runner.engine().outputs[output].range, 0).0 / pending.urgency);
            }
        }
        self.part[direction].0 = part;
        Some((kept, sides))
    }

    /// A split that leaves one half as bad as the whole doubles all further work. So once a search
    /// has proved hard, this tries the dimensions for one that helps, for as long as that pays.
    pub(super) fn reconsider(&mut self, pending: &mut Pending, parent: &[Range]) -> Option<[Range; 2]> {
        self.credit += i32::from(self.splits.is_multiple_of(4));
        (self.splits > 16
            && self.credit > 0
            && self.part.len() > 2
            && pending.urgency > 2.0
            && pending.urgency.is_finite())
        .then_some(())?;
        let (first, count): (usize, usize) = (usize::from(pending.direction), self.part.len());
        let mut best: (f32, Option<[Range; 2]>) = (0.98, None);
        for direction in (first..first + count.min(32)).map(|index: usize| index % count) {
            if let Some((kept, sides)) =
                self.try_split(direction, *pending, parent, best.0).filter(|(kept, _): &(f32, _)| *kept < best.0)
            {
                (best, pending.direction) = ((kept, Some(sides)), direction as u16);
            }
            if best.0 < 0.9 {
                break;
            }
        }
        self.credit += if usize::from(pending.direction) != first && best.0 < 0.7 { 8 * count as i32 } else { 0 };
        best.1
    }
}
