//! All that generated code can name.

pub use crate::__fps_serialize as serialize;
pub use crate::analysis::{analyze, validate, Description, Subject};
pub use crate::models::crates::{libm, num_traits as num};
pub use crate::models::*;
pub use crate::twin::*;
pub use crate::{Analysis, Float, Input, Integer, Options, Scalar, SliceInput, Slope};
pub use core::option::Option::{self, None, Some};
#[cfg(feature = "serde")]
pub use serde;

pub mod agreement {
    pub use crate::agreement::*;
}

/// The traits whose methods and associated functions twins call.
pub mod prelude {
    pub use crate::models::arrays::{ArrayMethods as _, Elements as _, OwnIndex as _};
    pub use crate::models::compare::{Comparisons as _, Equality as _, Ordered as _};
    pub use crate::models::convert::{Conversions as _, LiftValue as _};
    pub use crate::models::crates::num_traits::{functions::*, methods::*};
    pub use crate::models::iter::{IntoIterator as _, Iterator as _, OwnIteration as _};
    pub use crate::models::numbers::floats::functions::*;
    pub use crate::models::numbers::integers::{functions::*, Bytes as _};
    pub use crate::models::numbers::shared::functions::*;
    pub use crate::models::ops::methods::*;
    pub use crate::models::real::{Default as _, From as _, TryFrom as _};
    pub use crate::twin::shape::{
        OpenMutable as _, OpenOwned as _, OpenShared as _, OpenSharedMutable as _, Shape as _,
    };
    pub use crate::twin::value::Cloning as _;
    pub use crate::twin::watch::Ignore as _;
}
