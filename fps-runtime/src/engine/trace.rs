//! Fills the trace.

use alloc::vec::Vec;

use super::loops::{Loop, Phase};
use super::{Engine, Val};
use crate::log::trace::Record;
use crate::log::Site;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// How many iterations of a loop are recorded one by one.
const ITERATIONS: usize = 256;

impl Engine {
    /// Whether assignments and branches are wanted now.
    pub fn is_tracing(&self) -> bool {
        self.log.trace.enabled && self.alive && self.muted.is_none()
    }

    pub fn record(&mut self, site: &'static Site, name: &str, val: Val, kind: Kind) {
        let range: Range = self.range(val);
        let unrolled: Option<&Loop> = self.loops.first().filter(|outer: &&Loop| outer.phase == Phase::Unroll);
        let iteration: Option<usize> = unrolled.map(|outer: &Loop| outer.steps as usize);
        let records: &mut Vec<Record> = &mut self.log.trace.records;
        let index: usize = records
            .iter()
            .position(|record: &Record| core::ptr::eq(record.site, site) && record.name == name)
            .unwrap_or_else(|| {
                records.push(Record { site, name: name.into(), kind, range, iterations: Vec::new() });
                records.len() - 1
            });
        let record: &mut Record = &mut records[index];
        record.range = record.range.join(range);
        if let Some(count) = iteration.filter(|count: &usize| (1..=ITERATIONS).contains(count)) {
            record.iterations.resize(record.iterations.len().max(count), Range::EMPTY);
            record.iterations[count - 1] = record.iterations[count - 1].join(range);
        }
    }

    pub fn record_branch(&mut self, site: &'static Site, reached: bool) {
        let branches: &mut Vec<(&'static Site, bool)> = &mut self.log.trace.branches;
        match branches.iter_mut().find(|(known, _): &&mut (&Site, bool)| core::ptr::eq(*known, site)) {
            Some((_, known)) => *known |= reached,
            None => branches.push((site, reached)),
        }
    }
}
