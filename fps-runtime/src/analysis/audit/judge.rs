//! Compares a real run with what a pass allows.

use super::real::Real;
use super::simulated::Simulated;
use crate::analysis::findings::audit::Deed;
use crate::analysis::subject::RETURNED;
use crate::log::{alarm_bit, AlarmKind, Log, Raised};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::simulation::Interruption;

/// What a proof, a pass or a simulation allows.
#[derive(Clone, Copy)]
pub struct Allowed<'a> {
    pub outputs: &'a [Range],
    pub alarms: u64,
}

fn members(log: &Log, alarms: u64) -> impl Iterator<Item = &Raised> {
    log.alarms.iter().enumerate().filter(move |(index, _)| alarms & alarm_bit(*index) != 0).map(|(_, alarm)| alarm)
}

/// What a run has done that is not `allowed`.
///
/// A `Panic` alarm allows both a panic and a result, since overflow checks may be on or off.
pub fn breach(log: &Log, real: &Real, allowed: Allowed<'_>) -> Option<Deed> {
    match real {
        Real::Returned(_) if allowed.outputs.get(RETURNED).is_none_or(|range| range.is_empty()) => Some(Deed::Returns),
        Real::Returned(outputs) => {
            let mut pairs = outputs.iter().zip(allowed.outputs).enumerate();
            pairs.find_map(|(output, (&(kind, actual), &allowed))| {
                // Not `encloses`: the range of a 128-bit integer may be wider than its one value.
                let is_outside = !actual.is_empty() && allowed.meet(actual).is_empty();
                is_outside.then_some(Deed::Gives { output, kind, actual, allowed })
            })
        }
        Real::Panicked(message) => {
            let is_announced = members(log, allowed.alarms).any(|alarm| alarm.what == AlarmKind::Panic);
            (!is_announced).then(|| Deed::Panics(message.clone()))
        }
        Real::Interrupted(_) => None,
    }
}

/// How a run differs from its simulation.
pub fn difference(log: &Log, real: &Real, simulated: &Simulated) -> Option<Deed> {
    match real {
        Real::Interrupted(Interruption::ScriptEnded) => Some(Deed::DrawsMore),
        Real::Interrupted(Interruption::AssumptionFailed) => simulated.has_returned().then_some(Deed::BreaksAssumption),
        _ => breach(log, real, Allowed { outputs: &simulated.outputs, alarms: simulated.alarms }),
    }
}

/// A fault on the way through a simulation, of a kind that the proof has no alarm for.
pub fn unannounced_fault(log: &Log, simulated: &Simulated, proof: Allowed<'_>) -> Option<Deed> {
    let failing = |alarms| members(log, alarms).filter(|alarm| !alarm.is_accepted());
    let missed = failing(simulated.alarms).find(|fault| failing(proof.alarms).all(|alarm| alarm.what != fault.what))?;
    Some(Deed::Faults(missed.what, missed.site))
}

/// Whether a run has returned what its simulation did, each scalar within a `fraction` of its magnitude.
pub fn is_close(real: &Real, simulated: &Simulated, fraction: impl Fn(Kind) -> f64) -> bool {
    let Real::Returned(outputs) = real else { return false };
    simulated.has_returned()
        && outputs.iter().zip(&simulated.outputs).all(|(&(kind, actual), expected)| {
            let is_near = actual.is_finite() && (actual.lo - expected.lo).abs() <= fraction(kind) * actual.lo.abs();
            actual.is_empty() || actual == *expected || is_near
        })
}
