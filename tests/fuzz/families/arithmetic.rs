//! Functions of arithmetic and control flow, kept as trees of statements so that they can shrink.

use crate::random::Random;

/// A statement, and the blocks in it: `pieces` has one more than `blocks`.
#[derive(Clone)]
struct Statement {
    pieces: Vec<String>,
    blocks: Vec<Vec<Statement>>,
}

#[derive(Clone)]
pub struct Function {
    attribute: &'static str,
    statements: Vec<Statement>,
}

// In a template, `$f`, `$d`, `$i`, `$u`, `$w` and `$b` are expressions of type f32, f64, i32, u8, u64
// and bool; `$F`, `$D` and `$I` are places; `$x` is an index, `$S` a block and `$L` the body of a loop.
const SINGLES: &[&str] = &[
    "‹$f¦+¦$f›",
    "‹$f¦-¦$f›",
    "‹$f¦*¦$f›",
    "‹$f¦/¦$f›",
    "‹$f¦+¦$f›",
    "‹$f¦-¦$f›",
    "‹$f¦*¦$f›",
    "‹$f¦%¦$f›",
    "(-$f)",
    "$f.abs()",
    "$f.sqrt()",
    "$f.min($f)",
    "$f.max($f)",
    "$f.clamp(-2.0, 3.5)",
    "$f.clamp($f, $f)",
    "$f.signum()",
    "$f.copysign($f)",
    "$f.recip()",
    "$f.mul_add($f, $f)",
    "$f.floor()",
    "$f.round()",
    "$f.fract()",
    "$f.ceil()",
    "$f.rem_euclid($f)",
    "$f.div_euclid($f)",
    "$f.sin()",
    "libm::cosf($f)",
    "$f.exp()",
    "$f.ln()",
    "$f.tanh()",
    "$f.powi(2)",
    "$f.powi($i % 4)",
    "$f.powf($f)",
    "$f.atan2($f)",
    "$f.hypot($f)",
    "($d as f32)",
    "($i as f32)",
    "f32::from($u)",
    "($w as f32)",
    "(if $b { $f } else { $f })",
    "TABLE[$u as usize % 6]",
    "buffer[$x]",
    "last.unwrap_or($f)",
    "ratio($f, $f).unwrap_or(0.5)",
    "limit($f, $f)",
    "buffer.iter().sum::<f32>()",
    "last.map_or(1.0f32, |v| v * $f)",
    "buffer.iter().filter(|v| **v > x).fold(0.0f32, |t, v| t.max(*v))",
    "f32::from_bits($f.to_bits() & 0x7fff_ffff)",
];
const DOUBLES: &[&str] = &[
    "‹$d¦+¦$d›",
    "‹$d¦-¦$d›",
    "‹$d¦*¦$d›",
    "‹$d¦/¦$d›",
    "‹$d¦*¦$d›",
    "‹$d¦%¦$d›",
    "f64::from($f)",
    "($i as f64)",
    "($w as f64)",
    "$d.abs()",
    "$d.sqrt()",
    "$d.max($d)",
    "$d.mul_add($d, $d)",
    "$d.trunc()",
    "$d.cos()",
    "$d.atan()",
    "$d.cbrt()",
    "$d.exp_m1()",
    "(if $b { $d } else { $d })",
];
const INTEGERS: &[&str] = &[
    "($i + $i)",
    "($i - $i)",
    "($i * $i)",
    "($i / $i)",
    "($i % 7)",
    "($i % $i)",
    "($i & $i)",
    "($i | $i)",
    "($i ^ $i)",
    "(!$i)",
    "($i >> 2)",
    "($i << $u)",
    "$i.wrapping_mul($i)",
    "$i.saturating_sub($i)",
    "$i.checked_add($i).unwrap_or(3)",
    "$i.abs()",
    "$i.min($i)",
    "$i.clamp(-5, 9)",
    "$i.rem_euclid(5)",
    "($f as i32)",
    "($d as i32)",
    "i32::from($u)",
    "($w as i32)",
    "($b as i32)",
    "(i16::from_be_bytes([$u, $u]) as i32)",
];
const BYTES: &[&str] = &[
    "($i as u8)",
    "($f as u8)",
    "$u.wrapping_add($u)",
    "($u & 3)",
    "($u >> 1)",
    "$u.saturating_mul($u)",
    "($u - $u)",
    "$u.abs_diff($u)",
];
const WIDE: &[&str] = &[
    "($i as u64)",
    "($d as u64)",
    "$w.wrapping_mul($w)",
    "($w >> 33)",
    "($w - $w)",
    "$d.to_bits()",
    "($w / 1000)",
    "$w.saturating_add($w)",
];
const TRUTHS: &[&str] = &[
    "($f < $f)",
    "($f >= $f)",
    "($f > $f)",
    "($f <= $f)",
    "($f == $f)",
    "($f != $f)",
    "($d < $d)",
    "($d >= $d)",
    "($i < $i)",
    "($i == $i)",
    "($i >= $i)",
    "($u != $u)",
    "($w <= $w)",
    "($b && $b)",
    "($b || $b)",
    "(!$b)",
    "($b ^ $b)",
    "$f.is_nan()",
    "$f.is_finite()",
    "$d.is_sign_negative()",
    "(-1.0..=2.0).contains(&$f)",
    "last.is_some()",
    "matches!(mode, Mode::Ramp(v) if v > $f)",
    "(mode == Mode::Idle)",
    "(pair < Pair($f, $f))",
    "positive($f).is_ok()",
    "buffer.iter().any(|v| *v < y)",
];
const SIMPLE: &[&str] = &[
    "$F = $f;",
    "$F = $f;",
    "$F = $f;",
    "$F += $f;",
    "$F *= $f;",
    "$D = $d;",
    "$D -= $d;",
    "$I = $i;",
    "$I += 1;",
    "k = $u;",
    "w = $w;",
    "flag = $b;",
    "(x, y) = (y, $f);",
    "x = 0.5 * x + 0.25 * y + any(-1.0f32..=1.0);",
    "y = pair.smooth(any(0.0f32..=1.0));",
    "last = Some($f);",
    "last = None;",
    "mode = Mode::Ramp($f);",
    "mode = Mode::Hold { level: $d, ticks: $u };",
    "mode = Mode::Idle;",
    "pair = pair + Pair($f, $f);",
    "core::mem::swap(&mut x, &mut pair.1);",
    "*pair.larger() -= 1.5;",
    "buffer.rotate_left(1);",
    "{ let v = $f; flag = bump(&mut y, v) && bump(&mut x, 0.5); }",
    "assert!($b);",
    "debug_assert!($b);",
    "if $b { return (x, c, n); }",
    "{ let i = $x; let r = &mut buffer[i]; *r = -*r; }",
    "{ let v = $f; let r = if $b { &mut x } else { &mut y }; *r += v; }",
    "if let Some(ref mut v) = last { *v *= 0.5; }",
    "{ let (u, v) = ($f, $b); let mut add = |t: f32| if v { x += t } else { x -= 1.0 }; add(u); add(0.25); }",
    "{ let Ok(v) = positive($f) else { return (y, c, -1) }; x = v; }",
    "{ let v; if $b { v = $f; } else { v = 2.0; } y = v; }",
    "for (i, v) in buffer.iter_mut().enumerate() { if *v > x { *v -= i as f32; } }",
    "x = buffer[..$x].iter().rev().fold(x, |t, v| t * 0.5 + v);",
    "y = last.take().unwrap_or(y);",
    "{ let v = $f; if v > 0.5 { x = 1.0 / v; } else if v < -0.5 { x = (-v).sqrt(); } }",
];
const JUMPS: &[&str] = &["if $b { break; }", "if $b { continue; }", "if $b { $F = $f; break 'outer; }"];
const BRANCHES: &[&str] = &[
    "if $b { $S }", "if $b { $S } else { $S }", "if $b { $S } else if $b { $S }", "if let Some(v) = last { y = v; $S } else { $S }",
    "match $i { 0 | 2 => { $S } 3..=9 if $b => { $S } _ => { $S } }",
    "match mode { Mode::Ramp(v) if $b => { x = v; $S } Mode::Hold { level, ticks: 0..=2 } => { c = level; $S } _ => { $S } }",
    "match (flag, last) { (true, Some(v)) => { x += v; $S } (_, None) => { $S } _ => {} }",
];
const LOOPS: &[&str] = &[
    "for i in 0..$u { n = i32::from(i); $L }",
    "for _ in 0..3 { $L }",
    "for _ in 0..40 { $L }",
    "for v in buffer { y = v; $L }",
    "for i in (1..=4usize).rev().step_by(2) { buffer[i - 1] = x; $L }",
    "{ let mut fuel = 0; while fuel < 20 && $b { fuel += 1; $L } }",
    "{ let mut fuel = $u; x = loop { if fuel == 0 { break y; } fuel /= 2; for _ in 0..1 { $L } }; }",
];

