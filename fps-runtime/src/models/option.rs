//! The twin of `Option`, and its methods.

use crate::engine::Val;
use crate::models::ops::Closure;
use crate::models::{real, Fallible};
use crate::twin::{
    name_hash, At, Case, Duplicate, EachScalar, Model, Payload, Shape, Slot, Source, Twin, Value, Visitor, Writer,
};
use crate::Slope;

#[derive(Clone, Copy)]
pub struct Maybe<V> {
    pub(super) is_some: Slope<bool>,
    pub(super) value: Payload<V>,
}

/// The ranges of an `Option`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct OptionRange<R> {
    some: Option<R>,
    none: bool,
}

impl<R: Copy> OptionRange<R> {
    /// The ranges inside `Some`, unless it is always `None`.
    pub fn some(&self) -> Option<R> {
        self.some
    }

    /// Whether it may be `None`.
    pub fn may_be_none(&self) -> bool {
        self.none
    }
}

impl<T: Model> Model for Option<T> {
    type Twin = Maybe<Twin<T>>;
}

impl<V: Duplicate> Duplicate for Maybe<V> {}
impl<V: Value> Shape for Maybe<V> {}

impl<V: Value> Value for Maybe<V> {
    type Real = Option<V::Real>;
    type Ranges = OptionRange<V::Ranges>;
    type Plain = Self;
    const BORROWS: bool = V::BORROWS;
    const DROPS: bool = V::DROPS;
    const SKIPS: bool = V::SKIPS;

    fn plain(&self) -> &Self {
        self
    }

    fn visit(this: Option<&Self>, visitor: &mut dyn Visitor) {
        visitor.enter(crate::twin::Part::Field("is_some()"));
        Value::visit(this.map(|this| &this.is_some), visitor);
        visitor.leave();
        Payload::visit(this.map(|this| &this.value), "unwrap()", visitor);
    }

    fn scalars(&mut self, each: EachScalar<'_>) {
        self.is_some.scalars(each);
        self.value.scalars(each);
    }

    fn agrees(&self, other: &Self) -> bool {
        self.value.agrees(&other.value)
    }

    fn assign(&mut self, new: Self, writer: Writer<'_>) {
        self.is_some.assign(new.is_some, writer);
        self.value.assign(new.value, writer);
    }

    fn ranges(source: &mut Source<'_>) -> Self::Ranges {
        let is_some = Slope::ranges(source);
        OptionRange { some: Payload::<V>::ranges(source, is_some.contains(true)), none: is_some.contains(false) }
    }

    fn nothing() -> Option<Self> {
        Some(Self::none())
    }

    fn lift(real: &Self::Real, at: At<'_>) -> Option<Self> {
        real.as_ref().map_or(Some(Self::none()), |real| V::lift(real, at).map(Self::some))
    }

    fn lower(&self, at: At<'_>) -> Option<Self::Real> {
        if self.is_some.lower(at)? {
            self.value.0.as_ref()?.lower(at).map(Some)
        } else {
            Some(None)
        }
    }
}

/// Implements [`Case`] for a variant of `Option` or `Result` that has one field.
macro_rules! one_field_case {
    ([$($generic:ident),*] $twin:ty, $name:literal, $field:ident: $type:ident, $test:ident, $build:ident) => {
        impl<$($generic: Value),*> Case<{ name_hash($name) }> for $twin {
            type Owned = ($type,);
            type Shared<'a> = (&'a $type,) where Self: 'a;
            type Mutable<'a> = (&'a mut $type,) where Self: 'a;
            type Partial = (Option<$type>,);

            fn test(&self, at: At<'_>) -> Slope<bool> {
                self.$test(at).unwrap_or(Slope::of(Val::NOTHING))
            }

            fn owned(self) -> Option<($type,)> {
                Some((self.$field.0?,))
            }

            fn shared(&self) -> Option<(&$type,)> {
                Some((self.$field.0.as_ref()?,))
            }

            fn mutable(&mut self) -> Option<(&mut $type,)> {
                Some((self.$field.0.as_mut()?,))
            }

            fn blank() -> Self::Partial {
                (None,)
            }

            fn build(fields: Self::Partial, _: Option<Self>, _: At<'_>) -> Option<Self> {
                fields.0.map(Self::$build)
            }
        }
    };
}

pub(super) use one_field_case;

one_field_case!([V] Maybe<V>, "Some", value: V, __fps_is_some, some);

