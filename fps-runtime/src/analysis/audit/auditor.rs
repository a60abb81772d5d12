//! Runs one input at a time on the twin and on the untouched function, and keeps the tally.

use std::boxed::Box;
use std::collections::BTreeSet;
use std::vec::Vec;

use super::judge::{self, Allowed};
use super::real::Real;
use super::simulated::Simulated;
use crate::analysis::cover::Cover;
use crate::analysis::findings::audit::{Audit, Deed, Disagreement, Omission, Source};
use crate::analysis::runner::Runner;
use crate::analysis::search::{Run, Sampler};
use crate::engine::Mode;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::random::Random;
use crate::twin::course::{Attention, Branch, Course, Way};

/// Work charged for a real run, for each of its scalars, and for unwinding it.
const RUN_COST: u64 = 150;
const SCALAR_COST: u64 = 12;
const UNWINDING_COST: u64 = 1_000;

/// A result within so many epsilons of a simulation that called library functions agrees with it.
const LIBRARY_EPSILONS: f64 = 16.0;
/// Passes that decide about any other may take this part of the proof's work, and this much more.
const ARBITRATION_SHARE: u64 = 8;
const ARBITRATION_MARGIN: u64 = 100_000;

/// One input, run both ways.
pub struct Trial {
    pub simulated: Simulated,
    pub real: Real,
}

pub struct Auditor<'a> {
    pub runner: Runner<'a>,
    proof: Allowed<'a>,
    /// The course of the first pass.
    first: Course,
    /// Beside each of its branches.
    reached: Vec<bool>,
    /// The work after which a pass over a single input is given up.
    point_work: u64,
    arbitration_work: u64,
    /// Digests of the runs that have been tried, and of those that have agreed.
    tried: BTreeSet<u64>,
    agreed: BTreeSet<u64>,
    is_callable: bool,
    disagreement: Option<Disagreement>,
}

impl<'a> Auditor<'a> {
    pub fn new(sampler: &Sampler<'a>, first: Course, proof: &'a Cover) -> Self {
        Self {
            runner: sampler.runner,
            proof: Allowed { outputs: proof.ranges(), alarms: proof.alarms() },
            reached: std::vec![false; first.branches.len()],
            first,
            point_work: sampler.point_work(),
            arbitration_work: sampler.runner.work() / ARBITRATION_SHARE + ARBITRATION_MARGIN,
            tried: BTreeSet::new(),
            agreed: BTreeSet::new(),
            is_callable: true,
            disagreement: None,
        }
    }

    pub fn has_failed(&self) -> bool {
        self.disagreement.is_some()
    }

    /// Whether no further run could change the outcome.
    pub fn is_settled(&self) -> bool {
        self.has_failed() || !self.is_callable
    }

