//! What rounding does to an exact result: the paper's rounding term, its Φ and its ρ.

use crate::engine::store::{Draft, Op};
use crate::numeric::bounds::{greater, lesser, Bounds, UNDERFLOW};
use crate::numeric::float::{Basic, Outcome};
use crate::numeric::format::{binade, Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// How many times an absorbed operand fits into the gap to the next float, where rounding twice
/// may move a sum by a 2048th of that gap.
const X87_MARGIN: f64 = 2.002;

/// Whether flushing to zero may change an operand.
pub fn flushable(kind: Kind, op: Op, x: Range, y: Range) -> bool {
    let operands = if let Op::Cast(from) | Op::Compare(_, from) = op { from } else { kind };
    let format = Format::new(operands, Hardware::FlushToZero);
    operands.is_float() && [x, y].into_iter().any(|range| format.may_flush(range) && range.magnitude() > 0.0)
}

/// Bounds what taking subnormal operands for zero does to the exact result of `a op b`.
pub fn flush_error(format: Format, op: Basic, x: Range, y: Range) -> Option<Bounds> {
    let gain = match op {
        Basic::Add | Basic::Sub => Bounds::point(2.0),
        Basic::Mul => Bounds::point(x.magnitude()) + Bounds::point(y.magnitude()),
        Basic::Div => y.bounds().reciprocal().filter(|_| !format.may_flush(y))?,
    };
    Some(gain * Bounds::around_zero(format.smallest_normal()))
}

/// The paper's total ρ: whether `h + g` is `h` for all members.
/// Sound: `g` is less than half the gap to the neighbour on its side, even where gaps are smallest.
#[cfg_attr(feature = "alloc", inline(always))]
pub fn absorbs(format: Format, h: Range, g: Range) -> bool {
    let least = h.mignitude();
    if !(g.magnitude() <= least * format.epsilon() && least > 0.0 && h.is_finite() && !g.nan) {
        return false;
    }
    let margin = if format.hardware == Hardware::X87 { X87_MARGIN } else { 2.0 };
    let outward = format.ulp(least);
    let inward = least - format.next_down(least);
    let up = if h.lo > 0.0 { outward } else { inward };
    let down = if h.hi < 0.0 { outward } else { inward };
    margin * g.hi < up && -margin * g.lo < down
}

/// Another bound on the rounding error of `a op b`.
/// Sound: a sum lies no further from the nearest float than from either operand (the paper's
/// partial ρ), and scaling by a power of two is exact unless it underflows.
#[cfg_attr(feature = "alloc", inline(always))]
pub fn rounding_limit(format: Format, op: Basic, x: Range, y: Range) -> f64 {
    let power_of_two = |range: Range| range.lo == range.hi && binade(range.lo) == range.lo.abs();
    match op {
        _ if format.hardware != Hardware::Ieee => f64::INFINITY,
        Basic::Add | Basic::Sub => lesser(x.magnitude(), y.magnitude()),
        _ if power_of_two(y) || op == Basic::Mul && power_of_two(x) => greater(format.smallest(), UNDERFLOW),
        _ => f64::INFINITY,
    }
}

/// Narrows `outcome` by the exact form, and adds the rounding term, at most `limit`, to that.
/// This is also the paper's Φ: rounding the ends finds where results underflow or overflow.
#[cfg_attr(feature = "alloc", inline(always))]
pub fn round(format: Format, exact: Draft, limit: f64, outcome: &mut Outcome) -> Draft {
    let reals = exact.reals();
    if reals.is_tame() {
        outcome.range = outcome.range.meet(format.rounded(reals));
        outcome.faults.overflow &= !outcome.range.is_finite();
    }
    exact.shifted(Bounds::around_zero(lesser(format.rounding_error(outcome.range.magnitude()), limit)))
}

/// Adds the `error` of a library call to the form of its true value, and narrows `outcome` by that.
pub fn enclose(format: Format, exact: Draft, error: Bounds, outcome: &mut Outcome) -> Draft {
    let draft = exact.shifted(error + Bounds::around_zero(format.rounding_error(0.0)));
    if draft.reals().is_tame() {
        outcome.range = outcome.range.meet(format.inside(draft.reals()));
    }
    draft
}
