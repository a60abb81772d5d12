//! Comparisons on plain ranges: which answers are possible, and which operands give an answer.

use super::format::{Format, Hardware};
use super::integer;
use super::kind::Kind;
use super::range::Range;

/// A set of the ways in which two values may compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order(u8);

impl Order {
    pub const LESS: Self = Self(1);
    pub const EQUAL: Self = Self(2);
    pub const GREATER: Self = Self(4);
    pub const UNORDERED: Self = Self(8);
    pub const AT_MOST: Self = Self(Self::LESS.0 | Self::EQUAL.0);
    pub const AT_LEAST: Self = Self(Self::EQUAL.0 | Self::GREATER.0);
    pub const UNEQUAL: Self = Self::EQUAL.complement();
    pub const NONE: Self = Self(0);
    pub const ANY: Self = Self(0b1111);

    pub const fn complement(self) -> Self {
        Self(!self.0 & Self::ANY.0)
    }

    /// The same relation, seen from the right operand.
    pub fn swapped(self) -> Self {
        let symmetric = self.and(Self(Self::EQUAL.0 | Self::UNORDERED.0));
        symmetric.or_if(self.admits(Self::LESS), Self::GREATER).or_if(self.admits(Self::GREATER), Self::LESS)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn or_if(self, condition: bool, other: Self) -> Self {
        Self(if condition { self.0 | other.0 } else { self.0 })
    }

    pub fn admits(self, other: Self) -> bool {
        self.and(other) != Self::NONE
    }

    /// Whether a pair that compares in one of the `possible` ways satisfies `self`.
    pub fn truth(self, possible: Self) -> Range {
        Range::truth(possible.admits(self.complement()), possible.admits(self))
    }
}

/// The values of `kind` that are greater than some member of `b`.
fn above(kind: Kind, b: Range) -> Range {
    if !b.has_numbers() || b.lo == f64::INFINITY {
        Range::EMPTY
    } else if kind.is_float() {
        Range::between(Format::new(kind, Hardware::Ieee).next_up(b.lo), f64::INFINITY)
    } else {
        integer::from(Range::NUMBERS, integer::add(b, Range::point(1.0)))
    }
}

/// The members of `a` that compare with some member of `b` in one of the ways `order`.
/// Sound: each of the four ways is covered by its own set.
pub fn satisfying(hardware: Hardware, kind: Kind, order: Order, a: Range, b: Range) -> Range {
    let format = Format::new(kind, hardware);
    let negate = if kind.is_float() { Range::negated } else { integer::neg };
    let tiny = Range::new(-format.smallest_normal(), format.smallest_normal());
    let flushes = kind.is_float() && format.may_flush(b);
    let b = if flushes { b.join(tiny) } else { b };
    let mut kept = Range::EMPTY;
    if order.admits(Order::GREATER) {
        kept = kept.join(a.meet(above(kind, b)));
    }
    if order.admits(Order::LESS) {
        kept = kept.join(a.meet(negate(above(kind, negate(b)))));
    }
    if order.admits(Order::EQUAL) {
        kept =
            kept.join(a.meet(if kind.is_float() && b.has_zero() { b.join(Range::ZEROS) } else { b }.with_nan(false)));
    }
    if order.admits(Order::UNORDERED) {
        kept = kept.join(if b.nan { a } else { a.meet(Range::NAN) });
    }
    kept
}

/// The ways in which a member of `a` may compare with one of `b`.
pub fn possible(hardware: Hardware, kind: Kind, a: Range, b: Range) -> Order {
    if a.trim == [0, 0] && b.trim == [0, 0] && a.hole + b.hole == 0.0 && hardware != Hardware::FlushToZero {
        let numbers = a.has_numbers() && b.has_numbers();
        return Order::NONE
            .or_if(numbers && a.lo < b.hi, Order::LESS)
            .or_if(numbers && a.hi > b.lo, Order::GREATER)
            .or_if(numbers && a.lo <= b.hi && b.lo <= a.hi, Order::EQUAL)
            .or_if(a.nan || b.nan, Order::UNORDERED);
    }
    [Order::LESS, Order::EQUAL, Order::GREATER, Order::UNORDERED]
        .into_iter()
        .fold(Order::NONE, |all, way| all.or_if(!satisfying(hardware, kind, way, a, b).is_empty(), way))
}
