//! The methods of `f32` and `f64`.

use core::f64::consts::PI;

use crate::engine::{Op, Val};
use crate::models::crates::num_traits::Float;
use crate::models::numbers::scalar_methods;
use crate::models::Ordering;
use crate::numeric::elementary::{self, Function};
use crate::numeric::float::{Basic, Whole};
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::numeric::range::Range;
use crate::numeric::two_arguments;
use crate::twin::capability::{Classes, Elementary, Fractional, PrimitiveFloat};
use crate::twin::At;
use crate::{Scalar, Slope};

/// The methods as functions, as in `f32::abs(x)`.
pub mod functions {
    pub use super::{
        ClassConstants as _, ClassFunctions as _, ElementaryFunctions as _, FloatFunctions as _,
        FractionalConstants as _, FractionalFunctions as _, FromBits as _, PrimitiveFloatFunctions as _,
    };
}

const HALF_TURN_IN_DEGREES: f64 = 180.0;

impl At<'_> {
    #[inline(never)]
    pub(crate) fn call(self, function: &Function, kind: Kind, a: Val) -> Val {
        self.engine().call(self.site, function, kind, a)
    }

    #[inline(never)]
    fn call_two(self, function: &two_arguments::Function, kind: Kind, a: Val, b: Val) -> Val {
        self.engine().call_two(self.site, function, kind, a, b)
    }

    fn format(self, kind: Kind) -> Format {
        Format::new(kind, self.engine().options.hardware)
    }

    fn compare_magnitude(self, order: Order, kind: Kind, a: Val, bound: f64) -> Slope<bool> {
        self.compare(order, kind, self.unary(Op::Abs, kind, a), Val::constant(bound))
    }

    /// Whether the magnitude of `a` is at least `lo` and less than `hi`, as its bits tell.
    fn has_magnitude(self, kind: Kind, a: Val, lo: f64, hi: f64) -> Option<Slope<bool>> {
        let flushes = self.format(kind).may_flush(self.range(a));
        if flushes {
            return Some(Slope::of(self.opaque(Kind::Bool, Range::truth(true, true))));
        }
        self.and(self.compare_magnitude(Order::AT_LEAST, kind, a, lo), || {
            Some(self.compare_magnitude(Order::LESS, kind, a, hi))
        })
    }

    /// The neighbour above or below. Sound: both are monotone.
    fn neighbour(self, kind: Kind, a: Val, up: bool) -> Val {
        let format = Format::new(kind, Hardware::Ieee);
        let x = self.range(a);
        let step = |end| [format.next_down(end), format.next_up(end)][usize::from(up)];
        self.opaque(kind, if x.has_numbers() { Range::new(step(x.lo), step(x.hi)).with_nan(x.nan) } else { x })
    }
}

impl<T: Scalar> Slope<T> {
    const FORMAT: Format = Format::new(T::KIND, Hardware::Ieee);

    #[inline(always)]
    pub(crate) fn library(self, at: At<'_>, function: &Function) -> Self {
        Self::of(at.call(function, T::KIND, self.0))
    }

    pub(crate) fn whole(self, at: At<'_>, way: Whole) -> Self {
        Self::of(at.unary(Op::Whole(way), T::KIND, self.0))
    }

    pub(crate) fn fraction(self, at: At<'_>) -> Self {
        let fraction = at.basic(Basic::Sub, T::KIND, self.0, self.whole(at, Whole::Trunc).0);
        // The difference is exact, below 1 in magnitude, and has the sign of `self`.
        let limit = Self::FORMAT.next_down(1.0);
        let range = at.range(self.0);
        let known = Range::between(if range.lo < 0.0 { -limit } else { 0.0 }, if range.hi > 0.0 { limit } else { 0.0 });
        at.engine().know(fraction, known.with_nan(true));
        Self::of(fraction)
    }

    fn times(self, at: At<'_>, factor: f64) -> Self {
        Self::of(at.basic(Basic::Mul, T::KIND, self.0, Val::constant(Self::FORMAT.round(factor))))
    }
}

