//! What each operation of the engine gives on single numbers.

use rustc_apfloat::ieee::{Double, X87DoubleExtended};
use rustc_apfloat::{Float, FloatConvert};

use crate::engine::Op;
use crate::numeric::float::{Basic, Whole};
use crate::numeric::integer::Bitwise;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::numeric::range::Range;
use crate::{AlarmKind, Hardware};

#[derive(Clone, Copy, Debug)]
pub enum Number {
    Float(f64),
    Integer(i128),
}

impl Number {
    pub fn value(self) -> f64 {
        match self {
            Self::Float(x) => x,
            Self::Integer(n) => n as f64,
        }
    }

    /// Membership, read from the fields of `range` alone.
    pub fn is_in(self, range: Range) -> bool {
        let inside = match self {
            Self::Float(x) if x.is_nan() => return range.nan,
            Self::Float(x) => range.lo.total_cmp(&x).is_le() && x.total_cmp(&range.hi).is_le(),
            Self::Integer(n) => {
                let [below, above] = range.trim.map(i128::from);
                (range.lo as i128).saturating_add(below) <= n && n <= (range.hi as i128).saturating_sub(above)
            }
        };
        inside && self.value().abs() >= range.hole
    }
}

pub fn limits(kind: Kind) -> (i128, i128) {
    let size = 1 << kind.bits();
    if kind.is_signed() {
        (-size / 2, size / 2 - 1)
    } else {
        (0, size - 1)
    }
}

fn wrap(kind: Kind, n: i128) -> i128 {
    n.wrapping_sub(limits(kind).0).rem_euclid(1 << kind.bits()) + limits(kind).0
}

fn flush(hardware: Hardware, kind: Kind, x: f64) -> f64 {
    let normal = if kind == Kind::F32 { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE };
    if hardware == Hardware::FlushToZero && x.abs() < normal {
        0f64.copysign(x)
    } else {
        x
    }
}

fn rounded_twice(op: Basic, x: f64, y: f64) -> f64 {
    let [x, y]: [X87DoubleExtended; 2] =
        [x, y].map(|x| Double::from_bits(x.to_bits().into()).convert(&mut false).value);
    let stored: Double = [x + y, x - y, x * y, x / y][op as usize].value.convert(&mut false).value;
    f64::from_bits(stored.to_bits() as u64)
}

/// `coin` settles what Rust leaves open: the sign of a NaN, and which zero is the greater.
fn float(hardware: Hardware, op: Op, kind: Kind, [a, b]: [f64; 2], coin: bool) -> f64 {
    let [x, y] = [a, b].map(|x| flush(hardware, if let Op::Cast(from) = op { from } else { kind }, x));
    let result = match op {
        Op::Basic(basic) if hardware == Hardware::X87 && kind == Kind::F64 => rounded_twice(basic, x, y),
        Op::Basic(basic) => [x + y, x - y, x * y, x / y][basic as usize],
        Op::Rem => x % y,
        Op::Sqrt => x.sqrt(),
        Op::Max | Op::Min if x == y => [x, y][usize::from(coin)],
        Op::Max => x.max(y),
        Op::Min => x.min(y),
        Op::Whole(Whole::Floor) => x.floor(),
        Op::Whole(Whole::Ceil) => x.ceil(),
        Op::Whole(Whole::Trunc) => x.trunc(),
        Op::Whole(Whole::Round) => x.round(),
        Op::Whole(Whole::RoundTiesEven) => x.round_ties_even(),
        Op::Cast(_) => x,
        Op::Neg => return -a,
        Op::Abs => return a.abs(),
        Op::AtLeast => return [a, b][usize::from(x < y)],
        Op::AtMost => return [a, b][usize::from(x > y)],
        Op::Copysign => return a.copysign(if b.is_nan() { f64::from(coin) - 0.5 } else { b }),
        _ => unreachable!(),
    };
    let result = flush(hardware, kind, result);
    [result, f64::from(result as f32)][usize::from(kind == Kind::F32)]
}

/// The result before it wraps.
fn integer(op: Op, x: i128, y: i128) -> i128 {
    match op {
        Op::Basic(Basic::Add) => x + y,
        Op::Basic(Basic::Sub) => x - y,
        Op::Basic(Basic::Mul) => x.wrapping_mul(y),
        Op::Basic(Basic::Div) => x / y,
        Op::Rem => x % y,
        Op::Neg => -x,
        Op::Abs => x.abs(),
        Op::Max | Op::AtLeast => x.max(y),
        Op::Min | Op::AtMost => x.min(y),
        Op::Bitwise(Bitwise::And) => x & y,
        Op::Bitwise(Bitwise::Or) => x | y,
        Op::Bitwise(Bitwise::Xor) => x ^ y,
        Op::ShiftRight => x >> y,
        _ => unreachable!(),
    }
}

pub fn order(hardware: Hardware, kind: Kind, operands: [Number; 2]) -> Order {
    let ordering = match operands {
        [Number::Integer(x), Number::Integer(y)] => x.partial_cmp(&y),
        [x, y] => flush(hardware, kind, x.value()).partial_cmp(&flush(hardware, kind, y.value())),
    };
    ordering.map_or(Order::UNORDERED, |way| [Order::LESS, Order::EQUAL, Order::GREATER][(way as i8 + 1) as usize])
}

/// The result of an operation, and the alarm that it must raise.
pub fn execute(hardware: Hardware, op: Op, kind: Kind, [a, b]: [Number; 2], coin: bool) -> (Number, Option<AlarmKind>) {
    let (x, y) = (a.value(), b.value());
    let result = match (op, a, b) {
        (Op::Compare(ways, operands), ..) => Number::Integer(ways.admits(order(hardware, operands, [a, b])).into()),
        (Op::SignBit, ..) => Number::Integer(if x.is_nan() { coin } else { x.is_sign_negative() }.into()),
        (Op::Cast(_), Number::Integer(n), _) if kind == Kind::F32 => Number::Float((n as f32).into()),
        (Op::Cast(_), Number::Integer(_), _) if kind == Kind::F64 => Number::Float(x),
        (Op::Cast(_), Number::Integer(n), _) => Number::Integer(wrap(kind, n)),
        (Op::Cast(_), ..) if !kind.is_float() => Number::Integer((x as i128).clamp(limits(kind).0, limits(kind).1)),
        (_, Number::Integer(x), Number::Integer(y)) => {
            let exact = integer(op, x, y);
            return (Number::Integer(wrap(kind, exact)), (wrap(kind, exact) != exact).then_some(AlarmKind::Panic));
        }
        _ => Number::Float(float(hardware, op, kind, [x, y], coin)),
    };
    let alarm = match result.value() {
        z if z.is_nan() && !x.is_nan() && !y.is_nan() => Some(AlarmKind::Nan),
        z if !(z.is_infinite() && x.is_finite() && y.is_finite()) => None,
        _ if op == Op::Basic(Basic::Div) && flush(hardware, kind, y) == 0.0 => Some(AlarmKind::DivisionByZero),
        _ => Some(AlarmKind::Overflow),
    };
    (result, alarm)
}
