//! Where values enter and leave a pass.

use crate::buffer::SCALE;
use crate::engine::store::Val;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// How many scalars a result may have, without `alloc`; the first says whether any run returns.
pub const OUTPUTS: usize = 10 * SCALE;

/// An argument, or a value drawn once: something that can be split.
#[derive(Clone, Copy, Debug)]
pub struct Dimension {
    pub whole: Range,
    pub part: Range,
    pub kind: Kind,
    /// Of an argument: the number of its parameter, from 1. Of a draw: zero.
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    pub parameter: u16,
    /// Names a draw by its site and the calls that lead there; an argument has none.
    pub(super) key: Option<core::num::NonZeroU64>,
    /// One pass has drawn twice under this key, so that it names no single value.
    pub(super) repeats: bool,
    pub(super) value: Val,
}

/// One scalar of the result.
#[derive(Clone, Copy, Debug)]
pub struct Output {
    pub range: Range,
    pub kind: Kind,
    pub(super) value: Val,
}
