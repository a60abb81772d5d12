//! Builds and takes apart structs and enums, whose twins the code that uses them cannot name.
//!
//! An enum's twin is a tag beside the payloads of all variants, so that any two can be joined.

use core::marker::PhantomData;

use super::{At, ByMutable, ByShared, ByValue, EachScalar, Frame, Model, Part, Source, Value, Visitor, Writer};
use crate::engine::Val;
use crate::log::Obstacle;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::Slope;

/// The FNV-1a hash of a name, as the macro computes it too.
pub const fn name_hash(name: &str) -> u64 {
    let mut hash = 0xcbf2_9ce4_8422_2325;
    let mut index = 0;
    while index < name.len() {
        hash = (hash ^ name.as_bytes()[index] as u64).wrapping_mul(0x100_0000_01b3);
        index += 1;
    }
    hash
}

/// The twin of a struct or an enum.
pub trait Shape: Value {
    /// For a pattern with `ref` in it, whatever references lie around the value.
    fn __fps_shared(&self) -> &Self {
        self
    }

    /// The same for `ref mut`.
    fn __fps_mutable(&mut self) -> &mut Self {
        self
    }
}

/// A variant by the hash of its name; a struct is its own variant under every name.
#[diagnostic::on_unimplemented(
    message = "this struct or variant cannot be analysed",
    note = "put `#[fps_analyze]` on its definition, and use a variant under its own name"
)]
pub trait Case<const NAME: u64>: Value {
    /// Its fields, by value, by reference, and as yet incomplete.
    type Owned;
    type Shared<'a>
    where
        Self: 'a;
    type Mutable<'a>
    where
        Self: 'a;
    type Partial;

