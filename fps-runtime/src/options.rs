//! What the user can choose about an analysis.

pub use crate::numeric::format::Hardware;

/// Budgets and assumptions of an analysis. Budgets count work, never time, so results repeat exactly.
///
/// ```
/// use fps_runtime::{Hardware, Options};
///
/// let one_pass_on_a_cortex_m = Options::new().splits(0).hardware(Hardware::FlushToZero);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    pub(crate) splits: u32,
    pub(crate) work: u64,
    pub(crate) tolerance: f64,
    pub(crate) extra_ulps: u32,
    pub(crate) hardware: Hardware,
    /// In bits, if it was stated.
    pub(crate) pointer_width: Option<u8>,
    pub(crate) trace: bool,
}

impl Options {
    /// The options that the plain `_abstract` twins use.
    pub const fn new() -> Self {
        Self {
            splits: 1 << 20,
            work: 200_000_000,
            tolerance: 0.005,
            extra_ulps: 0,
            hardware: Hardware::Ieee,
            pointer_width: None,
            trace: false,
        }
    }

    /// Caps how often the input ranges are split. Zero is one pass, as in the paper.
    #[must_use]
    pub const fn splits(self, splits: u32) -> Self {
        Self { splits, ..self }
    }

    /// Caps the work spent on tightness. A unit is about one slope computed, and the default of
    /// 200 million takes about a second. Once it is spent, loops are widened at once.
    #[must_use]
    pub const fn work(self, work: u64) -> Self {
        Self { work, ..self }
    }

    /// Splitting stops once a range is wider than the values reached by at most this fraction.
    /// The default is 0.005.
    ///
    /// # Panics
    ///
    /// If `tolerance` is negative or NaN.
    #[must_use]
    #[track_caller]
    pub const fn tolerance(self, tolerance: f64) -> Self {
        assert!(tolerance >= 0.0, "the tolerance must be zero or positive");
        Self { tolerance, ..self }
    }

    /// Raises the allowance of every library function, such as `sin`, by this many ulps.
    #[must_use]
    pub const fn extra_ulps(self, extra_ulps: u32) -> Self {
        Self { extra_ulps, ..self }
    }

    /// Chooses the arithmetic of the target.
    #[must_use]
    pub const fn hardware(self, hardware: Hardware) -> Self {
        Self { hardware, ..self }
    }

    /// Makes `usize` and `isize` as wide as on the target. Without it they are as wide as on the
    /// host, and a report says so wherever a narrower type could give another result.
    ///
    /// An input stands for those of its values that the target has, so `0..=usize::MAX` is all of them.
    ///
    /// # Panics
    ///
    /// If `bits` is not 16, 32 or 64, or is more than the host has.
    #[must_use]
    #[track_caller]
    pub const fn pointer_width(self, bits: u32) -> Self {
        assert!(matches!(bits, 16 | 32 | 64), "the pointer width must be 16, 32 or 64");
        assert!(bits <= usize::BITS, "the pointer width must not exceed that of the machine which runs the analysis");
        Self { pointer_width: Some(bits as u8), ..self }
    }

    /// Records the range of every variable at every assignment, for
    /// [`Analysis::variables`](crate::Analysis::variables) and the listings.
    #[cfg(feature = "std")]
    #[must_use]
    pub const fn trace(self) -> Self {
        Self { trace: true, ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
