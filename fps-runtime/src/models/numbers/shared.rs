//! The methods that floats and integers share.

use crate::engine::{Op, Val};
use crate::models::numbers::scalar_methods;
use crate::numeric::float::{Basic, Whole};
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::twin::capability::{Clamp, Extrema, Limits, Magnitude, PrimitiveNumber, Sign};
use crate::twin::At;
use crate::{Scalar, Slope};

/// The methods as functions, as in `f32::abs(x)`.
pub mod functions {
    pub use super::{
        ClampFunctions as _, ExtremaFunctions as _, LimitFunctions as _, MagnitudeFunctions as _, NumberFunctions as _,
        SignFunctions as _,
    };
}

const ZERO: Val = Val::FALSE;
const ONE: Val = Val::TRUE;

impl At<'_> {
    /// `if condition { then() } else { otherwise() }`, on scalars.
    pub(crate) fn select<T: Scalar>(
        self,
        condition: Slope<bool>,
        then: impl FnOnce() -> Val,
        otherwise: impl FnOnce() -> Val,
    ) -> Option<Slope<T>> {
        self.branch(condition, || Some(Slope::of(then())), || Some(Slope::of(otherwise())))
    }

    pub(crate) fn basic(self, op: Basic, kind: Kind, a: Val, b: Val) -> Val {
        self.binary(Op::Basic(op), kind, a, b)
    }

    fn is_negative(self, kind: Kind, a: Val) -> Slope<bool> {
        self.compare(Order::LESS, kind, a, ZERO)
    }
}

impl<T: Scalar> Slope<T> {
    #[inline(always)]
    pub(crate) fn is(self, at: At<'_>, order: Order, other: Val) -> Slope<bool> {
        at.compare(order, T::KIND, self.0, other)
    }

    #[inline(always)]
    pub(crate) fn magnitude(self, at: At<'_>) -> Self {
        Self::of(at.change_sign::<T>(Op::Abs, self.0))
    }

    pub(crate) fn sign(self, at: At<'_>) -> Option<Self> {
        if T::KIND.is_float() {
            at.select(self.is(at, Order::EQUAL, self.0), || at.binary(Op::Copysign, T::KIND, ONE, self.0), || self.0)
        } else {
            Some(Self::of(at.binary(Op::Min, T::KIND, at.binary(Op::Max, T::KIND, self.0, Val::constant(-1.0)), ONE)))
        }
    }

    /// Whether an integer is below zero, or a float has its sign bit set.
    pub(crate) fn has_minus(self, at: At<'_>) -> Slope<bool> {
        if T::KIND.is_float() {
            Slope::of(at.unary(Op::SignBit, Kind::Bool, self.0))
        } else {
            self.is(at, Order::LESS, ZERO)
        }
    }

    /// Whether an integer is above zero, or a float has its sign bit clear.
    pub(crate) fn has_plus(self, at: At<'_>) -> Slope<bool> {
        if T::KIND.is_float() {
            at.not(self.has_minus(at))
        } else {
            self.is(at, Order::GREATER, ZERO)
        }
    }

    pub(crate) fn positive_difference(self, at: At<'_>, other: Self) -> Option<Self> {
        at.select(self.is(at, Order::AT_MOST, other.0), || ZERO, || at.arithmetic::<T>(Basic::Sub, self.0, other.0))
    }
}

// Sound: each of these methods is `core`'s own definition, in operations that have rules.
scalar_methods! {
    MagnitudeFunctions for Magnitude, x, at;

    fn __fps_abs() -> Slope<T> { x.magnitude(at) }
    fn __fps_signum() -> Slope<T> { x.sign(at)? }
}

scalar_methods! {
    SignFunctions for Sign, x, at;

    fn __fps_is_negative() -> Slope<bool> { x.has_minus(at) }
    fn __fps_is_positive() -> Slope<bool> { x.has_plus(at) }
}

scalar_methods! {
    ExtremaFunctions for Extrema, x, at;

    fn __fps_max(other: Slope<T>) -> Slope<T> { Slope::of(at.binary(Op::Max, T::KIND, x.0, other.0)) }
    fn __fps_min(other: Slope<T>) -> Slope<T> { Slope::of(at.binary(Op::Min, T::KIND, x.0, other.0)) }
}

scalar_methods! {
    ClampFunctions for Clamp, x, at;

    fn __fps_clamp(lo: Slope<T>, hi: Slope<T>) -> Slope<T> {
        at.ensure(at.compare(Order::AT_MOST, T::KIND, lo.0, hi.0), &[(lo.0, T::KIND), (hi.0, T::KIND)])?;
        Slope::of(at.binary(Op::AtMost, T::KIND, at.binary(Op::AtLeast, T::KIND, x.0, lo.0), hi.0))
    }
}

scalar_methods! {
    NumberFunctions for PrimitiveNumber, x, at;

    fn __fps_rem_euclid(divisor: Slope<T>) -> Slope<T> {
        let rest = at.divide::<T>(Op::Rem, x.0, divisor.0);
        let kind = if T::KIND.is_float() { T::KIND } else { Kind::Unbounded };
        at.select(at.is_negative(T::KIND, rest), || at.basic(Basic::Add, kind, rest, at.unary(Op::Abs, kind, divisor.0)), || rest)?
    }
    fn __fps_div_euclid(divisor: Slope<T>) -> Slope<T> {
        let exact = at.divide::<T>(Op::Basic(Basic::Div), x.0, divisor.0);
        let quotient = if T::KIND.is_float() { at.unary(Op::Whole(Whole::Trunc), T::KIND, exact) } else { exact };
        let step = |op| at.basic(op, at.kind::<T>(), quotient, ONE);
        at.branch(
            at.is_negative(T::KIND, at.binary(Op::Rem, T::KIND, x.0, divisor.0)),
            || at.select(at.compare(Order::GREATER, T::KIND, divisor.0, ZERO), || step(Basic::Sub), || step(Basic::Add)),
            || Some(Slope::of(quotient)),
        )?
    }
    fn __fps_midpoint(other: Slope<T>) -> Slope<T> {
        let two = Val::constant(2.0);
        let mean = |kind| { at.basic(Basic::Div, kind, at.basic(Basic::Add, kind, x.0, other.0), two) };
        if !T::KIND.is_float() {
            return Some(Slope::of(at.wrap(T::KIND, mean(Kind::Unbounded))));
        }
        // `core` also has a way through `f64`, which rounds the same exact mean.
        let limit = Val::constant(Format::new(T::KIND, Hardware::Ieee).largest() / 2.0);
        let small = |val| { at.compare(Order::AT_MOST, T::KIND, at.unary(Op::Abs, T::KIND, val), limit) };
        let half = |val| { at.basic(Basic::Div, T::KIND, val, two) };
        at.select(at.and(small(x.0), || Some(small(other.0)))?, || mean(T::KIND), || at.basic(Basic::Add, T::KIND, half(x.0), half(other.0)))?
    }
}

pub trait LimitFunctions: Limits {
    fn __fps_min_value(at: At<'_>) -> Option<Slope<Self>> {
        Some(Slope::of(if Self::KIND.is_float() {
            Val::constant(-Format::new(Self::KIND, Hardware::Ieee).largest())
        } else {
            at.limit::<Self>(false)
        }))
    }

    fn __fps_max_value(at: At<'_>) -> Option<Slope<Self>> {
        Some(Slope::of(if Self::KIND.is_float() {
            Val::constant(Format::new(Self::KIND, Hardware::Ieee).largest())
        } else {
            at.limit::<Self>(true)
        }))
    }
}

impl<T: Limits> LimitFunctions for T {}
