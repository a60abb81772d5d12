//! The methods of the integer types.

use crate::engine::{Op, Val};
use crate::models::crates::num_traits::PrimInt;
use crate::models::numbers::scalar_methods;
use crate::models::Maybe;
use crate::numeric::float::Basic;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::numeric::range::Range;
use crate::numeric::{convert, integer};
use crate::twin::capability::{PrimitiveInteger, SignedInteger, UnsignedInteger};
use crate::twin::value::try_array;
use crate::twin::At;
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

/// More than any integer type holds.
const BEYOND_ALL_TYPES: f64 = 1e40;
/// Below this, `libm`'s power is within a half of the exact one.
const ROUNDS_TO_EXACT: f64 = 1e13;
/// More than the relative error of `libm`'s power.
const POWER_ERROR: f64 = 1e-14;

/// The bits that a type of this width has.
fn mask(width: u32) -> u128 {
    u128::MAX >> (u128::BITS - width)
}

impl At<'_> {
    fn wrapped<T: Integer>(self, exact: Val) -> Slope<T> {
        self.mind_fit::<T>(|| self.range(exact));
        Slope::of(self.wrap(self.kind::<T>(), exact))
    }

    fn fits_in<T: Integer>(self, exact: Val) -> Option<Slope<bool>> {
        self.mind_limits::<T>(exact);
        self.fits(WIDE, self.kind::<T>(), exact)
    }

    fn checked<T: Integer>(self, exact: Val) -> Option<Maybe<Slope<T>>> {
        let some = || Some(Maybe::some(Slope::of(self.wrap(self.kind::<T>(), exact))));
        self.branch(self.fits_in::<T>(exact)?, some, || Some(Maybe::none()))
    }

    fn overflowing<T: Integer>(self, exact: Val) -> Option<(Slope<T>, Slope<bool>)> {
        Some((self.wrapped(exact), self.not(self.fits_in::<T>(exact)?)))
    }

    fn saturating<T: Integer>(self, exact: Val) -> Slope<T> {
        self.mind_limits::<T>(exact);
        self.clipped(exact)
    }

    /// The nearest value of the type: `exact` itself, if that is known to fit every width.
    fn clipped<T: Integer>(self, exact: Val) -> Slope<T> {
        let kind = self.kind::<T>();
        let floored = self.binary(Op::Max, WIDE, exact, Val::constant(kind.everything().lo));
        Slope::of(self.wrap(kind, self.binary(Op::Min, WIDE, floored, self.exactly(kind, convert::largest(kind)))))
    }

    /// An overflow panics in a debug build, and wraps in a release build.
    fn strict<T: Integer>(self, exact: Val) -> Option<Slope<T>> {
        self.ensure_in_debug(self.fits_in::<T>(exact)?, &[(exact, WIDE)]);
        Some(self.wrapped(exact))
    }

    /// `base^exponent`, or for a power too large for any type, some such number of either sign.
    fn power(self, base: Val, exponent: Val) -> Val {
        let bases = self.range(base);
        let exponents = self.range(exponent);
        let estimate = libm::pow(bases.magnitude().max(1.0), exponents.hi);
        if exponents.lo == exponents.hi && estimate < BEYOND_ALL_TYPES && exponents.hi <= u8::MAX.into() {
            return (0..u8::BITS).rev().fold(ONE, |power, bit| {
                let square = self.unbounded(Basic::Mul, power, power);
                if exponents.hi as u32 >> bit & 1 == 1 {
                    self.unbounded(Basic::Mul, square, base)
                } else {
                    square
                }
            });
        }
        let most = if estimate < ROUNDS_TO_EXACT {
            libm::round(estimate)
        } else {
            libm::ceil(estimate * (1.0 + POWER_ERROR)).min(BEYOND_ALL_TYPES)
        };
        self.opaque(WIDE, Range::new(if bases.lo < 0.0 { -most } else { bases.lo.min(1.0) }, most))
    }

    /// A function of the bits of `a` and their number: exact for one value, and otherwise anything in `results`.
    fn of_bits(self, kind: Kind, a: Val, results: Range, function: &dyn Fn(u128, u32) -> u128) -> Val {
        let bits = self.range(a).as_integer().map(|n| n as u128 & mask(kind.bits()));
        let result = bits.and_then(|bits| i128::try_from(function(bits, kind.bits())).ok());
        self.opaque(WIDE, result.map_or(results, |result| Range::integers(result, result)))
    }

    /// A count of bits, which is the same for every width if `a` lies in `alike`.
    fn count<T: Integer>(self, a: Slope<T>, alike: Range, function: fn(u128, u32) -> u32) -> Slope<u32> {
        self.mind_width::<T>(|| !alike.encloses(self.range(a.0)));
        let kind = self.kind::<T>();
        let counts = Range::new(0.0, kind.bits().into());
        Slope::of(self.of_bits(kind, a.0, counts, &|bits, width| function(bits, width).into()))
    }

    fn shuffle<T: Integer>(self, a: Slope<T>, function: &dyn Fn(u128, u32) -> u128) -> Slope<T> {
        self.mind_width::<T>(|| true);
        let kind = self.kind::<T>();
        Slope::of(self.wrap(kind, self.of_bits(kind, a.0, kind.everything(), function)))
    }

    fn rotate<T: Integer>(self, a: Slope<T>, amount: Val, left: bool) -> Slope<T> {
        let Some(amount) = self.range(amount).as_integer() else {
            self.mind_width::<T>(|| true);
            return Slope::of(self.opaque(self.kind::<T>(), self.kind::<T>().everything()));
        };
        self.shuffle(a, &|bits, width| {
            let by = (if left { amount } else { -amount }).rem_euclid(width.into()) as u32;
            (bits << by | bits.checked_shr(width - by).unwrap_or(0)) & mask(width)
        })
    }

    /// A function that never falls, of a value that must be at least `least`.
    fn rising(self, kind: Kind, a: Val, least: Val, function: fn(u128) -> u128) -> Option<Val> {
        self.ensure(self.compare(Order::AT_LEAST, kind, a, least), &[(a, kind)])?;
        let (lo, hi) = self.range(a).as_integers().map_or((0, u128::MAX), |(lo, hi)| (lo.max(0) as u128, hi as u128));
        Some(self.opaque(WIDE, Range::integers(function(lo) as i128, function(hi) as i128)))
    }

    /// `a / b` or `a % b` as a mathematical integer, which panics only for a zero divisor.
    fn exact_division<T: Integer>(self, op: Op, a: Val, b: Val) -> Val {
        self.mind_overflow::<T>(Basic::Div, a, b);
        self.divide_in(op, WIDE, a, b)
    }

    fn checked_division<T: Integer>(self, op: Op, a: Val, b: Val) -> Option<Maybe<Slope<T>>> {
        self.mind_overflow::<T>(Basic::Div, a, b);
        let kind = self.kind::<T>();
        let result = || {
            let defined = self.fits(WIDE, kind, self.unbounded(Basic::Div, a, b))?;
            defined.__fps_then_some(self, Slope::of(self.wrap(kind, self.binary(op, WIDE, a, b))))
        };
        self.branch(self.compare(Order::UNEQUAL, kind, b, ZERO), result, || Some(Maybe::none()))
    }
}

