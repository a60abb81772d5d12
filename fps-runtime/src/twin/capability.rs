//! Which scalars have which methods.
//!
//! A model exists only where the real method does, so that elsewhere a method of the user's own is
//! chosen, as it is in the original. A concrete type has each capability that it has the methods of;
//! a type parameter has those that its bounds name.

use crate::{Float, Integer, Scalar};

macro_rules! capabilities {
    ($($(#[$doc:meta])* $name:ident: $base:ident for $($type:ident)*;)*) => {$(
        $(#[$doc])*
        pub trait $name: $base {}

        $(impl $name for $type {})*
    )*};
}

// Those that the traits of `num_traits` share.
capabilities! {
    /// `abs` and `signum`, by value.
    Magnitude: Scalar for f32 f64 i8 i16 i32 i64 i128 isize;
    /// `min` and `max`.
    Extrema: Scalar for f32 f64 bool u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize;
    Clamp: Scalar for f32 f64 bool u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize;
    /// What `Real` and `FloatCore` both have, such as `recip`.
    Fractional: Scalar for f32 f64;
    /// What `FloatCore` has and `Real` has not: NaN and the infinities.
    Classes: Scalar for f32 f64;
    /// What `Real` has and `FloatCore` has not: the functions of a maths library.
    Elementary: Scalar for f32 f64;
}

// Those that no bound gives.
capabilities! {
    PrimitiveNumber: Scalar for f32 f64 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize;
    PrimitiveFloat: Float for f32 f64;
    PrimitiveInteger: Integer for u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize;
    UnsignedInteger: Integer for u8 u16 u32 u64 u128 usize;
    SignedInteger: Integer for i8 i16 i32 i64 i128 isize;
    /// `is_positive` and `is_negative`, by value. `f64` has them under a deprecated name; `f32` has not.
    Sign: Scalar for f64 i8 i16 i32 i64 i128 isize;
}

/// `min_value` and `max_value`.
pub trait Limits: Scalar {}

impl<T: Scalar + num_traits::Bounded> Limits for T {}
