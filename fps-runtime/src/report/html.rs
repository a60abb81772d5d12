//! One self-contained page: the report, the annotated source, and plots.

use core::fmt::{self, Debug, Display, Formatter};
use core::ops::RangeInclusive;
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use super::listing::{self, Line};
use super::plot::Plot;
use crate::analysis::findings::Findings;
use crate::analysis::validate;
use crate::log::trace::{Record, Trace};
use crate::numeric::bounds::Bounds;
use crate::numeric::range::Range;
use crate::random::part_way;
use crate::twin::interval::checked;
use crate::{Analysis, Interval, Scalar};

/// Into how many stretches a band cuts its input.
const STRETCHES: u32 = 128;

const STYLE: &str = include_str!("report.css");

/// An HTML page on an analysis, which `Display` writes. It loads nothing from elsewhere.
///
/// ```
/// use fps_runtime::{any, fps_analyze, Options, Report};
///
/// #[fps_analyze]
/// fn settle(gain: f32) -> f32 {
///     let mut y = 0.0;
///     for _ in 0..20 {
///         y += gain * (any(0.9..=1.1) - y);
///     }
///     y
/// }
///
/// let analysis = settle_abstract_with(&Options::new().trace().splits(8), 0.2..=0.3);
/// let page = Report::new(&analysis)
///     .envelope("y")
///     .band("gain", 0.2..=0.3, |gain| settle_abstract_with(&Options::new().splits(0), gain).range())
///     .to_string();
/// assert_eq!(page.matches("<svg").count(), 2);
/// ```
pub struct Report<'a> {
    findings: &'a Findings,
    text: String,
    /// Captions and their plots.
    figures: Vec<(String, Plot)>,
}

struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(letter)),
            _ => write!(f, "{letter}"),
        })
    }
}

/// The last assignment to a variable inside a loop.
fn in_loop<'t>(trace: &'t Trace, name: &str) -> Option<&'t Record> {
    trace.records.iter().rfind(|record| record.name == name && !record.iterations.is_empty())
}

impl<'a> Report<'a> {
    /// The report and the annotated source. The source has ranges beside it if the analysis was made
    /// with [`Options::trace`](crate::Options::trace).
    pub fn new<R: Debug, S: Debug>(analysis: &'a Analysis<R, S>) -> Self {
        Self { findings: &analysis.findings, text: analysis.to_string(), figures: Vec::new() }
    }

    /// Adds the proven envelope of a loop's variable over the iterations that were followed exactly,
    /// with simulated runs inside it.
    ///
    /// # Panics
    ///
    /// If the analysis has no trace, or no loop assigns a variable of this name.
    #[must_use]
    #[track_caller]
    pub fn envelope(mut self, variable: &str) -> Self {
        let Some(trace) = self.findings.trace.as_deref() else {
            panic!("an envelope needs an analysis that was made with `Options::trace`");
        };
        let Some(record) = in_loop(trace, variable) else {
            panic!("no loop assigns `{variable}`; `Analysis::variables` lists the names");
        };
        let cells = (1..)
            .zip(&record.iterations)
            .map(|(step, range)| [Bounds::point(step.into()) + Bounds::around_zero(0.5), range.bounds()]);
        let curve = |run: &Record| {
            let values =
                (1..).zip(&run.iterations).take(record.iterations.len()).filter(|(_, value)| value.has_numbers());
            values.map(|(step, value)| (step.into(), value.lo)).collect()
        };
        let curves: Vec<Vec<(f64, f64)>> =
            trace.runs.iter().filter_map(|run| in_loop(run, variable)).map(curve).collect();
        self.figures.push((
            format!("{variable} by iteration: the proven envelope, and simulated runs"),
            Plot { cells: cells.collect(), curves },
        ));
        self
    }

    /// Adds the proven band of a result against one input. `analyse` gives the result's range for
    /// each stretch of that input's `range`.
    ///
    /// # Panics
    ///
    /// If `range` is reversed or has a NaN bound.
    #[must_use]
    #[track_caller]
    pub fn band<X: Scalar, Y: Scalar>(
        mut self,
        input: &str,
        range: RangeInclusive<X>,
        mut analyse: impl FnMut(Interval<X>) -> Interval<Y>,
    ) -> Self {
        let whole = checked(*range.start(), *range.end());
        validate(whole.err(), input);
        let cut = |step| part_way(X::KIND, whole.unwrap_or(Range::EMPTY), f64::from(step) / f64::from(STRETCHES));
        let cell = |step| {
            let stretch = cut(step).join(cut(step + 1));
            [stretch.bounds(), analyse(Interval::of(stretch)).range.bounds()]
        };
        self.figures.push((
            format!("The proven range of the result against {input}"),
            Plot { cells: (0..STRETCHES).map(cell).collect(), curves: Vec::new() },
        ));
        self
    }
}

fn row(f: &mut Formatter<'_>, line: &Line) -> fmt::Result {
    let class = match (line.alarms.is_empty(), line.unreached) {
        (false, _) => "alarm",
        (true, true) => "unreached",
        (true, false) => "",
    };
    let comments = line.comments().collect::<Vec<&str>>().join("\n");
    writeln!(
        f,
        "<tr class=\"{class}\"><th>{}</th><td>{}</td><td>{}</td></tr>",
        line.number,
        Escaped(&line.code),
        Escaped(&comments)
    )
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let name = Escaped(self.findings.site.text);
        writeln!(f, "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">")?;
        writeln!(
            f,
            "<title>{name}</title>\n<style>\n{STYLE}</style>\n<h1>{name}</h1>\n<pre>{}</pre>",
            Escaped(&self.text)
        )?;
        for (caption, plot) in &self.figures {
            writeln!(f, "<figure><figcaption>{}</figcaption>\n{}</figure>", Escaped(caption), plot.svg())?;
        }
        for lines in listing::lines(self.findings).chunk_by(|a, b| a.file == b.file) {
            writeln!(f, "<h2>{}</h2>\n<div><table>", Escaped(lines[0].file))?;
            lines.iter().try_for_each(|line| row(f, line))?;
            writeln!(f, "</table></div>")?;
        }
        writeln!(f, "</html>")
    }
}
