//! Which box to split, along which dimension, and when to stop.

use super::sample::Sampler;
use crate::analysis::cover::{Cover, Pending, Piece, FOR_ALARMS, FOR_BOUNDS};
use crate::analysis::findings::Limit;
use crate::analysis::subject::FIRST_SCALAR;
use crate::buffer::{Buffer, SCALE};
use crate::log::alarm_bit;
use crate::numeric::range::Range;
use crate::random;

/// So many splits, and this part of the work, also go to bounds near zero, which a tolerance on the
/// width would leave vague.
const POLISHING_SPLITS: u32 = 256;
const POLISHING_SHARE: u64 = 64;
/// Such a bound is held to the tolerance of so many times its magnitude, or of this part of the width.
const POLISHING_SCALE: f64 = 64.0;
const FINEST_POLISH: f64 = 1e-7;
/// The excess of a result that no single input has come near, such as a NaN.
const UNMATCHED_EXCESS: f64 = 1e3;
/// The part of the tolerance that a contracted bound takes: just under its half.
const CONTRACTION_SHARE: f64 = 0.499;

/// The parts of its urgency that a box keeps when a split was in vain, was good, or was very good.
const IN_VAIN: f32 = 0.98;
const GOOD: f32 = 0.9;
const VERY_GOOD: f32 = 0.7;
/// The worst box has improved when it is this part as urgent as before.
const PROGRESS: f32 = 0.99;
/// A box whose urgency has fallen below this part of the next one's waits again.
const OVERTAKEN: f32 = 0.9;
/// Splitting ends after this part of the work without progress, or with room for fewer passes.
const PATIENCE_SHARE: u64 = 3;
const PASSES_PER_SPLIT: u64 = 3;
/// The ends of the inputs are tried if a pass takes less than this part of the work.
const CHEAP_PASS_SHARE: u64 = 16;

/// After so many splits, up to so many dimensions are tried before each.
const EASY_SPLITS: u32 = 16;
const MOST_TRIALS: usize = 32;
/// The passes that such trials may take: at first, one more for so many splits, and for each
/// dimension after a very good one.
const FIRST_CREDIT: i32 = 512;
const SPLITS_PER_CREDIT: u32 = 4;
const REWARD: i32 = 8;

/// Stand-ins for zero and infinity that keep a score comparable.
const TINY: f64 = 1e-300;
const HUGE: f64 = 1e300;
/// A part counts as whole while it is this many times as wide as its magnitude.
const RELATIVE_WIDTH_SCALE: f64 = 64.0;
/// The weight of a dimension without known influence. Clearing an alarm may take a split for each
/// bit of an input, and each split of another doubles that.
const IDLE_FOR_BOUNDS: f64 = 1e-6;
const IDLE_FOR_ALARMS: f64 = 1e-40;
/// A slope has a sign to follow if its middle is more than this part of its width from zero.
const CLEAR_SLOPE: f64 = 0.25;
/// One corner in so many takes the NaN of an input that may be one.
const NAN_ODDS: u64 = 4;

/// One end of one output.
#[derive(Clone, Copy)]
pub struct Bound {
    pub output: usize,
    pub upper: bool,
}

/// How badly a box needs splitting.
pub struct Need {
    /// Zero if it does not; see [`FOR_ALARMS`] and [`FOR_BOUNDS`].
    pub urgency: f32,
    pub worst: Option<Bound>,
}

pub struct Strategy<'s, 'a> {
    sampler: &'s mut Sampler<'a>,
    /// For each dimension of the box at hand, how often splitting it has been in vain lately.
    failures: Buffer<u8, { 6 * SCALE }>,
    splits: u32,
    /// How many passes may still go to trying other dimensions before a split.
    credit: i32,
    /// The urgency of the worst box when that last improved, and the work then.
    least_urgency: f32,
    work_at_progress: u64,
}

impl<'s, 'a> Strategy<'s, 'a> {
    #[inline(always)]
    pub fn new(sampler: &'s mut Sampler<'a>) -> Self {
        let mut failures = Buffer::new();
        let _ = sampler.runner.engine().dimensions.iter().all(|_| failures.push(0));
        Self { sampler, failures, splits: 0, credit: FIRST_CREDIT, least_urgency: f32::INFINITY, work_at_progress: 0 }
    }

    /// Before the first split: tries the ends of the inputs, and looks for runs that raise the `alarms`.
    pub fn explore(&mut self, _alarms: u64) {
        let sampler = &mut *self.sampler;
        if sampler.pass_work < sampler.runner.options.work / CHEAP_PASS_SHARE {
            for greatest in [false, true] {
                sampler.choose_point(&mut |_, dimension| random::end(dimension.kind, dimension.whole, greatest));
                sampler.try_point();
            }
        }
        #[cfg(feature = "std")]
        super::hunt::hunt(sampler, _alarms);
    }