// Sound: each of these methods computes the mathematical result, and then fits it to the type as its name says.
scalar_methods! {
    IntegerFunctions for PrimitiveInteger, x, at;

    fn __fps_wrapping_add(other: Slope<T>) -> Slope<T> { at.wrapping(Basic::Add, x.0, other.0) }
    fn __fps_wrapping_sub(other: Slope<T>) -> Slope<T> { at.wrapping(Basic::Sub, x.0, other.0) }
    fn __fps_wrapping_mul(other: Slope<T>) -> Slope<T> { at.wrapping(Basic::Mul, x.0, other.0) }
    fn __fps_wrapping_div(other: Slope<T>) -> Slope<T> { Slope::of(at.wrap(at.kind::<T>(), at.exact_division::<T>(Op::Basic(Basic::Div), x.0, other.0))) }
    fn __fps_wrapping_rem(other: Slope<T>) -> Slope<T> { Slope::of(at.wrap(at.kind::<T>(), at.exact_division::<T>(Op::Rem, x.0, other.0))) }
    fn __fps_wrapping_neg() -> Slope<T> { at.wrapping(Basic::Sub, ZERO, x.0) }
    fn __fps_wrapping_pow(exponent: Slope<u32>) -> Slope<T> { at.wrapped(at.power(x.0, exponent.0)) }
    fn __fps_wrapping_shl(amount: Slope<u32>) -> Slope<T> { Slope::of(at.wrapping_shift::<T>(true, x.0, amount.0)) }
    fn __fps_wrapping_shr(amount: Slope<u32>) -> Slope<T> { Slope::of(at.wrapping_shift::<T>(false, x.0, amount.0)) }

    fn __fps_saturating_mul(other: Slope<T>) -> Slope<T> { at.saturating(at.unbounded(Basic::Mul, x.0, other.0)) }
    fn __fps_saturating_div(other: Slope<T>) -> Slope<T> { at.clipped(at.exact_division::<T>(Op::Basic(Basic::Div), x.0, other.0)) }
    fn __fps_saturating_pow(exponent: Slope<u32>) -> Slope<T> { at.saturating(at.power(x.0, exponent.0)) }

    fn __fps_checked_add(other: Slope<T>) -> Maybe<Slope<T>> { at.checked(at.unbounded(Basic::Add, x.0, other.0))? }
    fn __fps_checked_sub(other: Slope<T>) -> Maybe<Slope<T>> { at.checked(at.unbounded(Basic::Sub, x.0, other.0))? }
    fn __fps_checked_mul(other: Slope<T>) -> Maybe<Slope<T>> { at.checked(at.unbounded(Basic::Mul, x.0, other.0))? }
    fn __fps_checked_div(other: Slope<T>) -> Maybe<Slope<T>> { at.checked_division(Op::Basic(Basic::Div), x.0, other.0)? }
    fn __fps_checked_rem(other: Slope<T>) -> Maybe<Slope<T>> { at.checked_division(Op::Rem, x.0, other.0)? }
    fn __fps_checked_neg() -> Maybe<Slope<T>> { at.checked(at.unary(Op::Neg, WIDE, x.0))? }
    fn __fps_checked_pow(exponent: Slope<u32>) -> Maybe<Slope<T>> { at.checked(at.power(x.0, exponent.0))? }
    fn __fps_checked_shl(amount: Slope<u32>) -> Maybe<Slope<T>> { at.can_shift(at.kind::<T>(), amount.0).__fps_then_some(at, x.__fps_wrapping_shl(at, amount)?)? }
    fn __fps_checked_shr(amount: Slope<u32>) -> Maybe<Slope<T>> { at.can_shift(at.kind::<T>(), amount.0).__fps_then_some(at, x.__fps_wrapping_shr(at, amount)?)? }

    fn __fps_overflowing_add(other: Slope<T>) -> (Slope<T>, Slope<bool>) { at.overflowing(at.unbounded(Basic::Add, x.0, other.0))? }
    fn __fps_overflowing_sub(other: Slope<T>) -> (Slope<T>, Slope<bool>) { at.overflowing(at.unbounded(Basic::Sub, x.0, other.0))? }
    fn __fps_overflowing_mul(other: Slope<T>) -> (Slope<T>, Slope<bool>) { at.overflowing(at.unbounded(Basic::Mul, x.0, other.0))? }

    fn __fps_abs_diff(other: Slope<T>) -> Slope<T::Unsigned> { at.clipped(at.unary(Op::Abs, WIDE, at.unbounded(Basic::Sub, x.0, other.0))) }
    fn __fps_isqrt() -> Slope<T> { Slope::of(at.rising(T::KIND, x.0, ZERO, u128::isqrt)?) }
    fn __fps_ilog2() -> Slope<u32> { Slope::of(at.rising(T::KIND, x.0, ONE, |n| n.max(1).ilog2().into())?) }
    fn __fps_ilog10() -> Slope<u32> { Slope::of(at.rising(T::KIND, x.0, ONE, |n| n.max(1).ilog10().into())?) }
}

