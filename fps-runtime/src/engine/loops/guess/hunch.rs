//! What the guesses remember of a cell from one head to the next.

use crate::buffer::SCALE;

/// How many cells fit without `alloc`.
pub const CELLS: usize = 8 * SCALE;

#[derive(Clone, Copy, Debug, Default)]
pub struct Hunch {
    /// How often its claim has failed in this widening, or is taken to have.
    pub failures: u8,
    /// The probe has shown it to forget its past.
    pub forgets: bool,
}