    /// How many tolerances the lower and the upper bound of `range` lie beyond what is needed.
    fn excess(&self, done: &Cover, output: usize, range: Range, polishing: bool) -> [f64; 2] {
        let floor = self.sampler.floor[output];
        let needed = floor.join(done.ranges()[output]);
        if needed.encloses(range) {
            return [0.0; 2];
        }
        if !floor.has_numbers() || range.nan && !needed.nan {
            return [UNMATCHED_EXCESS; 2];
        }
        let width = floor.bounds().width();
        let tolerances = |is_beyond, excess, bound: f64| {
            let scale = if width.is_finite() { width } else { bound.abs().max(1.0) };
            let scale =
                if polishing { scale.min(POLISHING_SCALE * bound.abs()).max(FINEST_POLISH * scale) } else { scale };
            if is_beyond {
                excess / (0.5 * self.sampler.runner.options.tolerance * scale)
            } else {
                0.0
            }
        };
        [
            tolerances(range.lo < needed.lo, floor.lo - range.lo, floor.lo),
            tolerances(range.hi > needed.hi, range.hi - floor.hi, floor.hi),
        ]
    }

    /// Those of `alarms` that splitting may still remove.
    fn removable(&self, done: &Cover, alarms: u64) -> u64 {
        alarms & !(self.sampler.certain | done.alarms())
    }

    pub fn need(&self, done: &Cover, results: &dyn Fn(usize) -> Range, alarms: u64) -> Need {
        let runner = self.sampler.runner;
        let early = self.splits < POLISHING_SPLITS && runner.work() < runner.options.work / POLISHING_SHARE;
        for polishing in [false, true].into_iter().filter(|&polishing| early || !polishing) {
            let mut most = 1.0;
            let mut worst = None;
            for output in FIRST_SCALAR..done.ranges().len() {
                for (excess, upper) in
                    self.excess(done, output, results(output), polishing).into_iter().zip([false, true])
                {
                    if excess > most {
                        most = excess;
                        worst = Some(Bound { output, upper });
                    }
                }
            }
            if worst.is_some() {
                // Polishing stays strictly between the two levels.
                let above_bounds = if polishing { -0.9 / most } else { most };
                return Need { urgency: (f64::from(FOR_BOUNDS) + above_bounds) as f32, worst };
            }
        }
        Need { urgency: if self.removable(done, alarms) != 0 { FOR_ALARMS } else { 0.0 }, worst: None }
    }

    /// How far a bound may lie, once it pays to cut away the inputs that stay within that.
    pub fn tolerated(&self, bound: Bound) -> Option<f64> {
        let floor = self.sampler.floor[bound.output];
        let margin = CONTRACTION_SHARE * self.sampler.runner.options.tolerance * floor.bounds().width();
        let cut = if bound.upper { floor.hi + margin } else { floor.lo - margin };
        (self.splits >= POLISHING_SPLITS && floor.is_tame()).then_some(cut)
    }

    /// The dimension whose splitting should help most, just after a pass over the box at hand.
    pub fn direction(&self, done: &Cover, worst: Option<Bound>, alarms: u64) -> Option<u16> {
        let engine = self.sampler.runner.engine();
        let removable = self.removable(done, alarms);
        let open = engine.log.alarms.iter().enumerate().filter(|(index, _)| removable & alarm_bit(*index) != 0);
        let suspects = open.fold(0, |all, (_, alarm)| all | alarm.inputs);
        let total = worst.map_or(0.0, |worst| engine.outputs[worst.output].range.bounds().width().min(HUGE));
        let mut best = 0.0;
        let mut direction = None;
        for (index, (dimension, &failures)) in engine.dimensions.iter().zip(self.failures.iter()).enumerate() {
            let part = dimension.part;
            if part.as_point().is_some() || !dimension.kind.is_float() && part.as_integer().is_some() {
                continue;
            }
            let relative = (part.bounds().width() / dimension.whole.bounds().width())
                .min(1.0)
                .max(part.bounds().width() / part.magnitude() / RELATIVE_WIDTH_SCALE)
                .min(1.0);
            let influence = match worst {
                Some(worst) if total > 0.0 && total < HUGE => engine.influence(worst.output, index).0 / total,
                Some(worst) => relative * f64::from(engine.influence(worst.output, index).0 > 0.0),
                None => relative * f64::from(suspects >> (index as u32 % u32::BITS) & 1),
            };
            let idle = relative * if worst.is_some() { IDLE_FOR_BOUNDS } else { IDLE_FOR_ALARMS };
            let score = (influence + idle + TINY) * libm::scalbn(1.0, -i32::from(failures));
            if score > best || direction.is_none() {
                best = score;
                direction = Some(index as u16);
            }
        }
        direction
    }

