//! Confirms on the untouched function what the search has seen in simulations.

use super::auditor::{Auditor, Trial};
use super::judge;
use super::real::Real;
use crate::analysis::findings::{Findings, Witness};
use crate::analysis::search::Witnesses;
use crate::analysis::subject::FIRST_SCALAR;
use crate::{AlarmKind, Hardware};

/// A run whose results are within this fraction of its simulation's has had the same faults.
/// Library functions may differ in their last places.
const SAME_RUN: f64 = 1e-3;

/// Whether a real run has had the fault that its simulation had.
fn shows(trial: &Trial, alarm: AlarmKind) -> bool {
    match trial.real {
        // An overflow that panics in a debug build lets a release build go on, as the simulation did.
        Real::Returned(_) => judge::is_close(&trial.real, &trial.simulated, |_| SAME_RUN),
        Real::Panicked(_) => alarm == AlarmKind::Panic || trial.simulated.is_exact || !trial.simulated.has_returned(),
        Real::Interrupted(_) => false,
    }
}

/// Finds the calls that refute a claim: one for each alarm, and those with extreme results.
pub fn confirm(auditor: &mut Auditor<'_>, witnesses: &Witnesses, findings: &mut Findings) {
    let runner = auditor.runner;
    // What happens on the host need not happen on other hardware.
    if runner.options.hardware != Hardware::Ieee {
        return;
    }
    for (index, witness) in witnesses.alarms.iter().enumerate() {
        let alarm = runner.engine().log.alarms[index].what;
        let trial = witness.as_ref().and_then(|(run, _)| auditor.examine(run, u64::MAX));
        findings
            .confirmed
            .push(trial.filter(|trial| shows(trial, alarm)).and_then(|trial| trial.simulated.call(runner)));
    }
    for run in witnesses.extremes.iter().take(1).flatten().flatten() {
        if let Some(Trial { simulated, real: Real::Returned(outputs) }) = auditor.examine(run, u64::MAX) {
            let result = outputs[FIRST_SCALAR].1;
            findings.extremes.extend(simulated.call(runner).map(|call| Witness { call, result }));
        }
    }
}
