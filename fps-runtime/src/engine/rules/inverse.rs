//! Each operation backwards, on plain ranges.

use super::operands::Operands;
use super::plain::plain;
use crate::engine::store::{Op, Val};
use crate::numeric::bounds::Bounds;
use crate::numeric::convert;
use crate::numeric::float::Basic;
use crate::numeric::format::{Format, Hardware};
use crate::numeric::integer::{self, Bitwise};
use crate::numeric::kind::Kind;
use crate::numeric::order::{self, Order};
use crate::numeric::range::Range;

const ANY: Range = Range::NUMBERS.with_nan(true);

pub fn exactly(truth: bool) -> Range {
    Range::truth(!truth, truth)
}

fn reals(bounds: Bounds) -> Range {
    Range::between(bounds.lo, bounds.hi)
}

/// Encloses the operands for which an operation of type `kind` gives a result in `result`.
pub fn inverse(hardware: Hardware, op: Op, kind: Kind, operands: &Operands<2>, result: Range) -> [Range; 2] {
    let &Operands { vals: [a, b], ranges: [x, y] } = operands;
    let truth = result.lo == 1.0;
    let first = match op {
        Op::Compare(order, compared) => {
            return comparison(hardware, if truth { order } else { order.complement() }, compared, operands);
        }
        Op::Bitwise(Bitwise::And) if kind == Kind::Bool && truth => return [result; 2],
        Op::Bitwise(Bitwise::Or) if kind == Kind::Bool && !truth => return [result; 2],
        Op::Bitwise(Bitwise::Xor) if kind == Kind::Bool && b == Val::TRUE => exactly(!truth),
        _ if !kind.is_float() && plain(hardware, op, kind, x, y, a == b).faults.panic => ANY,
        Op::Copy => result,
        Op::SignBit => if truth { Range::NEGATIVE } else { Range::POSITIVE }.with_nan(true),
        Op::Neg if kind.is_float() => result.negated(),
        Op::Neg => integer::neg(result),
        Op::Abs if kind.is_float() => result.mirrored(),
        Op::Abs => result.join(integer::neg(result)),
        _ if hardware == Hardware::FlushToZero => ANY,
        // Sound: the result is one of the operands, and no operand lies beyond it.
        Op::Max | Op::AtLeast if !result.nan => {
            return [Range::between(f64::NEG_INFINITY, result.hi).with_nan(true); 2]
        }
        Op::Min | Op::AtMost if !result.nan => return [Range::between(result.lo, f64::INFINITY).with_nan(true); 2],
        Op::Cast(from) if !from.is_float() && !kind.is_float() => {
            if kind.everything().encloses(x) {
                result
            } else {
                ANY
            }
        }
        Op::Cast(_) if !kind.is_float() => {
            let sources = convert::before_truncation(result);
            let limits = kind.everything();
            let lo = if result.lo > limits.lo { sources.lo } else { f64::NEG_INFINITY };
            let hi = if result.hi < limits.hi { sources.hi } else { f64::INFINITY };
            Range::between(lo, hi).with_nan(result.has_zero())
        }
        Op::Whole(way) if result.is_tame() => reals(result.bounds() - way.offset(x)),
        Op::Basic(_) | Op::Sqrt | Op::Cast(_) if result.is_tame() => {
            return arithmetic(op, operands, before_rounding(hardware, op, kind, result));
        }
        _ => ANY,
    };
    [first, ANY]
}

/// The operands that compare in one of the ways `order`.
fn comparison(hardware: Hardware, order: Order, kind: Kind, operands: &Operands<2>) -> [Range; 2] {
    let &Operands { vals: [a, b], ranges: [x, y] } = operands;
    if a == b {
        let numbers = if order.admits(Order::EQUAL) { Range::NUMBERS } else { Range::EMPTY };
        return [numbers.with_nan(order.admits(Order::UNORDERED)); 2];
    }
    [order::satisfying(hardware, kind, order, x, y), order::satisfying(hardware, kind, order.swapped(), y, x)]
}

/// Sound: the exact result lies within a rounding error of the rounded one.
fn before_rounding(hardware: Hardware, op: Op, kind: Kind, result: Range) -> Bounds {
    let around = |end: f64| {
        let error = if kind.is_float() {
            Format::new(kind, hardware).rounding_error(end.abs())
        } else {
            f64::from(op == Op::Basic(Basic::Div))
        };
        Bounds::point(end) + Bounds::around_zero(error)
    };
    Bounds::new(around(result.lo).lo, around(result.hi).hi)
}

/// Solves `a op b = exact` for each operand.
fn arithmetic(op: Op, operands: &Operands<2>, exact: Bounds) -> [Range; 2] {
    let &Operands { vals: [a, b], ranges: [x, y] } = operands;
    let given = |other: Range, solve: &dyn Fn(Bounds) -> Option<Bounds>| {
        other.with_nan(false).is_tame().then(|| solve(other.bounds())).flatten().map_or(Range::NUMBERS, reals)
    };
    match op {
        Op::Basic(Basic::Add) => [y, x].map(|other| given(other, &|other| Some(exact - other))),
        Op::Basic(Basic::Sub) => [given(y, &|y| Some(exact + y)), given(x, &|x| Some(x - exact))],
        Op::Basic(Basic::Mul) if a == b => [Range::new(exact.sqrt().lo, exact.sqrt().hi).mirrored(); 2],
        Op::Basic(Basic::Mul) => [y, x].map(|other| given(other, &|other| Some(exact * other.reciprocal()?))),
        Op::Basic(Basic::Div) => [given(y, &|y| Some(exact * y)), given(x, &|x| Some(x * exact.reciprocal()?))],
        Op::Sqrt => [reals(exact.square()), ANY],
        _ => [reals(exact), ANY],
    }
}
