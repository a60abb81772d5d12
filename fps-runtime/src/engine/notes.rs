//! Losses of precision that are worth a look, and no failure.

use super::{Engine, Op};
use crate::log::{NoteKind, Site, Subject};
use crate::numeric::bounds::lesser;
use crate::numeric::float::Basic;
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// Where a signalling NaN meets a number, the `min` and `max` of a Cortex-M7 give NaN.
pub(super) const QUIET: &str = "a NaN that reaches this `min` or `max` is not a signalling one";

impl Engine {
    /// Whether a value may be a NaN that arithmetic has not made, looking `depth` operations back.
    pub(super) fn may_signal(&self, val: super::Val, depth: u32) -> bool {
        self.stored_range(val).nan
            && val.node().map(|id| &self.nodes[id]).is_none_or(|node| {
                depth == 0
                    || matches!(node.op, Op::Opaque | Op::FromBits)
                    || self.may_signal(node.a, depth - 1)
                    || self.may_signal(node.b, depth - 1)
            })
    }

    #[inline(always)]
    pub(super) fn take_notes(&mut self, site: &'static Site, op: Op, kind: Kind, [x, y]: [Range; 2], result: Range) {
        let format: Format = Format::new(kind, Hardware::Ieee);
        let note: NoteKind = match op {
            Op::Basic(basic @ (Basic::Add | Basic::Sub)) if x.is_finite() && y.is_finite() => {
                // Some sum loses the smaller operand, though that is not near zero by its own standard.
                let lost = |small: Range, large: Range| -> bool {
                    let typical: f64 = if small.has_zero() { small.magnitude() } else { small.mignitude() };
                    typical > 0.0 && typical <= 0.5 * format.ulp(large.magnitude())
                };
                let opposed: bool = (x.lo * y.lo < 0.0) == (basic == Basic::Add);
                let size: f64 = lesser(x.magnitude(), y.magnitude());
                if lost(x, y) || lost(y, x) {
                    NoteKind::Absorption
                } else if opposed && result.magnitude() < size * if format.single { 3.5e-4 } else { 1.5e-8 } {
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
        self.log.remark(site, Subject::Note(note));
    }
}
