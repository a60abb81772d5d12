//! The methods of the integer types.

use super::capability::{PrimitiveInteger, SignedInteger, UnsignedInteger};
use super::num::PrimInt;
use super::value::try_array;
use super::{scalar_methods, At, Maybe};
use crate::engine::{Op, Val};
use crate::numeric::convert;
use crate::numeric::float::Basic;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::numeric::range::Range;
use crate::{Integer, Scalar, Slope};

/// The methods as functions, as in `u8::pow(x, 2)`.
pub mod functions {
    pub use super::{
        FromBytes as _, IntegerFunctions as _, PrimIntFunctions as _, SignedFunctions as _, UnsignedFunctions as _,
    };
}

const ZERO: Val = Val::FALSE;
const ONE: Val = Val::TRUE;
const WIDE: Kind = Kind::Unbounded;

impl At<'_> {
    fn checked<T: Integer>(self, exact: Val) -> Option<Maybe<Slope<T>>> {
        self.branch(
            self.fits(WIDE, T::KIND, exact)?,
            || Some(Maybe::some(Slope::of(self.wrap(T::KIND, exact)))),
            || Some(Maybe::none()),
        )
    }

    fn overflowing<T: Integer>(self, exact: Val) -> Option<(Slope<T>, Slope<bool>)> {
        Some((Slope::of(self.wrap(T::KIND, exact)), self.not(self.fits(WIDE, T::KIND, exact)?)))
    }

    fn saturating<T: Integer>(self, exact: Val) -> Slope<T> {
        let floored: Val = self.binary(Op::Max, WIDE, exact, Val::constant(T::KIND.everything().lo));
        Slope::of(
            self.wrap(T::KIND, self.binary(Op::Min, WIDE, floored, self.exactly(T::KIND, convert::largest(T::KIND)))),
        )
    }

    /// An overflow panics in a debug build, and wraps in a release build.
    fn strict<T: Integer>(self, exact: Val) -> Option<Slope<T>> {
        self.ensure_in_debug(self.fits(WIDE, T::KIND, exact)?, &[(exact, WIDE)]);
        Some(Slope::of(self.wrap(T::KIND, exact)))
    }

    /// `base^exponent`, or for a power too large for any type, some such number of either sign.
    fn power(self, base: Val, exponent: Val) -> Val {
        let (x, n): (Range, Range) = (self.range(base), self.range(exponent));
        if n.lo == n.hi && libm::pow(x.magnitude(), n.hi) < 1e40 && n.hi <= 128.0 {
            return (0..8).rev().fold(ONE, |power: Val, bit: u32| {
                let square: Val = self.unbounded(Basic::Mul, power, power);
                if n.hi as u32 >> bit & 1 == 1 {
                    self.unbounded(Basic::Mul, square, base)
                } else {
                    square
                }
            });
        }
        let most: f64 = libm::ceil(libm::pow(x.magnitude().max(1.0), n.hi) * (1.0 + 1e-14)).min(1e40);
        let most: f64 = if most < 1e13 { libm::round(libm::pow(x.magnitude().max(1.0), n.hi)) } else { most };
        self.opaque(WIDE, Range::new(if x.lo < 0.0 { -most } else { x.lo.min(1.0) }, most))
    }

    /// A function of the bits of `a`: exact for one value, and otherwise anything in `results`.
    fn of_bits(self, kind: Kind, a: Val, results: Range, function: &dyn Fn(u128) -> u128) -> Val {
        let bits: Option<u128> =
            self.range(a).as_integer().map(|n: i128| (n as u128) & (u128::MAX >> (128 - kind.bits())));
        let result: Option<i128> = bits.and_then(|bits: u128| function(bits).try_into().ok());
        self.opaque(WIDE, result.map_or(results, |result: i128| Range::integers(result, result)))
    }

    fn count<T: Integer>(self, a: Slope<T>, function: &dyn Fn(u128) -> u32) -> Slope<u32> {
        Slope::of(
            self.of_bits(T::KIND, a.0, Range::new(0.0, T::KIND.bits().into()), &|bits: u128| function(bits).into()),
        )
    }

    fn shuffle<T: Integer>(self, a: Slope<T>, function: &dyn Fn(u128) -> u128) -> Slope<T> {
        Slope::of(self.wrap(T::KIND, self.of_bits(T::KIND, a.0, T::KIND.everything(), function)))
    }

    fn rotate<T: Integer>(self, a: Slope<T>, amount: Val, left: bool) -> Slope<T> {
        let width: u32 = T::KIND.bits();
        let Some(amount): Option<u32> = self.range(amount).as_integer().map(|amount: i128| amount as u32 % width)
        else {
            return Slope::of(self.opaque(T::KIND, T::KIND.everything()));
        };
        let by: u32 = if left { amount } else { (width - amount) % width };
        self.shuffle(a, &|bits: u128| {
            (bits << by | bits.checked_shr(width - by).unwrap_or(0)) & (u128::MAX >> (128 - width))
        })
    }

    /// A function that never falls, of a value that must be at least `least`.
    fn rising(self, kind: Kind, a: Val, least: Val, function: fn(u128) -> u128) -> Option<Val> {
        self.ensure(self.compare(Order::AT_LEAST, kind, a, least), &[(a, kind)])?;
        let ends: (u128, u128) = self
            .range(a)
            .as_integers()
            .map_or((0, u128::MAX), |(lo, hi): (i128, i128)| (lo.max(0) as u128, hi as u128));
        Some(self.opaque(WIDE, Range::integers(function(ends.0) as i128, function(ends.1) as i128)))
    }

    fn checked_division<T: Integer>(self, op: Op, a: Val, b: Val) -> Option<Maybe<Slope<T>>> {
        let result = || -> Option<Maybe<Slope<T>>> {
            let defined: Slope<bool> = self.fits(WIDE, T::KIND, self.unbounded(Basic::Div, a, b))?;
            defined.__fps_then_some(self, Slope::of(self.wrap(T::KIND, self.binary(op, WIDE, a, b))))
        };
        self.branch(self.compare(Order::UNEQUAL, T::KIND, b, ZERO), result, || Some(Maybe::none()))
    }
}

