//! The mapping from the user's types to their twins, and what every twin can do.

use core::fmt::Debug;
use core::marker::PhantomData;

use super::At;
use crate::engine::{Output, Val};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::{Interval, Scalar, Slope};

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
        value.scalars(&mut |val: &mut Val, kind: Kind| {
            let value: Val = core::mem::replace(val, Val::NOTHING);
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
            self.outputs.next().map_or(Range::EMPTY, |output: &Output| output.range)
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
pub trait Duplicate: Copy {
    fn __fps_clone(&self, _: At<'_>) -> Option<Self> {
        Some(*self)
    }
}

impl<T: Scalar> Duplicate for Slope<T> {}

impl<T: Scalar> Value for Slope<T> {
    type Real = T;
    type Ranges = Interval<T>;
    type Plain = Self;
    const BORROWS: bool = false;

    #[inline(always)]
    fn plain(&self) -> &Self {
        self
    }

    #[inline(always)]
    fn visit(this: Option<&Self>, visitor: &mut dyn Visitor) {
        visitor.scalar(if let Some(this) = this { this.0 } else { Val::NOTHING }, T::KIND);
    }

    #[inline(always)]
    fn scalars(&mut self, each: EachScalar<'_>) {
        each(&mut self.0, T::KIND);
    }

    #[inline(always)]
    fn agrees(&self, _: &Self) -> bool {
        true
    }

    #[inline(always)]
    fn assign(&mut self, new: Self, writer: Writer<'_>) {
        writer.write(&mut self.0, new.0, T::KIND);
    }

    fn ranges(source: &mut Source<'_>) -> Interval<T> {
        Interval::of(source.next(T::KIND))
    }

    fn nothing() -> Option<Self> {
        Some(Self::of(Val::NOTHING))
    }

    #[inline(always)]
    fn lift(real: &T, at: At<'_>) -> Option<Self> {
        Some(at.literal(*real))
    }

    fn lower(&self, at: At<'_>) -> Option<T> {
        T::from_point(at.range(self.0))
    }
}

/// The items of [`Value`] for a twin without scalars.
macro_rules! no_scalars {
    ($real:ty, $lifted:expr, $lowered:expr) => {
        type Real = $real;
        type Ranges = ();
        type Plain = Self;
        const BORROWS: bool = false;

        fn plain(&self) -> &Self {
            self
        }
        fn visit(this: Option<&Self>, visitor: &mut dyn Visitor) {
            if this.is_some() && size_of::<$real>() > 0 {
                visitor.hidden();
            }
        }
        fn scalars(&mut self, _: EachScalar<'_>) {}
        fn agrees(&self, _: &Self) -> bool {
            true
        }
        fn assign(&mut self, _: Self, _: Writer<'_>) {}
        fn ranges(_: &mut Source<'_>) {}
        fn nothing() -> Option<Self> {
            $lifted
        }
        fn lift(_: &$real, _: At<'_>) -> Option<Self> {
            $lifted
        }
        fn lower(&self, _: At<'_>) -> Option<$real> {
            $lowered
        }
    };
}

/// The twin of a string or an error: it can be passed on, and nothing can be read from it.
pub struct Text<T>(PhantomData<T>);

impl<T> Text<T> {
    pub const fn new() -> Self {
        Self(PhantomData)
    }
}

impl<T> Default for Text<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for Text<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Text<T> {}
impl<T> Duplicate for Text<T> {}

macro_rules! unreadable {
    ($([$($generics:tt)*] $real:ty => $lowered:expr),*) => {$(
        impl<$($generics)*> Model for $real {
            type Twin = Text<$real>;
        }

        impl<$($generics)*> Value for Text<$real> {
            no_scalars!($real, Some(Self::new()), $lowered);
        }
    )*};
}

unreadable!(
    ['a] &'a str => Some(""),
    [T: ?Sized] PhantomData<T> => Some(PhantomData),
    [] core::convert::Infallible => None,
    [] core::num::TryFromIntError => u8::try_from(-1i8).err(),
    [] core::array::TryFromSliceError => <[u8; 1]>::try_from(&[][..]).err()
);

impl Model for () {
    type Twin = ();
}

impl Duplicate for () {}

impl Value for () {
    no_scalars!((), Some(()), Some(()));
}

/// The items of [`Value`] that all references share.
macro_rules! borrows {
    () => {
        const BORROWS: bool = true;

        fn scalars(&mut self, _: EachScalar<'_>) {}
        fn agrees(&self, other: &Self) -> bool {
            core::ptr::eq(&**self, &**other)
        }
        fn assign(&mut self, new: Self, _: Writer<'_>) {
            *self = new;
        }
        fn nothing() -> Option<Self> {
            None
        }
        fn lift(_: &Self::Real, _: At<'_>) -> Option<Self> {
            None
        }
        fn lower(&self, _: At<'_>) -> Option<Self::Real> {
            None
        }
    };
}

macro_rules! references {
    ($mutable:literal $($mut:tt)?) => {
        impl<'a, T: Model> Model for &'a $($mut)? T where T::Twin: 'a {
            type Twin = &'a $($mut)? Twin<T>;
        }

        impl<'a, V: Value> Value for &'a $($mut)? V where V::Real: 'a {
            type Real = &'a $($mut)? V::Real;
            type Ranges = V::Ranges;
            type Plain = V::Plain;
            borrows!();

            fn plain(&self) -> &V::Plain {
                V::plain(self)
            }

            fn visit(this: Option<&Self>, visitor: &mut dyn Visitor) {
                if $mutable || !visitor.wants_state() {
                    V::visit(this.map(|this: &Self| &**this), visitor);
                }
            }

            fn ranges(source: &mut Source<'_>) -> V::Ranges {
                V::ranges(source)
            }
        }

        impl<'a, T: Model> Model for &'a $($mut)? [T] where T::Twin: 'a {
            type Twin = &'a $($mut)? [Twin<T>];
        }

        impl<'a, V: Value> Value for &'a $($mut)? [V] where V::Real: 'a {
            type Real = &'a $($mut)? [V::Real];
            type Ranges = ();
            type Plain = Self;
            borrows!();

            fn plain(&self) -> &Self {
                self
            }

            fn visit(this: Option<&Self>, visitor: &mut dyn Visitor) {
                this.inspect(|_: &&Self| visitor.hidden());
                if let (Some(this), true) = (this, $mutable && visitor.wants_state()) {
                    this.iter().for_each(|element: &V| V::visit(Some(element), visitor));
                }
            }

            fn ranges(_: &mut Source<'_>) {}
        }
    };
}

references!(false);
references!(true mut);

impl<T: Model, const N: usize> Model for [T; N] {
    type Twin = [Twin<T>; N];
}

impl<V: Duplicate, const N: usize> Duplicate for [V; N] {}

/// The array of `element(0)`, `element(1)` and so on, if all exist.
pub(crate) fn try_array<T, const N: usize>(element: impl FnMut(usize) -> Option<T>) -> Option<[T; N]> {
    (0..N).map_while(element).collect::<arrayvec::ArrayVec<T, N>>().into_inner().ok()
}

impl<V: Value, const N: usize> Value for [V; N] {
    type Real = [V::Real; N];
    type Ranges = [V::Ranges; N];
    type Plain = Self;
    const BORROWS: bool = V::BORROWS;

    fn plain(&self) -> &Self {
        self
    }

    fn visit(this: Option<&Self>, visitor: &mut dyn Visitor) {
        for index in 0..N {
            visitor.enter(Part::Element(index));
            V::visit(this.map(|this: &Self| &this[index]), visitor);
            visitor.leave();
        }
    }

    fn scalars(&mut self, each: EachScalar<'_>) {
        self.iter_mut().for_each(|element: &mut V| element.scalars(each));
    }

    fn agrees(&self, other: &Self) -> bool {
        self.iter().zip(other).all(|(a, b): (&V, &V)| a.agrees(b))
    }

    fn assign(&mut self, new: Self, writer: Writer<'_>) {
        self.iter_mut().zip(new).for_each(|(place, new): (&mut V, V)| place.assign(new, writer));
    }

    fn ranges(source: &mut Source<'_>) -> Self::Ranges {
        core::array::from_fn(|_: usize| V::ranges(source))
    }

    fn nothing() -> Option<Self> {
        try_array(|_: usize| V::nothing())
    }

    fn lift(real: &Self::Real, at: At<'_>) -> Option<Self> {
        try_array(|index: usize| V::lift(&real[index], at))
    }

    fn lower(&self, at: At<'_>) -> Option<Self::Real> {
        try_array(|index: usize| self[index].lower(at))
    }
}

/// Calls a macro for each size of tuple, with a type parameter, a second one and the index of each field.
macro_rules! for_tuples {
    ($each:ident) => {
        $crate::twin::value::for_tuples!(@ $each [] (A M 0) (B N 1) (C O 2) (D P 3) (E Q 4) (F R 5) (G S 6) (H T 7) (I U 8) (J V 9) (K W 10) (L X 11));
    };
    (@ $each:ident [$($done:tt)*]) => {};
    (@ $each:ident [$($done:tt)*] $next:tt $($rest:tt)*) => {
        $each!($($done)* $next);
        $crate::twin::value::for_tuples!(@ $each [$($done)* $next] $($rest)*);
    };
}

pub(crate) use for_tuples;

macro_rules! tuple {
    ($(($type:ident $other:ident $index:tt))*) => {
        impl<$($type: Model),*> Model for ($($type,)*) {
            type Twin = ($(Twin<$type>,)*);
        }

        impl<$($type: Duplicate),*> Duplicate for ($($type,)*) {}

        impl<$($type: Value),*> Value for ($($type,)*) {
            type Real = ($($type::Real,)*);
            type Ranges = ($($type::Ranges,)*);
            type Plain = Self;
            const BORROWS: bool = $($type::BORROWS)||*;

            fn plain(&self) -> &Self {
                self
            }

            fn visit(this: Option<&Self>, visitor: &mut dyn Visitor) {$(
                visitor.enter(Part::Field(stringify!($index)));
                $type::visit(this.map(|this: &Self| &this.$index), visitor);
                visitor.leave();
            )*}

            fn scalars(&mut self, each: EachScalar<'_>) {
                $(self.$index.scalars(each);)*
            }

            fn agrees(&self, other: &Self) -> bool {
                $(self.$index.agrees(&other.$index))&&*
            }

            fn assign(&mut self, new: Self, writer: Writer<'_>) {
                $(self.$index.assign(new.$index, writer);)*
            }

            fn ranges(source: &mut Source<'_>) -> Self::Ranges {
                ($($type::ranges(source),)*)
            }

            fn nothing() -> Option<Self> {
                Some(($($type::nothing()?,)*))
            }

            fn lift(real: &Self::Real, at: At<'_>) -> Option<Self> {
                Some(($($type::lift(&real.$index, at)?,)*))
            }

            fn lower(&self, at: At<'_>) -> Option<Self::Real> {
                Some(($(self.$index.lower(at)?,)*))
            }
        }
    };
}

for_tuples!(tuple);
