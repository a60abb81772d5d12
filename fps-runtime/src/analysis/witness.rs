//! Looks for inputs that really fail, and confirms them on the untouched function.
//!
//! Candidates run on the twin first, as a simulation with a budget. Only one that ends there is
//! given to the untouched function, so the search never hangs.

use core::cell::{Cell, RefMut};
use std::boxed::Box;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::string::String;
use std::sync::Once;
use std::vec::Vec;
use std::{format, thread};

use super::split::Search;
use super::Description;
use crate::engine::{Dimension, Engine, Mode, Output, Signal};
use crate::log::trace::Trace;
use crate::log::{alarm_bit, Obstacle, Raised};
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::random::{self, Random};
use crate::simulation::with_script;
use crate::AlarmKind;

/// A run of the untouched function.
#[derive(Clone, Debug)]
pub struct Witness {
    /// The call, as Rust.
    pub call: String,
    /// The first scalar of its result; empty if it panicked.
    pub result: Range,
}

/// A simulation that can be run again.
#[derive(Clone, Debug)]
struct Run {
    parts: Vec<Range>,
    signal: Signal,
}

/// The simulations worth confirming: one for each alarm, and for the least, the greatest and a NaN result.
#[derive(Default)]
pub(super) struct Witnesses {
    alarms: Vec<Option<(Run, usize)>>,
    extremes: [Option<Run>; 3],
}

impl Witnesses {
    /// Keeps the simulation that has just ended if it shows something new, or shows it in fewer draws.
    pub fn consider(&mut self, engine: &Engine, signal: Signal, reached: &[Range]) {
        let run = || -> Run {
            Run { parts: engine.dimensions.iter().map(|dimension: &Dimension| dimension.part).collect(), signal }
        };
        let length: usize = engine.log.draws.len();
        self.alarms.resize(engine.log.alarms.len().min(63), None);
        for (_, known) in self
            .alarms
            .iter_mut()
            .enumerate()
            .filter(|(index, _): &(usize, _)| engine.log.raised & alarm_bit(*index) != 0)
        {
            if known.as_ref().is_none_or(|(_, shortest): &(Run, usize)| length < *shortest) {
                *known = Some((run(), length));
            }
        }
        if let (Some(&Output { range, .. }), Some(before)) = (engine.outputs.get(1), reached.get(1)) {
            for (extreme, new) in
                self.extremes.iter_mut().zip([range.lo < before.lo, range.hi > before.hi, range.nan && !before.nan])
            {
                if new {
                    *extreme = Some(run());
                }
            }
        }
    }

    fn found(&self) -> u64 {
        self.alarms
            .iter()
            .enumerate()
            .fold(0, |all: u64, (index, run): (usize, &Option<(Run, usize)>)| all | u64::from(run.is_some()) << index)
    }
}

std::thread_local!(static QUIET: Cell<bool> = const { Cell::new(false) });

/// Runs `call`, and says whether it panicked, without printing the message.
fn panics(call: impl FnOnce()) -> bool {
    static HOOK: Once = Once::new();
    if !thread::panicking() {
        HOOK.call_once(|| {
            let earlier: Box<dyn Fn(&PanicHookInfo<'_>) + Send + Sync> = panic::take_hook();
            panic::set_hook(Box::new(move |info: &PanicHookInfo<'_>| {
                if !QUIET.get() {
                    earlier(info);
                }
            }));
        });
    }
    let before: bool = QUIET.replace(true);
    let panicked: bool = panic::catch_unwind(AssertUnwindSafe(call)).is_err();
    QUIET.set(before);
    panicked
}

