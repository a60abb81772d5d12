//! The mapping from the user's types to their twins, and what every twin can do.

mod compound;
mod leaves;
mod references;

pub(crate) use compound::{for_tuples, try_array};
pub use leaves::Text;

use core::fmt::Debug;

use super::At;
use crate::engine::{Output, Val};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// A type that twins can compute with.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be analysed",
    label = "this type has no twin",
    note = "put `#[fps_analyze]` on its definition, or `#[fps_analyze(skip)]` on the field or item that uses it",
    note = "a value that comes from outside, as from a register or a `Cell`, can be read through `fps_runtime::trusted(range, || ..)`"
)]
pub trait Model: Sized {
    type Twin: Value<Real = Self>;
}

/// `<T as Model>::Twin`, by a detour that lets inference also go from a twin back to its type.
pub type Twin<T> = <() as Detour<T>>::Twin;

pub trait Detour<T> {
    type Twin: Value<Real = T>;
}

impl<T: Model<Twin = V>, V: Value<Real = T>> Detour<T> for () {
    type Twin = V;
}

pub type Ranges<T> = <Twin<T> as Value>::Ranges;

/// Is given each scalar that a value owns.
pub type EachScalar<'a> = &'a mut dyn FnMut(&mut Val, Kind);

/// What a type parameter must be.
pub trait Data: Model<Twin: Copy> {}

impl<T: Model<Twin: Copy>> Data for T {}

/// The twin of a user's struct or enum, or a reference to one.
pub trait Record: Value {}

impl<V: Record> Record for &V {}
impl<V: Record> Record for &mut V {}

/// A step from a value to one of its parts.
#[derive(Clone, Copy)]
pub enum Part {
    Field(&'static str),
    Element(usize),
}

/// Is shown each scalar of a value, always in the same order.
pub trait Visitor {
    fn scalar(&mut self, val: Val, kind: Kind);

    fn enter(&mut self, _part: Part) {}

    fn leave(&mut self) {}

    /// There is more here than its scalars: a string, a slice or a skipped field.
    fn hidden(&mut self) {}

    /// The scalars that follow may not be those of the real value: the bounds of a spent `..=` range.
    fn inexact(&mut self) {}

    /// Whether it wants all that may be assigned, rather than the fixed layout of a result.
    fn wants_state(&self) -> bool {
        false
    }
}

impl<F: FnMut(Val, Kind)> Visitor for F {
    fn scalar(&mut self, val: Val, kind: Kind) {
        self(val, kind);
    }
}

/// How one value replaces another, scalar by scalar.
#[derive(Clone, Copy)]
pub struct Writer<'a> {
    at: At<'a>,
    /// See [`Engine::write`](crate::engine::Engine::write).
    depth: usize,
    /// Instead, make the old value hold the new one too: the age and the index that chooses.
    absorbing: Option<(usize, Val)>,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(at: At<'a>, depth: usize) -> Self {
        Self { at, depth, absorbing: None }
    }

    pub(crate) fn absorbing(at: At<'a>, index: Val) -> Self {
        Self { at, depth: 0, absorbing: Some((at.engine().age(), index)) }
    }

    pub(crate) fn write(self, place: &mut Val, value: Val, kind: Kind) {
        *place = match self.absorbing {
            Some((age, index)) => self.at.engine().absorb(kind, *place, value, age, index),
            None => self.at.engine().write(*place, value, kind, self.depth),
        };
    }

    /// Makes `value` that of a place that had none.
    pub(crate) fn adopt<V: Value>(self, mut value: V) -> V {
        value.scalars(&mut |val, kind| {
            let value = core::mem::replace(val, Val::NOTHING);
            self.write(val, value, kind);
        });
        value
    }
}

/// The ranges of a result's scalars, in the order of [`Value::visit`].
pub struct Source<'a> {
    pub(crate) outputs: core::slice::Iter<'a, Output>,
    /// The analysis gave up.
    pub(crate) unknown: bool,
}

impl Source<'_> {
    /// There are no outputs if no run returns.
    pub(crate) fn next(&mut self, kind: Kind) -> Range {
        if self.unknown {
            kind.everything()
        } else {
            self.outputs.next().map_or(Range::EMPTY, |output| output.range)
        }
    }
}

/// A twin.
#[diagnostic::on_unimplemented(
    message = "a value of this type cannot be analysed here",
    label = "the twin has `{Self}`",
    note = "closures and iterators cannot be assigned, or chosen by a branch: branch around their use instead"
)]
pub trait Value: Sized {
    type Real: Model<Twin = Self>;
    /// What [`Analysis::range`](crate::Analysis::range) gives for it.
    type Ranges: Copy + Debug;
    /// Itself, without the references around it.
    type Plain: Value;
    /// Holds a reference, which no join can blend with another.
    const BORROWS: bool;
    /// It has `Drop`, or a part has that is not skipped.
    const DROPS: bool = false;
    /// It has a skipped field, or a part has.
    const SKIPS: bool = false;

    fn plain(&self) -> &Self::Plain;
    /// Shows its scalars; an absent value shows as many, without values.
    fn visit(this: Option<&Self>, visitor: &mut dyn Visitor);
    /// Shows the scalars that it owns.
    fn scalars(&mut self, each: EachScalar<'_>);
    /// Whether both hold the same references.
    fn agrees(&self, other: &Self) -> bool;
    fn assign(&mut self, new: Self, writer: Writer<'_>);
    fn ranges(source: &mut Source<'_>) -> Self::Ranges;
    /// A twin without values, unless it would hold a reference.
    fn nothing() -> Option<Self>;
    /// The twin of a real value, unless that holds a reference.
    fn lift(real: &Self::Real, at: At<'_>) -> Option<Self>;
    /// The real value of a twin that has just one.
    fn lower(&self, at: At<'_>) -> Option<Self::Real>;
}

/// Something that may live across the iterations of a loop.
#[diagnostic::on_unimplemented(
    message = "this value cannot be carried through an analysed loop or closure",
    label = "the twin has `{Self}`",
    note = "bind a closure with `let name = |..| ..;` in this function, or call it by name inside the loop"
)]
pub trait State {
    /// Shows the engine each scalar that may be assigned through it.
    fn keep(&self, at: At<'_>);
}

struct Keeper<'a>(At<'a>);

impl Visitor for Keeper<'_> {
    fn scalar(&mut self, val: Val, _: Kind) {
        self.0.engine().keep(val);
    }

    fn wants_state(&self) -> bool {
        true
    }
}

impl<V: Value> State for V {
    fn keep(&self, at: At<'_>) {
        V::visit(Some(self), &mut Keeper(at));
    }
}

/// A twin whose real `clone` is known to be a copy.
#[diagnostic::on_unimplemented(
    message = "only a derived `Clone` can be analysed",
    note = "derive it, and put `#[fps_analyze]` above the `#[derive]`"
)]
pub trait Duplicate: Copy {}

/// `clone`, wherever the real type has it: one that is not a copy is an error, and no other is taken for it.
pub trait Cloning: Value {
    fn __fps_clone(&self, at: At<'_>) -> Option<Self>
    where
        Self: Duplicate,
    {
        at.make::<Self>();
        Some(*self)
    }

    fn __fps_clone_from(&mut self, at: At<'_>, source: &Self) -> Option<()>
    where
        Self: Duplicate,
    {
        at.make::<Self>();
        at.assign(self, *source);
        Some(())
    }
}

impl<V: Value<Real: Clone>> Cloning for V {}
