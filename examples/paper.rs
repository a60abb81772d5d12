//! The two case studies of Chapoutot's paper: proven ranges beside plain intervals and real runs.

use fps_runtime::{any, fps_analyze, replay, Float, Interval, Options};

const STEPS: usize = 25;

/// A second-order filter, fed with any signal in `0.71..=1.35`.
#[fps_analyze]
fn filter() -> f32 {
    let mut x1 = 0.0;
    let mut x2 = 0.0;
    let mut y1 = 0.0;
    let mut y2 = 0.0;
    for _ in 0..STEPS {
        let x = any(0.71..=1.35);
        let y = x + 0.7 * x1 + x2 + 1.2 * y1 - 0.7 * y2;
        (x2, x1, y2, y1) = (x1, x, y1, y);
    }
    y1
}

/// Five steps of Newton's method for the square root.
#[fps_analyze]
fn root(a: f64) -> f64 {
    let mut x = 2.0;
    for _ in 0..5 {
        x = x / 2.0 + a / (2.0 * x);
    }
    x
}

fn filter_in_intervals() -> Interval<f32> {
    let x = Interval::new(0.71, 1.35);
    let point = Interval::point;
    let [mut x1, mut x2, mut y1, mut y2] = [point(0.0); 4];
    for _ in 0..STEPS {
        let y = x + point(0.7) * x1 + x2 + point(1.2) * y1 - point(0.7) * y2;
        (x2, x1, y2, y1) = (x1, x, y1, y);
    }
    y1
}

fn root_in_intervals() -> Interval<f64> {
    let a = Interval::new(4.0, 8.0);
    let two = Interval::point(2.0);
    (0..5).fold(two, |x, _| x / two + a / (two * x))
}

fn hull<F: Float>(values: impl Iterator<Item = F>) -> Interval<F> {
    values.map(Interval::point).reduce(Interval::join).expect("there is a run")
}

/// The filter is linear, so its extremes come from setting each sample to the end that pushes it furthest.
fn filter_in_real_runs() -> Interval<f32> {
    let raises = |sample| {
        let pulse: [f64; STEPS] = std::array::from_fn(|step| if step == sample { 1.35 } else { 0.71 });
        replay(&pulse, filter) > replay(&[0.71; STEPS], filter)
    };
    let extreme = |up| {
        let signal: [f64; STEPS] = std::array::from_fn(|step| if raises(step) == up { 1.35 } else { 0.71 });
        replay(&signal, filter)
    };
    hull([false, true].into_iter().map(extreme))
}

fn root_in_real_runs() -> Interval<f64> {
    hull((0..=4000).map(|step| root(4.0 + f64::from(step) / 1000.0)))
}

fn main() {
    let one_pass = Options::new().splits(0);
    println!("The filter after {STEPS} steps");
    println!("  proven           {}", filter_abstract().range());
    println!("  plain intervals  {}", filter_in_intervals());
    println!("  real runs reach  {}", filter_in_real_runs());
    println!("Newton's root of 4..=8");
    println!("  proven           {}", root_abstract(4.0..=8.0).range());
    println!("  in one pass      {}", root_abstract_with(&one_pass, 4.0..=8.0).range());
    println!("  plain intervals  {}", root_in_intervals());
    println!("  real runs reach  {}", root_in_real_runs());
}

#[test]
fn the_proven_ranges_lie_between_real_runs_and_plain_intervals() {
    let filter = filter_abstract();
    let root = root_abstract(4.0..=8.0);
    assert!(filter_in_real_runs().is_subset(filter.range()) && filter.range().is_subset(filter_in_intervals()));
    assert!(root_in_real_runs().is_subset(root.range()) && root.range().is_subset(root_in_intervals()));
    filter.assert_within(1.13..=9.88);
    root.assert_within(1.995..=2.833);
}
