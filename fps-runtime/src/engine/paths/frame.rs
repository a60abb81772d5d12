//! What the paths remember of each open frame, repetition and choice.

use crate::engine::store::Val;
use crate::log::Site;

/// A place that paths jump to.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// The length of the trail when the frame opened.
    pub trail: u32,
    /// How many of the saved facts are this frame's; they follow those of the frames around it.
    pub saved: u32,
    /// The nodes older than this came before the first arrival.
    pub age: u32,
    pub arrived: bool,
    /// Some path that entered the frame will not arrive.
    pub lossy: bool,
    /// Holds in every execution that has arrived.
    pub guard: Val,
    /// What had been decided when the frame opened.
    pub outer_path: Val,
}

/// What one run of repeated code stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Round {
    /// One real run in each execution.
    Exact,
    /// Any of many real runs.
    Summary,
    /// Perhaps none. It raises no alarm, and no path leaves it.
    Trial,
}

/// Where a run of a body began, so that it can be run again for another choice.
#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    pub trail: u32,
    pub age: u32,
    pub path: Val,
}

/// A frame whose inside runs again and again.
#[derive(Clone, Copy, Debug)]
pub struct Repetition {
    pub exit: usize,
    pub round: Round,
    /// Some path has left it since that was last asked.
    pub left: bool,
    /// While its body runs.
    pub attempt: Option<Attempt>,
    /// How many times this attempt has come to a choice.
    pub chosen: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub site: &'static Site,
    /// How many repetitions enclose the code that is run again.
    pub owner: usize,
    /// How many times that code had come to a choice before, forced ones included.
    pub ordinal: u32,
    pub taken: usize,
    pub last: usize,
}
