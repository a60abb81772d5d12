//! The methods that floats and integers share, and those of `num_traits`.

use core::f64::consts;

use super::{scalar_methods, At, Maybe};
use crate::engine::{Op, Val};
use crate::numeric::convert;
use crate::numeric::float::{Basic, Whole};
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::{Float, Scalar, Slope};

const ZERO: Val = Val::FALSE;
const ONE: Val = Val::TRUE;

impl At<'_> {
    /// `if condition { then() } else { otherwise() }`, on scalars.
    pub(super) fn select<T: Scalar>(
        self,
        condition: Slope<bool>,
        then: impl FnOnce() -> Val,
        otherwise: impl FnOnce() -> Val,
    ) -> Option<Slope<T>> {
        self.branch(condition, || Some(Slope::of(then())), || Some(Slope::of(otherwise())))
    }

    pub(super) fn basic(self, op: Basic, kind: Kind, a: Val, b: Val) -> Val {
        self.binary(Op::Basic(op), kind, a, b)
    }

    fn is_negative(self, kind: Kind, a: Val) -> Slope<bool> {
        self.compare(Order::LESS, kind, a, ZERO)
    }
}

// Sound: each is `core`'s own definition, in operations that have rules.
scalar_methods! {
    NumberFunctions for Scalar, x, at;

    fn __fps_abs() -> Slope<T> { Slope::of(at.unary(Op::Abs, T::KIND, x.0)) }
    fn __fps_max(other: Slope<T>) -> Slope<T> { Slope::of(at.binary(Op::Max, T::KIND, x.0, other.0)) }
    fn __fps_min(other: Slope<T>) -> Slope<T> { Slope::of(at.binary(Op::Min, T::KIND, x.0, other.0)) }
    fn __fps_clamp(lo: Slope<T>, hi: Slope<T>) -> Slope<T> {
        at.ensure(at.compare(Order::AT_MOST, T::KIND, lo.0, hi.0), &[(lo.0, T::KIND), (hi.0, T::KIND)])?;
        Slope::of(at.binary(Op::AtMost, T::KIND, at.binary(Op::AtLeast, T::KIND, x.0, lo.0), hi.0))
    }
    fn __fps_signum() -> Slope<T> {
        if T::KIND.is_float() {
            let is_number: Slope<bool> = at.compare(Order::EQUAL, T::KIND, x.0, x.0);
            at.select(is_number, || at.binary(Op::Copysign, T::KIND, ONE, x.0), || x.0)?
        } else {
            Slope::of(at.binary(Op::Min, T::KIND, at.binary(Op::Max, T::KIND, x.0, Val::constant(-1.0)), ONE))
        }
    }
    fn __fps_rem_euclid(divisor: Slope<T>) -> Slope<T> {
        let rest: Val = at.divide(Op::Rem, T::KIND, x.0, divisor.0);
        let kind: Kind = if T::KIND.is_float() { T::KIND } else { Kind::Unbounded };
        at.select(at.is_negative(T::KIND, rest), || at.basic(Basic::Add, kind, rest, at.unary(Op::Abs, kind, divisor.0)), || rest)?
    }
    fn __fps_div_euclid(divisor: Slope<T>) -> Slope<T> {
        let exact: Val = at.divide(Op::Basic(Basic::Div), T::KIND, x.0, divisor.0);
        let quotient: Val = if T::KIND.is_float() { at.unary(Op::Whole(Whole::Trunc), T::KIND, exact) } else { exact };
        let step = |op: Basic| -> Val { at.basic(op, T::KIND, quotient, ONE) };
        at.branch(
            at.is_negative(T::KIND, at.binary(Op::Rem, T::KIND, x.0, divisor.0)),
            || at.select(at.compare(Order::GREATER, T::KIND, divisor.0, ZERO), || step(Basic::Sub), || step(Basic::Add)),
            || Some(Slope::of(quotient)),
        )?
    }
    fn __fps_midpoint(other: Slope<T>) -> Slope<T> {
        let two: Val = Val::constant(2.0);
        let mean = |kind: Kind| -> Val { at.basic(Basic::Div, kind, at.basic(Basic::Add, kind, x.0, other.0), two) };
        if !T::KIND.is_float() {
            return Some(Slope::of(at.wrap(T::KIND, mean(Kind::Unbounded))));
        }
        // `core` also has a way through `f64`, which rounds the same exact mean.
        let limit: Val = Val::constant(Format::new(T::KIND, Hardware::Ieee).largest() / 2.0);
        let small = |val: Val| -> Slope<bool> { at.compare(Order::AT_MOST, T::KIND, at.unary(Op::Abs, T::KIND, val), limit) };
        let half = |val: Val| -> Val { at.basic(Basic::Div, T::KIND, val, two) };
        at.select(at.and(small(x.0), || Some(small(other.0)))?, || mean(T::KIND), || at.basic(Basic::Add, T::KIND, half(x.0), half(other.0)))?
    }
    fn __fps_is_zero() -> Slope<bool> { at.compare(Order::EQUAL, T::KIND, x.0, ZERO) }
    fn __fps_is_one() -> Slope<bool> { at.compare(Order::EQUAL, T::KIND, x.0, ONE) }
    fn __fps_is_negative() -> Slope<bool> {
        if T::KIND.is_float() { Slope::of(at.unary(Op::SignBit, Kind::Bool, x.0)) } else { at.is_negative(T::KIND, x.0) }
    }
    fn __fps_is_positive() -> Slope<bool> {
        if T::KIND.is_float() { at.not(x.__fps_is_negative(at)?) } else { at.compare(Order::GREATER, T::KIND, x.0, ZERO) }
    }
    fn __fps_to_f32() -> Maybe<Slope<f32>> { at.num_cast(x)? }
    fn __fps_to_f64() -> Maybe<Slope<f64>> { at.num_cast(x)? }
    fn __fps_to_u8() -> Maybe<Slope<u8>> { at.num_cast(x)? }
    fn __fps_to_u16() -> Maybe<Slope<u16>> { at.num_cast(x)? }
    fn __fps_to_u32() -> Maybe<Slope<u32>> { at.num_cast(x)? }
    fn __fps_to_u64() -> Maybe<Slope<u64>> { at.num_cast(x)? }
    fn __fps_to_usize() -> Maybe<Slope<usize>> { at.num_cast(x)? }
    fn __fps_to_i8() -> Maybe<Slope<i8>> { at.num_cast(x)? }
    fn __fps_to_i16() -> Maybe<Slope<i16>> { at.num_cast(x)? }
    fn __fps_to_i32() -> Maybe<Slope<i32>> { at.num_cast(x)? }
    fn __fps_to_i64() -> Maybe<Slope<i64>> { at.num_cast(x)? }
    fn __fps_to_isize() -> Maybe<Slope<isize>> { at.num_cast(x)? }
}

