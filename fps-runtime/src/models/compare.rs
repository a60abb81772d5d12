//! The comparison operators, on twins.

use core::cmp;

use crate::engine::{Op, Val};
use crate::models::{real, Fallible, Maybe};
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::twin::value::for_tuples;
use crate::twin::{At, Duplicate, EachScalar, Model, Ordering, Record, Source, Value, Visitor, Writer};
use crate::{Interval, Scalar, Slope};

type Truth = Option<Slope<bool>>;

impl Model for cmp::Ordering {
    type Twin = Ordering;
}

impl Duplicate for Ordering {}

impl Value for Ordering {
    type Real = cmp::Ordering;
    type Ranges = Interval<i8>;
    type Plain = Self;
    const BORROWS: bool = false;

    fn plain(&self) -> &Self {
        self
    }

    fn visit(this: Option<&Self>, visitor: &mut dyn Visitor) {
        Value::visit(this.map(|this| &this.0), visitor);
    }

    fn scalars(&mut self, each: EachScalar<'_>) {
        self.0.scalars(each);
    }

    fn agrees(&self, _: &Self) -> bool {
        true
    }

    fn assign(&mut self, new: Self, writer: Writer<'_>) {
        self.0.assign(new.0, writer);
    }

    fn ranges(source: &mut Source<'_>) -> Interval<i8> {
        Slope::ranges(source)
    }

    fn nothing() -> Option<Self> {
        Slope::nothing().map(Self)
    }

    fn lift(real: &cmp::Ordering, at: At<'_>) -> Option<Self> {
        Some(Self(at.literal(*real as i8)))
    }

    fn lower(&self, at: At<'_>) -> Option<cmp::Ordering> {
        Some(self.0.lower(at)?.cmp(&0))
    }
}

macro_rules! ordering_tests {
    ($($name:ident $order:ident),*) => {$(
        pub fn $name(self, at: At<'_>) -> Truth {
            Some(self.is(at, Order::$order))
        }
    )*};
}

impl Ordering {
    pub const EQUAL: Self = Self(Slope::of(Val::FALSE));

    pub(super) fn is(self, at: At<'_>, order: Order) -> Slope<bool> {
        at.compare(order, Kind::I8, self.0 .0, Val::FALSE)
    }

    ordering_tests!(__fps_is_lt LESS, __fps_is_le AT_MOST, __fps_is_gt GREATER, __fps_is_ge AT_LEAST, __fps_is_eq EQUAL, __fps_is_ne UNEQUAL);

    pub fn __fps_reverse(self, at: At<'_>) -> Option<Self> {
        Some(Self(Slope::of(at.unary(Op::Neg, Kind::I8, self.0 .0))))
    }

    pub fn __fps_then(self, at: At<'_>, other: Self) -> Option<Self> {
        self.or_else(at, || Some(other))
    }

    /// The lexicographic order: `rest` decides only a tie.
    pub fn or_else(self, at: At<'_>, rest: impl FnOnce() -> Option<Self>) -> Option<Self> {
        at.branch(self.is(at, Order::EQUAL), rest, || Some(self))
    }
}

impl Maybe<Ordering> {
    pub(super) fn satisfies(self, at: At<'_>, order: Order) -> Truth {
        self.split(at, |ordering| Some(ordering.is(at, order)), || Some(at.literal(false)))
    }

    /// The lexicographic order: `rest` decides only a tie.
    fn then_with(self, at: At<'_>, rest: impl FnOnce() -> Option<Self>) -> Option<Self> {
        at.branch(self.satisfies(at, Order::EQUAL)?, rest, || Some(self))
    }
}