    /// The branches that the first pass found reachable, and that no run has taken.
    pub fn unreached(&self) -> impl Iterator<Item = Branch> + '_ {
        self.first.branches.iter().zip(&self.reached).filter(|(_, reached)| !**reached).map(|(branch, _)| *branch)
    }

    /// Whether the first pass has taken some branch, beside returning.
    pub fn has_branches(&self) -> bool {
        self.first.branches.iter().any(|branch| branch.way != Way::Return)
    }

    fn draws_freely(&self) -> bool {
        self.runner.engine().log.draws_freely
    }

    /// Tells runs apart. A collision only saves a run.
    fn digest(&self, run: &Run) -> u64 {
        let mut signal = run.signal.random;
        let seed = if self.draws_freely() { signal.next() ^ u64::from(run.signal.patience) } else { 0 };
        let mix = |digest, part: &Range| Random::new(digest ^ part.lo.to_bits()).next() ^ u64::from(part.trim[0]);
        run.parts.iter().fold(seed, mix)
    }

    /// Like [`examine`](Self::examine), unless the run has been tried.
    pub fn examine_new(&mut self, run: &Run, work: u64) {
        self.runner.engine().work += SCALAR_COST * run.parts.len() as u64;
        if !self.tried.contains(&self.digest(run)) {
            self.examine(run, work);
        }
    }

    /// Simulates a run and, if that ends within `work`, holds the untouched function against it.
    pub fn examine(&mut self, run: &Run, work: u64) -> Option<Trial> {
        let runner = self.runner;
        let digest = self.digest(run);
        self.tried.insert(digest);
        let simulated = Simulated::of(runner, run, work).filter(|simulated| self.is_sure_to_end(simulated))?;
        let real = Real::of(runner, run, &simulated);
        self.is_callable &= real.is_some();
        let trial = Trial { simulated, real: real? };
        runner.engine().work += RUN_COST
            + SCALAR_COST * trial.simulated.outputs.len() as u64
            + if matches!(trial.real, Real::Returned(_)) { 0 } else { UNWINDING_COST };
        if cfg!(fps_unaudited) || self.has_failed() {
            return Some(trial);
        }
        if let Some((deed, source)) = self.objection(&trial) {
            let call = trial.simulated.call(runner).unwrap_or_else(|| runner.subject.site.text.into());
            let names = Real::names(runner, run, &trial.simulated);
            self.disagreement = Some(Disagreement { call, deed, source, names });
        } else if !matches!(trial.real, Real::Interrupted(_)) {
            self.agreed.insert(digest);
            for (branch, reached) in self.first.branches.iter().zip(&mut self.reached) {
                *reached = *reached || trial.simulated.course.branches.contains(branch);
            }
        }
        Some(trial)
    }

    /// A pass that covers every real run on the input of a simulation.
    fn point_pass(&self, simulated: &Simulated, work: u64) -> Option<Course> {
        self.runner.set_parts(&simulated.pinned);
        self.runner.followed_pass(Attention::Branches, Mode::Prove, work)
    }

    /// A real run cannot be stopped, and after a guess it may stay in a loop that its simulation has left.
    /// One that draws in its loops is stopped at the end of its script.
    fn is_sure_to_end(&self, simulated: &Simulated) -> bool {
        let may_stay = |course: &Course| {
            !course.widens_only_along(&simulated.course) || course.has_widened() && !simulated.has_returned()
        };
        simulated.is_exact
            || !may_stay(&self.first)
            || self.draws_freely()
            || self.point_pass(simulated, self.point_work).is_some_and(|course| !may_stay(&course))
    }

    /// What the real run has done that the twin rules out.
    fn objection(&mut self, Trial { simulated, real }: &Trial) -> Option<(Deed, Source)> {
        let engine = self.runner.engine();
        if let Some(deed) = judge::breach(&engine.log, real, self.proof) {
            return Some((deed, Source::Proof));
        }
        let difference = judge::difference(&engine.log, real, simulated);
        if simulated.is_exact {
            let fault = || Some((judge::unannounced_fault(&engine.log, simulated, self.proof)?, Source::Proof));
            return difference.map(|deed| (deed, Source::Simulation)).or_else(fault);
        }
        drop(engine);
        difference?;
        self.arbitrate(simulated, real).map(|deed| (deed, Source::PointPass))
    }

    /// A simulation that has guessed is one of many runs that the twin allows. This asks about all of them.
    fn arbitrate(&mut self, simulated: &Simulated, real: &Real) -> Option<Deed> {
        let slack = |kind| match kind {
            Kind::F32 => LIBRARY_EPSILONS * f64::from(f32::EPSILON),
            Kind::F64 => LIBRARY_EPSILONS * f64::EPSILON,
            _ => 0.0,
        };
        if matches!(real, Real::Interrupted(_)) || judge::is_close(real, simulated, slack) {
            return None;
        }
        let runner = self.runner;
        let start = runner.work();
        let course = self.point_pass(simulated, self.point_work.min(self.arbitration_work));
        self.arbitration_work = self.arbitration_work.saturating_sub(runner.work() - start);
        course?;
        let outputs = runner.outputs();
        let log = &runner.engine().log;
        judge::breach(log, real, Allowed { outputs: &outputs, alarms: log.raised })
    }

    pub fn conclude(self) -> Audit {
        // The tests inside models only guide the runs: the user has not written them.
        let unreached = self.unreached().filter(|branch| !matches!(branch.way, Way::Model(_))).collect();
        match self.disagreement {
            Some(disagreement) => Audit::Failed(Box::new(disagreement)),
            None if !self.agreed.is_empty() => Audit::Passed { runs: self.agreed.len() as u32, unreached },
            None if self.is_callable => Audit::Omitted(Omission::NoRun),
            None => Audit::Omitted(Omission::Uncallable),
        }
    }
}
