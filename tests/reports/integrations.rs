//! The traits of `approx` and `serde`.

use fps_runtime::{fps_analyze, Interval};
use serde_json::json;

#[test]
fn intervals_compare_approximately() {
    let (a, b) = (Interval::new(1.0, 2.0), Interval::new(1.0, 2f64.next_up()));
    approx::assert_ulps_eq!(a, b);
    approx::assert_relative_eq!(a, b);
    approx::assert_abs_diff_ne!(a, Interval::new(1.0, 2.1), epsilon = 0.01);
    approx::assert_ulps_ne!(a, a.with_nan());
}

#[test]
fn an_analysis_serializes() {
    #[fps_analyze]
    struct Root {
        value: f32,
    }
    #[fps_analyze]
    fn f(x: f32) -> Root {
        Root { value: x.sqrt() }
    }
    let analysis = serde_json::to_value(f_abstract(-1.0..=4.0)).unwrap();
    assert_eq!(analysis["range"], json!({ "value": { "lo": -0.0, "hi": 2.0, "may_be_nan": true } }));
    assert_eq!((&analysis["verdict"], &analysis["alarms"][0]["kind"]), (&json!("Refuted"), &json!("Nan")));
    assert_eq!(f(4.0).value, 2.0);
}
