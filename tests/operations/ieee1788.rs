//! The IEEE 1788 test vectors of ITF1788, from the folder that `FPS_ITF1788` names.
//!
//! A vector gives the real results over real sets, rounded outward. Ours are the machine's results
//! over sets of floats. For finite operands, ours must therefore reach each bound of the vector to
//! within one place, and pass it by no more than the function's allowance.

use crate::ONE_PASS;
use fps_runtime::{fps_analyze, Interval};
use std::collections::BTreeMap;

macro_rules! operations {
    ($($name:literal $ulps:literal |$a:ident, $b:ident, $c:ident| $body:expr;)*) => {
        /// Our range, and the ulps by which it may be wider.
        #[allow(unused_variables)]
        fn ours(name: &str, [a, b, c]: [Interval<f64>; 3]) -> Option<(Interval<f64>, f64)> {
            match name {
                $($name => {
                    #[fps_analyze]
                    fn f($a: f64, $b: f64, $c: f64) -> f64 { $body }
                    Some((f_abstract_with(&ONE_PASS, a, b, c).range(), $ulps as f64))
                })*
                _ => None,
            }
        }
    };
}

// Twice the allowance, and two for the reference. That of `pow` grows with the result's exponent.
operations! {
    "pos" 0 |a, b, c| a; "neg" 0 |a, b, c| -a; "add" 0 |a, b, c| a + b; "sub" 0 |a, b, c| a - b; "mul" 0 |a, b, c| a * b; "div" 0 |a, b, c| a / b;
    "recip" 0 |a, b, c| a.recip(); "sqr" 0 |a, b, c| a * a; "sqrt" 0 |a, b, c| a.sqrt(); "fma" 0 |a, b, c| a.mul_add(b, c);
    "abs" 0 |a, b, c| a.abs(); "min" 0 |a, b, c| a.min(b); "max" 0 |a, b, c| a.max(b);
    "ceil" 0 |a, b, c| a.ceil(); "floor" 0 |a, b, c| a.floor(); "trunc" 0 |a, b, c| a.trunc();
    "roundTiesToEven" 0 |a, b, c| a.round_ties_even(); "roundTiesToAway" 0 |a, b, c| a.round();
    "pown" 42 |a, b, c| a.powi(b as i32); "pow" 768 |a, b, c| a.powf(b); "atan2" 8 |a, b, c| a.atan2(b);
    "exp" 6 |a, b, c| a.exp(); "exp2" 6 |a, b, c| a.exp2(); "exp10" 18 |a, b, c| libm::exp10(a);
    "log" 6 |a, b, c| a.ln(); "log2" 6 |a, b, c| a.log2(); "log10" 8 |a, b, c| a.log10();
    "sin" 6 |a, b, c| a.sin(); "cos" 6 |a, b, c| a.cos(); "tan" 6 |a, b, c| a.tan();
    "asin" 6 |a, b, c| a.asin(); "acos" 6 |a, b, c| a.acos(); "atan" 6 |a, b, c| a.atan();
    "sinh" 8 |a, b, c| a.sinh(); "cosh" 8 |a, b, c| a.cosh(); "tanh" 8 |a, b, c| a.tanh();
    "asinh" 10 |a, b, c| a.asinh(); "acosh" 12 |a, b, c| a.acosh(); "atanh" 16 |a, b, c| a.atanh();
}

fn number(text: &str) -> f64 {
    let text = text.trim().to_lowercase();
    let Some((sign, hex)) = text.split_once("0x") else { return text.parse().unwrap() };
    let (digits, exponent) = hex.split_once('p').unwrap();
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
    let magnitude = libm::scalbn(
        u128::from_str_radix(&digits.replace('.', ""), 16).unwrap() as f64,
        exponent.parse::<i32>().unwrap() - 4 * decimals,
    );
    if sign == "-" {
        -magnitude
    } else {
        magnitude
    }
}

