//! What a step of an iterator does beside giving its item.
//!
//! `core` promises the items of an iterator, but not how often it steps the iterators inside: it
//! specialises `zip`, `take`, `nth` and the like. Without effects that cannot be seen. With them, a
//! twin takes each way that `core` has, or gives up where those are too many.

use crate::log::Obstacle;
use crate::twin::At;

/// Each level includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effects {
    None,
    /// It calls a closure, advances a borrowed iterator, or may overflow: once for each item.
    EachItem,
    /// Also for items that it passes over, or for which it ends, as `skip`, `zip` and `scan` do.
    BetweenItems,
    /// Its `nth` does not do what as many steps do.
    Irregular,
}

impl Effects {
    pub const fn or(self, other: Self) -> Self {
        if self as u8 > other as u8 {
            self
        } else {
            other
        }
    }

    /// Those of an adaptor that leaves out items of an iterator with these.
    pub(super) const fn leaving_out(self) -> Self {
        match self {
            Self::EachItem => Self::BetweenItems,
            _ => self,
        }
    }

    /// Those of an adaptor whose `nth` may move an iterator with these by no item, or past its end.
    pub(super) const fn leaping(self) -> Self {
        match self {
            Self::BetweenItems => Self::Irregular,
            _ => self,
        }
    }

    /// Gives up if they exceed `limit`.
    pub(super) fn at_most(self, limit: Self, at: At<'_>) -> Option<()> {
        if self > limit {
            at.give_up(Obstacle::Iterator);
        }
        (self <= limit).then_some(())
    }
}
