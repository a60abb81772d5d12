//! The twins of `num_traits`' traits: each gives a type parameter the models of what the real bound gives it.

use core::f64::consts;

use crate::engine::Val;
use crate::models::Maybe;
use crate::numeric::float::Whole;
use crate::numeric::format::{Format, Hardware};
use crate::numeric::order::Order;
use crate::numeric::range::Range;
use crate::twin::capability::{Clamp, Classes, Elementary, Extrema, Fractional, Limits, Magnitude};
use crate::twin::{At, Value};
use crate::Slope;

/// `Ord`, beside a bound that makes the type a number.
pub use crate::Integer as Ord;
/// A bound that gives operators, and no method of its own.
pub use crate::Scalar;

/// The methods that numbers have only where their trait is in scope.
pub mod methods {
    pub use super::{FloatCoreMethods as _, OneMethods as _, RoundedRecord as _};
    pub use super::{ToPrimitiveMethods as _, ZeroMethods as _};
}

/// The associated functions, likewise.
pub mod functions {
    pub use super::{FloatConst as _, FromPrimitive as _, NumCast as _, One as _, Zero as _};
}

/// Defines each twin, for every type under the public trait in brackets that has the real one.
macro_rules! bounds {
    ($($name:ident [$public:ident + $real:path] $(: $($base:ident),+)? { $($item:tt)* })*) => {$(
        #[diagnostic::on_unimplemented(
            message = "`{Self}` cannot be analysed as a number of this kind",
            note = "only the primitive numbers can stand for a bound from `num_traits`"
        )]
        pub trait $name: Scalar $($(+ $base)+)? { $($item)* }

        impl<T: crate::$public + $real> $name for T {}
    )*};
}

macro_rules! from_primitives {
    ($($name:ident $type:ident),*) => {$(
        fn $name(at: At<'_>, value: Slope<$type>) -> Option<Maybe<Slope<Self>>> {
            at.num_cast(value)
        }
    )*};
}

macro_rules! constants {
    ($($name:ident $constant:ident),*) => {$(
        #[allow(non_snake_case)]
        fn $name(_: At<'_>) -> Option<Slope<Self>> {
            Some(Slope::of(Val::constant(Format::new(Self::KIND, Hardware::Ieee).round(consts::$constant))))
        }
    )*};
}

/// `FloatCore`'s rounding. Without `std` and `libm` that is code of its own, whose zeros have other signs.
macro_rules! roundings {
    ($each:ident) => {
        $each!(__fps_floor, |x, at| x.whole(at, Whole::Floor));
        $each!(__fps_ceil, |x, at| x.whole(at, Whole::Ceil));
        $each!(__fps_round, |x, at| x.whole(at, Whole::Round));
        $each!(__fps_trunc, |x, at| x.whole(at, Whole::Trunc));
        $each!(__fps_fract, |x, at| x.fraction(at));
    };
}

macro_rules! rounding_function {
    ($name:ident, |$x:ident, $at:ident| $exact:expr) => {
        fn $name($at: At<'_>, $x: Slope<Self>) -> Option<Slope<Self>> {
            $exact.with_either_zero($at)
        }
    };
}

macro_rules! rounding_method {
    ($name:ident, |$x:ident, $at:ident| $exact:expr) => {
        fn $name(self, at: At<'_>) -> Option<Slope<T>> {
            <T as FloatCore>::$name(at, self.scalar())
        }
    };
}

bounds! {
    Zero [Scalar + num_traits::Zero] {
        fn __fps_zero(_: At<'_>) -> Option<Slope<Self>> {
            Some(Slope::of(Val::FALSE))
        }
    }
    One [Scalar + num_traits::One] {
        fn __fps_one(_: At<'_>) -> Option<Slope<Self>> {
            Some(Slope::of(Val::TRUE))
        }
    }
    ToPrimitive [Scalar + num_traits::ToPrimitive] {}
    NumCast [Scalar + num_traits::NumCast]: ToPrimitive {
        fn __fps_num_cast<A: Scalar>(at: At<'_>, value: Slope<A>) -> Option<Maybe<Slope<Self>>> {
            at.num_cast(value)
        }
    }
    FromPrimitive [Scalar + num_traits::FromPrimitive] {
        from_primitives!(
            __fps_from_f32 f32, __fps_from_f64 f64, __fps_from_u8 u8, __fps_from_u16 u16, __fps_from_u32 u32,
            __fps_from_u64 u64, __fps_from_usize usize, __fps_from_i8 i8, __fps_from_i16 i16, __fps_from_i32 i32,
            __fps_from_i64 i64, __fps_from_isize isize
        );
    }
    FloatConst [Scalar + num_traits::FloatConst] {
        constants!(
            __fps_E E, __fps_PI PI, __fps_TAU TAU, __fps_SQRT_2 SQRT_2, __fps_FRAC_1_PI FRAC_1_PI,
            __fps_FRAC_2_PI FRAC_2_PI, __fps_FRAC_1_SQRT_2 FRAC_1_SQRT_2, __fps_FRAC_2_SQRT_PI FRAC_2_SQRT_PI,
            __fps_FRAC_PI_2 FRAC_PI_2, __fps_FRAC_PI_3 FRAC_PI_3, __fps_FRAC_PI_4 FRAC_PI_4, __fps_FRAC_PI_6 FRAC_PI_6,
            __fps_FRAC_PI_8 FRAC_PI_8, __fps_LN_2 LN_2, __fps_LN_10 LN_10, __fps_LOG2_E LOG2_E, __fps_LOG10_E LOG10_E,
            __fps_LOG2_10 LOG2_10, __fps_LOG10_2 LOG10_2
        );
    }
    Bounded [Scalar + num_traits::Bounded]: Limits {}
    Num [Scalar + num_traits::Num]: Zero, One {}
    NumAssign [Scalar + num_traits::NumAssign]: Num {}
    Signed [Scalar + num_traits::Signed]: Num {}
    PrimInt [Integer + num_traits::PrimInt]: Num, NumCast, Bounded, Ord {}
    FloatCore [Float + num_traits::float::FloatCore]: Num, NumCast, Limits, Magnitude, Extrema, Clamp, Fractional, Classes {
        roundings!(rounding_function);
    }
    Real [Float + num_traits::real::Real]: Num, NumCast, Limits, Magnitude, Extrema, Fractional, Elementary {}
    Float [Float + num_traits::Float]: Real, Clamp, Classes {}
}

