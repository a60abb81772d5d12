//! Holds what rustc chose in a twin against what it chose in the original.
//!
//! Beside each twin stands a *replica*: the original body, on the original types, in a closure that is
//! type-checked and never run. A [`Tag`] carries a type between an expression of the one and the same
//! expression of the other. Where the two disagree, the twin does not compile.

mod methods;
pub mod positions;
pub mod rivals;
mod scope;
mod tags;

pub use methods::{caller, Dispatched, Found, Inherent, Unannotated};
pub use scope::{genuine, Concrete, Waive, Witness};
pub use tags::{member, Tag};

use crate::twin::capability::PrimitiveNumber;
use crate::twin::{never, Context};
use crate::{Scalar, Slope};

/// A type that is no longer `{integer}` or `{float}`. No bound leads back from `It`, so the twin
/// learns from the replica, and the replica learns nothing from the twin.
pub trait Settled {
    type It;
}

macro_rules! settled {
    ($($type:ident)*) => {$(
        impl Settled for $type {
            type It = Self;
        }
    )*};
}

settled!(f32 f64 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

#[diagnostic::on_unimplemented(
    message = "this literal is of type `{Self}`, for which the `impl` that it is passed to has no twin",
    label = "the twin would take it for `{Twin}`",
    note = "put `#[fps_analyze]` on the `impl` for `{Self}`, or write the literal's type"
)]
pub trait SameLiteral<Twin> {}

impl<T> SameLiteral<T> for T {}

/// A literal without a suffix, in the replica.
pub fn literal<R: Settled<It: SameLiteral<T>>, T>(value: R, _: Tag<T>) -> R {
    value
}

impl Context {
    /// The same literal in the twin.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tagged<T: Scalar>(&self, value: T, _: Tag<T>) -> Slope<T> {
        self.literal(value)
    }
}

#[diagnostic::on_unimplemented(
    message = "this path leads to a function that has no twin, and hides one that has",
    note = "put `#[fps_analyze]` on the function that is meant, or state its result with `fps_runtime::trusted(range, || ..)`"
)]
pub trait SameFunction<Twinned> {}

impl<F> SameFunction<F> for F {}

/// Stands for the original of a function whose twin cannot name it: one inside a function or a macro.
pub struct Unnamed;

impl Unnamed {
    pub fn confirm<F>(self, function: F) -> F {
        function
    }
}

pub trait Confirm: Sized {
    /// Gives `function`, which must be this one. Each function has a type of its own.
    fn confirm<F: SameFunction<Self>>(self, function: F) -> F {
        function
    }
}

impl<F> Confirm for F {}

pub trait Takes<Parameters, Output> {}

impl<F: FnOnce(A) -> R, A, R> Takes<(A,), R> for F {}
impl<F: FnOnce(A, B) -> R, A, B, R> Takes<(A, B), R> for F {}
impl<F: FnOnce(A, B, C) -> R, A, B, C, R> Takes<(A, B, C), R> for F {}

/// A call of a standard trait's function by its path. The twin goes by the arguments' own types, so none
/// may be coerced. rustc quotes this name where one is.
pub fn dereference_each_argument_yourself<F: Takes<A, R>, A, R>(_: A, _: F) -> R {
    never()
}

/// A reference to a field, which may be unaligned.
pub fn field<'a, T: ?Sized>(_: *const T) -> &'a T {
    never()
}

/// The replica's stand-in for an iterator that is passed in.
pub type Items<T> = core::iter::Empty<T>;

/// The replica's stand-in for returning `impl Iterator`.
pub fn yields<T, I: IntoIterator<Item = T>>(_: I) {}

/// Whether `place op= value` computes the value before the place, as it does for two primitives.
pub struct ValueFirst<const IS: bool>;

#[inline(always)]
pub fn is_value_first<const IS: bool>(_: Tag<ValueFirst<IS>>) -> bool {
    IS
}

#[diagnostic::on_unimplemented(
    message = "for operands that are not both primitive, this place is computed before the value",
    note = "compute the value in a `let` first"
)]
pub trait OnlyValueFirst {}

impl OnlyValueFirst for ValueFirst<true> {}

pub fn only_value_first<T: OnlyValueFirst>(_: Tag<T>) {}

/// The operands of a compound assignment. The inherent method takes precedence where it applies.
pub struct Operands<'a, P, V>(pub &'a P, pub &'a V);

/// A type parameter is none, whatever it stands for.
pub trait Primitive {}

impl<T: PrimitiveNumber> Primitive for T {}
impl Primitive for bool {}

impl<P: Primitive, V: Primitive> Operands<'_, P, V> {
    pub fn order(self, _: Tag<ValueFirst<true>>) {}
}

pub trait Overloaded: Sized {
    fn order(self, _: Tag<ValueFirst<false>>) {}
}

impl<P, V> Overloaded for Operands<'_, P, V> {}
