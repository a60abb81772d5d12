//! The source, with the range of each assignment beside it.

use core::fmt::Write;
use std::collections::btree_map::BTreeMap;
use std::format;
use std::string::String;
use std::vec::Vec;

use super::source;
use crate::analysis::findings::Findings;
use crate::decimal::Shown;
use crate::log::trace::Trace;
use crate::log::{Site, Subject};
use crate::numeric::range::Range;

/// Lines further apart than this are not joined by the lines between them.
const GAP: u32 = 8;

/// Comments are aligned after code up to this many characters long.
const WIDEST_CODE: usize = 80;

/// One line of a listing.
pub struct Line {
    pub file: &'static str,
    pub number: u32,
    pub code: String,
    pub ranges: Vec<String>,
    pub alarms: Vec<&'static str>,
    pub assumes_of_target: bool,
    pub unreached: bool,
}

type Lines = BTreeMap<(&'static str, u32), (&'static Site, Line)>;

fn line_of<'a>(lines: &'a mut Lines, site: &'static Site) -> &'a mut Line {
    &mut lines.entry((site.file, site.line)).or_insert((site, Line::bare(site.file, site.line, site.text.into()))).1
}

/// The lines that something is known of, and those around them where the source can be found.
pub fn lines(findings: &Findings) -> Vec<Line> {
    let mut known = Lines::new();
    let empty = Trace::default();
    let trace = findings.trace.as_deref().unwrap_or(&empty);
    line_of(&mut known, findings.site);
    for record in trace.records.iter().filter(|record| record.range != Range::EMPTY) {
        line_of(&mut known, record.site).ranges.push(format!(
            "{} in {}",
            record.name,
            Shown(record.kind, record.range)
        ));
    }
    for &(site, reached) in &trace.branches {
        line_of(&mut known, site).unreached |= !reached;
    }
    for (alarm, _) in findings.all_alarms() {
        line_of(&mut known, alarm.site).alarms.push(alarm.kind.headline());
    }
    for remark in findings.remarks.iter().filter(|remark| matches!(remark.subject, Subject::Target(_))) {
        line_of(&mut known, remark.site).assumes_of_target = true;
    }
    let mut lines = Vec::new();
    let mut text = ("", None);
    let mut known = known.into_values().peekable();
    // How many braces the lines since the last gap leave open.
    let mut depth = 0;
    while let Some((site, mut line)) = known.next() {
        if text.0 != site.file || text.1.is_none() {
            text = (site.file, source::read(site));
        }
        let code = |number| Some(text.1.as_ref()?.lines().nth((number as usize).checked_sub(1)?)?.into());
        let next = known
            .peek()
            .filter(|(next, _)| next.file == site.file && next.line - site.line <= GAP)
            .map(|(next, _)| next.line);
        line.code = code(site.line).unwrap_or(line.code);
        for number in site.line + 1.. {
            depth = (depth + line.code.matches('{').count()).saturating_sub(line.code.matches('}').count());
            lines.push(line);
            let goes_on = next.map_or(depth > 0 && number < site.line + GAP, |next| number < next);
            let Some(code) = code(number).filter(|_| goes_on) else { break };
            line = Line::bare(site.file, number, code);
        }
        depth *= usize::from(next.is_some());
    }
    lines
}

impl Line {
    fn bare(file: &'static str, number: u32, code: String) -> Self {
        Self { file, number, code, ranges: Vec::new(), alarms: Vec::new(), assumes_of_target: false, unreached: false }
    }

    /// What is said beside the code.
    pub fn comments(&self) -> impl Iterator<Item = &str> {
        self.unreached
            .then_some("no input reaches this branch")
            .into_iter()
            .chain(self.alarms.iter().copied())
            .chain(self.assumes_of_target.then_some("rests on an assumption about the target"))
            .chain(self.ranges.iter().map(String::as_str))
    }
}

pub fn text(findings: &Findings) -> String {
    let lines = lines(findings);
    let width = lines.iter().map(|line| line.code.chars().count()).max().unwrap_or(0).min(WIDEST_CODE);
    let mut out = String::new();
    let mut last = ("", 0);
    for line in &lines {
        let heading = match last {
            (file, _) if file != line.file => format!("{}\n", line.file),
            (_, number) if number + 1 < line.number => "     ...\n".into(),
            _ => String::new(),
        };
        let comments = line.comments().collect::<Vec<&str>>().join(", ");
        let row = format!(
            "{:4} | {:width$} {}{comments}",
            line.number,
            line.code,
            if comments.is_empty() { "" } else { "// " }
        );
        let _: core::fmt::Result = writeln!(out, "{heading}{}", row.trim_end());
        last = (line.file, line.number);
    }
    out
}
