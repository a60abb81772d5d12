//! Finds the twin of a user's method from its name and receiver, wherever it was defined.
//!
//! A macro cannot name a type's twin from another module, so it cannot add methods to it. Instead
//! each method implements [`Method`] for the [`Key`] of its name, and each caller declares a local
//! trait with a method of that name, which Rust then resolves, autoref included.

use super::{At, Model, Twin, Value};

/// The hash of a method's name.
pub struct Key<const NAME: u64>;

/// `Marker` is a type of the crate that defines the method, and carries its generic parameters.
/// `Generics` are those that a turbofish names. `Origin` stands for its trait, or for its being inherent.
#[diagnostic::on_unimplemented(
    message = "this method of `{Receiver}` cannot be analysed",
    label = "the method has no twin",
    note = "put `#[fps_analyze]` on the `impl` that defines it, or state its result with `fps_runtime::trusted(range, || ..)`"
)]
pub trait Method<Marker, Receiver: Model, Arguments, Output, Generics, Origin> {
    fn call(at: At<'_>, receiver: Twin<Receiver>, arguments: Arguments) -> Option<Output>;
}

/// Fails to compile once it is used: the twin of a method that has none, so that no other method
/// of its name is taken for it.
pub fn skipped<R>() -> Option<R> {
    const {
        assert!(
            size_of::<R>() == usize::MAX,
            "this method is left out of `#[fps_analyze]`, or returns `impl Trait`, so it cannot be called here"
        )
    }
    None
}

/// Tells whether a type has indexing or iteration of its own, which a twin would miss by going
/// through its `Deref`, or `Drop`. The inherent constants take precedence where they apply.
pub struct Own<T>(core::marker::PhantomData<T>);

pub trait Lacks {
    const INDEX: bool = false;
    const ITERATION: bool = false;
    const DROP: bool = false;
}

impl<T> Lacks for Own<T> {}

impl<T: core::ops::Index<usize>> Own<T> {
    pub const INDEX: bool = true;
}

impl<T: IntoIterator> Own<T> {
    pub const ITERATION: bool = true;
}

#[allow(drop_bounds, reason = "the `Drop` of a field is not meant")]
impl<T: Drop> Own<T> {
    pub const DROP: bool = true;
}

/// Stands where the twin of an associated function would, so that a trait's is not taken for it.
pub struct PutFpsAnalyzeOnThisFunction;

/// Compiles only for a number.
pub fn scalar<T: crate::Scalar>() {}

/// Holds only for `T` itself.
pub trait Is<T> {}

impl<T> Is<T> for T {}

/// Compiles only if both are one function: a name has the meaning that its model assumes.
#[inline(always)]
pub fn same<F>(_: &F, _: &F) {}

/// A value for code that is there only to be type-checked.
pub fn never<T>() -> T {
    unreachable!("this code is only type-checked")
}

/// The same, of the type that has this twin.
pub fn original<V: Value>(_: &V) -> V::Real {
    never()
}

/// The twin of a function, whatever its number of parameters.
pub trait Function<Arguments, R> {
    fn invoke(&self, at: At<'_>, arguments: Arguments) -> Option<R>;
}

macro_rules! functions {
    ($(($($type:ident $index:tt),*))*) => {$(
        impl<F: Fn(At<'_>, $($type),*) -> Option<R>, R, $($type),*> Function<($($type,)*), R> for F {
            fn invoke(&self, at: At<'_>, _arguments: ($($type,)*)) -> Option<R> {
                self(at, $(_arguments.$index),*)
            }
        }
    )*};
}

functions!(() (A 0) (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));

/// A function that is passed as a closure.
pub fn closure<A, R>(function: impl Function<A, R> + Copy) -> impl Fn(At<'_>, Option<A>) -> Option<R> + Copy {
    move |at, arguments| function.invoke(at, arguments?)
}
