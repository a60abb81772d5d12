//! The range of each variable at each assignment, and the branches that are reached.

use alloc::string::String;
use alloc::vec::Vec;

use super::Site;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// One scalar of a variable, at one assignment.
#[derive(Clone, Debug)]
pub struct Record {
    pub site: &'static Site,
    pub name: String,
    pub kind: Kind,
    pub range: Range,
    /// Its range in each exact iteration of the outermost loop.
    pub iterations: Vec<Range>,
}

#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub enabled: bool,
    pub records: Vec<Record>,
    /// Each branch of the functions that were entered, and whether it was.
    pub branches: Vec<(&'static Site, bool)>,
    /// The traces of some simulations.
    pub runs: Vec<Trace>,
}
