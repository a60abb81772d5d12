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

/// A value that is matched by a pattern with a plain binding beside a `ref`. The twin copies that field,
/// which is not the same where the original lends it mutably.
pub struct Beside<T>(PhantomData<T>);

impl<T> Beside<T> {
    #[inline(always)]
    pub fn of(_: &T) -> Self {
        Self(PhantomData)
    }
}

#[diagnostic::on_unimplemented(
    message = "a pattern that matches a `&mut` cannot be analysed with `ref` on only some of its bindings",
    note = "remove each `ref` and `ref mut`: the bindings are references already"
)]
pub trait Refused {}

impl<T> Beside<&mut T> {
    pub fn check<U: Refused>(self, _: U) {}
}

/// The inherent method takes precedence where it applies.
pub trait Unmixed: Sized {
    #[inline(always)]
    fn check(self, _: ()) {}
}

impl<T> Unmixed for Beside<T> {}
