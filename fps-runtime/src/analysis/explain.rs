//! What the first pass says about where a range comes from.

use core::cell::RefMut;
use std::format;
use std::string::String;
use std::vec::Vec;

use super::run::Runner;
use super::{Analysis, Findings};
use crate::engine::{Dimension, Engine, Mode, Output, Signal};
use crate::log::trace::Record;
use crate::numeric::bounds::Bounds;
use crate::numeric::range::Range;
use crate::random::{part_way, Random};
use crate::Interval;

/// How one input bears on the result, or on its first scalar.
#[derive(Clone, Debug)]
pub struct Influence {
    name: String,
    slope: Option<Bounds>,
    share: f64,
}

impl Influence {
    /// The parameter's name, and for a compound one the number of the scalar, as in `taps[2]`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The slope of the result on this input: zero if it has no influence, and `None` if the
    /// influence passes through a branch or a step.
    pub fn slope(&self) -> Option<Interval<f64>> {
        self.slope.map(|slope: Bounds| Interval::of(Range::between(slope.lo, slope.hi)))
    }

    /// An estimate of the part of the result's range that it causes, from 0 to 1.
    pub fn share(&self) -> f64 {
        self.share
    }
}

/// One scalar of a variable or field, at one assignment.
#[derive(Clone, Copy, Debug)]
pub struct Variable<'a>(&'a Record);

impl<'a> Variable<'a> {
    /// The place that is assigned, as in `self.history[2]`.
    pub fn name(&self) -> &'a str {
        &self.0.name
    }

    /// The file of the assignment.
    pub fn file(&self) -> &'static str {
        self.0.site.file
    }

    /// Its line, from 1.
    pub fn line(&self) -> u32 {
        self.0.site.line
    }

    /// Every value that it is given there; a `bool` is 0 or 1.
    pub fn range(&self) -> Interval<f64> {
        Interval::of(Range { trim: [0, 0], ..self.0.range })
    }
}

/// The raw figures of an [`Influence`].
#[derive(Clone, Copy, Debug)]
pub struct Sway {
    dimension: usize,
    parameter: &'static str,
    /// The scalar's number, if the parameter has several.
    position: Option<usize>,
    width: f64,
    slope: Option<Bounds>,
}

/// Keeps the slopes and the trace of the pass over the whole inputs.
pub(super) fn after_first_pass(runner: Runner<'_>, findings: &mut Findings) {
    let mut engine: RefMut<'_, Engine> = runner.engine();
    if runner.options.trace {
        findings.trace = Some(core::mem::take(&mut engine.log.trace).into());
    }
    // A bare pass is for speed; with many inputs the slopes cost more than it does.
    if engine.outputs.len() < 2 || runner.options.splits == 0 && !runner.options.trace {
        return;
    }
    for (index, dimension) in
        engine.dimensions.iter().enumerate().filter(|(_, dimension): &(usize, &Dimension)| dimension.parameter > 0)
    {
        let sibling = |other: &&Dimension| -> bool { other.parameter == dimension.parameter };
        let earlier: usize = engine.dimensions[..index].iter().filter(sibling).count();
        let position: Option<usize> =
            (earlier > 0 || engine.dimensions.get(index + 1).as_ref().is_some_and(sibling)).then_some(earlier);
        let (width, slope): (f64, Option<Bounds>) = engine.influence(1, index);
        if dimension.whole.as_point().is_none() {
            findings.sways.push(Sway {
                dimension: index,
                parameter: runner.subject.original.parameters[usize::from(dimension.parameter) - 1],
                position,
                width,
                slope,
            });
        }
    }
}

/// Where a branch or a step hides the slopes, weighs each input by how far it moves simulated results.
pub(super) fn weigh_by_simulation(runner: Runner<'_>, sways: &mut [Sway]) {
    if !(2..=16).contains(&sways.len()) || sways.iter().all(|sway: &Sway| sway.slope.is_some()) {
        return;
    }
    let result = |base: u32, moved: usize, position: f64| -> Option<f64> {
        let mut random: Random = Random::new(base.into());
        for (index, dimension) in runner.engine().dimensions.iter_mut().enumerate() {
            let own: f64 = (random.next() >> 11) as f64 / (1u64 << 53) as f64;
            dimension.part = part_way(dimension.kind, dimension.whole, if index == moved { position } else { own });
        }
        runner.pass(Mode::Simulate(Signal::numbered(base, random)), 20_000).then_some(())?;
        runner
            .engine()
            .outputs
            .get(1)
            .filter(|output: &&Output| output.range.is_tame())
            .map(|output: &Output| output.range.lo)
    };
    let spread = |base: u32, moved: usize| -> f64 {
        let results = [0.0, 0.55, 1.0].into_iter().filter_map(|position: f64| result(base, moved, position));
        results.map(Bounds::point).reduce(Bounds::hull).map_or(0.0, Bounds::width)
    };
    let widths: Vec<f64> =
        sways.iter().map(|sway: &Sway| (0..3).map(|base: u32| spread(base, sway.dimension)).sum()).collect();
    if widths.iter().any(|&width: &f64| width > 0.0) {
        sways.iter_mut().zip(widths).for_each(|(sway, width): (&mut Sway, f64)| sway.width = width);
    }
}

impl Findings {
    pub(crate) fn influences(&self) -> Vec<Influence> {
        let total: f64 = self.sways.iter().map(|sway: &Sway| sway.width).sum();
        let influence = |sway: &Sway| -> Influence {
            let name: String = sway
                .position
                .map_or(sway.parameter.into(), |position: usize| format!("{}[{position}]", sway.parameter));
            Influence { name, slope: sway.slope, share: if total > 0.0 { sway.width / total } else { 0.0 } }
        };
        let mut influences: Vec<Influence> = self.sways.iter().map(influence).collect();
        influences.sort_by(|a: &Influence, b: &Influence| b.share.total_cmp(&a.share));
        influences
    }
}

impl<R, S> Analysis<R, S> {
    /// Each input that is a range, with its slope on the result, the most influential first.
    /// With `splits(0)`, these are kept only under [`trace`](crate::Options::trace).
    pub fn influences(&self) -> Vec<Influence> {
        self.findings.influences()
    }

    /// The range of each variable and field at each assignment, in one pass over the inputs.
    /// There are none without [`Options::trace`](crate::Options::trace).
    pub fn variables(&self) -> impl Iterator<Item = Variable<'_>> {
        self.findings.trace.iter().flat_map(|trace: &std::boxed::Box<_>| &trace.records).map(Variable)
    }

    /// The source of the functions that ran, with those ranges beside it, and with the branches
    /// marked that no input reaches.
    pub fn listing(&self) -> String {
        crate::report::listing::text(&self.findings)
    }
}