#[diagnostic::on_unimplemented(
    message = "`==` cannot be analysed for these operands",
    note = "put `#[fps_analyze]` on the `impl PartialEq`, or above the `#[derive]`"
)]
pub trait PartialEq<B: ?Sized = Self> {
    fn eq(&self, other: &B, at: At<'_>) -> Truth;

    fn ne(&self, other: &B, at: At<'_>) -> Truth {
        Some(at.not(self.eq(other, at)?))
    }
}

/// `a == b` and its kin. The operands' types are settled first, so that none is dereferenced to fit.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn relation_of<A: ?Sized, B: ?Sized>(
    (a, b): (&A, &B),
    at: At<'_>,
    relation: impl FnOnce(&A, &B, At<'_>) -> Truth,
) -> Truth {
    relation(a, b, at)
}

/// Defines `lt`, `le`, `gt` and `ge`.
macro_rules! relations {
    ($right:ty, |$a:ident, $b:ident, $at:ident, $order:ident| $body:expr) => {
        relations!(@each $right, |$a, $b, $at, $order| $body; lt LESS, le AT_MOST, gt GREATER, ge AT_LEAST);
    };
    (@each $right:ty, |$a:ident, $b:ident, $at:ident, $order:ident| $body:expr; $($name:ident $way:ident),*) => {$(
        #[inline(always)]
        fn $name(&self, $b: &$right, $at: At<'_>) -> Truth {
            let $a = self;
            let $order = Order::$way;
            $body
        }
    )*};
}

#[diagnostic::on_unimplemented(
    message = "this comparison cannot be analysed for these operands",
    note = "put `#[fps_analyze]` on the `impl PartialOrd`, or above the `#[derive]`"
)]
pub trait PartialOrd<B: ?Sized = Self> {
    fn partial_cmp(&self, other: &B, at: At<'_>) -> Option<Maybe<Ordering>>;

    relations!(B, |a, b, at, order| a.partial_cmp(b, at)?.satisfies(at, order));
}

impl<T: Scalar> PartialEq for Slope<T> {
    #[inline(always)]
    fn eq(&self, other: &Self, at: At<'_>) -> Truth {
        Some(at.compare(Order::EQUAL, T::KIND, self.0, other.0))
    }

    #[inline(always)]
    fn ne(&self, other: &Self, at: At<'_>) -> Truth {
        Some(at.compare(Order::UNEQUAL, T::KIND, self.0, other.0))
    }
}

fn scalar_order(at: At<'_>, kind: Kind, a: Val, b: Val) -> Option<Maybe<Ordering>> {
    let outcome = |order, sign, otherwise: &dyn Fn() -> Option<Maybe<Ordering>>| {
        at.branch(at.compare(order, kind, a, b), || Some(Maybe::some(Ordering(at.literal(sign)))), otherwise)
    };
    let unordered = || at.restrict(at.compare(Order::UNORDERED, kind, a, b)).map(|()| Maybe::none());
    outcome(Order::LESS, -1, &|| outcome(Order::GREATER, 1, &|| outcome(Order::EQUAL, 0, &unordered)))
}

impl<T: Scalar> PartialOrd for Slope<T> {
    fn partial_cmp(&self, other: &Self, at: At<'_>) -> Option<Maybe<Ordering>> {
        scalar_order(at, T::KIND, self.0, other.0)
    }