// Sound: each of these methods computes the mathematical result, and then fits it to the type as its name says.
scalar_methods! {
    IntegerFunctions for PrimitiveInteger, x, at;

    fn __fps_wrapping_add(other: Slope<T>) -> Slope<T> { Slope::of(at.wrapping(Basic::Add, T::KIND, x.0, other.0)) }
    fn __fps_wrapping_sub(other: Slope<T>) -> Slope<T> { Slope::of(at.wrapping(Basic::Sub, T::KIND, x.0, other.0)) }
    fn __fps_wrapping_mul(other: Slope<T>) -> Slope<T> { Slope::of(at.wrapping(Basic::Mul, T::KIND, x.0, other.0)) }
    fn __fps_wrapping_div(other: Slope<T>) -> Slope<T> { Slope::of(at.wrap(T::KIND, at.divide(Op::Basic(Basic::Div), WIDE, x.0, other.0))) }
    fn __fps_wrapping_rem(other: Slope<T>) -> Slope<T> { Slope::of(at.wrap(T::KIND, at.divide(Op::Rem, WIDE, x.0, other.0))) }
    fn __fps_wrapping_neg() -> Slope<T> { Slope::of(at.wrapping(Basic::Sub, T::KIND, ZERO, x.0)) }
    fn __fps_wrapping_pow(exponent: Slope<u32>) -> Slope<T> { Slope::of(at.wrap(T::KIND, at.power(x.0, exponent.0))) }
    fn __fps_wrapping_shl(amount: Slope<u32>) -> Slope<T> { Slope::of(at.wrapping_shift(true, T::KIND, x.0, amount.0)) }
    fn __fps_wrapping_shr(amount: Slope<u32>) -> Slope<T> { Slope::of(at.wrapping_shift(false, T::KIND, x.0, amount.0)) }

    fn __fps_saturating_mul(other: Slope<T>) -> Slope<T> { at.saturating(at.unbounded(Basic::Mul, x.0, other.0)) }
    fn __fps_saturating_div(other: Slope<T>) -> Slope<T> { at.saturating(at.divide(Op::Basic(Basic::Div), WIDE, x.0, other.0)) }
    fn __fps_saturating_pow(exponent: Slope<u32>) -> Slope<T> { at.saturating(at.power(x.0, exponent.0)) }

    fn __fps_checked_add(other: Slope<T>) -> Maybe<Slope<T>> { at.checked(at.unbounded(Basic::Add, x.0, other.0))? }
    fn __fps_checked_sub(other: Slope<T>) -> Maybe<Slope<T>> { at.checked(at.unbounded(Basic::Sub, x.0, other.0))? }
    fn __fps_checked_mul(other: Slope<T>) -> Maybe<Slope<T>> { at.checked(at.unbounded(Basic::Mul, x.0, other.0))? }
    fn __fps_checked_div(other: Slope<T>) -> Maybe<Slope<T>> { at.checked_division(Op::Basic(Basic::Div), x.0, other.0)? }
    fn __fps_checked_rem(other: Slope<T>) -> Maybe<Slope<T>> { at.checked_division(Op::Rem, x.0, other.0)? }
    fn __fps_checked_neg() -> Maybe<Slope<T>> { at.checked(at.unary(Op::Neg, WIDE, x.0))? }
    fn __fps_checked_pow(exponent: Slope<u32>) -> Maybe<Slope<T>> { at.checked(at.power(x.0, exponent.0))? }
    fn __fps_checked_shl(amount: Slope<u32>) -> Maybe<Slope<T>> { at.can_shift(T::KIND, amount.0).__fps_then_some(at, x.__fps_wrapping_shl(at, amount)?)? }
    fn __fps_checked_shr(amount: Slope<u32>) -> Maybe<Slope<T>> { at.can_shift(T::KIND, amount.0).__fps_then_some(at, x.__fps_wrapping_shr(at, amount)?)? }

    fn __fps_overflowing_add(other: Slope<T>) -> (Slope<T>, Slope<bool>) { at.overflowing(at.unbounded(Basic::Add, x.0, other.0))? }
    fn __fps_overflowing_sub(other: Slope<T>) -> (Slope<T>, Slope<bool>) { at.overflowing(at.unbounded(Basic::Sub, x.0, other.0))? }
    fn __fps_overflowing_mul(other: Slope<T>) -> (Slope<T>, Slope<bool>) { at.overflowing(at.unbounded(Basic::Mul, x.0, other.0))? }

    fn __fps_abs_diff(other: Slope<T>) -> Slope<T::Unsigned> { at.saturating(at.unary(Op::Abs, WIDE, at.unbounded(Basic::Sub, x.0, other.0))) }
    fn __fps_isqrt() -> Slope<T> { Slope::of(at.rising(T::KIND, x.0, ZERO, u128::isqrt)?) }
    fn __fps_ilog2() -> Slope<u32> { Slope::of(at.rising(T::KIND, x.0, ONE, |n: u128| n.max(1).ilog2().into())?) }
    fn __fps_ilog10() -> Slope<u32> { Slope::of(at.rising(T::KIND, x.0, ONE, |n: u128| n.max(1).ilog10().into())?) }
}

