//! What generated code is made of. Nothing here is public API.
//!
//! A twin is the user's function with every type mapped through [`Model`], and every operator,
//! method and function sent to a model that takes an [`At`]. Models carry the prefix `__fps_`, so
//! what has none does not compile. A model that returns `None` has ended the current path.

pub mod agreement;
mod arrays;
pub(crate) mod capability;
mod compare;
mod context;
mod control;
mod convert;
pub(crate) mod course;
mod dispatch;
mod dropping;
mod float_methods;
pub mod functions;
mod integer_methods;
pub mod iter;
pub mod libm;
mod modes;
pub mod num;
mod number_methods;
pub mod ops;
mod option;
pub mod real;
mod result;
mod shape;
mod span;
pub(crate) mod value;
pub(crate) mod watch;
mod width;

pub use arrays::{Elements, Locate};
pub use compare::{relation_of, Guarded, Ordering, PartialEq, PartialOrd};
pub use context::{At, Context};
pub use control::{Frame, Loop, Slot, Turn};
pub use convert::{Cast, Constant};
pub use dispatch::{
    closure, never, original, same, scalar, skipped, Is, Key, Lacks, Method, Own, PutFpsAnalyzeOnThisFunction,
};
pub use modes::{Beside, ByMutable, ByShared, ByValue, Unmixed};
pub use option::{Maybe, OptionRange};
pub use result::{Fallible, ResultRange};
pub use shape::{name_hash, Builder, Case, Payload, Shape, SkippedField};
pub use span::{Span, EXCLUSIVE, FROM_START, INCLUSIVE, TO_END};
pub use value::{
    Data, Duplicate, EachScalar, Model, Part, Ranges, Record, Source, State, Text, Twin, Value, Visitor, Writer,
};
pub use watch::Watch;

pub use crate::log::Site;

/// The traits whose methods and associated functions twins call.
pub mod prelude {
    pub use super::arrays::{ArrayMethods as _, Elements as _, OwnIndex as _};
    pub use super::compare::{Comparisons as _, Equality as _, Ordered as _};
    pub use super::convert::{Conversions as _, LiftValue as _};
    pub use super::float_methods::functions::*;
    pub use super::integer_methods::{functions::*, Bytes as _};
    pub use super::iter::{IntoIterator as _, Iterator as _, OwnIteration as _};
    pub use super::num::{functions::*, methods::*};
    pub use super::number_methods::functions::*;
    pub use super::ops::methods::*;
    pub use super::real::{Default as _, From as _, TryFrom as _};
    pub use super::shape::{OpenMutable as _, OpenOwned as _, OpenShared as _, OpenSharedMutable as _, Shape as _};
    pub use super::value::Cloning as _;
    pub use super::watch::Ignore as _;
}

/// Defines methods of `Slope<T>`, and a trait that has each as a function of `T`, as in `f32::abs(x)`.
macro_rules! scalar_methods {
    ($functions:ident for $bound:ident, $x:ident, $at:ident;
     $($(#[$doc:meta])* fn $name:ident($($argument:ident: $type:ty),*) -> $output:ty $body:block)*) => {
        impl<T: $bound> Slope<T> {$(
            $(#[$doc])*
            #[inline(always)]
            pub fn $name(self, $at: At<'_>, $($argument: $type),*) -> Option<$output> {
                let $x: Self = self;
                Some($body)
            }
        )*}

        pub trait $functions<T: $bound> {$(
            #[inline(always)]
            fn $name(at: At<'_>, x: Slope<T>, $($argument: $type),*) -> Option<$output> {
                x.$name(at, $($argument),*)
            }
        )*}

        impl<T: $bound> $functions<T> for T {}
    };
}

use scalar_methods;
