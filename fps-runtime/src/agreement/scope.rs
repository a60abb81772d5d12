//! Shows that a trait whose model a twin uses is in scope in the original.
//!
//! The models of `Add::add` or `Zero::is_zero` are always at hand, but the traits are not in the prelude.

use super::methods::{Found, Modelled};
use crate::twin::never;

/// The real traits that have models.
pub mod genuine {
    pub use core::clone::Clone;
    pub use core::cmp::{Eq, Ord, PartialEq, PartialOrd};
    pub use core::convert::{From, Into, TryFrom};
    pub use core::default::Default;
    pub use core::iter::{DoubleEndedIterator, ExactSizeIterator, IntoIterator, Iterator, Product, Sum};
    pub use core::ops::*;

    pub use num_traits::{float::FloatCore, real::Real, *};
}

/// A type that is no parameter, and so has a trait's methods only where the trait is in scope.
pub trait Concrete {}

macro_rules! concrete {
    ($($type:ident)*) => {$(impl Concrete for $type {})*};
}

concrete!(f32 f64 bool u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl<T: Concrete> Concrete for &T {}
impl<T: Concrete> Concrete for &mut T {}

/// Has each of these methods through the real trait alone. rustc quotes its name where that is not in scope.
pub struct RenameYourMethodOrCallItByPath;

pub use RenameYourMethodOrCallItByPath as Witness;

/// Has each of them anyway.
pub struct Waived;

impl<R: Concrete> Found<Modelled, R> {
    pub fn witness(self) -> Witness {
        Witness
    }
}

/// The inherent method takes precedence where it applies.
pub trait Waive: Sized {
    fn witness(self) -> Waived {
        Waived
    }
}

impl<Origin, R> Waive for Found<Origin, R> {}

macro_rules! binary {
    ($($name:ident $method:ident $assign:ident $assign_method:ident),*) => {$(
        impl core::ops::$name for Witness {
            type Output = Self;

            fn $method(self, _: Self) -> Self {
                self
            }
        }

        impl core::ops::$assign for Witness {
            fn $assign_method(&mut self, _: Self) {}
        }

        impl Waived {
            pub fn $method<T>(self, _: T) {}

            pub fn $assign_method<T>(self, _: T) {}
        }
    )*};
}

binary!(
    Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign,
    Div div DivAssign div_assign, Rem rem RemAssign rem_assign, BitAnd bitand BitAndAssign bitand_assign,
    BitOr bitor BitOrAssign bitor_assign, BitXor bitxor BitXorAssign bitxor_assign,
    Shl shl ShlAssign shl_assign, Shr shr ShrAssign shr_assign
);

macro_rules! unary {
    ($($name:path { $(type $output:ident;)? $(fn $method:ident($($parameter:tt)*) -> $result:ty;)* })*) => {$(
        impl $name for Witness {
            $(type $output = Self;)?

            $(fn $method($($parameter)*) -> $result { never() })*
        }
    )*};
}

unary! {
    core::ops::Neg { type Output; fn neg(self) -> Self; }
    core::ops::Not { type Output; fn not(self) -> Self; }
    num_traits::Zero { fn zero() -> Self; fn is_zero(&self) -> bool; }
    num_traits::One { fn one() -> Self; }
    num_traits::ToPrimitive { fn to_i64(&self) -> Option<i64>; fn to_u64(&self) -> Option<u64>; }
    PartialEq { fn eq(&self, _: &Self) -> bool; }
}

macro_rules! waived {
    ($($method:ident)*) => {
        #[allow(clippy::wrong_self_convention, reason = "by value, so that no trait's method comes first")]
        impl Waived {
            $(pub fn $method(self) {})*

            pub fn try_into(self) -> Result<Witness, ()> {
                Ok(Witness)
            }
        }
    };
}

waived!(neg not is_zero is_one to_f32 to_f64 to_u8 to_u16 to_u32 to_u64 to_u128 to_usize to_i8 to_i16 to_i32 to_i64 to_i128 to_isize);