struct Generator {
    random: Random,
    /// How many more statements may be written.
    size: usize,
    loops: usize,
}

impl Generator {
    fn single(&mut self) -> String {
        match self.random.below(10) {
            0 => match self.random.single() {
                x if x.is_finite() => format!("({x:?}f32)"),
                x => if x.is_nan() { "f32::NAN" } else { "f32::INFINITY" }.into(),
            },
            1 | 2 => {
                self.random.pick(&["0.0f32", "1.0f32", "0.5f32", "0.1f32", "(-2.0f32)", "3.0f32", "0.9f32"]).into()
            }
            _ => self.random.pick(&["a", "b", "x", "y", "x", "y", "pair.0"]).into(),
        }
    }

    fn expression(&mut self, kind: char, depth: usize) -> String {
        let (templates, leaves): (&[&str], &[&str]) = match kind {
            'F' => (&["buffer[$x]", "pair.1", "x", "y", "x", "y"], &["x", "y"]),
            'D' => return "c".into(),
            'I' => return "n".into(),
            'x' => (&["($u as usize % 4)", "($i as usize & 3)", "($u as usize)"], &["1", "(k as usize & 3)"]),
            'f' => (SINGLES, &[]),
            'd' => (DOUBLES, &["c", "c", "1.0f64", "0.1f64", "1e300f64", "(-3e-310f64)", "1.1102230246251565e-16f64"]),
            'i' => (INTEGERS, &["n", "n", "0i32", "1i32", "(-3i32)", "i32::MAX", "255i32"]),
            'u' => (BYTES, &["k", "k", "0u8", "2u8", "200u8"]),
            'w' => (WIDE, &["w", "u64::MAX", "9007199254740993u64", "5u64"]),
            _ => (TRUTHS, &["flag", "(x > 0.0)", "(x < y)", "(a > b)", "any(false..=true)"]),
        };
        if depth > 0 && !self.random.chance(4) {
            let template = self.random.pick(templates);
            self.fill(template, depth - 1)
        } else if leaves.is_empty() {
            self.single()
        } else {
            self.random.pick(leaves).into()
        }
    }

