//! Mistakes that other attribute macros have made. Those that show in diagnostics are in `tests/ui`.

#![deny(warnings, clippy::pedantic)]

mod conditional;
mod hygiene;
mod lints;
mod names;
mod replica;
mod signatures;

/// Asserts that an analysis raises no alarm, and gives exactly these bounds.
#[macro_export]
macro_rules! assert_bounds {
    ($analysis:expr, $lo:expr, $hi:expr) => {{
        let analysis = $analysis;
        analysis.assert_safe();
        assert_eq!((analysis.range().lo(), analysis.range().hi()), ($lo, $hi));
    }};
}
