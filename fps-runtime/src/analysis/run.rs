//! The entry from generated code: the first pass, the splitting, the search and the audit, in turn.

use super::findings::{Findings, Limit};
use super::result::Analysis;
use super::runner::Runner;
use super::search::Sampler;
use super::split::split;
use super::subject::{Subject, RETURNED};
#[cfg(feature = "std")]
use super::{audit, search::explain};
use crate::engine::Mode;
use crate::numeric::kind::Kind;
use crate::twin::{Context, Source, Value};
use crate::Options;

/// Improves on the first pass.
type Refine = fn(Runner<'_>, &mut Findings);

/// The pass over the whole of the inputs. Returns whether it got through.
fn first_pass(runner: Runner<'_>) -> bool {
    #[cfg(feature = "std")]
    {
        runner.engine().log.trace.enabled = runner.options.trace;
        audit::follow_first_pass(runner);
    }
    runner.pass(Mode::Discover, runner.proof_work())
}

/// Improves on the first pass, whose results are in the engine, and leaves the final ones there.
#[inline(never)]
fn refine(runner: Runner<'_>, findings: &mut Findings) {
    #[cfg(feature = "std")]
    let course = audit::first_course(runner);
    let mut sampler = Sampler::new(runner);
    let cover = split(&mut sampler, findings);
    sampler.finish();
    findings.raised = cover.alarms();
    findings.tightness = sampler.tightness(cover.ranges());
    #[cfg(feature = "std")]
    {
        explain::weigh_by_simulation(runner, &mut findings.sways);
        explain::trace_runs(runner, &mut sampler.random, findings);
        audit::audit(sampler, course, &cover, findings);
    }
    let mut engine = runner.engine();
    engine.outputs.truncate(cover.ranges().len());
    for (output, &range) in engine.outputs.iter_mut().zip(cover.ranges()) {
        output.range = range;
    }
}

/// All that follows the first pass, which may not have been `complete`.
#[inline(never)]
fn findings(runner: Runner<'_>, complete: bool, refine: Refine) -> Findings {
    let options = &runner.options;
    let mut findings = Findings::new(runner.subject.site, *options);
    if complete {
        findings.raised = runner.engine().log.raised;
        #[cfg(feature = "std")]
        explain::after_first_pass(runner, &mut findings);
        if options.splits > 0 || cfg!(feature = "std") && (findings.raised != 0 || options.trace) {
            refine(runner, &mut findings);
        }
    } else {
        findings.obstacle = runner.engine().log.obstacle;
    }
    let engine = &mut *runner.engine();
    if engine.log.work_ran_out {
        findings.limit = Some(Limit::Work);
    }
    findings.take(&mut engine.log);
    findings.returns =
        findings.obstacle.is_some() || engine.outputs.get(RETURNED).is_some_and(|output| !output.range.is_empty());
    findings
}

/// Not inlined, so that the findings take no stack while the first pass runs.
#[inline(never)]
fn conclude<R: Value, S: Value>(runner: Runner<'_>, complete: bool, refine: Refine) -> Analysis<R::Ranges, S::Ranges> {
    let findings = findings(runner, complete, refine);
    let engine = runner.engine();
    let mut source = Source { outputs: engine.outputs.iter(), unknown: findings.obstacle.is_some() };
    source.next(Kind::Bool);
    Analysis { range: R::ranges(&mut source), after: S::ranges(&mut source), findings }
}

/// Runs `analyse` on an engine that is fresh, or as good as.
#[inline(always)]
fn with_context<R>(options: Options, analyse: impl FnOnce(&Context) -> R) -> R {
    #[cfg(feature = "std")]
    {
        use core::cell::Cell;
        use std::boxed::Box;
        std::thread_local!(static SPARE: Cell<Option<Box<Context>>> = const { Cell::new(None) });
        let spare = SPARE.try_with(Cell::take).ok().flatten();
        let mut context = spare.unwrap_or_else(|| Box::new(Context::new(options)));
        context.engine().reset(options);
        context.follower = Default::default();
        let result = analyse(&context);
        // Keeping the memory of a small analysis saves the next one its allocations.
        if context.engine().is_small() {
            let _ = SPARE.try_with(|spare| spare.set(Some(context)));
        }
        result
    }
    #[cfg(not(feature = "std"))]
    analyse(&Context::new(options))
}

#[inline(never)]
fn run<R: Value, S: Value>(options: &Options, subject: &Subject<'_>, refine: Refine) -> Analysis<R::Ranges, S::Ranges> {
    with_context(*options, |context| {
        let runner = Runner { context, subject, options: *options };
        conclude::<R, S>(runner, first_pass(runner), refine)
    })
}

/// Analyses a subject whose twin exports that it has returned, an `R` and an `S`.
#[inline(always)]
pub fn analyze<R: Value, S: Value>(options: &Options, subject: &Subject<'_>) -> Analysis<R::Ranges, S::Ranges> {
    // Chosen here, where the options may be constant, so that firmware which never splits links no splitter.
    let may_split = options.splits > 0 || cfg!(feature = "std");
    run::<R, S>(options, subject, if may_split { refine } else { |_, _| () })
}