    fn fill(&mut self, template: &str, depth: usize) -> String {
        let mut parts = template.split('$');
        let first = parts.next().unwrap().to_string();
        parts.fold(first, |text, part| text + &self.expression(part.chars().next().unwrap(), depth) + &part[1..])
    }

    fn block(&mut self, count: usize) -> Vec<Statement> {
        (0..count).filter_map(|_| self.statement()).collect()
    }

    fn statement(&mut self) -> Option<Statement> {
        self.size = self.size.checked_sub(1)?;
        let template = match self.random.below(10) {
            0 | 1 => self.random.pick(BRANCHES),
            2 if self.loops == 0 => "while maybe() { $L }",
            3 if self.loops < 2 => self.random.pick(LOOPS),
            4 if self.loops > 0 => self.random.pick(JUMPS),
            _ => self.random.pick(SIMPLE),
        };
        let (is_loop, depth) = (usize::from(template.contains("$L")), self.random.pick(&[1, 1, 2, 2, 3]));
        let pieces: Vec<String> =
            template.replace("$L", "$S").split("$S").map(|piece| self.fill(piece, depth)).collect();
        self.loops += is_loop;
        let blocks = (1..pieces.len())
            .map(|_| {
                let count = 1 + self.random.below(2 + 2 * is_loop);
                self.block(count)
            })
            .collect();
        self.loops -= is_loop;
        Some(Statement { pieces, blocks })
    }
}

