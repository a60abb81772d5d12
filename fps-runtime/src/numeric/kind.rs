//! The scalar types, as data.

use super::range::Range;

/// The type of a scalar. A `bool` is the integer 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    F32,
    F64,
    Bool,
    I8,
    I16,
    I32,
    I64,
    I128,
    U8,
    U16,
    U32,
    U64,
    U128,
    /// A mathematical integer: what checked and saturating arithmetic compute on the way.
    Unbounded,
}

impl Kind {
    /// The integer type of the given size.
    pub const fn integer(signed: bool, bits: u32) -> Self {
        let [yes, no] = match bits {
            8 => [Self::I8, Self::U8],
            16 => [Self::I16, Self::U16],
            32 => [Self::I32, Self::U32],
            64 => [Self::I64, Self::U64],
            _ => [Self::I128, Self::U128],
        };
        if signed {
            yes
        } else {
            no
        }
    }

    #[inline(always)]
    pub const fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    pub const fn is_signed(self) -> bool {
        !matches!(self, Self::Bool | Self::U8 | Self::U16 | Self::U32 | Self::U64 | Self::U128)
    }

    pub const fn bits(self) -> u32 {
        match self {
            Self::Bool => 1,
            Self::I8 | Self::U8 => 8,
            Self::I16 | Self::U16 => 16,
            Self::F32 | Self::I32 | Self::U32 => 32,
            Self::F64 | Self::I64 | Self::U64 => 64,
            Self::I128 | Self::U128 => 128,
            // Room for a product of the widest types, and for sums of those.
            Self::Unbounded => 320,
        }
    }

    /// Whether every range of `other` is, as it stands, a range of this type. An integer's never is
    /// a float's: it may be trimmed, and has one zero.
    pub fn includes(self, other: Self) -> bool {
        match (self.is_float(), other.is_float()) {
            _ if self == other => true,
            (true, true) => self == Self::F64,
            (false, false) => {
                other != Self::Bool && self.bits() > other.bits() && (self.is_signed() || !other.is_signed())
            }
            _ => false,
        }
    }

    /// This type, or the unbounded one for a range of integers that it cannot hold.
    #[inline]
    pub fn holding(self, range: Range) -> Self {
        if self.is_float() || self.everything().encloses(range) {
            self
        } else {
            Self::Unbounded
        }
    }

    /// Every value of the type.
    pub fn everything(self) -> Range {
        if self.is_float() {
            return Range::NUMBERS.with_nan(true);
        }
        const BIAS: u32 = f64::MAX_EXP as u32 - 1;
        let exponent = self.bits() - u32::from(self.is_signed());
        let end = f64::from_bits(u64::from(BIAS + exponent) << (f64::MANTISSA_DIGITS - 1));
        let lo = if self.is_signed() { -end } else { 0.0 };
        if self.bits() <= f64::MANTISSA_DIGITS {
            Range::new(lo, end - 1.0)
        } else {
            Range { trim: [0, 1], ..Range::new(lo, end) }
        }
    }
}