/// A value of a dimension at which floats misbehave: zero, a neighbour of a round number or of a
/// number that the code compares with, or something tiny.
fn awkward(random: &mut Random, dimension: &Dimension, thresholds: &[f64]) -> Range {
    let Dimension { kind, whole, .. }: Dimension = *dimension;
    let (format, sign): (Format, f64) =
        (Format::new(kind, Hardware::Ieee), if random.next().is_multiple_of(2) { 1.0 } else { -1.0 });
    let target: f64 = match random.next() % 8 {
        _ if !whole.has_numbers() || whole.nan && random.next().is_multiple_of(8) => return Range::NAN,
        0 => 0.0 * sign,
        1 => sign * libm::scalbn(1.0 + random.unit(), -((random.next() % 160) as i32)),
        2 => sign * libm::scalbn(1.0, (random.next() % 32) as i32 - 4),
        3 => 0.5 * libm::round(2.0 * random::part_way(kind, whole, random.unit()).lo),
        4 | 5 if !thresholds.is_empty() => thresholds[random.next() as usize % thresholds.len()],
        _ => return random.member(kind, whole),
    };
    let step = |x: f64, up: bool| -> f64 {
        match (kind.is_float(), up) {
            (true, true) => format.next_up(format.round(x)),
            (true, false) => format.next_down(format.round(x)),
            (false, _) => x + 2.0 * f64::from(up) - 1.0,
        }
    };
    random::nearest(kind, whole, [target, target, step(target, true), step(target, false)][random.next() as usize % 4])
}

