//! A scalar has a model exactly where it has the real method.

#![allow(
    deprecated,
    unstable_name_collisions,
    dead_code,
    clippy::wrong_self_convention,
    clippy::legacy_numeric_constants
)]

use fps_runtime::__private::num;
use fps_runtime::Slope;
use std::any::type_name_of_val;

/// Whether a path names something else than the fallback that every type has.
fn exists<F>(function: &F) -> bool {
    !type_name_of_val(function).contains("Fallback")
}

/// The name of a method, whether it really exists, and whether its model does.
type Row = (&'static str, bool, bool);

/// Defines `$table!(T)`, the rows of these methods for a type.
macro_rules! table {
    ($table:ident $fallback:ident: $($real:ident $model:ident),*) => {
        trait $fallback {$(
            fn $real() {}
            fn $model() {}
        )*}

        impl<T> $fallback for T {}

        macro_rules! $table {
            ($type:ty) => {
                vec![$((stringify!($real), exists(&<$type>::$real), exists(&Slope::<$type>::$model))),*]
            };
        }
    };
}

table! {
    rows Fallback:
    recip __fps_recip, powi __fps_powi, to_degrees __fps_to_degrees, to_radians __fps_to_radians,
    is_sign_negative __fps_is_sign_negative, is_sign_positive __fps_is_sign_positive, is_nan __fps_is_nan,
    is_finite __fps_is_finite, is_infinite __fps_is_infinite, is_normal __fps_is_normal,
    is_subnormal __fps_is_subnormal, sqrt __fps_sqrt, mul_add __fps_mul_add, floor __fps_floor, ceil __fps_ceil,
    trunc __fps_trunc, round __fps_round, fract __fps_fract, abs_sub __fps_abs_sub, exp __fps_exp, exp2 __fps_exp2,
    exp_m1 __fps_exp_m1, ln __fps_ln, log2 __fps_log2, log10 __fps_log10, ln_1p __fps_ln_1p, log __fps_log,
    cbrt __fps_cbrt, sin __fps_sin, cos __fps_cos, sin_cos __fps_sin_cos, tan __fps_tan, asin __fps_asin,
    acos __fps_acos, atan __fps_atan, sinh __fps_sinh, cosh __fps_cosh, tanh __fps_tanh, asinh __fps_asinh,
    acosh __fps_acosh, atanh __fps_atanh, atan2 __fps_atan2, hypot __fps_hypot, powf __fps_powf,
    copysign __fps_copysign, round_ties_even __fps_round_ties_even, next_up __fps_next_up,
    next_down __fps_next_down, to_bits __fps_to_bits, total_cmp __fps_total_cmp, abs __fps_abs, signum __fps_signum,
    is_negative __fps_is_negative, is_positive __fps_is_positive, rem_euclid __fps_rem_euclid,
    div_euclid __fps_div_euclid, midpoint __fps_midpoint, wrapping_add __fps_wrapping_add,
    wrapping_sub __fps_wrapping_sub, wrapping_mul __fps_wrapping_mul, wrapping_div __fps_wrapping_div,
    wrapping_rem __fps_wrapping_rem, wrapping_neg __fps_wrapping_neg, wrapping_pow __fps_wrapping_pow,
    wrapping_shl __fps_wrapping_shl, wrapping_shr __fps_wrapping_shr, saturating_mul __fps_saturating_mul,
    saturating_div __fps_saturating_div, saturating_pow __fps_saturating_pow, checked_add __fps_checked_add,
    checked_sub __fps_checked_sub, checked_mul __fps_checked_mul, checked_div __fps_checked_div,
    checked_rem __fps_checked_rem, checked_neg __fps_checked_neg, checked_pow __fps_checked_pow,
    checked_shl __fps_checked_shl, checked_shr __fps_checked_shr, overflowing_add __fps_overflowing_add,
    overflowing_sub __fps_overflowing_sub, overflowing_mul __fps_overflowing_mul, abs_diff __fps_abs_diff,
    isqrt __fps_isqrt, ilog2 __fps_ilog2, ilog10 __fps_ilog10, saturating_add __fps_saturating_add,
    saturating_sub __fps_saturating_sub, pow __fps_pow, count_ones __fps_count_ones, count_zeros __fps_count_zeros,
    leading_zeros __fps_leading_zeros, trailing_zeros __fps_trailing_zeros, swap_bytes __fps_swap_bytes,
    reverse_bits __fps_reverse_bits, rotate_left __fps_rotate_left, rotate_right __fps_rotate_right,
    wrapping_add_signed __fps_wrapping_add_signed, saturating_add_signed __fps_saturating_add_signed,
    checked_add_signed __fps_checked_add_signed, cast_signed __fps_cast_signed, div_ceil __fps_div_ceil,
    is_multiple_of __fps_is_multiple_of, is_power_of_two __fps_is_power_of_two, wrapping_abs __fps_wrapping_abs,
    saturating_abs __fps_saturating_abs, saturating_neg __fps_saturating_neg, checked_abs __fps_checked_abs,
    unsigned_abs __fps_unsigned_abs, cast_unsigned __fps_cast_unsigned
}

/// The methods that exist without a model of their own on `Slope`. No model exists without its method.
fn unmodelled(owner: &str, rows: Vec<Row>) -> String {
    let invented: Vec<_> = rows.iter().filter(|(_, real, model)| *model && !real).collect();
    assert!(invented.is_empty(), "`{owner}` has no {invented:?}");
    rows.iter().filter(|(_, real, model)| *real && !model).map(|row| row.0).collect::<Vec<_>>().join(" ")
}

#[test]
fn concrete_types_have_the_models_of_their_inherent_methods() {
    macro_rules! check {
        ($($type:ident)*) => {$(
            assert_eq!(unmodelled(stringify!($type), rows!($type)), "", stringify!($type));
        )*};
    }
    check!(f32 f64 bool u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
}

#[test]
fn bounds_give_the_models_of_their_methods() {
    macro_rules! check {
        ($($real:path, $twin:ident, $example:ty => $others:literal;)*) => {$({
            fn rows<T: $real + num::$twin>() -> Vec<Row> {
                rows!(T)
            }
            assert_eq!(unmodelled(stringify!($twin), rows::<$example>()), $others, stringify!($twin));
        })*};
    }
    // The rounding of `FloatCore` and the methods of `Signed` are modelled by traits.
    check! {
        num_traits::Float, Float, f32 => "";
        num_traits::real::Real, Real, f32 => "";
        num_traits::float::FloatCore, FloatCore, f32 => "floor ceil trunc round fract";
        num_traits::Signed, Signed, i8 => "abs_sub abs signum is_negative is_positive";
        num_traits::PrimInt, PrimInt, u8 => "checked_add checked_sub checked_mul checked_div";
        num_traits::FloatConst, FloatConst, f32 => "";
        num_traits::Num, Num, f32 => "";
        num_traits::NumAssign, NumAssign, f32 => "";
        num_traits::Zero, Zero, f32 => "";
        num_traits::One, One, f32 => "";
        num_traits::NumCast, NumCast, f32 => "";
        num_traits::ToPrimitive, ToPrimitive, f32 => "";
        num_traits::FromPrimitive, FromPrimitive, f32 => "";
        num_traits::Bounded, Bounded, f32 => "";
    }
}

/// Where the model is missing, the user's own method is the one that runs.
mod own_methods {
    use fps_runtime::{fps_analyze, Interval};
    use num_traits::float::FloatCore;
    use num_traits::real::Real;
    use num_traits::{Num, Signed};

    #[fps_analyze]
    trait Own: Sized {
        fn seven() -> Self;

        fn sqrt(self) -> Self {
            Self::seven()
        }

        fn abs(self) -> Self {
            Self::seven()
        }

        fn max(self, _: Self) -> Self {
            Self::seven()
        }

        fn clamp(self, _: Self, _: Self) -> Self {
            Self::seven()
        }

        fn div_ceil(self, _: Self) -> Self {
            Self::seven()
        }
    }

    #[fps_analyze]
    impl Own for f32 {
        fn seven() -> f32 {
            7.0
        }
    }

    #[fps_analyze]
    impl Own for i32 {
        fn seven() -> i32 {
            7
        }
    }

    #[fps_analyze]
    fn of_core<T: FloatCore + Own>(x: T) -> T {
        x.sqrt()
    }

    #[fps_analyze]
    fn of_real<T: Real + Own>(x: T) -> T {
        x.clamp(x, x)
    }

    #[fps_analyze]
    fn of_num<T: Num + Copy + Own>(x: T) -> T {
        x.abs() + x.max(x)
    }

    #[fps_analyze]
    fn of_signed<T: Signed + Own>(x: T) -> T {
        x.abs()
    }

    #[fps_analyze]
    fn of_integer(x: i32) -> i32 {
        x.div_ceil(4)
    }

    #[test]
    fn are_chosen() {
        assert_eq!(of_core_abstract::<f32>(4.0).range(), Interval::point(of_core(4.0)));
        assert_eq!(of_real_abstract::<f32>(4.0).range(), Interval::point(of_real(4.0)));
        assert_eq!(of_num_abstract::<f32>(4.0).range(), Interval::point(of_num(4.0)));
        assert_eq!(of_signed_abstract::<f32>(4.0).range(), Interval::point(of_signed(4.0)));
        assert_eq!(of_integer_abstract(-8).range(), Interval::point(of_integer(-8)));
    }
}

/// Generic code that calls a generic twin needs only the public traits.
mod generic_callers {
    use fps_runtime::{fps_analyze, Interval};
    use num_traits::float::FloatCore;
    use num_traits::{Float, Num, PrimInt, Signed};

    #[fps_analyze]
    fn root<T: Float>(x: T) -> T {
        x.sqrt().max(T::epsilon())
    }

    #[fps_analyze]
    fn ones<T: PrimInt>(x: T) -> u32 {
        larger(x, T::max_value()).count_ones()
    }

    #[fps_analyze]
    fn larger<T: Num + Ord>(a: T, b: T) -> T {
        a.max(b)
    }

    #[fps_analyze]
    fn size<T: Signed>(x: T) -> T {
        x.abs()
    }

    #[fps_analyze]
    fn up<T: FloatCore>(x: T) -> T {
        x.ceil()
    }

    #[test]
    fn compile() {
        fn float<T: fps_runtime::Float + Float>(x: T) -> Interval<T> {
            root_abstract::<T>(x).range()
        }
        fn integer<T: fps_runtime::Integer + PrimInt>(x: T) -> Interval<u32> {
            ones_abstract::<T>(x).range()
        }
        fn signed<T: fps_runtime::Scalar + Signed>(x: T) -> Interval<T> {
            size_abstract::<T>(x).range()
        }
        assert_eq!(float(4.0f32), Interval::point(2.0));
        assert_eq!(integer(1u8), Interval::point(8));
        assert_eq!(signed(-3i8), Interval::point(3));
    }

    #[test]
    fn float_core_may_round_to_either_zero() {
        let range = up_abstract::<f32>(-0.5).range();
        assert!(crate::holds(range, 0.0) && crate::holds(range, -0.0));
        assert_eq!(up_abstract::<f32>(0.5).range(), Interval::point(1.0));
    }
}
