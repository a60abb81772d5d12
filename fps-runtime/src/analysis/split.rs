//! Splits the inputs, best first, until the result is within the tolerance of the values reached
//! and no alarm can still be removed.
//!
//! Sound whatever the heuristics do: the boxes always cover the inputs, and the result is the join
//! of a pass over each.

use core::cell::RefMut;

use super::boxes::{Boxes, Pending};
use super::result::{Findings, Limit};
use super::run::Runner;
use crate::buffer::{Buffer, SCALE};
use crate::engine::log::{alarm_bit, Raised};
use crate::engine::{on_grid, Dimension, Engine, Mode, Output, Signal, OUTPUTS};
use crate::numeric::bounds::Bounds;
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::random::{self, Random};

/// So many splits also go to bounds near zero, which a tolerance on the width would leave vague.
const POLISHING_SPLITS: u32 = 256;

/// What is known of one scalar of the result.
#[derive(Clone, Copy, Debug)]
pub(super) struct Goal {
    /// The results for single inputs: splitting cannot do better.
    floor: Range,
    /// The results of the boxes that are done.
    proven: Range,
}

pub(super) struct Search<'a> {
    pub runner: Runner<'a>,
    pub findings: &'a mut Findings,
    pub random: Random,
    goals: Buffer<Goal, OUTPUTS>,
    /// The results of real runs.
    pub reached: Buffer<Range, OUTPUTS>,
    /// The alarms that single inputs raise, and those of the boxes that are done.
    pub certain: u64,
    kept: u64,
    /// The box at hand: its inputs, and how often splitting each has been in vain. Both halves of a
    /// split start from it, so only the dimension that is split may change.
    part: Buffer<(Range, u8), { 6 * SCALE }>,
    splits: u32,
    /// How many passes may still go to trying other dimensions before a split.
    credit: i32,
    /// The work of the first pass.
    pub pass_work: u64,
    #[cfg(feature = "std")]
    pub witnesses: super::witness::Witnesses,
}

