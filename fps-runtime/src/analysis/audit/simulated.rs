//! A run of the twin on one input, with all that it takes to repeat it on the untouched function.

use std::format;
use std::string::String;
use std::vec::Vec;

use crate::analysis::input::Description;
use crate::analysis::runner::Runner;
use crate::analysis::search::Run;
use crate::analysis::subject::RETURNED;
use crate::engine::{Dimension, Mode};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::twin::course::{Attention, Course, Way};

/// A simulation that has ended.
pub struct Simulated {
    /// All empty unless it has returned.
    pub outputs: Vec<Range>,
    pub alarms: u64,
    pub course: Course,
    /// It has never had to choose among several results, so a real run is bound to match it bit for bit.
    pub is_exact: bool,
    /// For each dimension, a range that holds its value in the real run.
    pub pinned: Vec<Range>,
    /// The scalars of the arguments, and then the values of `any` and `maybe`.
    values: Vec<(Kind, Range)>,
    arguments: usize,
}

impl Simulated {
    /// Simulates a run, unless it takes more than `work`.
    pub fn of(runner: Runner<'_>, run: &Run, work: u64) -> Option<Self> {
        let limit = runner.work().saturating_add(work);
        Self::simulate(runner, run, work).or_else(|| Self::enclose(runner, run, limit.checked_sub(runner.work())?))
    }

    fn simulate(runner: Runner<'_>, run: &Run, work: u64) -> Option<Self> {
        let steering = &runner.context.follower.steering;
        runner.set_parts(&run.parts);
        runner.engine().log.first_guess = None;
        steering.replace(run.steering.clone());
        let course = runner.followed_pass(Attention::Branches, Mode::Simulate(run.signal), work);
        steering.replace(None);
        let course = course?;

        let outputs = runner.outputs();
        let mut engine = runner.engine();
        let values = engine.log.draws.clone();
        let arguments = engine.arguments_read().min(values.len());
        // After a guess the real run may take another path, and use the script's values for other draws.
        let draws_align = engine.log.first_guess.is_none_or(|drawn| drawn == values.len());
        let pin = |index| match engine.input_range(index) {
            _ if index < arguments => values[index].1,
            drawn if draws_align && !drawn.is_empty() => drawn,
            _ => engine.dimensions[index].whole,
        };
        let pinned = (0..run.parts.len()).map(pin).collect();
        let is_exact = engine.log.first_guess.is_none();
        Some(Self { outputs, alarms: engine.log.raised, course, is_exact, pinned, values, arguments })
    }

    /// A simulation cannot hold every integer, such as a 128-bit product. Where nothing is drawn, a pass
    /// over the one input stands in for it. That cannot tell which branches are taken.
    fn enclose(runner: Runner<'_>, run: &Run, work: u64) -> Option<Self> {
        let engine = runner.engine();
        let argument = |(dimension, &part): (&Dimension, &Range)| {
            let is_single = part.as_point().is_some() || part.as_integer().is_some();
            (dimension.parameter > 0 && is_single && !engine.log.draws_freely).then_some((dimension.kind, part))
        };
        let values: Vec<_> = engine.dimensions.iter().zip(&run.parts).map(argument).collect::<Option<_>>()?;
        drop(engine);
        let mut course =
            runner.followed_pass(Attention::Branches, Mode::Prove, work).filter(|course| !course.has_widened())?;
        course.branches.retain(|branch| branch.way == Way::Return);
        let alarms = runner.engine().log.raised;
        let pinned = run.parts.clone();
        Some(Self {
            outputs: runner.outputs(),
            alarms,
            course,
            is_exact: false,
            pinned,
            arguments: values.len(),
            values,
        })
    }

    pub fn has_returned(&self) -> bool {
        self.outputs.get(RETURNED).is_some_and(|returned| !returned.is_empty())
    }

    /// The values that `any` and `maybe` have given.
    pub fn script(&self) -> &[(Kind, Range)] {
        &self.values[self.arguments..]
    }

    /// The call, as Rust.
    pub fn call(&self, runner: Runner<'_>) -> Option<String> {
        let mut call = String::new();
        let values = self.values[..self.arguments].iter();
        (runner.subject.original.describe)(&mut Description { out: &mut call, values }).ok()?;
        call.push(')');
        if self.script().is_empty() {
            return Some(call);
        }
        let script: Vec<_> = self.script().iter().map(|&(kind, value)| replayed(kind, value)).collect();
        Some(format!("fps_runtime::replay(&[{}], || {call})", script.join(", ")))
    }
}

/// A drawn value, as an `f64` that gives the same bits again.
fn replayed(kind: Kind, value: Range) -> String {
    let reads_back = |x| format!("{x:?}").parse::<f64>().is_ok_and(|read| read as f32 == x);
    match value.lo {
        f64::INFINITY => "f64::INFINITY".into(),
        f64::NEG_INFINITY => "f64::NEG_INFINITY".into(),
        x if kind == Kind::F32 && reads_back(x as f32) => format!("{:?}", x as f32),
        x => format!("{x:?}"),
    }
}