scalar_methods! {
    PrimIntFunctions for PrimInt, x, at;

    fn __fps_saturating_add(other: Slope<T>) -> Slope<T> { at.saturating(at.unbounded(Basic::Add, x.0, other.0)) }
    fn __fps_saturating_sub(other: Slope<T>) -> Slope<T> { at.saturating(at.unbounded(Basic::Sub, x.0, other.0)) }
    fn __fps_pow(exponent: Slope<u32>) -> Slope<T> { at.strict(at.power(x.0, exponent.0))? }

    fn __fps_count_ones() -> Slope<u32> { at.count(x, Range::POSITIVE, |bits, _| bits.count_ones()) }
    fn __fps_count_zeros() -> Slope<u32> { at.count(x, Range::new(f64::NEG_INFINITY, -1.0), |bits, width| width - bits.count_ones()) }
    fn __fps_leading_zeros() -> Slope<u32> { at.count(x, Range::new(f64::NEG_INFINITY, -1.0), |bits, width| bits.leading_zeros() - (u128::BITS - width)) }
    fn __fps_trailing_zeros() -> Slope<u32> { at.count(x, integer::NONZERO, |bits, width| bits.trailing_zeros().min(width)) }
    fn __fps_swap_bytes() -> Slope<T> { at.shuffle(x, &|bits, width| bits.swap_bytes() >> (u128::BITS - width)) }
    fn __fps_reverse_bits() -> Slope<T> { at.shuffle(x, &|bits, width| bits.reverse_bits() >> (u128::BITS - width)) }
    fn __fps_rotate_left(amount: Slope<u32>) -> Slope<T> { at.rotate(x, amount.0, true) }
    fn __fps_rotate_right(amount: Slope<u32>) -> Slope<T> { at.rotate(x, amount.0, false) }
}