    fn test(&self, at: At<'_>) -> Slope<bool>;
    fn owned(self) -> Option<Self::Owned>;
    fn shared(&self) -> Option<Self::Shared<'_>>;
    fn mutable(&mut self) -> Option<Self::Mutable<'_>>;
    fn blank() -> Self::Partial;
    /// Takes the missing fields from `base`.
    fn build(fields: Self::Partial, base: Option<Self>, at: At<'_>) -> Option<Self>;
}

/// Stands where a skipped field is, so that a field of its name behind a `Deref` is not taken for it.
#[derive(Clone, Copy)]
pub struct SkippedField;

/// A struct or variant under construction.
pub struct Builder<V: Case<NAME>, const NAME: u64>(pub V::Partial, PhantomData<V>);

impl<V: Case<NAME>, const NAME: u64> Builder<V, NAME> {
    /// The closure is the user's constructor, and is never called.
    #[inline(always)]
    pub fn new<T: Model<Twin = V>>(_: impl FnOnce() -> T) -> Self {
        Self(V::blank(), PhantomData)
    }

    #[inline(always)]
    pub fn build(self, at: At<'_>, base: Option<V>) -> Option<V> {
        const {
            assert!(
                !core::mem::needs_drop::<V::Real>(),
                "fps_analyze cannot follow `Drop`: create this value outside the analysed code"
            );
        }
        V::build(self.0, base, at)
    }
}

// One trait for each kind of receiver, so that method resolution picks the binding mode.
macro_rules! opener {
    ($name:ident, [$($lifetime:lifetime),*] $receiver:ty => $parts:ty, $open:ident, $mode:ident) => {
        pub trait $name<$($lifetime,)* V $(: $lifetime)*>: Sized {
            fn __fps_open<const NAME: u64>(self, at: At<'_>, otherwise: Frame) -> Option<($parts, $mode)>
            where
                V: Case<NAME>;
        }

        impl<$($lifetime,)* V: Shape> $name<$($lifetime,)* V> for $receiver {
            #[inline(always)]
            fn __fps_open<const NAME: u64>(self, at: At<'_>, otherwise: Frame) -> Option<($parts, $mode)>
            where
                V: Case<NAME>,
            {
                if !at.require(otherwise, <V as Case<NAME>>::test(&self, at), true) {
                    return None;
                }
                Some((at.present(<V as Case<NAME>>::$open(self))?, $mode))
            }
        }
    };
}

opener!(OpenOwned, [] V => <V as Case<NAME>>::Owned, owned, ByValue);
opener!(OpenShared, ['a] &'a V => <V as Case<NAME>>::Shared<'a>, shared, ByShared);
opener!(OpenSharedMutable, ['a] &'a &mut V => <V as Case<NAME>>::Shared<'a>, shared, ByShared);
opener!(OpenMutable, ['a] &'a mut V => <V as Case<NAME>>::Mutable<'a>, mutable, ByMutable);

/// Gives up on a constant that has more than its scalars.
struct Comparable<'a>(At<'a>);

impl Visitor for Comparable<'_> {
    fn scalar(&mut self, _: Val, _: Kind) {}

    fn hidden(&mut self) {
        self.0.give_up(Obstacle::Pattern);
    }

    fn inexact(&mut self) {
        self.hidden();
    }
}

impl At<'_> {
    /// A payload that no path has ever given ends the path that asks for it.
    #[inline(always)]
    pub(crate) fn present<V>(self, payload: Option<V>) -> Option<V> {
        if payload.is_none() {
            self.stop();
        }
        payload
    }

    /// Goes on where `value` matches a constant pattern, scalar by scalar, and jumps elsewhere.
    pub fn require_equal<V: Value>(self, otherwise: Frame, value: &V, constant: V::Plain) -> bool {
        Value::visit(Some(&constant), &mut Comparable(self));
        let mut count: usize = 0;
        Value::visit(Some(&constant), &mut |expected, kind| {
            let mut index: usize = 0;
            count += 1;
            if expected != Val::NOTHING {
                Value::visit(Some(value.plain()), &mut |actual, _| {
                    index += 1;
                    if index == count {
                        self.require(otherwise, self.compare(Order::EQUAL, kind, actual, expected), true);
                    }
                });
            }
        });
        self.is_alive()
    }

    /// Whether an enum has the variant with this discriminant.
    pub fn has_tag(self, tag: Slope<i128>, discriminant: i128) -> Slope<bool> {
        self.compare(Order::EQUAL, Kind::I128, tag.0, self.literal(discriminant).0)
    }
}

/// The fields of one variant: absent if no path has given them, and without values on the paths
/// that have another variant.
#[derive(Clone, Copy)]
pub struct Payload<V>(pub Option<V>);

impl<V: Value> Payload<V> {
    pub fn visit(this: Option<&Self>, name: &'static str, visitor: &mut dyn Visitor) {
        visitor.enter(Part::Field(name));
        V::visit(this.and_then(|this| this.0.as_ref()), visitor);
        visitor.leave();
    }

    pub fn scalars(&mut self, each: EachScalar<'_>) {
        self.0.iter_mut().for_each(|fields| fields.scalars(each));
    }

    pub fn agrees(&self, other: &Self) -> bool {
        self.0.as_ref().zip(other.0.as_ref()).is_none_or(|(a, b)| a.agrees(b))
    }

    pub fn assign(&mut self, new: Self, writer: Writer<'_>) {
        match (&mut self.0, new.0) {
            (Some(old), Some(new)) => old.assign(new, writer),
            (Some(old), None) => old.scalars(&mut |val, kind| writer.write(val, Val::NOTHING, kind)),
            (None, new) => self.0 = new.map(|new| writer.adopt(new)),
        }
    }

    /// The ranges of the fields, if the variant is `possible`.
    pub fn ranges(source: &mut Source<'_>, possible: bool) -> Option<V::Ranges> {
        Some(V::ranges(source)).filter(|_| possible)
    }
}

/// Without `serde`, the ranges of a user's struct need no `Serialize`.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __fps_serialize {
    ($($parts:tt)*) => {};
}
