//! A node, and how it follows from older ones.

use super::form::StoredForm;
use super::value::Val;
use crate::numeric::float::{Basic, Whole};
use crate::numeric::integer::Bitwise;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::numeric::range::Range;

/// An operation on `a` and `b`. Unary ones ignore `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// The same number, perhaps as a value of another type.
    Copy,
    Basic(Basic),
    Rem,
    Sqrt,
    Neg,
    Abs,
    Max,
    Min,
    AtLeast,
    AtMost,
    Copysign,
    Whole(Whole),
    /// From the given kind.
    Cast(Kind),
    ToBits(Kind),
    FromBits,
    /// Of operands of the given kind.
    Compare(Order, Kind),
    SignBit,
    Bitwise(Bitwise),
    ShiftRight,
    PowerOfTwo,
}

/// `a || b`, `a && b` and `a && !b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    Either,
    Both,
    BothNot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// In no known way.
    Opaque,
    Operation {
        op: Op,
        a: Val,
        b: Val,
    },
    /// No value of its own, but a place after an assignment. `target` is the assigned value on a path
    /// that executed it, and elsewhere `previous`, the place's handle before. `label` is its holder's to set.
    Assignment {
        previous: Val,
        target: Val,
        label: u32,
    },
    /// `a` where the first operand of the guard node `guards` holds, and `b` where its second does.
    Join {
        a: Val,
        b: Val,
        guards: u32,
    },
    /// `a` or `b`, with nothing to tell which.
    Mixture {
        a: Val,
        b: Val,
    },
    /// A condition on paths, which is only ever taken to hold.
    Guard {
        connective: Connective,
        a: Val,
        b: Val,
    },
}

impl Origin {
    /// The values that it is computed from.
    pub fn sources(&self) -> [Val; 3] {
        match *self {
            Self::Opaque | Self::Assignment { .. } => [Val::NOTHING; 3],
            Self::Join { a, b, guards } => [a, b, Val::of_node(guards as usize)],
            Self::Operation { a, b, .. } | Self::Mixture { a, b } | Self::Guard { a, b, .. } => [a, b, Val::NOTHING],
        }
    }
}

/// Only the store changes a node that it holds.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub range: Range,
    pub form: StoredForm,
    pub origin: Origin,
    pub kind: Kind,
    /// The inputs it depends on, one bit each, modulo 32.
    pub inputs: u32,
    /// Every execution on the current path has computed it, as a test has shown. This is undone with the trail.
    pub tested: bool,
    /// The same, since the path itself made the node.
    pub(super) computed: bool,
    /// It is in the list of facts that is being captured.
    pub(super) captured: bool,
    /// How many live nodes are older.
    pub(super) age: u32,
    /// The store's epoch when its range was last computed.
    pub(super) epoch: u32,
}

impl Node {
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn new(origin: Origin, kind: Kind, range: Range, inputs: u32) -> Self {
        Self {
            range,
            form: StoredForm::NONE,
            origin,
            kind,
            inputs,
            tested: false,
            computed: true,
            captured: false,
            age: 0,
            epoch: 0,
        }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn age(&self) -> usize {
        self.age as usize
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn is_assignment(&self) -> bool {
        matches!(self.origin, Origin::Assignment { .. })
    }

    /// Whether its range is known to hold on the current path.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn is_on_path(&self) -> bool {
        self.computed || self.tested
    }
}