// Sound: each of these methods is one operation that has a rule, or `core`'s own definition in such operations.
scalar_methods! {
    FractionalFunctions for Fractional, x, at;

    fn __fps_recip() -> Slope<T> { Slope::of(at.basic(Basic::Div, T::KIND, Val::TRUE, x.0)) }
    fn __fps_powi(exponent: Slope<i32>) -> Slope<T> { Slope::of(at.call_two(&two_arguments::POWI, T::KIND, x.0, exponent.0)) }
    fn __fps_to_degrees() -> Slope<T> { x.times(at, HALF_TURN_IN_DEGREES / PI) }
    fn __fps_to_radians() -> Slope<T> { x.times(at, PI / HALF_TURN_IN_DEGREES) }
    fn __fps_is_sign_negative() -> Slope<bool> { x.has_minus(at) }
    fn __fps_is_sign_positive() -> Slope<bool> { x.has_plus(at) }
}

scalar_methods! {
    ClassFunctions for Classes, x, at;

    fn __fps_is_nan() -> Slope<bool> { at.compare(Order::UNORDERED, T::KIND, x.0, x.0) }
    fn __fps_is_finite() -> Slope<bool> { at.compare_magnitude(Order::LESS, T::KIND, x.0, f64::INFINITY) }
    fn __fps_is_infinite() -> Slope<bool> { at.compare_magnitude(Order::EQUAL, T::KIND, x.0, f64::INFINITY) }
    fn __fps_is_normal() -> Slope<bool> { at.has_magnitude(T::KIND, x.0, Slope::<T>::FORMAT.smallest_normal(), f64::INFINITY)? }
    fn __fps_is_subnormal() -> Slope<bool> {
        at.has_magnitude(T::KIND, x.0, Slope::<T>::FORMAT.smallest(), Slope::<T>::FORMAT.smallest_normal())?
    }
}

scalar_methods! {
    ElementaryFunctions for Elementary, x, at;

    fn __fps_sqrt() -> Slope<T> { Slope::of(at.unary(Op::Sqrt, T::KIND, x.0)) }
    fn __fps_mul_add(factor: Slope<T>, term: Slope<T>) -> Slope<T> { Slope::of(at.mul_add(T::KIND, [x.0, factor.0, term.0])) }
    fn __fps_floor() -> Slope<T> { x.whole(at, Whole::Floor) }
    fn __fps_ceil() -> Slope<T> { x.whole(at, Whole::Ceil) }
    fn __fps_trunc() -> Slope<T> { x.whole(at, Whole::Trunc) }
    fn __fps_round() -> Slope<T> { x.whole(at, Whole::Round) }
    fn __fps_fract() -> Slope<T> { x.fraction(at) }
    fn __fps_abs_sub(other: Slope<T>) -> Slope<T> { x.positive_difference(at, other)? }

    fn __fps_exp() -> Slope<T> { x.library(at, &elementary::EXP) }
    fn __fps_exp2() -> Slope<T> { x.library(at, &elementary::EXP2) }
    fn __fps_exp_m1() -> Slope<T> { x.library(at, &elementary::EXP_M1) }
    fn __fps_ln() -> Slope<T> { x.library(at, &elementary::LN) }
    fn __fps_log2() -> Slope<T> { x.library(at, &elementary::LOG2) }
    fn __fps_log10() -> Slope<T> { x.library(at, &elementary::LOG10) }
    fn __fps_ln_1p() -> Slope<T> { x.library(at, &elementary::LN_1P) }
    fn __fps_log(base: Slope<T>) -> Slope<T> { Slope::of(at.basic(Basic::Div, T::KIND, x.__fps_ln(at)?.0, base.__fps_ln(at)?.0)) }
    fn __fps_cbrt() -> Slope<T> { x.library(at, &elementary::CBRT) }
    fn __fps_sin() -> Slope<T> { x.library(at, &elementary::SIN) }
    fn __fps_cos() -> Slope<T> { x.library(at, &elementary::COS) }
    fn __fps_sin_cos() -> (Slope<T>, Slope<T>) { (x.__fps_sin(at)?, x.__fps_cos(at)?) }
    fn __fps_tan() -> Slope<T> { x.library(at, &elementary::TAN) }
    fn __fps_asin() -> Slope<T> { x.library(at, &elementary::ASIN) }
    fn __fps_acos() -> Slope<T> { x.library(at, &elementary::ACOS) }
    fn __fps_atan() -> Slope<T> { x.library(at, &elementary::ATAN) }
    fn __fps_sinh() -> Slope<T> { x.library(at, &elementary::SINH) }
    fn __fps_cosh() -> Slope<T> { x.library(at, &elementary::COSH) }
    fn __fps_tanh() -> Slope<T> { x.library(at, &elementary::TANH) }
    fn __fps_asinh() -> Slope<T> { x.library(at, &elementary::ASINH) }
    fn __fps_acosh() -> Slope<T> { x.library(at, &elementary::ACOSH) }
    fn __fps_atanh() -> Slope<T> { x.library(at, &elementary::ATANH) }
    fn __fps_atan2(other: Slope<T>) -> Slope<T> { Slope::of(at.call_two(&two_arguments::ATAN2, T::KIND, x.0, other.0)) }
    fn __fps_hypot(other: Slope<T>) -> Slope<T> { Slope::of(at.call_two(&two_arguments::HYPOT, T::KIND, x.0, other.0)) }
    fn __fps_powf(exponent: Slope<T>) -> Slope<T> { Slope::of(at.call_two(&two_arguments::POWF, T::KIND, x.0, exponent.0)) }
}

