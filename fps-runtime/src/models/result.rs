//! The twin of `Result`, and its methods.

use crate::engine::Val;
use crate::models::ops::Closure;
use crate::models::option::one_field_case;
use crate::models::{real, Maybe};
use crate::twin::{
    name_hash, At, Case, Duplicate, EachScalar, Model, Part, Payload, Shape, Slot, Source, Twin, Value, Visitor, Writer,
};
use crate::Slope;

#[derive(Clone, Copy)]
pub struct Fallible<V, E> {
    pub(super) is_ok: Slope<bool>,
    pub(super) value: Payload<V>,
    pub(super) error: Payload<E>,
}

/// The ranges of a `Result`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct ResultRange<R, E> {
    ok: Option<R>,
    err: Option<E>,
}

impl<R: Copy, E: Copy> ResultRange<R, E> {
    /// The ranges inside `Ok`, if it may be that.
    pub fn ok(&self) -> Option<R> {
        self.ok
    }

    /// The ranges inside `Err`, if it may be that.
    pub fn err(&self) -> Option<E> {
        self.err
    }
}

impl<T: Model, E: Model> Model for Result<T, E> {
    type Twin = Fallible<Twin<T>, Twin<E>>;
}

impl<V: Duplicate, E: Duplicate> Duplicate for Fallible<V, E> {}
impl<V: Value, E: Value> Shape for Fallible<V, E> {}

impl<V: Value, E: Value> Value for Fallible<V, E> {
    type Real = Result<V::Real, E::Real>;
    type Ranges = ResultRange<V::Ranges, E::Ranges>;
    type Plain = Self;
    const BORROWS: bool = V::BORROWS || E::BORROWS;
    const DROPS: bool = V::DROPS || E::DROPS;
    const SKIPS: bool = V::SKIPS || E::SKIPS;

    fn plain(&self) -> &Self {
        self
    }

    fn visit(this: Option<&Self>, visitor: &mut dyn Visitor) {
        visitor.enter(Part::Field("is_ok()"));
        Value::visit(this.map(|this| &this.is_ok), visitor);
        visitor.leave();
        Payload::visit(this.map(|this| &this.value), "unwrap()", visitor);
        Payload::visit(this.map(|this| &this.error), "unwrap_err()", visitor);
    }

    fn scalars(&mut self, each: EachScalar<'_>) {
        self.is_ok.scalars(each);
        self.value.scalars(each);
        self.error.scalars(each);
    }

    fn agrees(&self, other: &Self) -> bool {
        self.value.agrees(&other.value) && self.error.agrees(&other.error)
    }

    fn assign(&mut self, new: Self, writer: Writer<'_>) {
        self.is_ok.assign(new.is_ok, writer);
        self.value.assign(new.value, writer);
        self.error.assign(new.error, writer);
    }

    fn ranges(source: &mut Source<'_>) -> Self::Ranges {
        let is_ok = Slope::ranges(source);
        ResultRange {
            ok: Payload::<V>::ranges(source, is_ok.contains(true)),
            err: Payload::<E>::ranges(source, is_ok.contains(false)),
        }
    }

    fn nothing() -> Option<Self> {
        Some(Self { is_ok: Slope::nothing()?, value: Payload(None), error: Payload(None) })
    }

    fn lift(real: &Self::Real, at: At<'_>) -> Option<Self> {
        match real {
            Ok(value) => V::lift(value, at).map(Self::ok),
            Err(error) => E::lift(error, at).map(Self::err),
        }
    }

    fn lower(&self, at: At<'_>) -> Option<Self::Real> {
        if self.is_ok.lower(at)? {
            self.value.0.as_ref()?.lower(at).map(Ok)
        } else {
            self.error.0.as_ref()?.lower(at).map(Err)
        }
    }
}

one_field_case!([V, E] Fallible<V, E>, "Ok", value: V, __fps_is_ok, ok);
one_field_case!([V, E] Fallible<V, E>, "Err", error: E, __fps_is_err, err);

impl<V, E> Fallible<V, E> {
    #[inline(always)]
    pub fn ok(value: V) -> Self {
        Self { is_ok: Slope::of(Val::TRUE), value: Payload(Some(value)), error: Payload(None) }
    }

    #[inline(always)]
    pub fn err(error: E) -> Self {
        Self { is_ok: Slope::of(Val::FALSE), value: Payload(None), error: Payload(Some(error)) }
    }
}

impl<V: Value, E: Value> Fallible<V, E> {
    fn split<R: Value>(
        self,
        at: At<'_>,
        ok: impl FnOnce(V) -> Option<R>,
        err: impl FnOnce(E) -> Option<R>,
    ) -> Option<R> {
        at.branch(self.is_ok, || ok(at.present(self.value.0)?), || err(at.present(self.error.0)?))
    }

