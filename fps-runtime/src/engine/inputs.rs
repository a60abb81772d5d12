//! Where values enter and leave a pass: arguments, drawn values and results.

use super::choices::Call;
use super::forms::Term;
use super::store::Node;
use super::{Engine, Op, Val};
use crate::log::{Obstacle, Site};
use crate::numeric::bounds::Bounds;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::random::Random;

/// How many values drawn outside loops may be split.
const SPLIT_DRAWS: usize = 32;

/// How many scalars a result may have, without `alloc`; the first says whether any run returns.
pub const OUTPUTS: usize = 10 * crate::buffer::SCALE;

/// What a pass is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    /// The first pass, over the whole of the inputs, which finds the dimensions.
    Discover,
    /// A pass over the `part` of each dimension.
    Prove,
    /// One real run, from the single value in each `part`, with further values drawn as given.
    Simulate(Signal),
}

/// How a simulation draws values in loops.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Signal {
    pub random: Random,
    /// Zero draws at random. Otherwise draws go from one end of their range to the other after so many.
    pub half_period: u32,
    pub drawn: u32,
    /// How often `maybe()` is true before it is false, and how often that is a toss-up instead.
    pub patience: u32,
    pub fickle: bool,
}

impl Signal {
    /// One of a series of signals that grow longer: steps, square waves and noise.
    pub fn numbered(number: u32, random: Random) -> Self {
        let half_period: u32 = [1 << 20, 1 << 20, 0, 1, 3, 10, 0, 40][number as usize % 8];
        let patience: u32 = [400, 2, 3, 30, 1 << 15][number as usize % 5].min(400 << (number / 8).min(8));
        Self { random, half_period, drawn: number % 2 * half_period, patience, fickle: number % 7 == 6 }
    }
}

/// An argument, or a value drawn once: something that can be split.
#[derive(Clone, Copy, Debug)]
pub struct Dimension {
    pub whole: Range,
    pub part: Range,
    pub kind: Kind,
    /// Of an argument: the number of its parameter, from 1. Of a draw: zero.
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    pub parameter: u16,
    /// Names a draw by its site and the calls that lead there; zero for an argument.
    key: u64,
    /// One pass has drawn twice under this key, so that it names no single value.
    repeats: bool,
    pub(super) value: Val,
}

/// One scalar of the result.
#[derive(Clone, Copy, Debug)]
pub struct Output {
    pub range: Range,
    pub kind: Kind,
    pub(super) value: Val,
}

impl Engine {
    /// The next scalar of the arguments.
    pub fn argument(&mut self, kind: Kind, whole: Range) -> Val {
        let index: usize = self.next_input;
        self.next_input += 1;
        self.dimension(Some(index).filter(|&index: &usize| index < self.dimensions.len()), 0, kind, whole)
    }

    #[cfg(feature = "std")]
    pub fn arguments_read(&self) -> usize {
        self.next_input
    }

    /// The values of a dimension that may take the current path; empty if it has not been read yet.
    #[cfg(feature = "std")]
    pub fn input_range(&mut self, index: usize) -> Range {
        self.range(self.dimensions[index].value)
    }

    /// The value of a dimension, or of one that is new if there is no `index`.
    #[inline(always)]
    fn dimension(&mut self, index: Option<usize>, key: u64, kind: Kind, range: Range) -> Val {
        let discovering: bool = matches!(self.mode, Mode::Discover);
        let (index, part): (usize, Range) = match index {
            Some(index) if discovering => {
                let dimension: &mut Dimension = &mut self.dimensions[index];
                dimension.whole = dimension.whole.join(range);
                dimension.part = dimension.whole;
                (index, range)
            }
            Some(index) => (index, self.dimensions[index].part.meet(range)),
            None => {
                let (room, parameter): (bool, u16) = (
                    key == 0 || self.dimensions.len() < self.next_input + SPLIT_DRAWS,
                    if key == 0 { self.parameter } else { 0 },
                );
                if !(discovering
                    && room
                    && self.dimensions.push(Dimension {
                        whole: range,
                        part: range,
                        kind,
                        parameter,
                        key,
                        repeats: false,
                        value: Val::NOTHING,
                    }))
                {
                    return self.unsplit(kind, range, false);
                }
                (self.dimensions.len() - 1, range)
            }
        };
        let value: Val = match self.mode {
            Mode::Simulate(_) => self.unsplit(kind, if part.is_empty() { range } else { part }, false),
            _ => self.independent(Node::new(Op::Opaque, kind, Val::NOTHING, Val::NOTHING, part, 1 << (index % 32))),
        };
        self.dimensions[index].value = value;
        self.alive &= value != Val::NOTHING;
        value
    }

