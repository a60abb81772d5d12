//! Losses of precision that are worth a look, and what an operation assumes of the target.

use super::Engine;
use crate::engine::rules::Operands;
use crate::engine::store::{Op, Origin, Val};
use crate::log::{Log, NoteKind, Site, Subject};
use crate::numeric::bounds::lesser;
use crate::numeric::float::Basic;
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// Where a signalling NaN meets a number, the `min` and `max` of a Cortex-M7 give NaN.
const QUIET: &str = "a NaN that reaches this `min` or `max` is not a signalling one";

/// How many operations back the source of a NaN is looked for.
const NAN_DEPTH: u32 = 8;

/// A difference this much smaller than its operands has lost half the digits of an `f32`, or of an `f64`.
const HALF_OF_SINGLE: f64 = 3.5e-4;
const HALF_OF_DOUBLE: f64 = 1.5e-8;

impl Engine {
    #[inline(always)]
    pub(super) fn takes_notes(&self) -> bool {
        self.is_discovering() && !self.is_on_trial()
    }

    /// States the assumption of a `min` or `max` that may meet a signalling NaN.
    pub(super) fn note_signalling(&mut self, site: &'static Site, operands: &Operands<2>) {
        if operands.vals.iter().zip(&operands.ranges).any(|(&val, range)| range.nan && self.may_signal(val, NAN_DEPTH))
        {
            self.log.remark(site, Subject::Target(QUIET));
        }
    }

    /// Whether a value may be a NaN that arithmetic has not made, looking `depth` operations back.
    fn may_signal(&self, val: Val, depth: u32) -> bool {
        self.store().stored_range(val).nan
            && self.store().node_of(val).is_none_or(|node| {
                depth == 0
                    || matches!(node.origin, Origin::Opaque | Origin::Operation { op: Op::FromBits, .. })
                    || node.origin.sources().iter().any(|&source| self.may_signal(source, depth - 1))
            })
    }

    #[inline(always)]
    pub(super) fn note_loss(
        log: &mut Log,
        site: &'static Site,
        op: Op,
        kind: Kind,
        [x, y]: &[Range; 2],
        result: &Range,
    ) {
        let format = Format::new(kind, Hardware::Ieee);
        let note = match op {
            Op::Basic(basic @ (Basic::Add | Basic::Sub)) if x.is_finite() && y.is_finite() => {
                // Some sum loses the smaller operand, though that is not near zero by its own standard.
                let lost = |small: &Range, large: &Range| {
                    let typical = if small.has_zero() { small.magnitude() } else { small.mignitude() };
                    typical > 0.0 && typical <= 0.5 * format.ulp(large.magnitude())
                };
                let opposed = (x.lo * y.lo < 0.0) == (basic == Basic::Add);
                let half = if format.single { HALF_OF_SINGLE } else { HALF_OF_DOUBLE };
                if lost(x, y) || lost(y, x) {
                    NoteKind::Absorption
                } else if opposed && result.magnitude() < lesser(x.magnitude(), y.magnitude()) * half {
                    NoteKind::Cancellation
                } else {
                    return;
                }
            }
            Op::Basic(Basic::Mul) if result.has_zero() && !x.has_zero() && !y.has_zero() => NoteKind::Underflow,
            Op::Basic(Basic::Div) | Op::Cast(_) if result.has_zero() && !x.has_zero() && y.is_finite() => {
                NoteKind::Underflow
            }
            _ => return,
        };
        log.remark(site, Subject::Note(note));
    }
}