/// The two halves of a range, if it has more than one member. `whole` is the range it came from.
fn halves(kind: Kind, range: Range, whole: Range) -> Option<[Range; 2]> {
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
    fn engine(&self) -> RefMut<'_, Engine> {
        self.runner.engine()
    }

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
    fn urgency(&self, results: &dyn Fn(usize) -> Range, alarms: u64) -> (f32, Option<(usize, bool)>) {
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
    fn direction(&self, worst: Option<(usize, bool)>, alarms: u64) -> Option<u16> {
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
    fn try_corner(&mut self, worst: Option<(usize, bool)>) {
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

    fn accept(&mut self, results: &dyn Fn(usize) -> Range, alarms: u64) {
        self.kept |= alarms;
        for (output, goal) in self.goals.iter_mut().enumerate() {
            goal.proven = goal.proven.join(results(output));
        }
    }

    /// If one bound is all that is wrong with the box at hand, shrinks the engine's copy of it to where
    /// the result may lie beyond the tolerance, and accepts the rest. False if nothing is left.
    /// Sound: in the rest, that bound holds by the narrowing, and all else by the pass over the whole.
    fn contract(&mut self, (worst, upper): (usize, bool), alarms: u64) -> bool {
        let runner: Runner<'_> = self.runner;
        let (floor, range): (Range, Range) = (self.goals[worst].floor, runner.engine().outputs[worst].range);
        let margin: f64 = 0.499 * runner.options.tolerance * floor.bounds().width();
        let (near, far): (Range, Range) = if upper {
            (Range::between(f64::NEG_INFINITY, floor.hi + margin), Range::between(floor.hi + margin, f64::INFINITY))
        } else {
            (Range::between(floor.lo - margin, f64::INFINITY), Range::between(f64::NEG_INFINITY, floor.lo - margin))
        };
        let rest = |output: usize| -> Range {
            let Output { range, kind, .. }: Output = runner.engine().outputs[output];
            if output == worst {
                on_grid(kind, range.meet(near))
            } else {
                range
            }
        };
        if self.splits < POLISHING_SPLITS || !floor.is_tame() || range.nan || self.urgency(&rest, alarms).0 > 0.0 {
            return true;
        }
        let Some(remains): Option<bool> = runner.engine().narrow_arguments(worst, far) else { return true };
        self.accept(&rest, alarms);
        remains
    }

    /// Files the box at hand, just after its pass. `parent` is the split that made it.
    fn file(&mut self, boxes: &mut Boxes, alarms: u64, parent: Option<Pending>) {
        let runner: Runner<'_> = self.runner;
        let results = |output: usize| -> Range { runner.engine().outputs[output].range };
        let (urgency, worst): (f32, Option<(usize, bool)>) = self.urgency(&results, alarms);
        if let Some(parent) = parent {
            let failures: &mut u8 = &mut self.part[usize::from(parent.direction)].1;
            *failures = if urgency > 0.98 * parent.urgency { failures.saturating_add(1) } else { 0 };
        }
        let remains: bool = urgency <= 2.0 || worst.is_none_or(|worst: (usize, bool)| self.contract(worst, alarms));
        let direction: Option<u16> = (urgency > 0.0 && remains).then(|| self.direction(worst, alarms)).flatten();
        let Some((direction, slot)): Option<(u16, u32)> =
            direction.and_then(|direction: u16| Some((direction, boxes.free_slot()?)))
        else {
            if direction.is_some() {
                self.findings.limit = Some(Limit::Store);
            }
            if remains {
                self.accept(&results, alarms);
            }
            return;
        };
        let (ranges, failures): (&mut [Range], &mut [u8]) = boxes.slot(slot);
        for (index, (range, failures)) in ranges.iter_mut().zip(failures).enumerate() {
            (*range, *failures) = match self.part.get(index) {
                Some(&(_, failures)) => (runner.engine().dimensions[index].part, failures),
                None => (results(index - self.part.len()), 0),
            };
        }
        boxes.push(Pending {
            urgency,
            slot,
            direction,
            depth: parent.map_or(0, |parent: Pending| parent.depth.saturating_add(1)),
            alarms,
        });
        self.try_corner(worst);
    }

    /// Runs a pass over the box at hand. Its results are met with the parent's, which hold too.
    fn evaluate(&mut self, parent: &[Range], alarms: u64) -> u64 {
        for (dimension, &(part, _)) in self.runner.engine().dimensions.iter_mut().zip(self.part.iter()) {
            dimension.part = part;
        }
        let complete: bool = self.runner.pass(Mode::Prove, self.runner.proof_work());
        let mut engine: RefMut<'_, Engine> = self.engine();
        for (output, &bound) in engine.outputs.iter_mut().zip(parent) {
            output.range = if complete { output.range.meet(bound) } else { bound };
        }
        if complete {
            engine.log.raised & alarms
        } else {
            alarms
        }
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
    fn reconsider(&mut self, pending: &mut Pending, parent: &[Range]) -> Option<[Range; 2]> {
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

    /// The budget that is spent, if one is. `progress` is the work when the worst bound last improved.
    fn spent(&self, progress: u64) -> Option<Limit> {
        let (work, budget): (u64, u64) = (self.engine().work, self.runner.options.work);
        if self.splits >= self.runner.options.splits {
            Some(Limit::Splits)
        } else {
            (work + 3 * self.pass_work > budget || work - progress > budget / 3).then_some(Limit::Work)
        }
    }

    fn run(&mut self) {
        let inputs: usize = self.part.len();
        let mut boxes: Boxes = Boxes::new(inputs + self.goals.len());
        let mut parent: Buffer<Range, OUTPUTS> = Buffer::new();
        let (mut least, mut progress): (f32, u64) = (f32::INFINITY, 0);
        self.file(&mut boxes, self.findings.raised, None);
        for side in 0..2 * u8::from(self.pass_work < self.runner.options.work / 16) {
            self.try_point(&mut |_: &mut Random, _: usize, dimension: &Dimension| {
                random::end(dimension.kind, dimension.whole, side == 1)
            });
        }
        #[cfg(feature = "std")]
        self.hunt();
        while let Some(mut pending) = boxes.pop() {
            let next: f32 = boxes.top_urgency();
            let (ranges, failures): (&mut [Range], &mut [u8]) = boxes.slot(pending.slot);
            let results = |output: usize| -> Range { ranges[inputs + output] };
            pending.urgency = self.urgency(&results, pending.alarms).0;
            let spent: Option<Limit> = self.spent(progress).filter(|_: &Limit| pending.urgency > 0.0);
            let Dimension { kind, whole, .. }: Dimension = self.engine().dimensions[usize::from(pending.direction)];
            let sides: Option<[Range; 2]> = halves(kind, ranges[usize::from(pending.direction)], whole);
            let Some(sides): Option<[Range; 2]> =
                sides.filter(|_: &[Range; 2]| pending.urgency > 0.0 && spent.is_none())
            else {
                self.findings.limit =
                    self.findings.limit.or(spent.filter(|_: &Limit| pending.urgency > 2.0 || pending.urgency == 1.0));
                self.accept(&results, pending.alarms);
                continue;
            };
            if pending.urgency < 0.9 * next {
                boxes.push(pending);
                continue;
            }
            if pending.urgency < 0.99 * least {
                (least, progress) = (pending.urgency, self.engine().work);
            }
            self.splits += 1;
            parent.truncate(0);
            let _: bool = ranges[inputs..].iter().all(|&range: &Range| parent.push(range));
            for (index, part) in self.part.iter_mut().enumerate() {
                *part = (ranges[index], failures[index]);
            }
            let sides: [Range; 2] = self.reconsider(&mut pending, &parent).unwrap_or(sides);
            let failures: u8 = self.part[usize::from(pending.direction)].1;
            for side in sides {
                self.part[usize::from(pending.direction)] = (side, failures);
                let alarms: u64 = self.evaluate(&parent, pending.alarms);
                self.file(&mut boxes, alarms, Some(pending));
            }
        }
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

/// Improves on the first pass, whose results are in the engine, and leaves the final ones there.
#[inline(never)]
pub(super) fn refine(runner: Runner<'_>, findings: &mut Findings) {
    let pass_work: u64 = runner.engine().work;
    let mut search: Search<'_> = Search {
        runner,
        findings,
        random: Random::new(0),
        goals: Buffer::new(),
        reached: Buffer::new(),
        certain: 0,
        kept: 0,
        part: Buffer::new(),
        splits: 0,
        credit: 512,
        pass_work,
        #[cfg(feature = "std")]
        witnesses: super::witness::Witnesses::default(),
    };
    let engine: RefMut<'_, Engine> = runner.engine();
    let goal: Goal = Goal { floor: Range::EMPTY, proven: Range::EMPTY };
    let _: bool = engine.outputs.iter().all(|_: &Output| search.goals.push(goal) && search.reached.push(Range::EMPTY));
    let _: bool = engine.dimensions.iter().all(|dimension: &Dimension| search.part.push((dimension.whole, 0)));
    let free: bool = engine.log.draws_freely;
    drop(engine);
    search.run();
    if free {
        search.try_signals(10);
    } else if search.reached.first().is_some_and(|returned: &Range| returned.is_empty()) {
        search.try_point(&mut |random: &mut Random, _: usize, dimension: &Dimension| {
            random.member(dimension.kind, dimension.whole)
        });
    }
    search.findings.raised = search.kept;
    #[cfg(feature = "std")]
    super::explain::weigh_by_simulation(runner, &mut search.findings.sways);
    #[cfg(feature = "std")]
    search.trace_runs();
    #[cfg(feature = "std")]
    search.confirm(&search.goals.iter().map(|goal: &Goal| goal.proven).collect::<alloc::vec::Vec<Range>>());
    let mut engine: RefMut<'_, Engine> = runner.engine();
    engine.outputs.truncate(search.goals.len());
    for (index, (output, goal)) in engine.outputs.iter_mut().zip(search.goals.iter()).enumerate() {
        output.range = goal.proven;
        search.findings.measure(index, goal.proven, search.reached[index]);
    }
    search.findings.splits = search.splits;
}
