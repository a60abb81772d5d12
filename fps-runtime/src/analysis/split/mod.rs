//! Splits the inputs, best first, until the result is within the tolerance of the values reached
//! and no alarm can still be removed.
//!
//! Sound whatever the heuristics do: the boxes always cover the inputs, and the result is the join
//! of a pass over each.

mod boxes;
mod choose;
mod sample;

use core::cell::RefMut;

use self::boxes::{Boxes, Pending};
use self::choose::halves;
use super::result::{Findings, Limit};
use super::run::Runner;
use crate::buffer::{Buffer, SCALE};
use crate::engine::{on_grid, Dimension, Engine, Mode, Output, OUTPUTS};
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

impl Search<'_> {
    fn engine(&self) -> RefMut<'_, Engine> {
        self.runner.engine()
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
