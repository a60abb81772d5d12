//! Long searches must lose no input, and keep to the inputs that matter.

use crate::random::Random;
use fps_runtime::{fps_analyze, AlarmKind, Options};

/// A broad hill, whose top takes many splits, with a spike on it that no sampling finds.
#[fps_analyze]
fn landscape(x: [f64; 5], spike: [f64; 5], height: f64) -> f64 {
    let mut hill = 0.0;
    let mut distance = 0.0f64;
    for i in 0..5 {
        hill += x[i] * (2.0 - x[i]) * (1.0 + 0.2 * x[(i + 1) % 5]);
        distance = distance.max((x[i] - spike[i]).abs());
    }
    hill + height * (1.0 - 1e4 * distance).max(0.0)
}

#[test]
fn no_stage_of_a_search_loses_the_spike() {
    let random = &mut Random(11);
    let cases = std::iter::repeat_with(|| {
        let (spike, height) = ([0; 5].map(|_| 1.0 + 0.3 * random.unit()), 0.1 + 0.2 * random.unit());
        let options = Options::new().splits(random.pick(&[1500, 4000])).tolerance(random.pick(&[1e-3, 1e-4]));
        (spike, height, options)
    });
    // A search that shrinks both halves of a box to fit the first fails the fifth of these.
    for (spike, height, options) in cases.skip(32).take(8) {
        let analysis = landscape_abstract_with(&options, [0; 5].map(|_| 0.0..=2.0), spike, height);
        assert!(analysis.range().contains(landscape(spike, spike, height)), "{spike:?}: {analysis}");
    }
}

/// The divisor seems to be tiny until a cut falls exactly between 1 and the float below it.
#[fps_analyze]
fn stairs(a: f32, b: f32) -> f32 {
    let step = 1.0 / a.floor().abs();
    1.0 / (step + 1.0 / b)
}

#[test]
fn an_alarm_is_cleared_by_splitting_only_what_it_depends_on() {
    let analysis = stairs_abstract_with(&Options::new().splits(400), 0.0..=100.0, 1.0..=100.0);
    assert_eq!(analysis.alarms().map(|alarm| alarm.kind()).collect::<Vec<_>>(), [AlarmKind::DivisionByZero]);
}