scalar_methods! {
    UnsignedFunctions for UnsignedInteger, x, at;

    fn __fps_wrapping_add_signed(other: Slope<T::Signed>) -> Slope<T> { at.wrapping(Basic::Add, x.0, other.0) }
    fn __fps_saturating_add_signed(other: Slope<T::Signed>) -> Slope<T> { at.saturating(at.unbounded(Basic::Add, x.0, other.0)) }
    fn __fps_checked_add_signed(other: Slope<T::Signed>) -> Maybe<Slope<T>> { at.checked(at.unbounded(Basic::Add, x.0, other.0))? }
    fn __fps_cast_signed() -> Slope<T::Signed> { at.cast(x) }
    fn __fps_div_ceil(divisor: Slope<T>) -> Slope<T> {
        let raised = at.unbounded(Basic::Add, x.0, at.unbounded(Basic::Sub, divisor.0, ONE));
        at.clipped(at.divide_in(Op::Basic(Basic::Div), WIDE, raised, divisor.0))
    }
    fn __fps_is_multiple_of(divisor: Slope<T>) -> Slope<bool> {
        let rest: Slope<T> = at.select(divisor.is(at, Order::EQUAL, ZERO), || x.0, || at.binary(Op::Rem, T::KIND, x.0, divisor.0))?;
        rest.is(at, Order::EQUAL, ZERO)
    }
    fn __fps_is_power_of_two() -> Slope<bool> { at.count(x, Range::POSITIVE, |bits, _| bits.count_ones()).is(at, Order::EQUAL, ONE) }
}

