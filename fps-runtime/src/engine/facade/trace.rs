//! Fills the trace.

use alloc::vec::Vec;

use super::Engine;
use crate::engine::store::Val;
use crate::log::trace::Record;
use crate::log::Site;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// How many iterations of a loop are recorded one by one.
const ITERATIONS: usize = 256;

impl Engine {
    /// Whether assignments and branches are wanted now.
    pub fn is_tracing(&self) -> bool {
        self.log.trace.enabled && self.alive && !self.is_on_trial()
    }

    pub fn record(&mut self, site: &'static Site, name: &str, val: Val, kind: Kind) {
        let range = self.range(val);
        let iteration = self.loops.iteration();
        let records = &mut self.log.trace.records;
        let known = records.iter().position(|record| core::ptr::eq(record.site, site) && record.name == name);
        let index = known.unwrap_or_else(|| {
            records.push(Record { site, name: name.into(), kind, range, iterations: Vec::new() });
            records.len() - 1
        });
        let record = &mut records[index];
        record.range = record.range.join(range);
        if let Some(count) = iteration.filter(|count| (1..=ITERATIONS).contains(count)) {
            record.iterations.resize(record.iterations.len().max(count), Range::EMPTY);
            record.iterations[count - 1] = record.iterations[count - 1].join(range);
        }
    }

    pub fn record_branch(&mut self, site: &'static Site, reached: bool) {
        let branches = &mut self.log.trace.branches;
        match branches.iter_mut().find(|(known, _)| core::ptr::eq(*known, site)) {
            Some((_, known)) => *known |= reached,
            None => branches.push((site, reached)),
        }
    }
}
