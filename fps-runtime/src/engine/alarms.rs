//! Raises alarms.

use super::choices::Call;
use super::{Engine, Op};
use crate::buffer::Buffer;
use crate::log::{alarm_bit, AlarmKind, Raised, Site};
use crate::numeric::float::Faults;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

impl Engine {
    /// Raises an alarm, unless this is a trial iteration.
    pub fn raise(&mut self, site: &'static Site, what: AlarmKind, kind: Kind, operands: &[Range], inputs: u32) {
        if self.muted.is_some() || self.has_given_up() {
            return;
        }
        let known: Option<usize> =
            self.log.alarms.iter().position(|alarm: &Raised| core::ptr::eq(alarm.site, site) && alarm.what == what);
        if known.is_none() {
            let mut calls: Buffer<&'static Site, 2> = Buffer::new();
            let _: bool = self.calls.iter().skip(1).rev().all(|call: &Call| calls.push(call.caller));
            let stored: bool =
                self.log.alarms.push(Raised { site, what, kind, operands: [Range::EMPTY; 2], calls, inputs: 0 });
            if !self.need(stored) {
                return;
            }
        }
        let index: usize = known.unwrap_or(self.log.alarms.len() - 1);
        let alarm: &mut Raised = &mut self.log.alarms[index];
        alarm.inputs |= inputs | self.control;
        for (all, &operand) in
            alarm.operands.iter_mut().zip(operands).filter(|_: &(&mut Range, &Range)| alarm.kind == kind)
        {
            *all = all.join(operand);
        }
        self.log.raised |= alarm_bit(index);
    }

    /// Raises the alarms for the `faults` of an operation of type `kind`.
    #[inline(never)]
    pub(super) fn report(
        &mut self,
        site: &'static Site,
        op: Op,
        kind: Kind,
        faults: Faults,
        operands: &[Range],
        inputs: u32,
    ) {
        let (kind, operands): (Kind, &[Range]) = match op {
            Op::Cast(from) => (from, &operands[..1]),
            Op::FromBits => (Kind::U64, &operands[..1]),
            Op::Sqrt | Op::Neg | Op::Abs => (kind, &operands[..1]),
            _ => (kind, operands),
        };
        let kinds: [(bool, AlarmKind); 4] = [
            (faults.pole, AlarmKind::DivisionByZero),
            (faults.overflow, AlarmKind::Overflow),
            (faults.nan, AlarmKind::Nan),
            (faults.panic, AlarmKind::Panic),
        ];
        for (_, what) in kinds.into_iter().filter(|(raised, _): &(bool, AlarmKind)| *raised) {
            self.raise(site, what, kind, operands, inputs);
        }
    }
}
