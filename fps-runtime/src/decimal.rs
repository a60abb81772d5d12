//! Prints ranges in decimal, rounded outward, without `core`'s large float formatting.

use core::fmt;

use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// A range of values of a kind.
pub struct Shown(pub Kind, pub Range);

/// `x * 10^power`, off by a few ulps, and exact in its factor up to 10^22.
fn scaled(x: f64, power: i32) -> f64 {
    let step = power.clamp(-22, 22);
    let factor = (0..step.abs()).fold(1.0, |factor, _| factor * 10.0);
    let result = if step < 0 { x / factor } else { x * factor };
    if step == power {
        result
    } else {
        scaled(result, power - step)
    }
}

/// `digits` and `exponent` such that `digits * 10^exponent` is at least `x`, or else at most `x`.
fn decimal(x: f64, precision: i32, up: bool) -> (u64, i32) {
    let mut exponent = libm::ilogb(x) * 30_103 / 100_000 - precision - 1;
    while scaled(x, -exponent) >= scaled(1.0, precision) {
        exponent += 1;
    }
    let nearest = libm::round(scaled(x, -exponent));
    // The sign of `x - nearest * 10^exponent`: exact where the power is, and else taken for the worst.
    let excess = match exponent {
        -22..=0 => libm::fma(x, scaled(1.0, -exponent), -nearest),
        1..=22 => -libm::fma(nearest, scaled(1.0, exponent), -x),
        _ if (scaled(x, -exponent) - nearest).abs() > 0.01 => scaled(x, -exponent) - nearest,
        _ => f64::from(up) - 0.5,
    };
    let mut digits = nearest as u64 + u64::from(up && excess > 0.0) - u64::from(!up && excess < 0.0);
    while digits.is_multiple_of(10) {
        (digits, exponent) = (digits / 10, exponent + 1);
    }
    (digits, exponent)
}

/// Writes a number that is at least `x` if `up`, and else at most `x`.
pub fn write_bound(f: &mut fmt::Formatter<'_>, x: f64, precision: i32, up: bool) -> fmt::Result {
    f.write_str(if x < 0.0 { "-" } else { "" })?;
    if x == 0.0 || !x.is_finite() {
        return f.write_str(if x == 0.0 { "0" } else { "inf" });
    }
    let (digits, exponent) = decimal(x.abs(), precision, up == (x > 0.0));
    let magnitude = digits.ilog10() as i32 + exponent;
    let scientific = !(-5..10).contains(&magnitude);
    let decimals = if scientific { magnitude - exponent } else { -exponent };
    let unit = 10u64.pow(decimals.unsigned_abs());
    if decimals > 0 {
        write!(f, "{}.{:02$}", digits / unit, digits % unit, decimals as usize)?;
    } else {
        write!(f, "{}", digits * unit)?;
    }
    if scientific {
        write!(f, "e{magnitude}")?;
    }
    Ok(())
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(kind, range) = *self;
        if !range.has_numbers() {
            return f.write_str(if range.nan { "NaN" } else { "nothing" });
        }
        match (kind, range.as_integers()) {
            (Kind::Bool, Some((lo, hi))) => {
                f.write_str(["false", "false or true", "true"][(lo + hi).clamp(0, 2) as usize])
            }
            (_, Some((lo, hi))) if !kind.is_float() => write!(f, "[{lo}, {hi}]"),
            _ => {
                let precision = if kind == Kind::F32 { 7 } else { 10 };
                f.write_str("[")?;
                write_bound(f, range.lo, precision, false)?;
                f.write_str(", ")?;
                write_bound(f, range.hi, precision, true)?;
                f.write_str(if range.nan { "] or NaN" } else { "]" })
            }
        }
    }
}
