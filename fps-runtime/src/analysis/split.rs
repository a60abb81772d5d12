//! Splits the inputs, best first, until the result is within the tolerance of the values reached
//! and no alarm can still be removed.
//!
//! Sound whatever the strategy advises: every box is accepted, queued, or replaced by its two halves,
//! and the result is the join of a pass over each that is accepted.

use super::cover::{Boxes, Cover, Pending, Piece, FOR_ALARMS, FOR_BOUNDS};
use super::findings::{Findings, Limit};
use super::runner::Runner;
use super::search::{Bound, Sampler, Strategy};
use crate::engine::on_grid;
use crate::numeric::range::Range;

struct Splitter<'s, 'a> {
    runner: Runner<'a>,
    strategy: Strategy<'s, 'a>,
    done: Cover,
    waiting: Boxes,
    /// The budget that has kept some box from being split.
    limit: Option<Limit>,
}

impl Splitter<'_, '_> {
    /// If one bound is all that is wrong with the box of the last pass, shrinks the engine's copy of it
    /// to where the result may lie beyond the tolerance, and accepts the rest. False if nothing is left.
    /// Sound: in the rest, that bound holds by the narrowing, and all else by the pass over the whole.
    fn contract(&mut self, worst: Bound, alarms: u64) -> bool {
        let runner = self.runner;
        let Some(cut) = self.strategy.tolerated(worst) else { return true };
        let below = Range::between(f64::NEG_INFINITY, cut);
        let above = Range::between(cut, f64::INFINITY);
        let [near, far] = if worst.upper { [below, above] } else { [above, below] };
        let rest = |index: usize| {
            let output = runner.engine().outputs[index];
            if index == worst.output {
                on_grid(output.kind, output.range.meet(near))
            } else {
                output.range
            }
        };
        if runner.output(worst.output).nan || self.strategy.need(&self.done, &rest, alarms).urgency > 0.0 {
            return true;
        }
        let Some(remains) = runner.engine().narrow_arguments(worst.output, far) else { return true };
        self.done.accept(&rest, alarms);
        remains
    }

    /// Accepts or queues the box of the last pass. `parent` is the split that made it.
    fn file(&mut self, alarms: u64, parent: Option<Pending>) {
        let runner = self.runner;
        let results = |output| runner.output(output);
        let need = self.strategy.need(&self.done, &results, alarms);
        if let Some(parent) = parent {
            self.strategy.judge_split(parent, need.urgency);
        }
        if need.urgency > FOR_BOUNDS && need.worst.is_some_and(|worst| !self.contract(worst, alarms)) {
            return;
        }
        let direction = (need.urgency > 0.0).then(|| self.strategy.direction(&self.done, need.worst, alarms)).flatten();
        let Some((direction, slot)) = direction.and_then(|direction| Some((direction, self.waiting.free_slot()?)))
        else {
            if direction.is_some() {
                self.limit = Some(Limit::Store);
            }
            return self.done.accept(&results, alarms);
        };
        let (ranges, failures) = self.waiting.slot(slot);
        let engine = runner.engine();
        let parts = engine.dimensions.iter().map(|dimension| dimension.part);
        for (stored, range) in ranges.iter_mut().zip(parts.chain(engine.outputs.iter().map(|output| output.range))) {
            *stored = range;
        }
        drop(engine);
        self.strategy.save_failures(failures);
        let depth = parent.map_or(0, |parent| parent.depth.saturating_add(1));
        self.waiting.push(Pending { urgency: need.urgency, slot, direction, depth, alarms });
        self.strategy.try_corner(need.worst);
    }

    /// Accepts, puts back or splits the box that was just popped.
    fn take_up(&mut self, mut pending: Pending) {
        let runner = self.runner;
        let next = self.waiting.top_urgency();
        let (ranges, failures) = self.waiting.slot(pending.slot);
        let (parts, results) = ranges.split_at(runner.engine().dimensions.len());
        let piece = Piece::new(parts, results, pending.alarms);
        pending.urgency = self.strategy.need(&self.done, &|output| results[output], pending.alarms).urgency;
        let spent = self.strategy.spent();
        let sides = piece.halves(runner, pending.direction.into());
        let Some(mut sides) = sides.filter(|_| pending.urgency > 0.0 && spent.is_none()) else {
            let matters = pending.urgency > FOR_BOUNDS || pending.urgency == FOR_ALARMS;
            self.limit = self.limit.or(spent.filter(|_| matters));
            return self.done.accept(&|output| results[output], pending.alarms);
        };
        if !self.strategy.begin_split(pending.urgency, next, failures) {
            return self.waiting.push(pending);
        }
        let better = self.strategy.reconsider(&self.done, &piece, pending);
        if let Some((direction, halves)) = better.and_then(|way| Some((way, piece.halves(runner, way.into())?))) {
            pending.direction = direction;
            sides = halves;
        }
        let failures = self.strategy.failures(pending.direction);
        for side in sides {
            self.strategy.set_failures(pending.direction, failures);
            let alarms = piece.evaluate(runner, pending.direction.into(), side);
            self.file(alarms, Some(pending));
        }
    }
}

/// The proof over all inputs. The results of the first pass are in the engine, and its alarms in `findings`.
#[inline(always)]
pub fn split(sampler: &mut Sampler<'_>, findings: &mut Findings) -> Cover {
    let runner = sampler.runner;
    let outputs = runner.engine().outputs.len();
    let stride = runner.engine().dimensions.len() + outputs;
    let strategy = Strategy::new(sampler);
    let mut splitter =
        Splitter { runner, strategy, done: Cover::new(outputs), waiting: Boxes::new(stride), limit: None };
    splitter.file(findings.raised, None);
    splitter.strategy.explore(findings.raised);
    while let Some(pending) = splitter.waiting.pop() {
        splitter.take_up(pending);
    }
    findings.limit = splitter.limit;
    splitter.done
}
