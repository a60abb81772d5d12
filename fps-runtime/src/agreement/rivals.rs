//! Refuses a user's method where a standard type has its own of that name, which comes first and has no model.
//!
//! The macro knows which classes of types have which such methods.

use core::cmp::Ordering;

use super::Found;
use crate::twin::capability::{PrimitiveFloat, PrimitiveInteger, SignedInteger, UnsignedInteger};
use crate::Scalar;

/// A receiver of a type in this class.
pub trait In<Class> {}

macro_rules! classes {
    ($($class:ident: $([$($generics:tt)*] $receiver:ty),*;)*) => {$(
        pub struct $class;

        $(impl<$($generics)*> In<$class> for $receiver {})*
    )*};
}

classes! {
    Floats: [T: PrimitiveFloat] T;
    Integers: [T: PrimitiveInteger] T;
    Unsigned: [T: UnsignedInteger] T;
    Signed: [T: SignedInteger] T;
    Numbers: [T: Scalar] T;
    LentNumbers: [T: Scalar] &T, [T: Scalar] &mut T;
    Bytes: [] u8, [] &u8, [] &mut u8;
    Options: [T] Option<T>, [T] &Option<T>, [T] &mut Option<T>;
    Results: [T, E] Result<T, E>, [T, E] &Result<T, E>, [T, E] &mut Result<T, E>;
    Orderings: [] Ordering;
    Arrays: [T, const N: usize] &[T; N], [T, const N: usize] &mut [T; N];
    Slices: [T] &[T], [T] &mut [T];
}

#[diagnostic::on_unimplemented(
    message = "this calls the standard method of this name, which has no model",
    note = "give your trait's method another name, or call it by its path, as in `<u32 as Trait>::method(..)`"
)]
pub trait HasModel {}

/// What was found, if it is a user's method, and a class.
pub struct Rival<'a, F, Class>(pub &'a F, pub Class);

impl<Origin, Receiver: In<Class>, Class> Rival<'_, Found<Origin, Receiver>, Class> {
    pub fn check<T: HasModel>(self, _: T) {}
}

/// The inherent method takes precedence where it applies.
pub trait NoRival: Sized {
    fn check(self, _: ()) {}
}

impl<F, Class> NoRival for Rival<'_, F, Class> {}
