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
mod recording {
    use core::fmt::Write;
    use std::string::String;
    use std::vec::Vec;

    use super::{At, Site, Value, Watch};
    use crate::engine::Val;
    use crate::numeric::kind::Kind;
    use crate::twin::{Part, Visitor};

    struct Recorder<'a> {
        at: At<'a>,
        name: String,
        lengths: Vec<usize>,
    }

    impl Visitor for Recorder<'_> {
        fn scalar(&mut self, val: Val, kind: Kind) {
            self.at.engine().record(self.at.site, &self.name, val, kind);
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

    impl<V: Value> Watch<'_, V> {
        #[inline(always)]
        pub fn __fps_watch(self, at: At<'_>) {
            if at.is_tracing() {
                V::visit(Some(self.0), &mut Recorder { at, name: at.site.text.into(), lengths: Vec::new() });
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
            for &index in branches.iter().take_while(|_: &&u32| self.is_tracing()) {
                self.engine().record_branch(&sites[index as usize], false);
            }
        }
    }
}
