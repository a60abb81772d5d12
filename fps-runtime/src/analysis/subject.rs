//! A function with its inputs, as generated code hands it over.

use core::fmt;

use super::input::Description;
use crate::engine::Val;
use crate::log::Site;
use crate::numeric::kind::Kind;
use crate::twin::course::Way;
use crate::twin::{At, Model, Value};

/// Runs a function, and exports that it has returned, its result, and what it has left behind references.
type Call<'a> = &'a dyn Fn(At<'_>) -> Option<()>;
type Describe<'a> = &'a dyn Fn(&mut Description<'_>) -> fmt::Result;

/// The output that is `true` if a run returns, and empty if none does.
pub(super) const RETURNED: usize = 0;
/// The output that is the first scalar of the result. Those of `&mut` arguments follow the result's.
pub(super) const FIRST_SCALAR: usize = 1;

/// A function with its inputs.
pub struct Subject<'a> {
    pub(super) site: &'static Site,
    pub(super) twin: Call<'a>,
    #[cfg(feature = "std")]
    pub(super) original: Original<'a>,
}

/// What it takes to run the untouched function, and to tell the user of that.
#[cfg(feature = "std")]
pub(super) struct Original<'a> {
    pub parameters: &'static [&'static str],
    /// Gives `None` if the function cannot be called.
    pub call: Call<'a>,
    pub describe: Describe<'a>,
}

impl<'a> Subject<'a> {
    /// Without `std` the last three are dropped, and stay out of the firmware.
    #[inline(always)]
    #[cfg_attr(not(feature = "std"), allow(unused_variables))]
    pub fn new(
        site: &'static Site,
        twin: Call<'a>,
        parameters: &'static [&'static str],
        call: Call<'a>,
        describe: Describe<'a>,
    ) -> Self {
        Self {
            site,
            twin,
            #[cfg(feature = "std")]
            original: Original { parameters, call, describe },
        }
    }
}

impl At<'_> {
    /// Notes that the twin has returned.
    #[inline(always)]
    pub fn returned(self) {
        self.take(Way::Return);
        self.export_scalar(Val::TRUE, Kind::Bool);
    }

    /// Hands over the result, or a value that the call may have changed.
    #[inline(always)]
    pub fn export<V: Value>(self, value: &V) {
        V::visit(Some(value), &mut |val, kind| self.export_scalar(val, kind));
    }

    /// The same for the array behind a `&mut [T]`, whose ranges only the audit looks at.
    #[inline(always)]
    pub fn export_for_audit<V: Value>(self, _value: &V) {
        #[cfg(feature = "std")]
        if self.context.follower.is_auditing.get() {
            self.export(_value);
        }
    }

    /// The same for a real value. One that holds a reference has as many scalars, all of them empty.
    pub fn observe<T: Model>(self, _name: &str, real: &T) {
        let twin = <T::Twin as Value>::lift(real, self);
        Value::visit(twin.as_ref(), &mut |val, kind| self.export_scalar(val, kind));
        #[cfg(feature = "std")]
        if let Some(names) = self.context.follower.names.borrow_mut().as_mut() {
            crate::twin::watch::name_scalars(twin.as_ref(), _name, &mut |name, _, _| names.push(name.into()));
        }
    }

    #[inline(never)]
    fn export_scalar(self, val: Val, kind: Kind) {
        self.engine().export(val, kind);
    }

    /// Notes that the scalars of the next parameter begin here.
    #[inline(always)]
    pub fn parameter(self) -> Self {
        #[cfg(feature = "std")]
        self.mark_parameter();
        self
    }

    #[cfg(feature = "std")]
    #[inline(never)]
    fn mark_parameter(self) {
        self.engine().parameter += 1;
    }
}
