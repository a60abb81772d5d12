//! The twins of standard traits, implemented for the user's own types.
//!
//! An annotated `impl core::ops::Add for Vec2` gives an `impl real::Add for Vec2`, whose function
//! takes and returns twins. The traits of [`crate::models::ops`] lead here from the twins.

use crate::models::{Fallible, Maybe, Ordering};
use crate::numeric::order::Order;
use crate::twin::{At, Model, Twin};
use crate::Slope;

pub use crate::twin::order::Ord;

macro_rules! twin_traits {
    ($($(#[$doc:meta])* pub trait $name:ident $(<$parameter:ident $(= $default:ty)?>)? { $($item:tt)* })*) => {$(
        $(#[$doc])*
        #[diagnostic::on_unimplemented(
            message = "this use of a standard trait on `{Self}` cannot be analysed",
            note = "put `#[fps_analyze]` on the `impl`, or above the `#[derive]`, that gives it"
        )]
        pub trait $name $(<$parameter: Model $(= $default)?>)?: Model { $($item)* }
    )*};
}

macro_rules! operators {
    ($($name:ident $function:ident $assign:ident $assign_function:ident),*) => {$(twin_traits! {
        pub trait $name<B = Self> {
            type Output: Model;
            fn $function(at: At<'_>, a: Twin<Self>, b: Twin<B>) -> Option<Twin<Self::Output>>;
        }

        pub trait $assign<B = Self> {
            fn $assign_function(at: At<'_>, a: &mut Twin<Self>, b: Twin<B>) -> Option<()>;
        }
    })*};
}

operators!(
    Add __fps_add AddAssign __fps_add_assign,
    Sub __fps_sub SubAssign __fps_sub_assign,
    Mul __fps_mul MulAssign __fps_mul_assign,
    Div __fps_div DivAssign __fps_div_assign,
    Rem __fps_rem RemAssign __fps_rem_assign,
    BitAnd __fps_bitand BitAndAssign __fps_bitand_assign,
    BitOr __fps_bitor BitOrAssign __fps_bitor_assign,
    BitXor __fps_bitxor BitXorAssign __fps_bitxor_assign,
    Shl __fps_shl ShlAssign __fps_shl_assign,
    Shr __fps_shr ShrAssign __fps_shr_assign
);

macro_rules! relations {
    ($($function:ident $order:ident),*) => {$(
        fn $function(at: At<'_>, a: &Twin<Self>, b: &Twin<B>) -> Option<Slope<bool>> {
            Self::__fps_partial_cmp(at, a, b)?.satisfies(at, Order::$order)
        }
    )*};
}

twin_traits! {
    pub trait Neg {
        type Output: Model;
        fn __fps_neg(at: At<'_>, a: Twin<Self>) -> Option<Twin<Self::Output>>;
    }

    pub trait Not {
        type Output: Model;
        fn __fps_not(at: At<'_>, a: Twin<Self>) -> Option<Twin<Self::Output>>;
    }

    pub trait PartialEq<B = Self> {
        fn __fps_eq(at: At<'_>, a: &Twin<Self>, b: &Twin<B>) -> Option<Slope<bool>>;

        fn __fps_ne(at: At<'_>, a: &Twin<Self>, b: &Twin<B>) -> Option<Slope<bool>> {
            Some(at.not(Self::__fps_eq(at, a, b)?))
        }
    }

    pub trait PartialOrd<B = Self> {
        fn __fps_partial_cmp(at: At<'_>, a: &Twin<Self>, b: &Twin<B>) -> Option<Maybe<Ordering>>;
        relations!(__fps_lt LESS, __fps_le AT_MOST, __fps_gt GREATER, __fps_ge AT_LEAST);
    }

    pub trait Default {
        fn __fps_default(at: At<'_>) -> Option<Twin<Self>>;
    }

    pub trait From<A> {
        fn __fps_from(at: At<'_>, value: Twin<A>) -> Option<Twin<Self>>;
    }

    pub trait Into<B> {
        fn __fps_into(at: At<'_>, value: Twin<Self>) -> Option<Twin<B>>;
    }

    pub trait TryFrom<A> {
        type Error: Model;
        fn __fps_try_from(at: At<'_>, value: Twin<A>) -> Option<Fallible<Twin<Self>, Twin<Self::Error>>>;
    }

    /// Only for a body that borrows a field: the compiler calls it with no analysis at hand.
    pub trait Deref {
        type Target: ?Sized;
        /// The hash of the field's path. A loop's state is found through `deref`, so `deref_mut` must agree.
        ///
        /// ```compile_fail,E0080
        /// # use core::ops::{Deref, DerefMut};
        /// # use fps_runtime::fps_analyze;
        /// # #[fps_analyze] struct Double { front: f32, back: f32 }
        /// # #[fps_analyze] impl Deref for Double { type Target = f32; fn deref(&self) -> &f32 { &self.front } }
        /// #[fps_analyze]
        /// impl DerefMut for Double { fn deref_mut(&mut self) -> &mut f32 { &mut self.back } }
        /// # #[fps_analyze] fn f(double: &mut Double) { **double = 1.0 }
        /// # f_abstract(Double { front: 0.0, back: 0.0 });
        /// ```
        const FIELD: u64;
        fn __fps_deref(this: &Twin<Self>) -> &Self::Target;
    }

    pub trait DerefMut {
        fn __fps_deref_mut(this: &mut Twin<Self>) -> &mut <Self as Deref>::Target
        where
            Self: Deref;
    }
}

/// Fails to compile once it is used, unless `deref` borrows this field too.
#[inline(always)]
pub fn require_field<T: Deref, const FIELD: u64>() {
    const {
        assert!(
            T::FIELD == FIELD,
            "a `deref_mut` that borrows another field than `deref` cannot be analysed: call methods instead"
        )
    }
}

/// Compiles only for types under `num_traits`' own traits, whose methods the models stand for.
pub mod genuine {
    pub fn float<T: num_traits::Float>() {}
    pub fn float_core<T: num_traits::float::FloatCore>() {}
    pub fn real<T: num_traits::real::Real>() {}
    pub fn float_const<T: num_traits::FloatConst>() {}
    pub fn prim_int<T: num_traits::PrimInt>() {}
    pub fn num<T: num_traits::Num>() {}
    pub fn signed<T: num_traits::Signed>() {}
    pub fn zero<T: num_traits::Zero>() {}
    pub fn one<T: num_traits::One>() {}
    pub fn num_cast<T: num_traits::NumCast>() {}
    pub fn to_primitive<T: num_traits::ToPrimitive>() {}
    pub fn from_primitive<T: num_traits::FromPrimitive>() {}
    pub fn bounded<T: num_traits::Bounded>() {}
}