scalar_methods! {
    SignedFunctions for SignedInteger, x, at;

    fn __fps_wrapping_abs() -> Slope<T> { at.wrapped(at.unary(Op::Abs, WIDE, x.0)) }
    fn __fps_saturating_abs() -> Slope<T> { at.saturating(at.unary(Op::Abs, WIDE, x.0)) }
    fn __fps_saturating_neg() -> Slope<T> { at.saturating(at.unary(Op::Neg, WIDE, x.0)) }
    fn __fps_checked_abs() -> Maybe<Slope<T>> { at.checked(at.unary(Op::Abs, WIDE, x.0))? }
    fn __fps_unsigned_abs() -> Slope<T::Unsigned> { at.clipped(at.unary(Op::Abs, WIDE, x.0)) }
    fn __fps_cast_unsigned() -> Slope<T::Unsigned> { at.cast(x) }
}

/// The order of `to_ne_bytes` and `from_ne_bytes`.
fn native_is_big(at: At<'_>) -> bool {
    at.assume_of_target("the order of bytes is that of the host");
    cfg!(target_endian = "big")
}

fn bytes_of<const N: usize>(at: At<'_>, kind: Kind, val: Val, big_endian: bool) -> Option<[Slope<u8>; N]> {
    let unsigned = Kind::integer(false, kind.bits());
    let bits = if kind.is_float() { at.unary(Op::ToBits(kind), unsigned, val) } else { at.wrap(unsigned, val) };
    try_array(|index| {
        let place = if big_endian { N - 1 - index } else { index };
        Some(Slope::of(at.wrap(
            Kind::U8,
            at.binary(Op::ShiftRight, unsigned, bits, Val::constant(f64::from(u8::BITS) * place as f64)),
        )))
    })
}

fn from_bytes(at: At<'_>, kind: Kind, bytes: &[Slope<u8>], big_endian: bool) -> Val {
    let bits = (0..bytes.len()).fold(ZERO, |high, index: usize| {
        let byte = bytes[if big_endian { index } else { bytes.len() - 1 - index }];
        at.unbounded(Basic::Add, at.unbounded(Basic::Mul, high, Val::constant(f64::from(1 << u8::BITS))), byte.0)
    });
    if kind.is_float() {
        at.unary(Op::FromBits, kind, bits)
    } else {
        at.wrap(kind, bits)
    }
}

macro_rules! byte_orders {
    ($($to:ident $from:ident $is_big_endian:expr),*) => {
        /// `from_be_bytes` and its kin, for a type of `N` bytes.
        pub trait FromBytes<const N: usize>: Scalar {$(
            fn $from(at: At<'_>, bytes: [Slope<u8>; N]) -> Option<Slope<Self>> {
                at.mind_bytes::<Self>();
                Some(Slope::of(from_bytes(at, at.kind::<Self>(), &bytes, $is_big_endian(at))))
            }
        )*}

        /// `to_be_bytes` and its kin.
        pub trait Bytes<const N: usize> {
            $(fn $to(self, at: At<'_>) -> Option<[Slope<u8>; N]>;)*
        }

        impl<T: FromBytes<N>, const N: usize> Bytes<N> for Slope<T> {$(
            fn $to(self, at: At<'_>) -> Option<[Slope<u8>; N]> {
                at.mind_bytes::<T>();
                bytes_of(at, T::KIND, self.0, $is_big_endian(at))
            }
        )*}
    };
}

byte_orders!(__fps_to_be_bytes __fps_from_be_bytes |_| true, __fps_to_le_bytes __fps_from_le_bytes |_| false, __fps_to_ne_bytes __fps_from_ne_bytes native_is_big);

macro_rules! sizes {
    ($($type:ident)*) => {$(
        impl FromBytes<{ size_of::<$type>() }> for $type {}
    )*};
}

sizes!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64);
