//! Holds the method that a twin calls against the one that the original calls.
//!
//! Rust tries the receiver's type `X` as `X`, `&X` and `&mut X`, then does the same with what `X`
//! dereferences to; the first of these *positions* with a method wins. The two agree if
//!
//! 1. the original can see the method that the twin took, at the same position. For a user's method, a
//!    hidden one beside it, with its receiver and visibility, must be [`Found`] from the replica.
//!    For a model, [`positions`](super::positions) says where the real method is;
//! 2. no earlier position has a method of that name. [`Walk`] lists them, and the replica calls a
//!    method of its own on each, with which any other would clash.

use core::marker::PhantomData;
use core::ops::Deref;

use super::Tag;
use crate::twin::{never, At};

/// A method of `Origin` takes `self` as a `Receiver`. A user's method has a pair for its origin: what
/// stands for its trait, and its `Self`.
pub struct Found<Origin, Receiver>(PhantomData<(Origin, Receiver)>);

/// The origin of an inherent method with a twin. A trait has a type of its own for this.
pub struct Inherent;

/// The origin of an inherent method without one.
pub struct Unannotated;

/// The origin of a model.
pub struct Modelled;

/// The twin has picked a user's method.
pub struct Own<Origin>(PhantomData<Origin>);

/// What the twin of a user's method takes where a model takes an [`At`].
pub struct Dispatched<'a, Origin>(pub At<'a>, PhantomData<Origin>);

/// The first parameter of a method's twin, which tells what rustc has picked.
pub trait Caller<'a> {
    type Pick;

    fn new(at: At<'a>) -> Self;
}

impl<'a> Caller<'a> for At<'a> {
    type Pick = Modelled;

    #[inline(always)]
    fn new(at: Self) -> Self {
        at
    }
}

impl<'a, Origin> Caller<'a> for Dispatched<'a, Origin> {
    type Pick = Own<Origin>;

    #[inline(always)]
    fn new(at: At<'a>) -> Self {
        Self(at, PhantomData)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn caller<'a, C: Caller<'a>>(at: At<'a>, _: Tag<C::Pick>) -> C {
    C::new(at)
}

/// The receiver of a search that does not apply to this pick.
pub struct Idle;

/// Says nothing of `T` while `Self` is `{integer}`, which is until all other inference is done.
pub trait Late<T> {
    type It;
}

impl<T> Late<T> for i32 {
    type It = T;
}

impl<T> Late<T> for u8 {
    type It = T;
}

#[diagnostic::on_unimplemented(
    message = "this calls another method than the one that has a twin here",
    note = "put `#[fps_analyze]` on the `impl` of the method that is meant, or give one of the two another name"
)]
pub trait SameMethod<Twinned> {}

impl<Origin, Receiver> SameMethod<Origin> for Found<Origin, Receiver> {}

impl Tag<Modelled> {
    pub fn if_modelled<T: ?Sized>(self, receiver: &T) -> &T {
        receiver
    }

    pub fn if_own<'a, T: ?Sized, Skip>(self, _: &T, skip: &'a Skip) -> &'a Skip {
        skip
    }

    pub fn found<F>(self, modelled: F, _: (), _: i32) -> F {
        modelled
    }
}

impl<Origin> Tag<Own<Origin>> {
    pub fn if_modelled<T: ?Sized>(self, _: &T) -> &Idle {
        &Idle
    }

    pub fn if_own<'a, T: ?Sized, Skip>(self, receiver: &'a T, _: &Skip) -> &'a T {
        receiver
    }

    pub fn found<F, L>(self, _: (), own: F, _: L) -> F
    where
        L: Late<F, It: SameMethod<Origin>>,
    {
        own
    }
}

/// The way from a receiver of type `X` to the position `R`. It dereferences as `X` does, so Rust walks it.
///
/// `Passed` has the three positions of each step so far, and `Skip`, which has the method, in place of the rest.
pub struct Walk<X: ?Sized, R, Skip, Passed>(PhantomData<(R, Skip, Passed)>, PhantomData<X>);

type Blank<S> = (S, S, S);
type Step<'a, X> = (X, &'a X, &'a mut X);
type Unwalked<S> = (Blank<S>, Blank<S>, Blank<S>, Blank<S>, Blank<S>);

impl<Origin, R> Found<Origin, R> {
    pub fn walk<'a, X: ?Sized, S>(&self, _: &X, _: S) -> &'a Walk<X, R, S, Unwalked<S>> {
        never()
    }
}

/// The positions of a step, without a lifetime.
pub struct Whole<X>(PhantomData<X>);

/// A step that was passed, or a blank.
pub trait Positions<'a> {
    type Three;
}

impl<'a, X: 'a> Positions<'a> for Whole<X> {
    type Three = Step<'a, X>;
}

impl<S> Positions<'_> for Blank<S> {
    type Three = Self;
}

impl<X: Deref, R, S, A, B, C, D> Deref for Walk<X, R, S, (A, B, C, D, Blank<S>)> {
    type Target = Walk<X::Target, R, S, (Whole<X>, A, B, C, D)>;

    fn deref(&self) -> &Self::Target {
        never()
    }
}

/// Each way to arrive: the steps that must still be blank, and what takes their place.
macro_rules! arrivals {
    ($([$($generics:tt)*] $type:ty => $position:ty, [$($passed:ident)*] [$($blank:ty),*] => [$($new:ty),*];)*) => {$(
        impl<'a, $($generics)*, S, $($passed: Positions<'a>),*> Walk<$type, $position, S, ($($passed,)* $($blank,)*)> {
            pub fn earlier(&self) -> ($($passed::Three,)* $($new,)*) {
                never()
            }
        }
    )*};
}

arrivals! {
    [X] X => X, [A B C D E] [] => [];
    [X] X => &'a X, [A B C D] [Blank<S>] => [(X, S, S)];
    [X] X => &'a mut X, [A B C D] [Blank<S>] => [(X, &'a X, S)];
    [T] [T] => &'a [T], [A B C D E] [] => [];
    [T] [T] => &'a mut [T], [A B C D] [Blank<S>] => [(&'a [T], S, S)];
    [T, const N: usize] [T; N] => &'a [T], [A B C D] [Blank<S>] => [Step<'a, [T; N]>];
    [T, const N: usize] [T; N] => &'a mut [T], [A B C] [Blank<S>, Blank<S>] => [Step<'a, [T; N]>, (&'a [T], S, S)];
}
