//! The handle of an abstract value.

use core::fmt;
use core::marker::PhantomData;

use crate::engine::Val;

/// An abstract float, integer or `bool`: a plain range, and beside it the paper's centre and slopes
/// over independent variables, each narrowing the other.
///
/// A `Slope` is a small handle into the [`Domain`](crate::Domain) that made it, and means nothing
/// in another. Copies are one value, so `x - x` is zero.
pub struct Slope<T>(pub(crate) Val, PhantomData<fn() -> T>);

impl<T> Slope<T> {
    #[inline(always)]
    pub(crate) const fn of(val: Val) -> Self {
        Self(val, PhantomData)
    }
}

impl<T> Clone for Slope<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Slope<T> {}

impl<T> fmt::Debug for Slope<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Slope").finish_non_exhaustive()
    }
}