impl<V> Maybe<V> {
    #[inline(always)]
    pub fn some(value: V) -> Self {
        Self { is_some: Slope::of(Val::TRUE), value: Payload(Some(value)) }
    }

    #[inline(always)]
    pub fn none() -> Self {
        Self { is_some: Slope::of(Val::FALSE), value: Payload(None) }
    }
}

impl<V: Value> Maybe<V> {
    /// `match self { Some(value) => some(value), None => none() }`.
    pub(super) fn split<R: Value>(
        self,
        at: At<'_>,
        some: impl FnOnce(V) -> Option<R>,
        none: impl FnOnce() -> Option<R>,
    ) -> Option<R> {
        at.branch(self.is_some, || some(at.present(self.value.0)?), none)
    }

    /// `self?`.
    pub fn __fps_try<R: Value>(self, at: At<'_>, result: &mut Slot<Maybe<R>>) -> Option<V> {
        let next = at.open();
        if at.require(next, self.is_some, false) {
            result.send(at, Maybe::none());
        }
        at.close(next).then(|| at.present(self.value.0))?
    }

    pub fn __fps_is_some(&self, _: At<'_>) -> Option<Slope<bool>> {
        Some(self.is_some)
    }

    pub fn __fps_is_none(&self, at: At<'_>) -> Option<Slope<bool>> {
        Some(at.not(self.is_some))
    }

