//! A twin does not run `Drop`, so analysed code may only borrow a value that has one.

use core::mem::needs_drop;

use super::{At, Value};
use crate::log::Obstacle;

pub(crate) const REFUSAL: &str =
    "fps_analyze cannot follow `Drop`: create and replace this value outside the analysed code, and borrow it here";

impl At<'_> {
    /// Stands wherever analysed code makes a value, or takes one from behind a reference. It does not
    /// compile for a type with `Drop`, which can only be moved about:
    ///
    /// ```
    /// # #[fps_runtime::fps_analyze] #[derive(Clone)] struct Guard;
    /// # impl Drop for Guard { fn drop(&mut self) {} }
    /// # #[fps_runtime::fps_analyze] struct Slots { a: Option<Guard>, b: Option<Guard> }
    /// #[fps_runtime::fps_analyze]
    /// fn f(slots: &mut Slots) { core::mem::swap(&mut slots.a, &mut slots.b); slots.a.as_ref().is_some(); }
    /// # f_abstract(&Slots { a: None, b: None });
    /// ```
    ///
    /// They may not be overwritten, taken, named or cloned:
    ///
    /// ```compile_fail,E0080
    /// # #[fps_runtime::fps_analyze] #[derive(Clone)] struct Guard;
    /// # impl Drop for Guard { fn drop(&mut self) {} }
    /// # #[fps_runtime::fps_analyze] struct Slots { a: Option<Guard>, b: Option<Guard> }
    /// #[fps_runtime::fps_analyze]
    /// fn f(slots: &mut Slots) { slots.a = None; }
    /// # f_abstract(&Slots { a: None, b: None });
    /// ```
    ///
    /// ```compile_fail,E0080
    /// # #[fps_runtime::fps_analyze] #[derive(Clone)] struct Guard;
    /// # impl Drop for Guard { fn drop(&mut self) {} }
    /// # #[fps_runtime::fps_analyze] struct Slots { a: Option<Guard>, b: Option<Guard> }
    /// #[fps_runtime::fps_analyze]
    /// fn f(slots: &mut Slots) { slots.a.take(); }
    /// # f_abstract(&Slots { a: None, b: None });
    /// ```
    ///
    /// ```compile_fail,E0080
    /// # #[fps_runtime::fps_analyze] #[derive(Clone)] struct Guard;
    /// # impl Drop for Guard { fn drop(&mut self) {} }
    /// # #[fps_runtime::fps_analyze] struct Slots { a: Option<Guard>, b: Option<Guard> }
    /// #[fps_runtime::fps_analyze]
    /// fn f(slots: &mut Slots) { let _guard = Guard; }
    /// # f_abstract(&Slots { a: None, b: None });
    /// ```
    ///
    /// ```compile_fail,E0080
    /// # #[fps_runtime::fps_analyze] #[derive(Clone)] struct Guard;
    /// # impl Drop for Guard { fn drop(&mut self) {} }
    /// # #[fps_runtime::fps_analyze] struct Slots { a: Option<Guard>, b: Option<Guard> }
    /// #[fps_runtime::fps_analyze]
    /// fn f(slots: &mut Slots) { slots.a.clone(); }
    /// # f_abstract(&Slots { a: None, b: None });
    /// ```
    ///
    /// ```compile_fail,E0080
    /// # #[fps_runtime::fps_analyze] #[derive(Clone)] struct Guard;
    /// # impl Drop for Guard { fn drop(&mut self) {} }
    /// # #[fps_runtime::fps_analyze] struct Slots { a: Option<Guard>, b: Option<Guard> }
    /// #[fps_runtime::fps_analyze]
    /// fn f(slots: &mut Slots) { slots.a.as_ref().cloned(); }
    /// # f_abstract(&Slots { a: None, b: None });
    /// ```
    ///
    /// ```compile_fail,E0080
    /// # #[fps_runtime::fps_analyze] #[derive(Clone)] struct Guard;
    /// # impl Drop for Guard { fn drop(&mut self) {} }
    /// # #[fps_runtime::fps_analyze] struct Slots { a: Option<Guard>, b: Option<Guard> }
    /// #[fps_runtime::fps_analyze]
    /// fn f(slots: &mut Slots) { core::iter::once(&slots.a).cloned().count(); }
    /// # f_abstract(&Slots { a: None, b: None });
    /// ```
    ///
    /// ```compile_fail,E0080
    /// # #[fps_runtime::fps_analyze] #[derive(Default)] struct Guard;
    /// # impl Drop for Guard { fn drop(&mut self) {} }
    /// #[fps_runtime::fps_analyze]
    /// fn f() { Guard::default(); }
    /// # f_abstract();
    /// ```
    #[inline(always)]
    pub fn may_drop<V: Value>(self) {
        const { assert!(!V::DROPS, "{}", REFUSAL) }
        self.may_drop_skipped::<V>();
    }

    /// Stands where a derived `clone` or `default` makes a value, which calls that of each skipped field too.
    #[inline(always)]
    pub fn make<V: Value>(self) {
        self.may_drop::<V>();
        if V::SKIPS {
            self.assume_of_target("the `clone` or `default` of a skipped field does not panic");
        }
    }

    /// Like `may_drop`, for an argument of an analysis, whose twin must compile even if no one calls it.
    #[inline(always)]
    pub fn hand_over<V: Value>(self, _: &V) {
        if V::DROPS {
            self.give_up(Obstacle::Drop);
        }
        self.may_drop_skipped::<V>();
    }

    #[inline(always)]
    pub(crate) fn may_drop_skipped<V: Value>(self) {
        if needs_drop::<V::Real>() {
            self.assume_of_target("dropping a skipped field does not panic");
        }
    }
}
