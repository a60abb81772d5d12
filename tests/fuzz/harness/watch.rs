// In the plain copy, each basic float operation notes its faults.

thread_local!(pub static FAULTS: std::cell::Cell<[bool; 3]> = const { std::cell::Cell::new([false; 3]) });

pub fn note(a: f64, b: f64, result: f64, divides: bool) {
    let (infinite, pole) = (a.is_finite() && b.is_finite() && result.is_infinite(), divides && b == 0.0);
    let [nan, overflow, division] = FAULTS.get();
    FAULTS.set([nan || result.is_nan() && !a.is_nan() && !b.is_nan(), overflow || infinite && !pole, division || infinite && pole]);
}

macro_rules! watched {
    ($a:expr, $op:tt, $b:expr) => {{
        let (a, b) = ($a, $b);
        note(a as f64, b as f64, (a $op b) as f64, stringify!($op) == "/");
        a $op b
    }};
}