scalar_methods! {
    FloatFunctions for Float, x, at;

    fn __fps_copysign(sign: Slope<T>) -> Slope<T> { Slope::of(at.binary(Op::Copysign, T::KIND, x.0, sign.0)) }
}

scalar_methods! {
    PrimitiveFloatFunctions for PrimitiveFloat, x, at;

    fn __fps_round_ties_even() -> Slope<T> { x.whole(at, Whole::RoundTiesEven) }
    fn __fps_next_up() -> Slope<T> { Slope::of(at.neighbour(T::KIND, x.0, true)) }
    fn __fps_next_down() -> Slope<T> { Slope::of(at.neighbour(T::KIND, x.0, false)) }
    fn __fps_to_bits() -> Slope<T::Bits> { Slope::of(at.unary(Op::ToBits(T::KIND), Kind::integer(false, T::KIND.bits()), x.0)) }
    fn __fps_total_cmp(other: &Slope<T>) -> Ordering {
        let differs = |order, sign, otherwise: &dyn Fn() -> Option<Slope<i8>>| {
            at.branch(at.compare(order, T::KIND, x.0, other.0), || Some(at.literal(sign)), otherwise)
        };
        // NaNs and zeros are told apart by their bits.
        let tie = || {
            let [p, q] = [x, *other].map(|operand| at.range(operand.0));
            let flushes = at.format(T::KIND).may_flush(p);
            let spread = f64::from(p.nan || q.nan || p.has_zero() || flushes);
            Some(Slope::of(at.opaque(Kind::I8, Range::new(0.0 - spread, spread))))
        };
        Ordering(differs(Order::LESS, -1, &|| differs(Order::GREATER, 1, &tie))?)
    }
}

/// Defines associated functions that give a float, for each type with a capability.
macro_rules! constants {
    ($($functions:ident for $bound:ident: $($name:ident $value:expr),*;)*) => {$(
        pub trait $functions<T: $bound> {$(
            fn $name(_: At<'_>) -> Option<Slope<T>> {
                Some(Slope::of(Val::constant($value)))
            }
        )*}

        impl<T: $bound> $functions<T> for T {}
    )*};
}

constants! {
    FractionalConstants for Fractional:
        __fps_epsilon Slope::<T>::FORMAT.epsilon(), __fps_min_positive_value Slope::<T>::FORMAT.smallest_normal();
    ClassConstants for Classes:
        __fps_nan f64::NAN, __fps_infinity f64::INFINITY, __fps_neg_infinity f64::NEG_INFINITY, __fps_neg_zero -0.0;
}

pub trait FromBits: PrimitiveFloat {
    fn __fps_from_bits(at: At<'_>, bits: Slope<Self::Bits>) -> Option<Slope<Self>> {
        Some(Slope::of(at.unary(Op::FromBits, Self::KIND, bits.0)))
    }
}

impl<T: PrimitiveFloat> FromBits for T {}

impl At<'_> {
    #[inline(never)]
    fn mul_add(self, kind: Kind, operands: [Val; 3]) -> Val {
        self.engine().mul_add(self.site, kind, operands)
    }
}