impl Search<'_> {
    /// Tries awkward inputs, equal inputs and signals, until every alarm has been seen to happen.
    pub(super) fn hunt(&mut self) {
        let (wanted, budget): (u64, u64) = (self.findings.raised, self.runner.options.work / 16);
        let thresholds: Vec<f64> = self.runner.engine().log.compared.clone();
        let start: u64 = self.runner.engine().work;
        let free: bool = self.runner.engine().log.draws_freely;
        for round in 0..if wanted == 0 { 8 } else { 2048 } {
            let done: bool = wanted != 0 && wanted & !self.witnesses.found() == 0 && round >= 8;
            if done || self.runner.engine().work - start > budget || free && wanted == 0 {
                return;
            }
            let mut shared: Option<f64> = None;
            let mut pick = |random: &mut Random, _: usize, dimension: &Dimension| -> Range {
                let value: Range = match (round % 4, shared) {
                    (0, _) if round == 0 => random::nearest(dimension.kind, dimension.whole, 0.0),
                    (1, Some(shared)) => random::nearest(dimension.kind, dimension.whole, shared),
                    (1, None) => random::part_way(dimension.kind, dimension.whole, random.unit()),
                    _ => awkward(random, dimension, &thresholds),
                };
                shared = Some(value.lo);
                if dimension.whole.has_numbers() {
                    value
                } else {
                    dimension.whole
                }
            };
            if !free {
                self.try_point(&mut pick);
                continue;
            }
            for (index, dimension) in self.runner.engine().dimensions.iter_mut().enumerate() {
                dimension.part = pick(&mut self.random, index, dimension);
            }
            let signal: Signal = Signal::numbered(round, Random::new(self.random.next()));
            if self.simulate(signal, 4_000_000) {
                self.certain |= self.runner.engine().log.raised;
            }
        }
    }

    /// Records a few simulations beside the trace, for plots.
    pub(super) fn trace_runs(&mut self) {
        for number in (0..6).take_while(|_: &u32| self.runner.options.trace) {
            for dimension in self.runner.engine().dimensions.iter_mut() {
                dimension.part = self.random.member(dimension.kind, dimension.whole);
            }
            self.runner.engine().log.trace.enabled = true;
            self.runner.pass(
                Mode::Simulate(Signal { patience: 300, ..Signal::numbered(number, Random::new(self.random.next())) }),
                4_000_000,
            );
            let run: Trace = core::mem::take(&mut self.runner.engine().log.trace);
            self.findings
                .trace
                .iter_mut()
                .zip([run])
                .for_each(|(trace, run): (&mut Box<Trace>, Trace)| trace.runs.push(run));
        }
    }

    /// Runs a simulation again, and then the untouched function on the same values. Returns the
    /// witness, whether it panicked, and whether it agreed with the simulation.
    fn replay(&mut self, run: &Run, proven: &[Range]) -> Option<(Witness, bool, bool)> {
        for (dimension, &part) in self.runner.engine().dimensions.iter_mut().zip(&run.parts) {
            dimension.part = part;
        }
        self.runner.pass(Mode::Simulate(run.signal), u64::MAX).then_some(())?;
        let mut engine: RefMut<'_, Engine> = self.runner.engine();
        let simulated: Vec<Range> = engine.outputs.iter().map(|output: &Output| output.range).collect();
        let (mut draws, arguments): (Vec<(Kind, Range)>, usize) =
            (core::mem::take(&mut engine.log.draws), engine.arguments_read());
        let script: Vec<(Kind, Range)> = draws.split_off(arguments.min(draws.len()));
        engine.begin_pass(Mode::Simulate(run.signal), u64::MAX);
        engine.restart();
        drop(engine);

        let mut ran: Option<()> = None;
        let native = || ran = (self.runner.subject.original.call)(self.runner.context.at(self.findings.site));
        let panicked: bool = panics(|| with_script(script.iter().map(|(_, value): &(Kind, Range)| *value), native));
        (panicked || ran.is_some()).then_some(())?;
        let actual: Vec<Range> = self.runner.engine().outputs.iter().map(|output: &Output| output.range).collect();
        let unannounced: bool =
            panicked && !self.runner.engine().log.alarms.iter().any(|alarm: &Raised| alarm.what == AlarmKind::Panic);
        if unannounced && !self.runner.engine().log.assumes
            || actual.iter().zip(proven).any(|(&actual, proven): (&Range, &Range)| !proven.encloses(actual))
        {
            self.findings.obstacle = Some((Obstacle::Disagreement, None));
        }
        // Library functions may differ from the simulation's in their last places.
        let close = |(a, b): (&Range, &Range)| -> bool {
            a == b || (a.lo - b.lo).abs() <= 1e-3 * a.lo.abs() && a.lo.is_finite()
        };
        let agrees: bool = actual.iter().zip(&simulated).all(close);

        let mut call: String = String::new();
        (self.runner.subject.original.describe)(&mut Description { out: &mut call, values: draws.iter() }).ok()?;
        call.push(')');
        if !script.is_empty() {
            let values: Vec<String> =
                script.iter().map(|&(kind, value): &(Kind, Range)| replayed(kind, value)).collect();
            call = format!("fps_runtime::replay(&[{}], || {call})", values.join(", "));
        }
        Some((Witness { call, result: actual.get(1).copied().unwrap_or(Range::EMPTY) }, panicked, agrees))
    }

    /// Confirms what the simulations found, and holds the `proven` ranges against the real runs.
    pub(super) fn confirm(&mut self, proven: &[Range]) {
        let runnable: bool = !self.runner.engine().log.trusts
            && !self.runner.engine().log.unlike_host
            && self.runner.options.hardware == Hardware::Ieee
            && cfg!(panic = "unwind");
        let Witnesses { alarms, extremes }: Witnesses = core::mem::take(&mut self.witnesses);
        if !runnable {
            return;
        }
        for (index, run) in alarms.iter().enumerate() {
            let expects_panic: bool = self.runner.engine().log.alarms[index].what == AlarmKind::Panic;
            let outcome: Option<(Witness, bool, bool)> =
                run.as_ref().and_then(|(run, _): &(Run, usize)| self.replay(run, proven));
            // An overflow that panics in a debug build lets a release build go on, as the simulation did.
            let confirms =
                |&(_, panicked, agrees): &(Witness, bool, bool)| -> bool { agrees || panicked && expects_panic };
            self.findings
                .confirmed
                .push(outcome.filter(confirms).map(|(witness, _, _): (Witness, bool, bool)| witness));
        }
        for run in extremes.iter().flatten() {
            let witness: Option<Witness> =
                self.replay(run, proven).map(|(witness, _, _): (Witness, bool, bool)| witness);
            self.findings.extremes.extend(witness);
        }
    }
}

/// A drawn value, as an `f64` that gives the same bits again.
fn replayed(kind: Kind, value: Range) -> String {
    match value.lo {
        f64::INFINITY => "f64::INFINITY".into(),
        f64::NEG_INFINITY => "f64::NEG_INFINITY".into(),
        x if kind == Kind::F32
            && format!("{:?}", x as f32).parse::<f64>().is_ok_and(|read: f64| read as f32 == x as f32) =>
        {
            format!("{:?}", x as f32)
        }
        x => format!("{x:?}"),
    }
}
