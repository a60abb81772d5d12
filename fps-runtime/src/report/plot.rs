//! Draws a band with curves inside it, as SVG that takes its colours from the page.

use std::string::String;
use std::vec::Vec;

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::numeric::bounds::Bounds;

/// Stand-ins that the page's own colours replace.
const INK: RGBColor = RGBColor(1, 1, 1);
const BAND: RGBColor = RGBColor(2, 2, 2);
const CURVE: RGBColor = RGBColor(3, 3, 3);
const COLOURS: [(&str, &str); 3] =
    [("#010101", "currentColor"), ("#020202", "var(--band, #3b82c4)"), ("#030303", "var(--run, #c2571a)")];

/// The sizes of a plot, of its margin, of the room for each axis' labels, and of their font, in pixels.
const SIZE: (u32, u32) = (760, 320);
const MARGIN: u32 = 12;
const LABEL_HEIGHT: u32 = 28;
const LABEL_WIDTH: u32 = 64;
const FONT_SIZE: u32 = 15;
/// The part of the band's height that stays free above and below it.
const HEADROOM: f64 = 0.06;

/// An end of this magnitude counts as infinite, and this part of an axis as nothing.
const HUGE: f64 = 1e300;
const NEGLIGIBLE: f64 = 1e-9;
/// Labels of other magnitudes have an exponent.
const PLAIN_LABELS: core::ops::Range<f64> = 1e-4..1e6;

/// For each stretch of the horizontal axis, the range that is proven there; and some real runs.
pub struct Plot {
    pub cells: Vec<[Bounds; 2]>,
    pub curves: Vec<Vec<(f64, f64)>>,
}

/// The hull of the finite ends, with a margin.
fn axis(ranges: impl Iterator<Item = Bounds>, margin: f64) -> Bounds {
    let ends = ranges.flat_map(|range| [range.lo, range.hi]).filter(|end| end.abs() < HUGE);
    let hull = ends.map(Bounds::point).reduce(Bounds::hull).unwrap_or(Bounds::ZERO);
    let spare = if hull.width() > NEGLIGIBLE * hull.magnitude() + HUGE.recip() {
        margin * hull.width()
    } else {
        1.0 + 0.1 * hull.magnitude()
    };
    hull + Bounds::around_zero(spare)
}

/// A tick on an axis, without the rounding errors that placing it has made.
fn label(x: f64, axis: Bounds) -> String {
    let x = if x.abs() < NEGLIGIBLE * axis.width() { 0.0 } else { x };
    let rounded: f64 = std::format!("{x:.4e}").parse().unwrap_or(x);
    if rounded == 0.0 || PLAIN_LABELS.contains(&rounded.abs()) {
        std::format!("{}", rounded + 0.0)
    } else {
        std::format!("{rounded:e}")
    }
}

impl Plot {
    fn draw(&self, area: &DrawingArea<SVGBackend<'_>, Shift>) -> Option<()> {
        let x = axis(self.cells.iter().map(|cell| cell[0]), 0.0);
        let y = axis(self.cells.iter().map(|cell| cell[1]), HEADROOM);
        let mut chart = ChartBuilder::on(area)
            .margin(MARGIN)
            .x_label_area_size(LABEL_HEIGHT)
            .y_label_area_size(LABEL_WIDTH)
            .build_cartesian_2d(x.lo..x.hi, y.lo..y.hi)
            .ok()?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(INK.mix(0.12))
            .axis_style(INK.mix(0.6))
            .label_style(("sans-serif", FONT_SIZE).into_font().color(&INK))
            .x_label_formatter(&|&at| label(at, x))
            .y_label_formatter(&|&at| label(at, y))
            .draw()
            .ok()?;
        // One outline for each run of cells that have values; an infinite bound goes to the edge.
        for run in self.cells.split(|[_, range]| range.lo > range.hi) {
            let top =
                run.iter().flat_map(|[span, range]| [(span.lo, y.nearest(range.hi)), (span.hi, y.nearest(range.hi))]);
            let bottom = run
                .iter()
                .rev()
                .flat_map(|[span, range]| [(span.hi, y.nearest(range.lo)), (span.lo, y.nearest(range.lo))]);
            let outline: Vec<(f64, f64)> = top.chain(bottom).collect();
            chart.draw_series([Polygon::new(outline.clone(), BAND.mix(0.25))]).ok()?;
            chart.draw_series([PathElement::new(outline, BAND)]).ok()?;
        }
        for curve in &self.curves {
            chart
                .draw_series(LineSeries::new(curve.iter().map(|&(at, value)| (at, y.nearest(value))), CURVE.mix(0.8)))
                .ok()?;
        }
        area.present().ok()
    }

    pub fn svg(&self) -> String {
        let mut svg = String::new();
        if self.draw(&SVGBackend::with_string(&mut svg, SIZE).into_drawing_area()).is_none() {
            return "<p>This plot could not be drawn.</p>".into();
        }
        COLOURS.iter().fold(svg, |svg, (stand_in, colour)| svg.replace(stand_in, colour))
    }
}