impl<T: Scalar> Slope<T> {
    /// Sound: it is the same number, and a zero of either sign.
    fn with_either_zero(self, at: At<'_>) -> Option<Self> {
        at.select(self.is(at, Order::EQUAL, Val::FALSE), || at.opaque(T::KIND, Range::new(-0.0, 0.0)), || self.0)
    }
}

/// The result of a method such as `round`, where `FloatCore` is imported: firmware without `std` calls that one.
pub struct Rounded<V>(pub V);

impl<T: Scalar> Rounded<Slope<T>> {
    pub fn __fps_either_zero(self, at: At<'_>) -> Option<Slope<T>> {
        self.0.with_either_zero(at)
    }
}

/// The inherent method takes precedence for a number.
pub trait RoundedRecord<V> {
    fn __fps_either_zero(self, at: At<'_>) -> Option<V>;
}

impl<V> RoundedRecord<V> for Rounded<V> {
    fn __fps_either_zero(self, _: At<'_>) -> Option<V> {
        Some(self.0)
    }
}

/// A scalar's twin, by its type.
pub trait Handle<T>: Copy {
    fn scalar(self) -> Slope<T>;
}

impl<T> Handle<T> for Slope<T> {
    #[inline(always)]
    fn scalar(self) -> Self {
        self
    }
}

/// Defines methods as a trait, not on `Slope` itself, so that they hide no method of the user's.
macro_rules! trait_methods {
    ($($name:ident for $bound:ident { $($item:tt)* })*) => {$(
        pub trait $name<T: $bound>: Handle<T> { $($item)* }

        impl<T: $bound> $name<T> for Slope<T> {}
    )*};
}

macro_rules! to_primitives {
    ($($name:ident $type:ident),*) => {$(
        fn $name(&self, at: At<'_>) -> Option<Maybe<Slope<$type>>> {
            at.num_cast(self.scalar())
        }
    )*};
}

// Sound: each is `num_traits`' own definition, and takes its receiver as that does.
trait_methods! {
    FloatCoreMethods for FloatCore {
        roundings!(rounding_method);
    }

    ZeroMethods for Zero {
        fn __fps_is_zero(&self, at: At<'_>) -> Option<Slope<bool>> {
            Some(self.scalar().is(at, Order::EQUAL, Val::FALSE))
        }
    }

    OneMethods for One {
        fn __fps_is_one(&self, at: At<'_>) -> Option<Slope<bool>> {
            Some(self.scalar().is(at, Order::EQUAL, Val::TRUE))
        }
    }

    ToPrimitiveMethods for ToPrimitive {
        to_primitives!(
            __fps_to_f32 f32, __fps_to_f64 f64, __fps_to_u8 u8, __fps_to_u16 u16, __fps_to_u32 u32, __fps_to_u64 u64,
            __fps_to_usize usize, __fps_to_i8 i8, __fps_to_i16 i16, __fps_to_i32 i32, __fps_to_i64 i64, __fps_to_isize isize
        );
    }

    SignedMethods for Signed {
        fn __fps_abs(&self, at: At<'_>) -> Option<Slope<T>> {
            Some(self.scalar().magnitude(at))
        }

        /// It takes a value too, since a reference to a float finds it before the float's own.
        fn __fps_abs_sub(&self, at: At<'_>, other: impl Value<Plain = Slope<T>>) -> Option<Slope<T>> {
            self.scalar().positive_difference(at, *other.plain())
        }

        fn __fps_signum(&self, at: At<'_>) -> Option<Slope<T>> {
            self.scalar().sign(at)
        }

        fn __fps_is_positive(&self, at: At<'_>) -> Option<Slope<bool>> {
            Some(self.scalar().has_plus(at))
        }

        fn __fps_is_negative(&self, at: At<'_>) -> Option<Slope<bool>> {
            Some(self.scalar().has_minus(at))
        }
    }
}
