//! The twins of references and slices, which are references to twins.

use super::{Duplicate, EachScalar, Model, Source, Twin, Value, Visitor, Writer};
use crate::twin::At;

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
                    V::visit(this.map(|this| &**this), visitor);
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
                this.inspect(|_| visitor.hidden());
                if let (Some(this), true) = (this, $mutable && visitor.wants_state()) {
                    this.iter().for_each(|element| V::visit(Some(element), visitor));
                }
            }

            fn ranges(_: &mut Source<'_>) {}
        }
    };
}

references!(false);
references!(true mut);

impl<V: ?Sized> Duplicate for &V {}