fn write(statements: &[Statement]) -> String {
    let blocks = |statement: &Statement| {
        statement.blocks.iter().map(|block| write(block)).chain([String::new()]).collect::<Vec<_>>()
    };
    statements
        .iter()
        .map(|statement| {
            statement
                .pieces
                .iter()
                .zip(blocks(statement))
                .map(|(piece, block)| format!("{piece}\n{block}"))
                .collect::<String>()
        })
        .collect()
}

/// Each list of statements that lacks one of these, at any depth.
fn without_one(statements: &[Statement]) -> Vec<Vec<Statement>> {
    let mut smaller = Vec::new();
    for (index, statement) in statements.iter().enumerate() {
        smaller.push([&statements[..index], &statements[index + 1..]].concat());
        for (position, block) in statement.blocks.iter().enumerate() {
            smaller.extend(without_one(block).into_iter().map(|inner| {
                let mut copy = statements.to_vec();
                copy[index].blocks[position] = inner;
                copy
            }));
        }
    }
    smaller
}

impl Function {
    pub fn new(seed: u64) -> Self {
        let mut generator = Generator { random: Random(seed), size: 0, loops: 0 };
        generator.size = 2 + generator.random.below(7);
        let attribute =
            generator.random.pick(&["#[fps]", "#[fps(unroll = 0)]", "#[fps(unroll = 1)]", "#[fps(unroll = 3)]"]);
        Self { attribute, statements: generator.block(5) }
    }

    pub fn smaller(&self) -> Vec<Self> {
        without_one(&self.statements).into_iter().map(|statements| Self { statements, ..*self }).collect()
    }

    /// The text of a program. Only the variables that it uses are declared.
    pub fn text(&self) -> String {
        let body = write(&self.statements);
        let variables = [
            ("flag", "a < 0.5"),
            ("w", "n as u64"),
            ("last", "None::<f32>"),
            ("mode", "Mode::Idle"),
            ("pair", "Pair(b, 0.0)"),
            ("buffer", "[a, 1.0, b, -0.5]"),
        ];
        let uses = |name: &str| body.split(|letter: char| !letter.is_alphanumeric()).any(|word| word == name);
        let declarations: String = variables
            .iter()
            .filter(|(name, _)| uses(name))
            .map(|(name, value)| format!("let mut {name} = {value};\n"))
            .collect();
        let shown: String = [("pair", " + pair.1"), ("buffer", " + buffer[2]")]
            .iter()
            .filter(|(name, _)| uses(name))
            .map(|(_, term)| *term)
            .collect();
        let body = if body.contains("'outer") { format!("'outer: {{\n{body}}}\n") } else { body };
        format!(
            "use fps_runtime::{{any, maybe}};\nuse shared::*;\n{}\n\
             pub fn f(a: f32, b: f32, mut c: f64, mut n: i32, mut k: u8) -> (f32, f64, i32) {{\n\
             let (mut x, mut y) = (a, 0.25f32);\n{declarations}{body}(x{shown}, c - f64::from(y), n)\n}}\n",
            self.attribute
        )
    }
}