    /// `self?`.
    pub fn __fps_try<R: Value, F: Value>(self, at: At<'_>, result: &mut Slot<Fallible<R, F>>) -> Option<V>
    where
        F::Real: real::From<E::Real>,
    {
        let next = at.open();
        let error = at.require(next, self.is_ok, false).then(|| at.present(self.error.0)).flatten();
        if let Some(error) = error.and_then(|error| <F::Real as real::From<E::Real>>::__fps_from(at, error)) {
            result.send(at, Fallible::err(error));
        }
        at.close(next).then(|| at.present(self.value.0))?
    }

    pub fn __fps_is_ok(&self, _: At<'_>) -> Option<Slope<bool>> {
        Some(self.is_ok)
    }

    pub fn __fps_is_err(&self, at: At<'_>) -> Option<Slope<bool>> {
        Some(at.not(self.is_ok))
    }

    pub fn __fps_is_ok_and(
        self,
        at: At<'_>,
        test: impl FnOnce(At<'_>, Closure<(V,)>) -> Option<Slope<bool>>,
    ) -> Option<Slope<bool>> {
        self.__fps_map_or(at, at.literal(false), test)
    }

    pub fn __fps_ok(self, _: At<'_>) -> Option<Maybe<V>> {
        Some(Maybe { is_some: self.is_ok, value: self.value })
    }

    pub fn __fps_err(self, at: At<'_>) -> Option<Maybe<E>> {
        Some(Maybe { is_some: at.not(self.is_ok), value: self.error })
    }

    pub fn __fps_as_ref(&self, _: At<'_>) -> Option<Fallible<&V, &E>> {
        Some(Fallible {
            is_ok: self.is_ok,
            value: Payload(self.value.0.as_ref()),
            error: Payload(self.error.0.as_ref()),
        })
    }

    pub fn __fps_unwrap(self, at: At<'_>) -> Option<V> {
        self.__fps_ok(at)?.__fps_unwrap(at)
    }

    pub fn __fps_expect<M>(self, at: At<'_>, _: M) -> Option<V> {
        self.__fps_unwrap(at)
    }

    pub fn __fps_unwrap_err(self, at: At<'_>) -> Option<E> {
        self.__fps_err(at)?.__fps_unwrap(at)
    }

    pub fn __fps_unwrap_or(self, at: At<'_>, default: V) -> Option<V> {
        self.__fps_ok(at)?.__fps_unwrap_or(at, default)
    }

    pub fn __fps_unwrap_or_else(
        self,
        at: At<'_>,
        default: impl FnOnce(At<'_>, Closure<(E,)>) -> Option<V>,
    ) -> Option<V> {
        self.split(at, Some, |error| default(at, Some((error,))))
    }

    pub fn __fps_unwrap_or_default(self, at: At<'_>) -> Option<V>
    where
        V::Real: real::Default,
    {
        self.__fps_ok(at)?.__fps_unwrap_or_default(at)
    }

    pub fn __fps_map<R: Value>(
        self,
        at: At<'_>,
        f: impl FnOnce(At<'_>, Closure<(V,)>) -> Option<R>,
    ) -> Option<Fallible<R, E>> {
        self.split(at, |value| f(at, Some((value,))).map(Fallible::ok), |error| Some(Fallible::err(error)))
    }

    pub fn __fps_map_err<F: Value>(
        self,
        at: At<'_>,
        f: impl FnOnce(At<'_>, Closure<(E,)>) -> Option<F>,
    ) -> Option<Fallible<V, F>> {
        self.split(at, |value| Some(Fallible::ok(value)), |error| f(at, Some((error,))).map(Fallible::err))
    }

    pub fn __fps_map_or<R: Value>(
        self,
        at: At<'_>,
        default: R,
        f: impl FnOnce(At<'_>, Closure<(V,)>) -> Option<R>,
    ) -> Option<R> {
        self.__fps_ok(at)?.__fps_map_or(at, default, f)
    }

    pub fn __fps_map_or_else<R: Value>(
        self,
        at: At<'_>,
        default: impl FnOnce(At<'_>, Closure<(E,)>) -> Option<R>,
        f: impl FnOnce(At<'_>, Closure<(V,)>) -> Option<R>,
    ) -> Option<R> {
        self.split(at, |value| f(at, Some((value,))), |error| default(at, Some((error,))))
    }

    pub fn __fps_and_then<R: Value>(
        self,
        at: At<'_>,
        f: impl FnOnce(At<'_>, Closure<(V,)>) -> Option<Fallible<R, E>>,
    ) -> Option<Fallible<R, E>> {
        self.split(at, |value| f(at, Some((value,))), |error| Some(Fallible::err(error)))
    }

    pub fn __fps_or_else<F: Value>(
        self,
        at: At<'_>,
        f: impl FnOnce(At<'_>, Closure<(E,)>) -> Option<Fallible<V, F>>,
    ) -> Option<Fallible<V, F>> {
        self.split(at, |value| Some(Fallible::ok(value)), |error| f(at, Some((error,))))
    }

    pub fn __fps_or<F: Value>(self, at: At<'_>, other: Fallible<V, F>) -> Option<Fallible<V, F>> {
        self.split(at, |value| Some(Fallible::ok(value)), |_| Some(other))
    }
}
