//! Each operation on plain ranges.

use crate::engine::store::Op;
use crate::numeric::float::{self, Basic, Outcome};
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::order::{self, Order};
use crate::numeric::range::Range;
use crate::numeric::{convert, integer};

/// The mathematical result of an integer operation.
fn unwrapped(op: Op, kind: Kind, a: Range, b: Range, same: bool) -> Range {
    match op {
        Op::Basic(Basic::Add) => integer::add(a, b),
        Op::Basic(Basic::Sub) if same => Range::point(0.0),
        Op::Basic(Basic::Sub) => integer::sub(a, b),
        Op::Basic(Basic::Mul) if same => integer::mul(integer::abs(a), integer::abs(a)),
        Op::Basic(Basic::Mul) => integer::mul(a, b),
        Op::Basic(Basic::Div) => integer::div(a, b),
        Op::Rem => integer::rem(a, b),
        Op::Neg => integer::neg(a),
        Op::Abs => integer::abs(a),
        Op::Max | Op::AtLeast => integer::max(a, b),
        Op::Min | Op::AtMost => integer::neg(integer::max(integer::neg(a), integer::neg(b))),
        Op::Bitwise(bitwise) => integer::bitwise(bitwise, kind, a, b).meet(kind.everything()),
        Op::ShiftRight => integer::shift_right(a, b).meet(kind.everything()),
        Op::PowerOfTwo => integer::power_of_two(b),
        _ => a,
    }
}

/// The range of `a op b`, and its faults; `same` says that both are one value.
pub fn plain(hardware: Hardware, op: Op, kind: Kind, a: Range, b: Range, same: bool) -> Outcome {
    let format = Format::new(kind, hardware);
    Outcome::clean(match op {
        Op::Copy if kind.is_float() => Range { trim: [0, 0], ..a },
        Op::Copy => a,
        Op::Cast(from) => return convert::cast(hardware, from, kind, a),
        Op::ToBits(from) => convert::to_bits(Format::new(from, hardware), a),
        Op::FromBits => return convert::from_bits(format, a),
        Op::Compare(order, _) if same => {
            order.truth(Order::NONE.or_if(a.has_numbers(), Order::EQUAL).or_if(a.nan, Order::UNORDERED))
        }
        Op::Compare(order, operands) => order.truth(order::possible(hardware, operands, a, b)),
        Op::SignBit => {
            let [negative, positive] = a.by_sign();
            Range::truth(a.nan || positive.has_numbers(), a.nan || negative.has_numbers())
        }
        _ if !kind.is_float() => {
            let (range, shift) = integer::wrap(kind, unwrapped(op, kind, a, b, same));
            let mut outcome = Outcome::clean(range);
            outcome.faults.panic = shift != Some(0.0);
            return outcome;
        }
        Op::Basic(basic) => return float::basic(format, basic, a, b, same),
        Op::Rem => return float::remainder(format, a, b),
        Op::Sqrt => return float::sqrt(format, a),
        Op::Neg => a.negated(),
        Op::Abs => a.absolute(),
        Op::Max => float::maximum(format, a, b),
        Op::Min => float::maximum(format, a.negated(), b.negated()).negated(),
        Op::AtLeast => float::at_least(format, a, b),
        Op::AtMost => float::at_least(format, a.negated(), b.negated()).negated(),
        Op::Copysign => float::copysign(a, b),
        Op::Whole(way) => way.range(format, a),
        Op::Bitwise(_) | Op::ShiftRight | Op::PowerOfTwo => kind.everything(),
    })
}