    relations!(Self, |a, b, at, order| Some(at.compare(order, T::KIND, a.0, b.0)));
}

macro_rules! references {
    ($($left:ty, $right:ty;)*) => {$(
        impl<A: PartialEq<B> + ?Sized, B: ?Sized> PartialEq<$right> for $left {
            references!(@forward $right; eq Truth, ne Truth);
        }

        impl<A: PartialOrd<B> + ?Sized, B: ?Sized> PartialOrd<$right> for $left {
            references!(@forward $right; partial_cmp Option<Maybe<Ordering>>, lt Truth, le Truth, gt Truth, ge Truth);
        }
    )*};
    (@forward $right:ty; $($name:ident $output:ty),*) => {$(
        fn $name(&self, other: &$right, at: At<'_>) -> $output {
            A::$name(self, other, at)
        }
    )*};
}

references!(&A, &B; &mut A, &mut B; &A, &mut B; &mut A, &B;);

impl PartialEq for Ordering {
    fn eq(&self, other: &Self, at: At<'_>) -> Truth {
        PartialEq::eq(&self.0, &other.0, at)
    }
}

impl PartialEq for () {
    fn eq(&self, (): &(), at: At<'_>) -> Truth {
        Some(at.literal(true))
    }
}

impl PartialOrd for () {
    fn partial_cmp(&self, (): &(), _: At<'_>) -> Option<Maybe<Ordering>> {
        Some(Maybe::some(Ordering::EQUAL))
    }
}

impl<T: ?Sized> PartialEq for crate::twin::Text<core::marker::PhantomData<T>> {
    fn eq(&self, _: &Self, at: At<'_>) -> Truth {
        Some(at.literal(true))
    }
}

/// `a < b`, or another of the four relations.
fn relate<V: PartialOrd>(a: &V, b: &V, at: At<'_>, relation: Order) -> Truth {
    match relation {
        Order::LESS => a.lt(b, at),
        Order::AT_MOST => a.le(b, at),
        Order::GREATER => a.gt(b, at),
        _ => a.ge(b, at),
    }
}

/// Leads from a standard type to the user's comparison of it with a struct or an enum. Were the type
/// comparable only with itself, the other side would be coerced to it through its `Deref`.
macro_rules! against_records {
    ([$($generics:tt)*] $twin:ty) => {
        impl<Right: Record, $($generics)*> PartialEq<Right> for $twin
        where
            <Self as Value>::Real: real::PartialEq<Right::Real> + Model<Twin = Self>,
        {
            against_records!(@forward PartialEq; eq __fps_eq Truth, ne __fps_ne Truth);
        }

        impl<Right: Record, $($generics)*> PartialOrd<Right> for $twin
        where
            <Self as Value>::Real: real::PartialOrd<Right::Real> + Model<Twin = Self>,
        {
            against_records!(
                @forward PartialOrd; partial_cmp __fps_partial_cmp Option<Maybe<Ordering>>,
                lt __fps_lt Truth, le __fps_le Truth, gt __fps_gt Truth, ge __fps_ge Truth
            );
        }
    };
    (@forward $trait:ident; $($name:ident $twin:ident $output:ty),*) => {$(
        fn $name(&self, other: &Right, at: At<'_>) -> $output {
            <<Self as Value>::Real as real::$trait<Right::Real>>::$twin(at, self, other)
        }
    )*};
}

against_records!([T: Scalar] Slope<T>);
against_records!([V: Value, const N: usize] [V; N]);
against_records!([V: Value] Maybe<V>);
against_records!([V: Value, E: Value] Fallible<V, E>);
against_records!([] Ordering);

macro_rules! tuple {
    ($(($type:ident $other:ident $index:tt))*) => {
        impl<$($type: PartialEq),*> PartialEq for ($($type,)*) {
            fn eq(&self, other: &Self, at: At<'_>) -> Truth {
                let equal = at.literal(true);
                $(let equal = at.and(equal, || self.$index.eq(&other.$index, at))?;)*
                Some(equal)
            }

            fn ne(&self, other: &Self, at: At<'_>) -> Truth {
                let equal = at.literal(true);
                $(let equal = at.and(equal, || Some(at.not(self.$index.ne(&other.$index, at)?)))?;)*
                Some(at.not(equal))
            }
        }

        impl<$($type: PartialOrd),*> PartialOrd for ($($type,)*) {
            fn partial_cmp(&self, other: &Self, at: At<'_>) -> Option<Maybe<Ordering>> {
                let order = Maybe::some(Ordering::EQUAL);
                $(let order = order.then_with(at, || self.$index.partial_cmp(&other.$index, at))?;)*
                Some(order)
            }

            // As in `core`, a tie of the other fields is decided by the last one's own `lt` or its kin.
            relations!(Self, |a, b, at, relation| {
                let last = [$($index),*].len() - 1;
                let mut order = Maybe::some(Ordering::EQUAL);
                $(if $index != last {
                    order = order.then_with(at, || a.$index.partial_cmp(&b.$index, at))?;
                })*
                let tie = || None$(.or_else(|| ($index == last).then(|| relate(&a.$index, &b.$index, at, relation))?))*;
                at.branch(order.satisfies(at, Order::EQUAL)?, tie, || order.satisfies(at, relation))
            });
        }

        against_records!([$($type: Value),*] ($($type,)*));
    };
}

for_tuples!(tuple);

impl<V: PartialEq> PartialEq for [V] {
    fn eq(&self, other: &Self, at: At<'_>) -> Truth {
        let start = at.literal(self.len() == other.len());
        self.iter().zip(other).enumerate().try_fold(start, |equal, (index, (a, b))| {
            at.and(equal, || Some(at.not(at.for_element(index, || a.ne(b, at))?)))
        })
    }
}

impl<V: PartialEq, const N: usize> PartialEq<[V; N]> for [V] {
    fn eq(&self, other: &[V; N], at: At<'_>) -> Truth {
        PartialEq::eq(self, other.as_slice(), at)
    }
}

impl<V: PartialEq, const N: usize> PartialEq for [V; N] {
    fn eq(&self, other: &Self, at: At<'_>) -> Truth {
        PartialEq::eq(self.as_slice(), other.as_slice(), at)
    }
}

/// The fields of a variant, which take part in a comparison only where both sides have that variant.
/// The tags are compared first.
pub struct Guarded<V>(pub Slope<bool>, pub Option<V>);

impl<V> Guarded<V> {
    fn compare<R: Value>(
        &self,
        other: &Self,
        at: At<'_>,
        tie: R,
        compare: impl FnOnce(&V, &V) -> Option<R>,
    ) -> Option<R> {
        at.branch(self.0, || compare(at.present(self.1.as_ref())?, at.present(other.1.as_ref())?), || Some(tie))
    }
}

impl<V: PartialEq> PartialEq for Guarded<V> {
    fn eq(&self, other: &Self, at: At<'_>) -> Truth {
        self.compare(other, at, at.literal(true), |a, b| a.eq(b, at))
    }
}

impl<V: PartialOrd> PartialOrd for Guarded<V> {
    fn partial_cmp(&self, other: &Self, at: At<'_>) -> Option<Maybe<Ordering>> {
        self.compare(other, at, Maybe::some(Ordering::EQUAL), |a, b| a.partial_cmp(b, at))
    }
}

impl<V> Maybe<V> {
    fn comparable(&self) -> (Slope<bool>, Guarded<&V>) {
        (self.is_some, Guarded(self.is_some, self.value.0.as_ref()))
    }
}

impl<V: PartialEq> PartialEq for Maybe<V> {
    fn eq(&self, other: &Self, at: At<'_>) -> Truth {
        PartialEq::eq(&self.comparable(), &other.comparable(), at)
    }
}

impl<V: PartialOrd> PartialOrd for Maybe<V> {
    fn partial_cmp(&self, other: &Self, at: At<'_>) -> Option<Maybe<Ordering>> {
        PartialOrd::partial_cmp(&self.comparable(), &other.comparable(), at)
    }
}

impl<V: PartialEq, E: PartialEq> PartialEq for Fallible<V, E> {
    fn eq(&self, other: &Self, at: At<'_>) -> Truth {
        let [a, b] = [self, other].map(|side| {
            (side.is_ok, Guarded(side.is_ok, side.value.0.as_ref()), Guarded(at.not(side.is_ok), side.error.0.as_ref()))
        });
        PartialEq::eq(&a, &b, at)
    }
}

/// Defines the methods of a comparison trait, wherever the real type has that trait: an `impl`
/// without a twin is then an error, and no other is taken for it.
macro_rules! comparison_methods {
    ($(#[$doc:meta])* $methods:ident for $trait:ident: $($name:ident $function:ident $output:ty),*) => {
        $(#[$doc])*
        pub trait $methods<B> {$(
            fn $name<W: Value<Real = B>>(&self, at: At<'_>, other: &W) -> $output
            where
                Self: $trait<W>,
            {
                $trait::$function(self, other, at)
            }
        )*}

        impl<V: Value<Real: cmp::$trait<B>>, B> $methods<B> for V {}
    };
}

comparison_methods! {
    /// `eq` and `ne`.
    Equality for PartialEq: __fps_eq eq Truth, __fps_ne ne Truth
}

comparison_methods! {
    /// `partial_cmp`, `lt` and its kin.
    Comparisons for PartialOrd: __fps_lt lt Truth, __fps_le le Truth, __fps_gt gt Truth, __fps_ge ge Truth,
    __fps_partial_cmp partial_cmp Option<Maybe<Ordering>>
}

/// The methods of `Ord`, likewise. An annotated `impl Ord` that overrides one of them does not compile.
pub trait Ordered: Value {
    fn __fps_cmp(&self, at: At<'_>, other: &Self) -> Option<Ordering>
    where
        Self::Real: real::Ord,
    {
        <Self::Real as real::Ord>::__fps_cmp(at, self, other)
    }

    fn __fps_max(self, at: At<'_>, other: Self) -> Option<Self>
    where
        Self: PartialOrd + Copy,
        Self::Real: real::Ord,
    {
        at.branch(other.lt(&self, at)?, || Some(self), || Some(other))
    }

    fn __fps_min(self, at: At<'_>, other: Self) -> Option<Self>
    where
        Self: PartialOrd + Copy,
        Self::Real: real::Ord,
    {
        at.branch(other.lt(&self, at)?, || Some(other), || Some(self))
    }

    fn __fps_clamp(self, at: At<'_>, lo: Self, hi: Self) -> Option<Self>
    where
        Self: PartialOrd + Copy,
        Self::Real: real::Ord,
    {
        at.assert(lo.le(&hi, at)?)?;
        at.branch(self.lt(&lo, at)?, || Some(lo), || at.branch(self.gt(&hi, at)?, || Some(hi), || Some(self)))
    }
}

impl<V: Value<Real: Ord>> Ordered for V {}

macro_rules! totally_ordered {
    ($($type:ident)*) => {$(
        impl real::Ord for $type {
            #[inline]
            fn __fps_cmp(at: At<'_>, a: &Slope<Self>, b: &Slope<Self>) -> Option<Ordering> {
                scalar_cmp(at, *a, *b)
            }
        }
    )*};
}

totally_ordered!(bool u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

fn scalar_cmp<T: Scalar>(at: At<'_>, a: Slope<T>, b: Slope<T>) -> Option<Ordering> {
    at.present(scalar_order(at, T::KIND, a.0, b.0)?.value.0)
}

impl<'a, T: real::Ord<Twin: 'a>> real::Ord for &'a T {
    fn __fps_cmp(at: At<'_>, a: &&'a T::Twin, b: &&'a T::Twin) -> Option<Ordering> {
        T::__fps_cmp(at, a, b)
    }
}
