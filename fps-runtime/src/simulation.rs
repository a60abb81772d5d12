//! What `any`, `maybe`, `assume` and `trusted` do in the untouched function.

use core::ops::RangeInclusive;

use crate::numeric::range::Range;
use crate::random::Random;
use crate::twin::interval::checked;
use crate::Scalar;

#[cfg(feature = "std")]
std::thread_local! {
    static DRAWS: core::cell::Cell<u32> = const { core::cell::Cell::new(0) };
    static SCRIPT: core::cell::RefCell<Option<Script>> = const { core::cell::RefCell::new(None) };
}

/// The values that `any` and `maybe` are to give.
#[cfg(feature = "std")]
struct Script {
    /// Those that are left, last first.
    values: alloc::vec::Vec<Range>,
    /// The run unwinds with an [`Interruption`] where it cannot go on as scripted.
    is_strict: bool,
}

/// Why a run under a strict script has stopped, without a fault of its own.
#[cfg(feature = "std")]
#[derive(Clone, Copy, Debug)]
pub(crate) enum Interruption {
    ScriptEnded,
    AssumptionFailed,
}

/// Unwinds if a strict script is playing.
#[cfg(feature = "std")]
fn interrupt(interruption: Interruption) {
    if SCRIPT.with_borrow(|script| script.as_ref().is_some_and(|script| script.is_strict)) {
        std::panic::resume_unwind(alloc::boxed::Box::new(interruption));
    }
}

/// One `maybe()` in so many is false.
const FALSE_ODDS: u64 = 100;

/// A generator for one draw: seeded by the count of draws, for each thread where there are threads.
fn generator() -> Random {
    #[cfg(feature = "std")]
    let count = DRAWS.replace(DRAWS.get().wrapping_add(1));
    #[cfg(not(feature = "std"))]
    let count = {
        use core::sync::atomic::{AtomicU32, Ordering};
        // Some targets cannot add atomically. A race only repeats a value.
        static DRAWS: AtomicU32 = AtomicU32::new(0);
        let count = DRAWS.load(Ordering::Relaxed);
        DRAWS.store(count.wrapping_add(1), Ordering::Relaxed);
        count
    };
    Random::new(u64::from(count).wrapping_mul(Random::STEP << 2))
}

#[cfg(not(feature = "std"))]
fn scripted(_: Range) -> Option<Range> {
    None
}

/// The next value of the script, if one is playing; `otherwise` once it has run out.
#[cfg(feature = "std")]
fn scripted(otherwise: Range) -> Option<Range> {
    let next = SCRIPT.with_borrow_mut(|script| Some(script.as_mut()?.values.pop()))?;
    if next.is_none() {
        interrupt(Interruption::ScriptEnded);
    }
    Some(next.unwrap_or(otherwise))
}

/// In a twin, every value of the range, anew at each call. In the untouched function, a seeded
/// pseudo-random one, so the same code is a simulation.
///
/// ```
/// let sample: f32 = fps_runtime::any(-1.0..=1.0);
/// assert!(sample.abs() <= 1.0);
/// ```
///
/// # Panics
///
/// If the range is reversed or has a NaN bound. The twin raises `Panic` for that.
#[track_caller]
pub fn any<T: Scalar>(range: RangeInclusive<T>) -> T {
    let (lo, hi) = range.into_inner();
    let members = match checked(lo, hi) {
        Ok(members) => members,
        Err(fault) => panic!("the range of `any` {fault}"),
    };
    let drawn = T::from_range(scripted(lo.to_range()).unwrap_or_else(|| generator().member(T::KIND, members)), false);
    if lo <= drawn && drawn <= hi {
        drawn
    } else {
        lo
    }
}

/// In a twin, both `true` and `false`. In the untouched function, `true` 99 times out of 100.
pub fn maybe() -> bool {
    scripted(Range::point(0.0)).map_or_else(|| !generator().next().is_multiple_of(FALSE_ODDS), |drawn| drawn.lo != 0.0)
}

/// In a twin, keeps only the runs in which `condition` holds.
///
/// # Panics
///
/// In the untouched function, if it does not.
#[track_caller]
pub fn assume(condition: bool) {
    #[cfg(feature = "std")]
    if !condition {
        interrupt(Interruption::AssumptionFailed);
    }
    assert!(condition, "an assumption does not hold");
}

/// Calls `read`, which the twin does not look into: it takes on trust that the result lies in
/// `range`, and that no analysed value changes. The report lists each such assumption.
///
/// ```
/// use fps_runtime::{fps_analyze, trusted};
/// # fn read_adc() -> u16 { 7 }
///
/// #[fps_analyze]
/// fn volts() -> f32 {
///     f32::from(trusted(0..=4095, || read_adc())) * (3.3 / 4095.0)
/// }
///
/// volts_abstract().assert_within(0.0..=3.31);
/// ```
#[inline(always)]
pub fn trusted<T: Scalar, F: FnOnce() -> T>(range: RangeInclusive<T>, read: F) -> T {
    let _: RangeInclusive<T> = range;
    read()
}

/// Calls `run` while [`any`] and [`maybe`] give these `values` in turn, with 1 for `true`.
/// A report prints such a call for each failure that needs one.
///
/// ```
/// use fps_runtime::{any, maybe, replay};
///
/// assert_eq!(replay(&[0.25, 0.0], || (any(0.0..=1.0), maybe())), (0.25, false));
/// ```
#[cfg(feature = "std")]
pub fn replay<R>(values: &[f64], run: impl FnOnce() -> R) -> R {
    play(Script { values: values.iter().rev().map(|&value| Range::point(value)).collect(), is_strict: false }, run)
}

/// Like [`replay`], but `run` unwinds with an [`Interruption`] if it draws more or fails an [`assume`].
#[cfg(feature = "std")]
pub(crate) fn with_strict_script<R>(values: impl DoubleEndedIterator<Item = Range>, run: impl FnOnce() -> R) -> R {
    play(Script { values: values.rev().collect(), is_strict: true }, run)
}

#[cfg(feature = "std")]
fn play<R>(script: Script, run: impl FnOnce() -> R) -> R {
    struct Restore(Option<Script>);

    impl Drop for Restore {
        fn drop(&mut self) {
            SCRIPT.set(self.0.take());
        }
    }

    let _restore = Restore(SCRIPT.replace(Some(script)));
    run()
}
