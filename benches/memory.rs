//! Peak heap memory against the steps of a loop and the number of inputs.

use std::ops::RangeInclusive;

use fps_runtime::Options;
use peak_alloc::PeakAlloc;

mod subjects;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const ONE_PASS: Options = Options::new().splits(0).work(u64::MAX);

/// Runs on a thread of its own, which starts without the memory of an earlier analysis.
fn measure(name: &str, analyse: impl FnOnce() + Send + 'static) {
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    std::thread::spawn(analyse).join().expect("the analysis ends");
    println!("{name:16} {:6} KiB", (HEAP.peak_usage() - before).div_ceil(1024));
}

fn inputs<const N: usize>() {
    let ranges: [RangeInclusive<f64>; N] = std::array::from_fn(|_| -1.0..=2.0);
    measure(&format!("inputs/{N}"), move || subjects::weighted_abstract_with(&ONE_PASS, ranges).assert_safe());
}

fn main() {
    for steps in [1_000, 10_000, 100_000] {
        measure(&format!("steps/{steps}"), move || subjects::filter_abstract_with(&ONE_PASS, steps).assert_safe());
    }
    inputs::<4>();
    inputs::<40>();
    inputs::<400>();
}
