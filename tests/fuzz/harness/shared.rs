//! Items that many programs use, compiled once. They are marked as a program is, and have a plain copy too.

#[fps]
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Idle,
    Ramp(f32),
    Hold { level: f64, ticks: u8 },
}

#[fps]
#[derive(Clone, Copy, PartialEq, PartialOrd, Default)]
pub struct Pair(pub f32, pub f32);

#[fps]
impl core::ops::Add for Pair {
    type Output = Pair;

    fn add(self, other: Pair) -> Pair {
        Pair(self.0 + other.0, self.1 + other.1)
    }
}

#[fps]
impl Pair {
    pub fn smooth(&mut self, x: f32) -> f32 {
        *self = Pair(0.25 * x + 1.1 * self.0 - 0.6 * self.1, self.0);
        self.0
    }

    pub fn larger(&mut self) -> &mut f32 {
        if self.0 > self.1 {
            &mut self.0
        } else {
            &mut self.1
        }
    }
}

#[fps]
pub fn positive(x: f32) -> Result<f32, u8> {
    if !(x > 0.0) {
        return Err(x as u8);
    }
    Ok(x)
}

#[fps]
pub fn ratio(a: f32, b: f32) -> Result<f32, u8> {
    Ok(a / positive(b)?)
}

#[fps]
pub fn bump(x: &mut f32, by: f32) -> bool {
    *x += by;
    *x > 1.0
}

#[fps]
pub fn limit<T: num_traits::Float>(x: T, bound: T) -> T {
    x.abs().min(bound) * x.signum()
}

pub const TABLE: [f32; 6] = [0.5, -2.0, 0.0, 7.25, 1e-3, 3.0];

/// One number that tells when any of four has changed.
#[fps]
pub fn mix(a: f32, b: f32, c: f32, d: f32) -> f32 {
    a + 3.0 * b + 7.0 * c + 17.0 * d
}

/// Records an event in `log`, so that both the count and the order of events show.
#[fps]
pub fn note(log: &mut f32, event: f32) -> f32 {
    *log = 1.5 * *log + event;
    *log
}

/// Moves an index between 0 and 1.
#[fps]
pub fn flip(index: &mut usize) -> usize {
    *index = 1 - *index;
    *index
}

/// A table whose methods change what an expression around their call reads.
#[fps]
#[derive(Clone, Copy)]
pub struct Grid {
    pub rows: [[f32; 2]; 2],
    pub at: usize,
}

#[fps]
impl Grid {
    pub fn new(x: f32) -> Grid {
        Grid { rows: [[x, 20.0], [300.0, 4000.0]], at: 0 }
    }

    pub fn advance(&mut self) -> usize {
        self.at = 1 - self.at;
        self.rows[0][self.at] += 50.0;
        self.rows[1][self.at] += 600.0;
        self.at
    }

    pub fn pass<T>(&mut self, value: T) -> T {
        self.advance();
        value
    }

    pub fn cell(&mut self) -> &mut f32 {
        let at = self.advance();
        &mut self.rows[0][at]
    }

    pub fn digest(&self) -> f32 {
        mix(self.rows[0][0], self.rows[0][1], self.rows[1][0], self.rows[1][1])
    }
}

#[fps]
impl core::ops::AddAssign for Pair {
    fn add_assign(&mut self, other: Pair) {
        *self = Pair(self.0 + other.0, 2.0 * self.1 + other.1);
    }
}
