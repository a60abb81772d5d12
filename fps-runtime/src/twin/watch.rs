//! Records variables and branches, for [`Options::trace`](crate::Options).

use super::{At, Site, Value};

/// A variable that has just been assigned.
pub struct Watch<'a, V>(pub &'a V);

/// Closures and iterators have no ranges. [`Watch`]'s own method, for values, takes precedence.
pub trait Ignore: Sized {
    #[inline(always)]
    fn __fps_watch(self, _: At<'_>) {}
}

impl<V> Ignore for Watch<'_, V> {}

#[cfg(not(feature = "std"))]
impl<V: Value> Watch<'_, V> {
    #[inline(always)]
    pub fn __fps_watch(self, _: At<'_>) {}
}

#[cfg(not(feature = "std"))]
impl At<'_> {
    #[inline(always)]
    pub fn reach(self) {
        self.take(super::course::Way::Arm);
    }

    #[inline(always)]
    pub fn declare_branches(self, _: &'static [Site], _: &[u32]) {}
}

#[cfg(feature = "std")]
pub(crate) use recording::name_scalars;

#[cfg(feature = "std")]
mod recording {
    use core::fmt::Write;
    use std::string::String;
    use std::vec::Vec;

    use super::{At, Site, Value, Watch};
    use crate::engine::Val;
    use crate::numeric::kind::Kind;
    use crate::twin::{Part, Visitor};

    type EachNamed<'a> = &'a mut dyn FnMut(&str, Val, Kind);

    struct Namer<'a> {
        each: EachNamed<'a>,
        name: String,
        lengths: Vec<usize>,
    }

    impl Visitor for Namer<'_> {
        fn scalar(&mut self, val: Val, kind: Kind) {
            (self.each)(&self.name, val, kind);
        }

        fn enter(&mut self, part: Part) {
            self.lengths.push(self.name.len());
            let _: core::fmt::Result = match part {
                Part::Field(field) => write!(self.name, ".{field}"),
                Part::Element(index) => write!(self.name, "[{index}]"),
            };
        }

        fn leave(&mut self) {
            self.name.truncate(self.lengths.pop().unwrap_or(0));
        }
    }

    /// Shows each scalar of a value with its place, as in `name.history[2]`.
    pub(crate) fn name_scalars<V: Value>(value: Option<&V>, name: &str, each: EachNamed<'_>) {
        V::visit(value, &mut Namer { each, name: name.into(), lengths: Vec::new() });
    }

    impl<V: Value> Watch<'_, V> {
        #[inline(always)]
        pub fn __fps_watch(self, at: At<'_>) {
            if at.is_tracing() {
                name_scalars(Some(self.0), at.site.text, &mut |name, val, kind| {
                    at.engine().record(at.site, name, val, kind)
                });
            }
        }
    }

    impl At<'_> {
        fn is_tracing(self) -> bool {
            self.engine().is_tracing()
        }

        /// Notes that a branch is taken.
        pub fn reach(self) {
            self.take(crate::twin::course::Way::Arm);
            if self.is_tracing() {
                self.engine().record_branch(self.site, true);
            }
        }

        /// Notes which of a function's sites are branches.
        pub fn declare_branches(self, sites: &'static [Site], branches: &[u32]) {
            for &index in branches.iter().take_while(|_| self.is_tracing()) {
                self.engine().record_branch(&sites[index as usize], false);
            }
        }
    }
}