macro_rules! from_primitives {
    ($($name:ident $type:ident),*) => {$(
        fn $name(at: At<'_>, value: Slope<$type>) -> Option<Maybe<Slope<Self>>> {
            at.num_cast(value)
        }
    )*};
}

/// The associated functions of `Zero`, `One`, `Bounded`, `NumCast` and `FromPrimitive`.
pub trait Constants: Scalar {
    fn __fps_zero(_: At<'_>) -> Option<Slope<Self>> {
        Some(Slope::of(ZERO))
    }

    fn __fps_one(_: At<'_>) -> Option<Slope<Self>> {
        Some(Slope::of(ONE))
    }

    fn __fps_min_value(_: At<'_>) -> Option<Slope<Self>> {
        let least: f64 = if Self::KIND.is_float() {
            -Format::new(Self::KIND, Hardware::Ieee).largest()
        } else {
            Self::KIND.everything().lo
        };
        Some(Slope::of(Val::constant(least)))
    }

    fn __fps_max_value(at: At<'_>) -> Option<Slope<Self>> {
        Some(Slope::of(if Self::KIND.is_float() {
            Val::constant(Format::new(Self::KIND, Hardware::Ieee).largest())
        } else {
            at.exactly(Self::KIND, convert::largest(Self::KIND))
        }))
    }

    fn __fps_num_cast<A: Scalar>(at: At<'_>, value: Slope<A>) -> Option<Maybe<Slope<Self>>> {
        at.num_cast(value)
    }

    from_primitives!(
        __fps_from_f32 f32, __fps_from_f64 f64, __fps_from_u8 u8, __fps_from_u16 u16, __fps_from_u32 u32, __fps_from_u64 u64,
        __fps_from_usize usize, __fps_from_i8 i8, __fps_from_i16 i16, __fps_from_i32 i32, __fps_from_i64 i64, __fps_from_isize isize
    );
}

impl<T: Scalar> Constants for T {}

macro_rules! float_constants {
    ($format:ident; $($name:ident $value:expr),*) => {$(
        #[allow(non_snake_case)]
        fn $name(_: At<'_>) -> Option<Slope<Self>> {
            let $format: Format = Format::new(Self::KIND, Hardware::Ieee);
            Some(Slope::of(Val::constant($format.round($value))))
        }
    )*};
}

/// The associated functions of `Float` and `FloatConst`.
pub trait FloatConstants: Float {
    fn __fps_from_bits(at: At<'_>, bits: Slope<Self::Bits>) -> Option<Slope<Self>> {
        Some(Slope::of(at.unary(Op::FromBits, Self::KIND, bits.0)))
    }

    float_constants!(
        format;
        __fps_nan f64::NAN, __fps_infinity f64::INFINITY, __fps_neg_infinity f64::NEG_INFINITY, __fps_neg_zero -0.0,
        __fps_epsilon format.epsilon(), __fps_min_positive_value format.smallest_normal(),
        __fps_E consts::E, __fps_PI consts::PI, __fps_TAU consts::TAU, __fps_SQRT_2 consts::SQRT_2,
        __fps_FRAC_1_PI consts::FRAC_1_PI, __fps_FRAC_2_PI consts::FRAC_2_PI, __fps_FRAC_1_SQRT_2 consts::FRAC_1_SQRT_2,
        __fps_FRAC_2_SQRT_PI consts::FRAC_2_SQRT_PI, __fps_FRAC_PI_2 consts::FRAC_PI_2, __fps_FRAC_PI_3 consts::FRAC_PI_3,
        __fps_FRAC_PI_4 consts::FRAC_PI_4, __fps_FRAC_PI_6 consts::FRAC_PI_6, __fps_FRAC_PI_8 consts::FRAC_PI_8,
        __fps_LN_2 consts::LN_2, __fps_LN_10 consts::LN_10, __fps_LOG2_E consts::LOG2_E, __fps_LOG10_E consts::LOG10_E,
        __fps_LOG2_10 consts::LOG2_10, __fps_LOG10_2 consts::LOG10_2
    );
}

impl<T: Float> FloatConstants for T {}
