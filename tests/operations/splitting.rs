//! Long searches, in which boxes are contracted and splits reconsidered, must lose no input.

use crate::random::Random;
use fps_runtime::{fps_analyze, Options};

#[fps_analyze]
fn landscape(x: [f64; 6], weights: [f64; 4], shape: u8) -> f64 {
    let term = |a: f64, b: f64, weight: f64| match shape {
        0 => weight * (b * b + 0.01) * (a / (b * b + 0.01)) * (a / (b * b + 0.01)),
        1 => weight * a * b * (a - b),
        _ => (weight * a - b).abs() * if a < b { a } else { b },
    };
    term(x[0], x[1], weights[0])
        + term(x[2], x[3], weights[1])
        + term(x[4], x[5], weights[2])
        + weights[3] * x[0] * x[3] * x[5]
}

#[test]
fn every_stage_of_a_search_holds_every_point_of_a_grid() {
    let random = &mut Random(11);
    for round in 0..60 {
        let (weights, shape) = ([0; 4].map(|_| 4.0 * random.unit() - 2.0), round % 3);
        let ends = [0; 6].map(|_| [-random.unit(), 0.0, random.unit()]);
        let options =
            Options::new().splits(random.pick(&[400, 1500, 4000])).tolerance(random.pick(&[1e-2, 1e-3, 1e-6]));
        let analysis = landscape_abstract_with(&options, ends.map(|[lo, _, hi]| lo..=hi), weights, shape);
        assert!(analysis.range().hi().is_finite(), "{analysis}");
        for point in 0..3usize.pow(6) {
            let x = std::array::from_fn(|axis| ends[axis][point / 3usize.pow(axis as u32) % 3]);
            assert!(
                analysis.range().contains(landscape(x, weights, shape)),
                "{x:?} in round {round} escapes {analysis}"
            );
        }
    }
}