scalar_methods! {
    PrimIntFunctions for PrimInt, x, at;

    fn __fps_saturating_add(other: Slope<T>) -> Slope<T> { at.saturating(at.unbounded(Basic::Add, x.0, other.0)) }
    fn __fps_saturating_sub(other: Slope<T>) -> Slope<T> { at.saturating(at.unbounded(Basic::Sub, x.0, other.0)) }
    fn __fps_pow(exponent: Slope<u32>) -> Slope<T> { at.strict(at.power(x.0, exponent.0))? }

    fn __fps_count_ones() -> Slope<u32> { at.count(x, &u128::count_ones) }
    fn __fps_count_zeros() -> Slope<u32> { at.count(x, &|bits: u128| T::KIND.bits() - bits.count_ones()) }
    fn __fps_leading_zeros() -> Slope<u32> { at.count(x, &|bits: u128| bits.leading_zeros() - (128 - T::KIND.bits())) }
    fn __fps_trailing_zeros() -> Slope<u32> { at.count(x, &|bits: u128| bits.trailing_zeros().min(T::KIND.bits())) }
    fn __fps_swap_bytes() -> Slope<T> { at.shuffle(x, &|bits: u128| bits.swap_bytes() >> (128 - T::KIND.bits())) }
    fn __fps_reverse_bits() -> Slope<T> { at.shuffle(x, &|bits: u128| bits.reverse_bits() >> (128 - T::KIND.bits())) }
    fn __fps_rotate_left(amount: Slope<u32>) -> Slope<T> { at.rotate(x, amount.0, true) }
    fn __fps_rotate_right(amount: Slope<u32>) -> Slope<T> { at.rotate(x, amount.0, false) }
}

