//! The binding modes of patterns, which Rust itself is left to apply.
//!
//! A variant's twin is opened by a call, which gives its fields as values or as references. To the
//! pattern of a field, such a reference is not one that it has passed through: `mut k` would bind the
//! reference, and not a copy. So the field is put in an array of one, behind that reference.

use core::array;
use core::marker::PhantomData;

pub struct ByValue;
pub struct ByShared;
pub struct ByMutable;

impl ByValue {
    #[inline(always)]
    pub fn enclose<T>(&self, field: T) -> [T; 1] {
        [field]
    }
}

impl ByShared {
    #[inline(always)]
    pub fn enclose<'a, T>(&self, field: &'a T) -> &'a [T; 1] {
        array::from_ref(field)
    }
}

impl ByMutable {
    #[inline(always)]
    pub fn enclose<'a, T>(&self, field: &'a mut T) -> &'a mut [T; 1] {
        array::from_mut(field)
    }
}

/// The type of a value that is matched by a pattern with a `ref` in it. The twin opens it by reference
/// whatever it is, so the other bindings get their mode from here.
pub struct Beside<T>(PhantomData<T>);

impl<T> Clone for Beside<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Beside<T> {}

impl<T: ?Sized> Beside<*const T> {
    #[inline(always)]
    pub fn of(_: &T) -> Self {
        Self(PhantomData)
    }
}

#[diagnostic::on_unimplemented(
    message = "this pattern cannot be analysed with `ref` on only some of its bindings, since it matches a reference",
    note = "remove each `ref` and `ref mut`: the bindings are references already"
)]
pub trait Refused {}

impl<T: ?Sized> Beside<*const &T> {
    #[inline(always)]
    pub fn view<V>(self, field: &V, _: ()) -> &V {
        field
    }

    pub fn check<U: Refused>(self, _: U) {}
}

impl<T: ?Sized> Beside<*const &mut T> {
    pub fn view<V, U: Refused>(self, field: &V, _: U) -> &V {
        field
    }

    pub fn check<U: Refused>(self, _: U) {}
}

/// The inherent methods take precedence where they apply.
pub trait Unmixed: Sized {
    #[inline(always)]
    fn view<V: Copy>(self, field: &V, _: ()) -> V {
        *field
    }

    #[inline(always)]
    fn check(self, _: ()) {}
}

impl<T> Unmixed for Beside<T> {}
