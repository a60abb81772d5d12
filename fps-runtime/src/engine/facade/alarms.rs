//! Raises alarms.

use super::Engine;
use crate::buffer::Buffer;
use crate::engine::store::{Op, Origin, Val};
use crate::log::{alarm_bit, AlarmKind, Raised, Site};
use crate::numeric::float::Faults;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

impl Engine {
    /// Raises an alarm, unless this is a trial iteration.
    pub fn raise(&mut self, site: &'static Site, what: AlarmKind, kind: Kind, operands: &[Range], inputs: u32) {
        if self.is_on_trial() || self.has_given_up() {
            return;
        }
        let known = self.log.alarms.iter().position(|alarm| core::ptr::eq(alarm.site, site) && alarm.what == what);
        if known.is_none() {
            let mut calls = Buffer::new();
            let _ = self.calls().iter().skip(1).rev().all(|call| calls.push(call.caller));
            let stored =
                self.log.alarms.push(Raised { site, what, kind, operands: [Range::EMPTY; 2], calls, inputs: 0 });
            if !self.need(stored) {
                return;
            }
        }
        let index = known.unwrap_or(self.log.alarms.len() - 1);
        let control = self.loops.paths.control();
        let alarm = &mut self.log.alarms[index];
        alarm.inputs |= inputs | control;
        if alarm.kind == kind {
            for (all, &operand) in alarm.operands.iter_mut().zip(operands) {
                *all = all.join(operand);
            }
        }
        self.log.raised |= alarm_bit(index);
    }

    /// Raises the alarms for the `faults` of an operation on `operands` of type `kind`.
    #[inline(never)]
    pub(super) fn report(&mut self, site: &'static Site, kind: Kind, faults: Faults, operands: &[Range], inputs: u32) {
        let alarms = [
            (faults.pole, AlarmKind::DivisionByZero),
            (faults.overflow, AlarmKind::Overflow),
            (faults.nan, AlarmKind::Nan),
            (faults.panic, AlarmKind::Panic),
        ];
        for (_, what) in alarms.into_iter().filter(|&(raised, _)| raised) {
            self.raise(site, what, kind, operands, inputs);
        }
    }

    /// Raises `Panic` unless `condition` is sure to hold. `shown` are the values to report, or else
    /// the operands of a comparison are.
    pub fn check(&mut self, site: &'static Site, condition: Val, shown: &[(Val, Kind)]) {
        let trail = self.store().trail().len();
        if !self.range(condition).contains(0.0) {
            return;
        }
        if self.rules().decide(condition, false) {
            let condition = self.resolve(condition);
            let shown = match self.store().node_of(condition).map(|node| node.origin) {
                Some(Origin::Operation { op: Op::Compare(_, kind), a, b }) if shown.is_empty() => {
                    &[(a, kind), (b, kind)]
                }
                _ => shown,
            };
            let mut ranges = [Range::EMPTY; 2];
            for (range, &(val, _)) in ranges.iter_mut().zip(shown) {
                *range = self.range(val);
            }
            let kind = shown.first().map_or(Kind::Bool, |&(_, kind)| kind);
            self.raise(site, AlarmKind::Panic, kind, &ranges[..shown.len()], self.store().inputs_of(condition));
        }
        self.rules().store.undo(trail);
    }
}
