//! Values, nodes and the trail of what the current path knows about them.

use super::forms::Term;
use super::{Engine, NODES, SHARED};
use crate::buffer::Buffer;
use crate::numeric::bounds::Bounds;
use crate::numeric::float::{Basic, Whole};
use crate::numeric::integer::Bitwise;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::numeric::range::Range;

/// A constant, as the bits of an `f64`, or a node's number in the payload of a NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Val(u64);

impl Val {
    const NODE: u64 = 0xfffc << 48;
    /// No value: that of an absent payload, or of an operation that no run reaches.
    pub const NOTHING: Self = Self(0xfffa << 48);
    pub const FALSE: Self = Self::constant(0.0);
    pub const TRUE: Self = Self::constant(1.0);

    #[cfg_attr(feature = "alloc", inline(always))]
    pub const fn constant(x: f64) -> Self {
        Self(if x.is_nan() { 0x7ff8 << 48 } else { x.to_bits() })
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn of_node(id: usize) -> Self {
        Self(Self::NODE | id as u64)
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn node(self) -> Option<usize> {
        (self.0 >= Self::NODE).then_some(self.0 as u32 as usize)
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn as_constant(self) -> Option<f64> {
        (self.0 < Self::NOTHING.0).then_some(f64::from_bits(self.0))
    }
}

/// How a node follows from its operands `a` and `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// In no known way.
    Opaque,
    /// An assignment. `b` is the value of the place on the current path: the new one where the
    /// assignment was executed, and elsewhere `a`, the place's previous handle.
    Write,
    /// `a` where the first guard of the node `link` holds, and `b` where its second does.
    Join,
    /// Guards, which are only ever taken to hold: `a || b`, `a && b`, `a && !b`.
    Either,
    Both,
    BothNot,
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

/// A value that is not a constant.
///
/// In every execution that computes it, the value lies in `range`, and equals a point of `centre`
/// plus, for each term, a point of the slope times the offset of that variable from its own centre.
/// An independent variable is a node whose one term is itself.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub range: Range,
    pub centre: Bounds,
    pub a: Val,
    pub b: Val,
    pub first_term: u32,
    pub term_count: u32,
    pub link: u32,
    /// The node's index in `ages`.
    pub age: u32,
    pub epoch: u32,
    /// The inputs it depends on, one bit each, modulo 32.
    pub inputs: u32,
    /// Working space of one algorithm at a time; zero in between.
    pub scratch: u32,
    pub op: Op,
    pub kind: Kind,
    /// Every execution on the current path has computed it.
    pub computed: bool,
    /// The same, learnt from a test; unlike `computed`, this is undone with the trail.
    pub tested: bool,
}

impl Node {
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn new(op: Op, kind: Kind, a: Val, b: Val, range: Range, inputs: u32) -> Self {
        let (computed, tested): (bool, bool) = (true, false);
        let centre: Bounds = Bounds::ZERO;
        Self {
            range,
            centre,
            a,
            b,
            first_term: 0,
            term_count: 0,
            link: 0,
            age: 0,
            epoch: 0,
            inputs,
            scratch: 0,
            op,
            kind,
            computed,
            tested,
        }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn terms(&self) -> core::ops::Range<usize> {
        self.first_term as usize..(self.first_term + self.term_count) as usize
    }
}

/// The part of a node that depends on the path.
#[derive(Clone, Copy, Debug)]
pub(super) enum Fact {
    Range(Range, bool),
    Target(Val),
}

/// On the trail, a fact to restore; in a frame, a fact that holds on arrival.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub node: u32,
    pub fact: Fact,
}

impl Engine {
    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn allocate(&mut self, node: Node) -> Option<usize> {
        let node: Node = Node { age: self.live as u32, epoch: self.epoch, ..node };
        let id: usize = self.ages.get(self.live).map_or(self.live, |&id: &u32| id as usize);
        if id < self.nodes.len() {
            self.nodes[id] = node;
        } else {
            let stored: bool = self.nodes.push(node) && self.ages.push(id as u32);
            self.need(stored).then_some(())?;
        }
        self.live += 1;
        Some(id)
    }

    /// Whether there is room for nodes that only add precision.
    pub(super) fn has_spare_nodes(&self) -> bool {
        self.live < Buffer::<Node, NODES>::CAPACITY / 2
    }

    /// The paper's κ: makes the newest node an independent variable, or a plain range if there is no room.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn make_independent(&mut self, id: usize) {
        let first_term: u32 = self.terms.len() as u32;
        let stored: bool =
            self.nodes[id].kind != Kind::Bool && self.terms.push(Term { variable: id as u32, slope: Bounds::ONE });
        let node: &mut Node = &mut self.nodes[id];
        let bounds: Bounds = node.range.bounds();
        node.centre = Bounds::point(if bounds.is_tame() && node.range.has_numbers() { bounds.middle() } else { 0.0 });
        (node.first_term, node.term_count) = (first_term, u32::from(stored));
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn is_independent(&self, id: usize) -> bool {
        self.nodes[id].term_count == 1 && self.terms[self.nodes[id].first_term as usize].variable as usize == id
    }

    /// A value that may be anything in `range`, unrelated to all others.
    pub fn fresh(&mut self, kind: Kind, range: Range, inputs: u32) -> Val {
        self.log.guess_unless_single(kind, range);
        self.independent(Node::new(Op::Opaque, kind, Val::NOTHING, Val::NOTHING, range, inputs))
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn independent(&mut self, node: Node) -> Val {
        if let Some(x) = node.range.as_point() {
            return Val::constant(x);
        }
        let Some(id): Option<usize> = (!node.range.is_empty()).then(|| self.allocate(node)).flatten() else {
            return Val::NOTHING;
        };
        self.make_independent(id);
        Val::of_node(id)
    }

    /// The value that a handle has on the current path. It is no assignment.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn resolve(&self, mut val: Val) -> Val {
        while let Some(node) = val.node().map(|id: usize| &self.nodes[id]).filter(|node: &&Node| node.op == Op::Write) {
            val = node.b;
        }
        val
    }

    /// The range of a resolved value, as last computed.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn stored_range(&self, val: Val) -> Range {
        match val.node() {
            Some(id) => self.nodes[id].range,
            None => val.as_constant().map_or(Range::EMPTY, Range::point),
        }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn inputs_of(&self, val: Val) -> u32 {
        val.node().map_or(0, |id: usize| self.nodes[id].inputs)
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn shared_slot(op: Op, a: Val, b: Val) -> usize {
        let variant: u64 = match op {
            Op::Basic(basic) => basic as u64,
            Op::Compare(..) => 4,
            _ => 5,
        };
        let mixed: u64 = (a.0 ^ a.0 >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ b.0 ^ b.0 >> 32 ^ variant << 20;
        (mixed.wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 40) as usize % SHARED
    }

    /// A node for the same operation. Sound: the operation is deterministic, and the node is
    /// known to have been computed, so its range holds on this path.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn find_shared(&self, slot: usize, op: Op, kind: Kind, a: Val, b: Val) -> Option<usize> {
        let id: usize = self.shared[slot] as usize;
        let node: &Node = self.nodes.get(id)?;
        let same: bool =
            (node.age as usize) < self.live && node.a == a && node.b == b && node.op == op && node.kind == kind;
        (same && (node.computed || node.tested)).then_some(id)
    }

    /// Notes that the nodes from `age` on may not have been computed on the current path.
    pub(super) fn unshare(&mut self, age: usize) {
        for age in age..self.live {
            let id: usize = self.ages[age] as usize;
            self.nodes[id].computed = false;
        }
    }

    pub(super) fn fact(&self, id: usize) -> Fact {
        let node: &Node = &self.nodes[id];
        if node.op == Op::Write {
            Fact::Target(node.b)
        } else {
            Fact::Range(node.range, node.tested)
        }
    }

    /// Puts a fact in force, and returns the one it replaces.
    pub(super) fn exchange(&mut self, entry: Entry) -> Entry {
        let old: Fact = self.fact(entry.node as usize);
        let node: &mut Node = &mut self.nodes[entry.node as usize];
        match entry.fact {
            Fact::Range(range, tested) => (node.range, node.tested) = (range, tested),
            Fact::Target(target) => node.b = target,
        }
        Entry { node: entry.node, fact: old }
    }

    /// Adds a fact to the current path. A narrowed range is dropped when room is short.
    pub(super) fn learn(&mut self, id: usize, fact: Fact) {
        if matches!(fact, Fact::Range(..)) && self.trail.room() < 8 {
            return;
        }
        let stored: bool = self.trail.push(Entry { node: id as u32, fact: self.fact(id) });
        if self.need(stored) {
            self.exchange(Entry { node: id as u32, fact });
        }
    }

    /// Forgets the facts learnt since the trail had this length.
    pub(super) fn undo(&mut self, length: usize) {
        while let Some(entry) = (self.trail.len() > length).then(|| self.trail.pop()).flatten() {
            self.exchange(entry);
            self.next_epoch();
        }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn next_epoch(&mut self) {
        self.epoch = self.epoch.wrapping_add(1);
    }
}
