//! Integer operations on plain ranges. Results are mathematical; [`wrap`] fits them to a type.

use super::bounds::Bounds;
use super::kind::Kind;
use super::range::Range;

type Span = (i128, i128);

/// The integers that lie in `reals`.
pub fn inside(reals: Bounds) -> Range {
    Range::new(libm::ceil(reals.lo) + 0.0, libm::floor(reals.hi) + 0.0).normalised()
}

/// Every integer but zero.
pub const NONZERO: Range = Range { hole: 1.0, ..Range::NUMBERS };

/// The negative members, and the others.
pub fn by_sign(a: Range) -> impl Iterator<Item = Range> + Clone {
    let sides = [Range::new(f64::NEG_INFINITY, -1.0), Range::POSITIVE];
    sides.into_iter().map(move |side| a.meet(side)).filter(|side| side.has_numbers())
}

/// Joins `each` over the sign pieces of both operands.
fn on_signs(a: Range, b: Range, each: &dyn Fn(Range, Range) -> Range) -> Range {
    by_sign(a).fold(Range::EMPTY, |all, x| by_sign(b).fold(all, |all, y| all.join(each(x, y))))
}

/// The hull of `op` at the corners, where nothing overflows.
fn corners(a: Range, b: Range, op: fn(i128, i128) -> Option<i128>) -> Option<Range> {
    let x = a.as_integers()?;
    let y = b.as_integers()?;
    let ends = [op(x.0, y.0)?, op(x.0, y.1)?, op(x.1, y.0)?, op(x.1, y.1)?];
    Some(Range::integers(ends.into_iter().min()?, ends.into_iter().max()?))
}

// Sound, for these five: on operands of fixed signs, each is monotone in each operand. What
// `i128` cannot hold is enclosed in outward-rounded reals.

pub fn add(a: Range, b: Range) -> Range {
    corners(a, b, i128::checked_add).unwrap_or_else(|| inside(a.bounds() + b.bounds()))
}

pub fn sub(a: Range, b: Range) -> Range {
    corners(a, b, i128::checked_sub).unwrap_or_else(|| inside(a.bounds() - b.bounds()))
}

pub fn mul(a: Range, b: Range) -> Range {
    on_signs(a, b, &|x, y| corners(x, y, i128::checked_mul).unwrap_or_else(|| inside(x.bounds() * y.bounds())))
}

/// Division towards zero, by the divisors that are not zero.
pub fn div(a: Range, b: Range) -> Range {
    on_signs(a, b.meet(NONZERO), &|x, y| {
        corners(x, y, i128::checked_div).unwrap_or_else(|| {
            let quotient = y.bounds().reciprocal().map_or(x.bounds(), |inverse| x.bounds() * inverse);
            Range::new(libm::trunc(quotient.lo) + 0.0, libm::trunc(quotient.hi) + 0.0)
        })
    })
}

/// `a >> b`, for `b` in `0..128`.
pub fn shift_right(a: Range, b: Range) -> Range {
    corners(a, b, |x, by| Some(x >> by.clamp(0, i128::from(i128::BITS - 1)))).unwrap_or_else(|| {
        let quotient = a.bounds() * Bounds::new(libm::scalbn(1.0, -b.hi as i32), libm::scalbn(1.0, -b.lo as i32));
        Range::new(libm::floor(quotient.lo) + 0.0, libm::floor(quotient.hi) + 0.0)
    })
}

/// `2^b`, for `b` in `0..128`.
pub fn power_of_two(b: Range) -> Range {
    Range::new(libm::scalbn(1.0, b.lo as i32), libm::scalbn(1.0, b.hi as i32))
}

pub fn neg(a: Range) -> Range {
    Range { lo: 0.0 - a.hi, hi: 0.0 - a.lo, trim: [a.trim[1], a.trim[0]], ..a }
}

pub fn abs(a: Range) -> Range {
    by_sign(a).fold(Range::EMPTY, |all, x| all.join(if x.lo < 0.0 { neg(x) } else { x }))
}

