//! Prints a result, and holds it against real runs.

use fps_cortex_m::board::println;
use fps_runtime::{Analysis, Float, Interval};

/// Prints the range, in decimal and exactly, and panics unless it holds every one of `runs`.
#[inline(never)]
pub fn show<F: Float + Into<f64>>(name: &str, analysis: &Analysis<Interval<F>>, runs: &mut dyn Iterator<Item = F>) {
    let range = analysis.range();
    let [lo, hi] = [range.lo(), range.hi()].map(|bound| Into::<f64>::into(bound).to_bits());
    println!("{name}: {range}");
    println!("{name} in bits: {lo:016x} {hi:016x}");
    if analysis.alarms().next().is_some() || analysis.budget_ran_out() {
        let budget = if analysis.budget_ran_out() { ", and its budget ran out" } else { "" };
        println!("{name} raised {} alarms{budget}", analysis.alarms().count());
    }
    for result in runs {
        assert!(range.contains(result), "{name}: a real run left the range");
    }
}