    /// Any value of `range`, anew at each call.
    /// Sound to split outside loops: there, one run draws at most once for each key.
    pub fn draw(&mut self, site: &'static Site, kind: Kind, range: Range) -> Val {
        if !self.alive {
            return Val::NOTHING;
        }
        if !self.loops.is_empty() {
            return self.unsplit(kind, range, kind == Kind::Bool);
        }
        let mix = |key: u64, site: &'static Site, element: u32| -> u64 {
            Random::new(key ^ core::ptr::from_ref(site) as u64).next().wrapping_add(element.into()) | 1 << 63
        };
        let key: u64 =
            self.calls.iter().fold(mix(0, site, 0), |key: u64, call: &Call| mix(key, call.caller, call.element));
        match self.dimensions.iter().position(|dimension: &Dimension| dimension.key == key) {
            Some(index) if self.dimensions[index].repeats || self.dimensions[index].value != Val::NOTHING => {
                let dimension: &mut Dimension = &mut self.dimensions[index];
                match self.mode {
                    Mode::Discover => (dimension.repeats, dimension.whole) = (true, Range::point(0.0)),
                    Mode::Prove if !dimension.repeats => self.give_up(Obstacle::Work, Some(site)),
                    _ => {}
                }
                self.unsplit(kind, range, false)
            }
            index => self.dimension(index, key, kind, range),
        }
    }

    fn unsplit(&mut self, kind: Kind, range: Range, decides_loop: bool) -> Val {
        let Mode::Simulate(signal): &mut Mode = &mut self.mode else {
            self.log.draws_freely |= range.as_point().is_none();
            return self.fresh(kind, range, 0);
        };
        let point: Range = if decides_loop && range.lo != range.hi {
            signal.patience = signal.patience.saturating_sub(1);
            let truth: bool = signal.patience > 0 && !(signal.fickle && signal.random.next() % 4 == 0);
            Range::point(f64::from(truth))
        } else if signal.half_period == 0 || !range.has_numbers() {
            signal.random.member(kind, range)
        } else {
            signal.drawn += u32::from(range.lo != range.hi);
            crate::random::end(kind, range, (signal.drawn / signal.half_period) % 2 == 1)
        };
        self.log.record_draw(kind, point);
        self.pick_result(kind, point)
    }

    /// In a simulation: one member of `range`.
    pub(super) fn pick_result(&mut self, kind: Kind, range: Range) -> Val {
        self.log.guess_unless_single(kind, range);
        match range.as_point() {
            Some(point) => Val::constant(point),
            None if kind.is_float() => Val::constant(if range.has_numbers() { range.hi } else { f64::NAN }),
            None if kind == Kind::Bool => Val::FALSE,
            None if range.as_integer().is_some() => self.fresh(kind, range, 0),
            None => {
                self.give_up(Obstacle::Work, None);
                Val::NOTHING
            }
        }
    }

    /// Hands over the next scalar of the result.
    pub fn export(&mut self, val: Val, kind: Kind) {
        let (index, range, value): (usize, Range, Val) = (self.next_output, self.range(val), self.resolve(val));
        self.next_output += 1;
        if let Some(output) = self.outputs.get_mut(index) {
            *output = Output { range: output.range.join(range), kind, value };
        } else {
            let stored: bool = self.outputs.push(Output { range, kind, value });
            self.need(stored);
        }
    }

    /// Narrows the part of each argument to where the last pass may give an `output` in `target`, and
    /// says whether it may at all; `None` if that pass cannot tell.
    pub fn narrow_arguments(&mut self, output: usize, target: Range) -> Option<bool> {
        let value: Val = self.outputs[output].value;
        (self.alive && self.runs == 1 && value.node().is_some()).then_some(())?;
        let possible: bool = self.restrict(value, target);
        for index in (0..self.next_input.min(self.dimensions.len())).filter(|_: &usize| possible) {
            self.dimensions[index].part = Range { hole: 0.0, ..self.stored_range(self.dimensions[index].value) };
        }
        (!self.has_given_up()).then_some(possible)
    }

    /// The slope of a value on an independent variable.
    pub fn slope(&self, val: Val, variable: Val) -> Bounds {
        let terms: &[Term] = self.resolve(val).node().map_or(&[], |id: usize| &self.terms[self.nodes[id].terms()]);
        terms
            .iter()
            .find(|term: &&Term| Some(term.variable as usize) == variable.node())
            .map_or(Bounds::ZERO, |term: &Term| term.slope)
    }

    /// How much of an output's width the dimension `index` causes, as far as the last pass shows,
    /// and the slope on it, if all of its influence goes through that.
    pub fn influence(&self, output: usize, index: usize) -> (f64, Option<Bounds>) {
        let Some(id): Option<usize> = self.outputs[output].value.node() else { return (0.0, Some(Bounds::ZERO)) };
        let (node, own, bit): (&Node, Val, u32) = (&self.nodes[id], self.dimensions[index].value, 1 << (index % 32));
        let (mut width, mut direct): (f64, bool) = (0.0, node.term_count > 0);
        let mut share = |inputs: u32, size: f64| {
            if inputs & bit != 0 {
                width += size.min(1e300) / f64::from(inputs.count_ones());
            }
        };
        for term in &self.terms[node.terms()] {
            let variable: &Node = &self.nodes[term.variable as usize];
            let is_dimension: bool =
                variable.op == Op::Opaque && variable.inputs.count_ones() == 1 && self.dimensions.len() > 32;
            let is_own: bool = own.node() == Some(term.variable as usize);
            if is_own || !is_dimension {
                share(variable.inputs, term.slope.magnitude() * variable.range.bounds().width());
                direct &= is_own || variable.inputs & bit == 0;
            }
        }
        share(node.inputs, if node.term_count == 0 { node.range.bounds().width() } else { node.centre.width() });
        (width, direct.then(|| self.slope(self.outputs[output].value, own)))
    }
}
