//! The part of a node that depends on the path.

use super::value::Val;
use crate::numeric::range::Range;

#[derive(Clone, Copy, Debug)]
pub enum Fact {
    /// Wherever the node has a value, that lies in `range`.
    Narrowed { node: u32, range: Range, tested: bool },
    /// The assignment stands for `value`.
    Assigned { node: u32, value: Val },
}

impl Fact {
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn node(&self) -> usize {
        match *self {
            Self::Narrowed { node, .. } | Self::Assigned { node, .. } => node as usize,
        }
    }
}
