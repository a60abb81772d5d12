//! The handle of a value.

/// A constant, as the bits of an `f64`, or a node's number in the payload of a NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Val(u64);

impl Val {
    /// The one NaN among constants. The two patterns below lie above every constant.
    const NAN: u64 = 0x7ff8 << 48;
    const NODE: u64 = 0xfffc << 48;
    /// No value: that of an absent payload, or of an operation that no run reaches.
    pub const NOTHING: Self = Self(0xfffa << 48);
    pub const FALSE: Self = Self::constant(0.0);
    pub const TRUE: Self = Self::constant(1.0);

    #[cfg_attr(feature = "alloc", inline(always))]
    pub const fn constant(x: f64) -> Self {
        Self(if x.is_nan() { Self::NAN } else { x.to_bits() })
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub(in crate::engine) fn of_node(id: usize) -> Self {
        Self(Self::NODE | id as u64)
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn node(self) -> Option<usize> {
        (self.0 >= Self::NODE).then_some(self.0 as u32 as usize)
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn as_constant(self) -> Option<f64> {
        (self.0 < Self::NOTHING.0).then_some(f64::from_bits(self.0))
    }

    /// Bits to hash, whose low half tells nodes apart, and constants too.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub(in crate::engine) fn digest(self) -> u64 {
        self.0 ^ self.0 >> u32::BITS
    }
}