    /// Tries the corner of the box at hand that the slopes of the last pass point to.
    pub fn try_corner(&mut self, worst: Option<Bound>) {
        let mut engine = self.sampler.runner.engine();
        let random = &mut self.sampler.random;
        let upper = worst.is_some_and(|worst| worst.upper);
        for index in 0..engine.dimensions.len() {
            let slope = worst.and_then(|worst| engine.influence(worst.output, index).1);
            let dimension = &mut engine.dimensions[index];
            let part = dimension.part;
            dimension.part = match slope {
                Some(slope) if slope.middle().abs() > CLEAR_SLOPE * slope.width() => {
                    random::end(dimension.kind, part, (slope.middle() > 0.0) == upper)
                }
                Some(_) if self.splits.is_multiple_of(2) => random::part_way(dimension.kind, part, 0.5),
                _ => random.member(dimension.kind, part),
            };
            if !part.has_numbers() || part.nan && random.next().is_multiple_of(NAN_ODDS) {
                dimension.part = Range::NAN;
            }
        }
        drop(engine);
        self.sampler.try_point();
    }

    /// The budget that is spent, if one is.
    pub fn spent(&self) -> Option<Limit> {
        let options = &self.sampler.runner.options;
        let work = self.sampler.runner.work();
        if self.splits >= options.splits {
            return Some(Limit::Splits);
        }
        let stalled = work - self.work_at_progress > options.work / PATIENCE_SHARE;
        (work + PASSES_PER_SPLIT * self.sampler.pass_work > options.work || stalled).then_some(Limit::Work)
    }

    /// Takes up a box with its saved `failures`, unless the `next` has become far more urgent.
    pub fn begin_split(&mut self, urgency: f32, next: f32, failures: &[u8]) -> bool {
        if urgency < OVERTAKEN * next {
            return false;
        }
        if urgency < PROGRESS * self.least_urgency {
            self.least_urgency = urgency;
            self.work_at_progress = self.sampler.runner.work();
        }
        self.splits += 1;
        self.failures.iter_mut().zip(failures).for_each(|(own, saved)| *own = *saved);
        true
    }

    /// Notes whether the split `parent` has helped a half that has this `urgency`.
    pub fn judge_split(&mut self, parent: Pending, urgency: f32) {
        let failures = &mut self.failures[usize::from(parent.direction)];
        *failures = if urgency > IN_VAIN * parent.urgency { failures.saturating_add(1) } else { 0 };
    }

    pub fn failures(&self, direction: u16) -> u8 {
        self.failures[usize::from(direction)]
    }

    pub fn set_failures(&mut self, direction: u16, failures: u8) {
        self.failures[usize::from(direction)] = failures;
    }

    pub fn save_failures(&self, slot: &mut [u8]) {
        slot.iter_mut().zip(self.failures.iter()).for_each(|(saved, own)| *saved = *own);
    }

    /// The part of its `urgency` that the worse half of a box keeps; it stops at `enough`.
    fn try_split(&mut self, done: &Cover, piece: &Piece, direction: usize, urgency: f32, enough: f32) -> Option<f32> {
        let runner = self.sampler.runner;
        let mut kept = 0.0;
        for side in piece.halves(runner, direction)? {
            if kept < enough {
                self.credit -= 1;
                piece.evaluate(runner, direction, side);
                kept = kept.max(self.need(done, &|output| runner.output(output), 0).urgency / urgency);
            }
        }
        Some(kept)
    }

    /// A split that leaves one half as bad as the whole doubles all further work. So once a search
    /// has proved hard, this tries the dimensions for one that helps, for as long as that pays.
    pub fn reconsider(&mut self, done: &Cover, piece: &Piece, pending: Pending) -> Option<u16> {
        self.credit += i32::from(self.splits.is_multiple_of(SPLITS_PER_CREDIT));
        let count = self.failures.len();
        let is_hard = self.splits > EASY_SPLITS && count > 2;
        (is_hard && self.credit > 0 && pending.urgency > FOR_BOUNDS && pending.urgency.is_finite()).then_some(())?;
        let first = usize::from(pending.direction);
        let mut least = IN_VAIN;
        let mut best = None;
        for direction in (first..first + count.min(MOST_TRIALS)).map(|index| index % count) {
            if let Some(kept) =
                self.try_split(done, piece, direction, pending.urgency, least).filter(|&kept| kept < least)
            {
                least = kept;
                best = Some(direction as u16);
            }
            if least < GOOD {
                break;
            }
        }
        if best != Some(pending.direction) && least < VERY_GOOD {
            self.credit += REWARD * count as i32;
        }
        best
    }
}