/// The bounds of each interval or number in `text`; an empty set has them reversed.
fn sets(text: &str) -> Vec<(f64, f64)> {
    let set = |text: &str| match text.split_once(',') {
        Some((lo, hi)) => (number(lo), number(hi)),
        None if text == "empty" => (f64::INFINITY, f64::NEG_INFINITY),
        None if text == "entire" => (f64::NEG_INFINITY, f64::INFINITY),
        None => (number(text), number(text)),
    };
    text.split(['[', ']']).map(str::trim).filter(|text| !text.is_empty()).map(set).collect()
}

/// How a vector was dealt with.
fn judge(line: &str) -> &'static str {
    if line.contains("]_") || line.contains("nai") {
        return "skipped: decorations, which floats do not have";
    }
    let ((name, operands), result) = line
        .trim_end_matches(';')
        .split_once(" = ")
        .map(|(left, right)| (left.split_once(' ').unwrap(), right))
        .unwrap();
    let (operands, (lo, hi)) = (sets(operands), sets(result)[0]);
    if operands.iter().any(|set| set.0 > set.1) {
        return "skipped: an empty operand, which is no input";
    }
    let finite = operands.iter().map(|set| Interval::new(set.0.max(f64::MIN), set.1.min(f64::MAX)));
    let mut inputs = finite.chain([Interval::point(0.0); 2]);
    let Some((range, ulps)) = ours(name, [0; 3].map(|_| inputs.next().unwrap())) else {
        return "skipped: `sign`, which Rust's `signum` is not";
    };
    let unbounded = operands.iter().any(|set| set.0.is_infinite() || set.1.is_infinite());
    let has_zero = |index: usize| operands[index].0 <= 0.0 && 0.0 <= operands[index].1;
    // Where the real function has no value, the machine has one: an infinity, a signed zero's angle, a negative base's power.
    let defines_more = match name {
        "div" | "atan2" => has_zero(usize::from(name == "div")),
        "recip" | "pown" | "log" | "log2" | "log10" => has_zero(0),
        "pow" => operands[0].0 <= 0.0,
        "atanh" => operands[0].0 <= -0.99 || operands[0].1 >= 1.0,
        "asinh" | "acosh" => unbounded,
        _ => false,
    };
    let slack =
        |bound: f64| (ulps + 1.0) * (f64::EPSILON * bound.abs() + 5e-324) + if name == "acosh" { 5e-16 } else { 0.0 };
    // `powi` may underflow early.
    let inside = (range.lo() >= lo.min(f64::MAX) - slack(lo.min(f64::MAX)) || lo.abs() < 1e-307)
        && (range.hi() <= hi.max(f64::MIN) + slack(hi.max(f64::MIN)) || hi.abs() < 1e-307);
    assert!(defines_more || if lo > hi { range.lo() > range.hi() } else { inside }, "{line} is too wide as {range}");
    // No float lies on a pole, or beyond the largest: a limit that the reals approach is not reached.
    let reaches = |ours: f64, bound: f64| {
        ours <= bound.next_up()
            || bound.is_infinite()
            || unbounded && (bound == 0.0 || bound.abs() == 1.0)
            || defines_more && bound == 0.0
    };
    assert!(lo > hi || reaches(range.lo(), lo) && reaches(-range.hi(), -hi), "{line} is too narrow as {range}");
    if defines_more {
        "held from inside only: the machine defines more results"
    } else {
        "held"
    }
}

#[test]
#[ignore = "needs the vectors; `.ci/run` includes it where they exist"]
fn our_ranges_match_the_vectors() {
    let folder = std::env::var("FPS_ITF1788").expect("FPS_ITF1788 names the folder of the vectors");
    let mut counts = BTreeMap::new();
    for file in ["libieeep1788_elem.itl", "atan2.itl"] {
        let text = std::fs::read_to_string(format!("{folder}/{file}")).unwrap();
        for line in text
            .lines()
            .map(|line| line.split("//").next().unwrap().trim())
            .filter(|line| line.ends_with("];") || line.ends_with(';') && line.contains("]_"))
        {
            *counts.entry(judge(line)).or_insert(0) += 1;
        }
    }
    println!("{counts:#?}");
    assert!(counts["held"] > 1000);
}