    pub fn __fps_is_some_and(
        self,
        at: At<'_>,
        test: impl FnOnce(At<'_>, Closure<(V,)>) -> Option<Slope<bool>>,
    ) -> Option<Slope<bool>> {
        self.__fps_map_or(at, at.literal(false), test)
    }

    pub fn __fps_is_none_or(
        self,
        at: At<'_>,
        test: impl FnOnce(At<'_>, Closure<(V,)>) -> Option<Slope<bool>>,
    ) -> Option<Slope<bool>> {
        self.__fps_map_or(at, at.literal(true), test)
    }

    pub fn __fps_as_ref(&self, _: At<'_>) -> Option<Maybe<&V>> {
        Some(Maybe { is_some: self.is_some, value: Payload(self.value.0.as_ref()) })
    }

    pub fn __fps_as_mut(&mut self, _: At<'_>) -> Option<Maybe<&mut V>> {
        Some(Maybe { is_some: self.is_some, value: Payload(self.value.0.as_mut()) })
    }

    pub fn __fps_unwrap(self, at: At<'_>) -> Option<V> {
        at.assert(self.is_some)?;
        at.present(self.value.0)
    }

    pub fn __fps_expect<M>(self, at: At<'_>, _: M) -> Option<V> {
        self.__fps_unwrap(at)
    }

    pub fn __fps_unwrap_or(self, at: At<'_>, default: V) -> Option<V> {
        self.split(at, Some, || Some(default))
    }

    pub fn __fps_unwrap_or_else(self, at: At<'_>, default: impl FnOnce(At<'_>, Closure<()>) -> Option<V>) -> Option<V> {
        self.split(at, Some, || default(at, Some(())))
    }

    pub fn __fps_unwrap_or_default(self, at: At<'_>) -> Option<V>
    where
        V::Real: real::Default,
    {
        self.split(at, Some, || <V::Real as real::Default>::__fps_default(at))
    }

    pub fn __fps_map<R: Value>(
        self,
        at: At<'_>,
        f: impl FnOnce(At<'_>, Closure<(V,)>) -> Option<R>,
    ) -> Option<Maybe<R>> {
        self.split(at, |value| f(at, Some((value,))).map(Maybe::some), || Some(Maybe::none()))
    }

    pub fn __fps_map_or<R: Value>(
        self,
        at: At<'_>,
        default: R,
        f: impl FnOnce(At<'_>, Closure<(V,)>) -> Option<R>,
    ) -> Option<R> {
        self.split(at, |value| f(at, Some((value,))), || Some(default))
    }

    pub fn __fps_map_or_else<R: Value>(
        self,
        at: At<'_>,
        default: impl FnOnce(At<'_>, Closure<()>) -> Option<R>,
        f: impl FnOnce(At<'_>, Closure<(V,)>) -> Option<R>,
    ) -> Option<R> {
        self.split(at, |value| f(at, Some((value,))), || default(at, Some(())))
    }

    pub fn __fps_and<R: Value>(self, at: At<'_>, other: Maybe<R>) -> Option<Maybe<R>> {
        self.split(at, |_| Some(other), || Some(Maybe::none()))
    }

    pub fn __fps_and_then<R: Value>(
        self,
        at: At<'_>,
        f: impl FnOnce(At<'_>, Closure<(V,)>) -> Option<Maybe<R>>,
    ) -> Option<Maybe<R>> {
        self.__fps_map_or(at, Maybe::none(), f)
    }

    pub fn __fps_filter(
        self,
        at: At<'_>,
        test: impl FnOnce(At<'_>, Closure<(&V,)>) -> Option<Slope<bool>>,
    ) -> Option<Self> {
        self.split(at, |value| test(at, Some((&value,)))?.__fps_then_some(at, value), || Some(Self::none()))
    }

    pub fn __fps_or(self, at: At<'_>, other: Self) -> Option<Self> {
        self.split(at, |value| Some(Self::some(value)), || Some(other))
    }

    pub fn __fps_or_else(self, at: At<'_>, other: impl FnOnce(At<'_>, Closure<()>) -> Option<Self>) -> Option<Self> {
        self.split(at, |value| Some(Self::some(value)), || other(at, Some(())))
    }

    pub fn __fps_zip<R: Value>(self, at: At<'_>, other: Maybe<R>) -> Option<Maybe<(V, R)>> {
        let none = || Some(Maybe::none());
        self.split(at, |a| other.split(at, |b| Some(Maybe::some((a, b))), none), none)
    }

    pub fn __fps_ok_or<E: Value>(self, at: At<'_>, error: E) -> Option<Fallible<V, E>> {
        self.split(at, |value| Some(Fallible::ok(value)), || Some(Fallible::err(error)))
    }

    pub fn __fps_ok_or_else<E: Value>(
        self,
        at: At<'_>,
        error: impl FnOnce(At<'_>, Closure<()>) -> Option<E>,
    ) -> Option<Fallible<V, E>> {
        self.split(at, |value| Some(Fallible::ok(value)), || error(at, Some(())).map(Fallible::err))
    }
}

impl<V: Value + Copy> Maybe<V> {
    pub fn __fps_replace(&mut self, at: At<'_>, value: V) -> Option<Self> {
        crate::models::functions::replace(at, self, Self::some(value))
    }

    pub fn __fps_take(&mut self, at: At<'_>) -> Option<Self> {
        crate::models::functions::replace(at, self, Self::none())
    }

    pub fn __fps_insert(&mut self, at: At<'_>, value: V) -> Option<&mut V> {
        at.assign(self, Self::some(value));
        self.value.0.as_mut()
    }

    pub fn __fps_get_or_insert(&mut self, at: At<'_>, default: V) -> Option<&mut V> {
        let value = self.__fps_unwrap_or(at, default)?;
        self.__fps_insert(at, value)
    }

    pub fn __fps_get_or_insert_with(
        &mut self,
        at: At<'_>,
        default: impl FnOnce(At<'_>, Closure<()>) -> Option<V>,
    ) -> Option<&mut V> {
        let value = self.__fps_unwrap_or_else(at, default)?;
        self.__fps_insert(at, value)
    }
}

macro_rules! copies {
    ($($reference:ty),*) => {$(
        impl<V> Maybe<$reference> {
            pub fn __fps_copied(self, _: At<'_>) -> Option<Maybe<V>>
            where
                V: Copy,
            {
                Some(Maybe { is_some: self.is_some, value: Payload(self.value.0.copied()) })
            }

            pub fn __fps_cloned(self, at: At<'_>) -> Option<Maybe<V>>
            where
                V: Duplicate + Value,
            {
                at.make::<V>();
                self.__fps_copied(at)
            }
        }
    )*};
}

copies!(&V, &mut V);

impl<V: Value> Maybe<Maybe<V>> {
    pub fn __fps_flatten(self, at: At<'_>) -> Option<Maybe<V>> {
        self.__fps_unwrap_or(at, Maybe::none())
    }
}

impl Slope<bool> {
    pub fn __fps_then_some<V: Value>(self, at: At<'_>, value: V) -> Option<Maybe<V>> {
        at.branch(self, || Some(Maybe::some(value)), || Some(Maybe::none()))
    }

    pub fn __fps_then<V: Value>(
        self,
        at: At<'_>,
        value: impl FnOnce(At<'_>, Closure<()>) -> Option<V>,
    ) -> Option<Maybe<V>> {
        at.branch(self, || value(at, Some(())).map(Maybe::some), || Some(Maybe::none()))
    }
}
