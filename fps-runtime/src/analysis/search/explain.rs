//! Finds out where a range comes from.

use core::ops::RangeInclusive;
use std::vec::Vec;

use super::sample::LONGEST_SIMULATION;
use crate::analysis::findings::{Findings, Sway};
use crate::analysis::runner::Runner;
use crate::analysis::subject::FIRST_SCALAR;
use crate::engine::{Mode, Signal};
use crate::numeric::bounds::Bounds;
use crate::random::{part_way, Random};

/// For so many inputs, each is moved through these fractions of its range, from so many base points.
const WEIGHED_INPUTS: RangeInclusive<usize> = 2..=16;
const POSITIONS: [f64; 3] = [0.0, 0.55, 1.0];
const BASE_POINTS: u32 = 3;
const WEIGHING_WORK: u64 = 20_000;

/// How many simulations a plot shows, and for how many iterations.
const TRACED_RUNS: u32 = 6;
const TRACED_ITERATIONS: u32 = 300;

/// Keeps the slopes and the trace of the pass over the whole inputs.
pub fn after_first_pass(runner: Runner<'_>, findings: &mut Findings) {
    let mut engine = runner.engine();
    if runner.options.trace {
        findings.trace = Some(core::mem::take(&mut engine.log.trace).into());
    }
    // A bare pass is for speed; with many inputs the slopes cost more than it does.
    if engine.outputs.len() <= FIRST_SCALAR || runner.options.splits == 0 && !runner.options.trace {
        return;
    }
    for (index, dimension) in engine.dimensions.iter().enumerate().filter(|(_, dimension)| dimension.parameter > 0) {
        let parameter = dimension.parameter;
        let earlier = engine.dimensions[..index].iter().filter(|other| other.parameter == parameter).count();
        let has_later = engine.dimensions.get(index + 1).is_some_and(|next| next.parameter == parameter);
        let (width, slope) = engine.influence(FIRST_SCALAR, index);
        if dimension.whole.as_point().is_none() {
            findings.sways.push(Sway {
                dimension: index,
                parameter: runner.subject.original.parameters[usize::from(parameter) - 1],
                position: (earlier > 0 || has_later).then_some(earlier),
                width,
                slope,
            });
        }
    }
}

/// Where a branch or a step hides the slopes, weighs each input by how far it moves simulated results.
pub fn weigh_by_simulation(runner: Runner<'_>, sways: &mut [Sway]) {
    if !WEIGHED_INPUTS.contains(&sways.len()) || sways.iter().all(|sway| sway.slope.is_some()) {
        return;
    }
    let result = |base: u32, moved, position| {
        let mut random = Random::new(base.into());
        for (index, dimension) in runner.engine().dimensions.iter_mut().enumerate() {
            let own = random.unit();
            dimension.part = part_way(dimension.kind, dimension.whole, if index == moved { position } else { own });
        }
        runner.pass(Mode::Simulate(Signal::numbered(base, random)), WEIGHING_WORK).then_some(())?;
        Some(runner.output(FIRST_SCALAR)).filter(|range| range.is_tame()).map(|range| range.lo)
    };
    let spread = |base, moved| {
        let results = POSITIONS.into_iter().filter_map(|position| result(base, moved, position));
        results.map(Bounds::point).reduce(Bounds::hull).map_or(0.0, Bounds::width)
    };
    let widths: Vec<f64> =
        sways.iter().map(|sway| (0..BASE_POINTS).map(|base| spread(base, sway.dimension)).sum()).collect();
    if widths.iter().any(|&width| width > 0.0) {
        sways.iter_mut().zip(widths).for_each(|(sway, width)| sway.width = width);
    }
}

/// Records a few simulations beside the trace, for plots.
pub fn trace_runs(runner: Runner<'_>, random: &mut Random, findings: &mut Findings) {
    let Some(trace) = &mut findings.trace else { return };
    for number in 0..TRACED_RUNS {
        for dimension in runner.engine().dimensions.iter_mut() {
            dimension.part = random.member(dimension.kind, dimension.whole);
        }
        runner.engine().log.trace.enabled = true;
        let signal = Signal { patience: TRACED_ITERATIONS, ..Signal::numbered(number, Random::new(random.next())) };
        runner.pass(Mode::Simulate(signal), LONGEST_SIMULATION);
        trace.runs.push(core::mem::take(&mut runner.engine().log.trace));
    }
}
