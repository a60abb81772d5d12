//! Seeded property tests: each abstract operation against real execution.

mod comparisons;
mod domain;
mod existence;
mod floats;
#[cfg(target_arch = "x86_64")]
mod flushing;
mod hardware;
mod ieee1788;
mod integers;
mod iterators;
mod library;
#[path = "../../fps-runtime/src/tests/random.rs"]
mod random;
mod splitting;
mod width;

use fps_runtime::{Interval, Options, Scalar};

const ONE_PASS: Options = Options::new().splits(0).work(0);

/// Membership that tells the zeros apart.
fn holds<T: Scalar>(range: Interval<T>, value: T) -> bool {
    Interval::point(value).is_subset(range)
}
