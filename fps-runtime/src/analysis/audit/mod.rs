//! Holds a proof against the untouched function, and confirms the failures that the search has found.
//!
//! The audit comes after the proof and can only withdraw it, so no proof depends on this folder.

mod aim;
mod auditor;
mod confirm;
mod judge;
mod real;
mod simulated;

use self::auditor::Auditor;
use super::cover::Cover;
use super::findings::audit::{Audit, Omission};
use super::findings::Findings;
use super::runner::Runner;
use super::search::Sampler;
use crate::log::Obstacle;
use crate::twin::course::{Attention, Branch, Course, Way};
use crate::Options;

/// Has the first pass note its branches, if they will be audited.
pub fn follow_first_pass(runner: Runner<'_>) {
    if runner.options.splits > 0 {
        runner.context.follower.attention.set(Attention::Branches);
    }
}

/// The course of the first pass, just after it. If it was not followed, the worst is assumed of its loops.
pub fn first_course(runner: Runner<'_>) -> Course {
    let follower = &runner.context.follower;
    match follower.attention.replace(Attention::None) {
        Attention::None => Course::unknown(),
        _ => {
            let mut course = follower.course.take();
            let all = course.branches.clone();
            // No input leads past a `debug_assert!`.
            course.branches.retain(|&Branch { site, .. }| !all.contains(&Branch { site, way: Way::Build }));
            course
        }
    }
}

/// Why the untouched function must not be run at all.
fn ban(runner: Runner<'_>) -> Option<Omission> {
    if runner.engine().log.trusts {
        Some(Omission::Trust)
    } else if runner.engine().log.unlike_host {
        Some(Omission::PointerWidth)
    } else if !cfg!(panic = "unwind") {
        Some(Omission::Abort)
    } else {
        None
    }
}

/// Why it is run only to confirm failures.
fn exemption(options: &Options) -> Option<Omission> {
    if cfg!(fps_unaudited) {
        Some(Omission::SwitchedOff)
    } else if options.splits == 0 {
        Some(Omission::OnePass)
    } else if options.pointer_width.is_some_and(|bits| u32::from(bits) != usize::BITS) {
        Some(Omission::PointerWidth)
    } else {
        None
    }
}

/// Confirms the witnesses of the `sampler`, and audits the `proof`. `first` is the course of the first pass.
pub fn audit(mut sampler: Sampler<'_>, first: Course, proof: &Cover, findings: &mut Findings) {
    let runner = sampler.runner;
    if let Some(omission) = ban(runner) {
        findings.audit = Some(Audit::Omitted(omission));
        return;
    }
    // What these passes run out of says nothing of the proof.
    let work_ran_out = runner.engine().log.work_ran_out;
    runner.context.follower.is_auditing.set(true);

    let witnesses = core::mem::take(&mut sampler.witnesses);
    let mut auditor = Auditor::new(&sampler, first, proof);
    confirm::confirm(&mut auditor, &witnesses, findings);
    let audit = if let Some(omission) = exemption(&runner.options).filter(|_| !auditor.has_failed()) {
        Audit::Omitted(omission)
    } else {
        aim::explore(&mut auditor, &sampler, &witnesses);
        auditor.conclude()
    };
    if matches!(audit, Audit::Failed(_)) {
        findings.obstacle = Some((Obstacle::Disagreement, None));
    }
    findings.audit = Some(audit);
    runner.engine().log.work_ran_out = work_ran_out;
}
