use fps_runtime::{any, fps_analyze, maybe};

#[fps_analyze]
pub fn smooth(y: f32, x: f32) -> f32 {
    0.9 * y + 0.1 * x
}

#[fps_analyze]
fn any_signal() -> f32 {
    let mut y = 0.0;
    while maybe() {
        y = smooth(y, any(-1.0..=1.0));
    }
    y
}

#[test]
fn stays_in_range() {
    smooth_abstract(-1.0..=1.0, 0.0..=2.0).assert_within(-0.91..=1.11);
    any_signal_abstract().assert_within(-1.01..=1.01); // every signal, of any length
}