/// The members of `a` that are at least some member of `b`.
pub fn from(a: Range, b: Range) -> Range {
    a.meet(Range { hi: f64::INFINITY, hole: 0.0, trim: [b.trim[0], 0], ..b })
}

/// Sound: the result is one of the operands, and at least the other.
pub fn max(a: Range, b: Range) -> Range {
    from(a, b).join(from(b, a))
}

/// `a % b`. Sound: it has the sign of `a`, is smaller than `b`, and moves with `a` while the quotient stays.
pub fn rem(a: Range, b: Range) -> Range {
    if let Some(exact) = a.as_integer().zip(b.as_integer()).and_then(|(x, y)| x.checked_rem(y)) {
        return Range::integers(exact, exact);
    }
    let divisors = abs(b.meet(NONZERO));
    on_signs(a, divisors, &|x, y| {
        let quotient = div(x, y);
        let limit = sub(y, Range::point(1.0));
        let magnitudes = neg(max(neg(abs(x)), neg(limit))).join(Range::point(0.0));
        let general = if x.lo < 0.0 { neg(magnitudes) } else { magnitudes };
        general.meet(if quotient.as_integer().is_some() { sub(x, mul(quotient, y)) } else { general })
    })
}

/// The bitwise operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bitwise {
    And,
    Or,
    Xor,
}

/// The bits in which members of a span of one sign may differ.
fn varying(span: Span) -> i128 {
    u128::MAX.checked_shr((span.0 ^ span.1).leading_zeros()).unwrap_or(0) as i128
}

/// `x & y` for spans of one sign each.
/// Sound: the common leading bits are known, and clearing bits lowers a number of unchanged sign.
fn and(x: Span, y: Span) -> Span {
    for (value, mask) in [(x, y), (y, x)] {
        if mask.0 == mask.1 && varying(value) & !mask.0 == 0 {
            return (value.0 & mask.0, value.1 & mask.0);
        }
    }
    let free_x = varying(x);
    let free_y = varying(y);
    let lo = x.0 & !free_x & y.0 & !free_y;
    let mut hi = (x.0 | free_x) & (y.0 | free_y);
    for operand in [x, y] {
        if (operand.0 < 0) == (lo < 0) {
            hi = hi.min(operand.1);
        }
    }
    (lo, hi)
}

/// Sound: `|` is `&` on the complements, and `^` is known in the bits known in both operands.
pub fn bitwise(op: Bitwise, kind: Kind, a: Range, b: Range) -> Range {
    let not = |span: Span| (!span.1, !span.0);
    on_signs(a, b, &|p, q| {
        let Some((x, y)) = p.as_integers().zip(q.as_integers()) else {
            return kind.everything();
        };
        let free = varying(x) | varying(y);
        let (lo, hi) = match op {
            Bitwise::And => and(x, y),
            Bitwise::Or => not(and(not(x), not(y))),
            Bitwise::Xor => ((x.0 ^ y.0) & !free, (x.0 ^ y.0) | free),
        };
        Range::integers(lo, hi)
    })
}

/// `a` modulo the size of `kind`, and the one multiple that was added to all members, if there is one.
/// Sound: wrapping is a shift within each period.
pub fn wrap(kind: Kind, a: Range) -> (Range, Option<f64>) {
    let everything = kind.everything();
    if everything.encloses(a) {
        return (a, Some(0.0));
    }
    let Some((lo, hi)) = a.as_integers().filter(|_| kind.bits() < i128::BITS) else {
        return (everything, None);
    };
    let spare = i128::BITS - kind.bits();
    let wrapped = |n| {
        if kind.is_signed() {
            n << spare >> spare
        } else {
            ((n as u128) << spare >> spare) as i128
        }
    };
    if hi.checked_sub(lo) == Some(wrapped(hi) - wrapped(lo)) {
        let shift = wrapped(lo).checked_sub(lo).and_then(|shift| Range::integers(shift, shift).as_point());
        (Range::integers(wrapped(lo), wrapped(hi)), shift)
    } else {
        (everything, None)
    }
}
