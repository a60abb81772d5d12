//! The entry from generated code, and single passes of a twin.

use core::cell::RefMut;
use core::fmt;

use super::result::{Findings, Limit};
use super::{split, Analysis, Description};
use crate::engine::{Engine, Mode, Output, Val};
use crate::log::Site;
use crate::numeric::kind::Kind;
use crate::twin::{At, Context, Model, Source, Twin, Value};
use crate::Options;

/// Work charged for a pass, beside its operations: about what choosing and filing a box takes.
const PASS_COST: u64 = 60;

/// Runs a function, and exports `true`, its result, and what it has left behind references.
type Call<'a> = &'a dyn Fn(At<'_>) -> Option<()>;
type Describe<'a> = &'a dyn Fn(&mut Description<'_>) -> fmt::Result;
/// Improves on the first pass.
type Refine = fn(Runner<'_>, &mut Findings);

/// A function with its inputs.
pub struct Subject<'a> {
    site: &'static Site,
    twin: Call<'a>,
    #[cfg(feature = "std")]
    pub(super) original: Original<'a>,
}

/// What it takes to run the untouched function, and to tell the user of that.
#[cfg(feature = "std")]
pub(super) struct Original<'a> {
    pub parameters: &'static [&'static str],
    pub call: Call<'a>,
    pub describe: Describe<'a>,
}

impl<'a> Subject<'a> {
    /// Without `std` the last three are dropped, and stay out of the firmware.
    #[inline(always)]
    #[cfg_attr(not(feature = "std"), allow(unused_variables))]
    pub fn new(
        site: &'static Site,
        twin: Call<'a>,
        parameters: &'static [&'static str],
        call: Call<'a>,
        describe: Describe<'a>,
    ) -> Self {
        Self {
            site,
            twin,
            #[cfg(feature = "std")]
            original: Original { parameters, call, describe },
        }
    }
}

impl At<'_> {
    /// Hands over the result, or a value that the call may have changed.
    #[inline(always)]
    pub fn export<V: Value>(self, value: &V) {
        V::visit(Some(value), &mut |val: Val, kind: Kind| self.export_scalar(val, kind));
    }

    /// The same for a real value, unless it holds a reference.
    pub fn observe<T: Model>(self, real: &T) {
        Twin::<T>::lift(real, self).iter().for_each(|twin: &Twin<T>| self.export(twin));
    }

    #[inline(never)]
    fn export_scalar(self, val: Val, kind: Kind) {
        self.engine().export(val, kind);
    }

    /// Notes that the scalars of the next parameter begin here.
    #[inline(always)]
    pub fn parameter(self) -> Self {
        #[cfg(feature = "std")]
        self.mark_parameter();
        self
    }

    #[cfg(feature = "std")]
    #[inline(never)]
    fn mark_parameter(self) {
        self.engine().parameter += 1;
    }
}

/// A subject, and the engine that it runs on.
#[derive(Clone, Copy)]
pub(super) struct Runner<'a> {
    pub context: &'a Context,
    pub subject: &'a Subject<'a>,
    pub options: Options,
}

impl<'a> Runner<'a> {
    pub fn engine(self) -> RefMut<'a, Engine> {
        self.context.engine()
    }

    /// Runs the twin on the current part of each dimension, once for each sequence of choices.
    /// Returns whether it got through within `work`.
    pub fn pass(self, mode: Mode, work: u64) -> bool {
        self.engine().begin_pass(mode, work);
        loop {
            self.engine().restart();
            (self.subject.twin)(self.context.at(self.subject.site));
            let mut engine: RefMut<'_, Engine> = self.engine();
            engine.work += PASS_COST + 12 * engine.dimensions.len() as u64;
            engine.check_work(self.subject.site);
            if !engine.next_choice(0) {
                return !engine.has_given_up();
            }
        }
    }

    /// The work after which a pass that proves gives up.
    pub fn proof_work(self) -> u64 {
        self.options.work.saturating_mul(4).max(100_000_000)
    }

    fn first_pass(self) -> bool {
        #[cfg(feature = "std")]
        {
            self.engine().log.trace.enabled = self.options.trace;
        }
        self.pass(Mode::Discover, self.proof_work())
    }

    /// All that follows the first pass, which may not have been `complete`.
    #[inline(never)]
    fn findings(self, complete: bool, refine: Refine) -> Findings {
        let mut findings: Findings = Findings::new(self.subject.site, self.options);
        if complete {
            findings.raised = self.engine().log.raised;
            #[cfg(feature = "std")]
            super::explain::after_first_pass(self, &mut findings);
            if self.options.splits > 0 || cfg!(feature = "std") && (findings.raised != 0 || self.options.trace) {
                refine(self, &mut findings);
            }
        } else {
            findings.obstacle = self.engine().log.obstacle;
        }
        let engine: &mut Engine = &mut self.engine();
        if engine.log.work_ran_out {
            findings.limit = Some(Limit::Work);
        }
        findings.take(&mut engine.log);
        findings.returns = findings.obstacle.is_some()
            || engine.outputs.first().is_some_and(|output: &Output| !output.range.is_empty());
        findings
    }

    /// Not inlined, so that the findings take no stack while the first pass runs.
    #[inline(never)]
    fn conclude<R: Value, S: Value>(self, complete: bool, refine: Refine) -> Analysis<R::Ranges, S::Ranges> {
        let findings: Findings = self.findings(complete, refine);
        let engine: RefMut<'_, Engine> = self.engine();
        let mut source: Source<'_> = Source { outputs: engine.outputs.iter(), unknown: findings.obstacle.is_some() };
        source.next(Kind::Bool);
        Analysis { range: R::ranges(&mut source), after: S::ranges(&mut source), findings }
    }
}

/// Runs `analyse` on an engine that is fresh, or as good as.
#[inline(always)]
fn with_context<R>(options: Options, analyse: impl FnOnce(&Context) -> R) -> R {
    #[cfg(feature = "std")]
    {
        use std::boxed::Box;
        std::thread_local!(static SPARE: core::cell::Cell<Option<Box<Context>>> = const { core::cell::Cell::new(None) });
        let spare: Option<Box<Context>> = SPARE.try_with(core::cell::Cell::take).ok().flatten();
        let context: Box<Context> = spare.unwrap_or_else(|| Box::new(Context::new(options)));
        context.engine().reset(options);
        let result: R = analyse(&context);
        // Keeping the memory of a small analysis saves the next one its allocations.
        if context.engine().is_small() {
            let _: Result<(), std::thread::AccessError> =
                SPARE.try_with(|spare: &core::cell::Cell<Option<Box<Context>>>| spare.set(Some(context)));
        }
        result
    }
    #[cfg(not(feature = "std"))]
    analyse(&Context::new(options))
}

#[inline(never)]
fn run<R: Value, S: Value>(options: &Options, subject: &Subject<'_>, refine: Refine) -> Analysis<R::Ranges, S::Ranges> {
    with_context(*options, |context: &Context| {
        let runner: Runner<'_> = Runner { context, subject, options: *options };
        runner.conclude::<R, S>(runner.first_pass(), refine)
    })
}

/// Analyses a subject whose twin exports `true`, an `R` and an `S`.
#[inline(always)]
pub fn analyze<R: Value, S: Value>(options: &Options, subject: &Subject<'_>) -> Analysis<R::Ranges, S::Ranges> {
    // Chosen here, where the options may be constant, so that firmware which never splits links no splitter.
    let may_split: bool = options.splits > 0 || cfg!(feature = "std");
    run::<R, S>(options, subject, if may_split { split::refine } else { |_: Runner<'_>, _: &mut Findings| () })
}
