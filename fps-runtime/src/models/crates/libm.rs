//! The twins of `libm`'s functions.

/// The real functions, for [`same`](crate::twin::same).
pub use ::libm as real;

use crate::engine::Op;
use crate::numeric::elementary;
use crate::twin::At;
use crate::{Float, Slope};

macro_rules! functions {
    ($($double:ident $single:ident = $method:ident($($argument:ident),*) $(-> $pair:tt)?;)*) => {$(
        functions!(@one $double f64, $method($($argument),*) $($pair)?);
        functions!(@one $single f32, $method($($argument),*) $($pair)?);
    )*};
    (@one $name:ident $type:ident, $method:ident($($argument:ident),*)) => {
        #[inline(always)]
        pub fn $name(at: At<'_>, x: Slope<$type>, $($argument: Slope<$type>),*) -> Option<Slope<$type>> {
            x.$method(at, $($argument),*)
        }
    };
    (@one $name:ident $type:ident, $method:ident() pair) => {
        #[inline(always)]
        pub fn $name(at: At<'_>, x: Slope<$type>) -> Option<(Slope<$type>, Slope<$type>)> {
            x.$method(at)
        }
    };
}

impl<T: Float> Slope<T> {
    fn exp10(self, at: At<'_>) -> Option<Self> {
        Some(self.library(at, &elementary::EXP10))
    }

    fn remainder(self, at: At<'_>, divisor: Self) -> Option<Self> {
        Some(Self::of(at.binary(Op::Rem, T::KIND, self.0, divisor.0)))
    }
}

functions! {
    sqrt sqrtf = __fps_sqrt();
    cbrt cbrtf = __fps_cbrt();
    fabs fabsf = __fps_abs();
    floor floorf = __fps_floor();
    ceil ceilf = __fps_ceil();
    trunc truncf = __fps_trunc();
    round roundf = __fps_round();
    rint rintf = __fps_round_ties_even();
    roundeven roundevenf = __fps_round_ties_even();
    exp expf = __fps_exp();
    exp2 exp2f = __fps_exp2();
    exp10 exp10f = exp10();
    expm1 expm1f = __fps_exp_m1();
    log logf = __fps_ln();
    log2 log2f = __fps_log2();
    log10 log10f = __fps_log10();
    log1p log1pf = __fps_ln_1p();
    sin sinf = __fps_sin();
    cos cosf = __fps_cos();
    sincos sincosf = __fps_sin_cos() -> pair;
    tan tanf = __fps_tan();
    asin asinf = __fps_asin();
    acos acosf = __fps_acos();
    atan atanf = __fps_atan();
    sinh sinhf = __fps_sinh();
    cosh coshf = __fps_cosh();
    tanh tanhf = __fps_tanh();
    asinh asinhf = __fps_asinh();
    acosh acoshf = __fps_acosh();
    atanh atanhf = __fps_atanh();
    atan2 atan2f = __fps_atan2(y);
    hypot hypotf = __fps_hypot(y);
    pow powf = __fps_powf(y);
    fmod fmodf = remainder(y);
    fmax fmaxf = __fps_max(y);
    fmin fminf = __fps_min(y);
    fdim fdimf = __fps_abs_sub(y);
    copysign copysignf = __fps_copysign(y);
    fma fmaf = __fps_mul_add(y, z);
}