scalar_methods! {
    UnsignedFunctions for UnsignedInteger, x, at;

    fn __fps_wrapping_add_signed(other: Slope<T::Signed>) -> Slope<T> { Slope::of(at.wrapping(Basic::Add, T::KIND, x.0, other.0)) }
    fn __fps_saturating_add_signed(other: Slope<T::Signed>) -> Slope<T> { at.saturating(at.unbounded(Basic::Add, x.0, other.0)) }
    fn __fps_checked_add_signed(other: Slope<T::Signed>) -> Maybe<Slope<T>> { at.checked(at.unbounded(Basic::Add, x.0, other.0))? }
    fn __fps_cast_signed() -> Slope<T::Signed> { at.cast(x) }
    fn __fps_div_ceil(divisor: Slope<T>) -> Slope<T> {
        let raised: Val = at.unbounded(Basic::Add, x.0, at.unbounded(Basic::Sub, divisor.0, ONE));
        at.saturating(at.divide(Op::Basic(Basic::Div), WIDE, raised, divisor.0))
    }
    fn __fps_is_multiple_of(divisor: Slope<T>) -> Slope<bool> {
        let rest: Slope<T> = at.select(divisor.is(at, Order::EQUAL, ZERO), || x.0, || at.binary(Op::Rem, T::KIND, x.0, divisor.0))?;
        rest.is(at, Order::EQUAL, ZERO)
    }
    fn __fps_is_power_of_two() -> Slope<bool> { at.count(x, &u128::count_ones).is(at, Order::EQUAL, ONE) }
}

scalar_methods! {
    SignedFunctions for SignedInteger, x, at;

    fn __fps_wrapping_abs() -> Slope<T> { Slope::of(at.wrap(T::KIND, at.unary(Op::Abs, WIDE, x.0))) }
    fn __fps_saturating_abs() -> Slope<T> { at.saturating(at.unary(Op::Abs, WIDE, x.0)) }
    fn __fps_saturating_neg() -> Slope<T> { at.saturating(at.unary(Op::Neg, WIDE, x.0)) }
    fn __fps_checked_abs() -> Maybe<Slope<T>> { at.checked(at.unary(Op::Abs, WIDE, x.0))? }
    fn __fps_unsigned_abs() -> Slope<T::Unsigned> { at.saturating(at.unary(Op::Abs, WIDE, x.0)) }
    fn __fps_cast_unsigned() -> Slope<T::Unsigned> { at.cast(x) }
}

const NATIVE_IS_BIG: bool = cfg!(target_endian = "big");

fn bytes_of<const N: usize>(at: At<'_>, kind: Kind, val: Val, big_endian: bool) -> Option<[Slope<u8>; N]> {
    let unsigned: Kind = Kind::integer(false, kind.bits());
    let bits: Val = if kind.is_float() { at.unary(Op::ToBits(kind), unsigned, val) } else { at.wrap(unsigned, val) };
    try_array(|index: usize| {
        let place: usize = if big_endian { N - 1 - index } else { index };
        Some(Slope::of(at.wrap(Kind::U8, at.binary(Op::ShiftRight, unsigned, bits, Val::constant(8.0 * place as f64)))))
    })
}

fn from_bytes(at: At<'_>, kind: Kind, bytes: &[Slope<u8>], big_endian: bool) -> Val {
    let bits: Val = (0..bytes.len()).fold(ZERO, |high: Val, index: usize| {
        let byte: Slope<u8> = bytes[if big_endian { index } else { bytes.len() - 1 - index }];
        at.unbounded(Basic::Add, at.unbounded(Basic::Mul, high, Val::constant(256.0)), byte.0)
    });
    if kind.is_float() {
        at.unary(Op::FromBits, kind, bits)
    } else {
        at.wrap(kind, bits)
    }
}

macro_rules! byte_orders {
    ($($to:ident $from:ident $big_endian:expr),*) => {
        /// `from_be_bytes` and its kin, for a type of `N` bytes.
        pub trait FromBytes<const N: usize>: Scalar {$(
            fn $from(at: At<'_>, bytes: [Slope<u8>; N]) -> Option<Slope<Self>> {
                Some(Slope::of(from_bytes(at, Self::KIND, &bytes, $big_endian)))
            }
        )*}

        /// `to_be_bytes` and its kin.
        pub trait Bytes<const N: usize> {
            $(fn $to(self, at: At<'_>) -> Option<[Slope<u8>; N]>;)*
        }

        impl<T: FromBytes<N>, const N: usize> Bytes<N> for Slope<T> {$(
            fn $to(self, at: At<'_>) -> Option<[Slope<u8>; N]> {
                bytes_of(at, T::KIND, self.0, $big_endian)
            }
        )*}
    };
}

byte_orders!(__fps_to_be_bytes __fps_from_be_bytes true, __fps_to_le_bytes __fps_from_le_bytes false, __fps_to_ne_bytes __fps_from_ne_bytes NATIVE_IS_BIG);

macro_rules! sizes {
    ($($type:ident)*) => {$(
        impl FromBytes<{ size_of::<$type>() }> for $type {}
    )*};
}

sizes!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64);
