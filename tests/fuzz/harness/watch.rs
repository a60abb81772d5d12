//! In the plain copy, a watched float operation notes its faults.

use fps_runtime::AlarmKind;
use std::cell::RefCell;

thread_local!(static FAULTS: RefCell<Vec<AlarmKind>> = const { RefCell::new(Vec::new()) });

/// The kinds of fault since the last call.
pub fn take() -> Vec<AlarmKind> {
    FAULTS.take()
}

pub fn note(a: f64, b: f64, result: f64, divides: bool) {
    let kind = if result.is_nan() && !a.is_nan() && !b.is_nan() {
        AlarmKind::Nan
    } else if !(a.is_finite() && b.is_finite() && result.is_infinite()) {
        return;
    } else if divides && b == 0.0 {
        AlarmKind::DivisionByZero
    } else {
        AlarmKind::Overflow
    };
    FAULTS.with_borrow_mut(|faults| faults.extend((!faults.contains(&kind)).then_some(kind)));
}

#[macro_export]
macro_rules! watched {
    ($a:expr, $op:tt, $b:expr) => {{
        let (a, b) = ($a, $b);
        $crate::watch::note(a as f64, b as f64, (a $op b) as f64, stringify!($op) == "/");
        a $op b
    }};
}
