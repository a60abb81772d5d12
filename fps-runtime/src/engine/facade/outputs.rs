//! Where results leave a pass, and what they tell of its inputs.

use super::{Engine, Output};
use crate::engine::store::{Origin, Val};
use crate::numeric::bounds::Bounds;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// Stands for an infinite width, so that shares can be added.
const HUGE: f64 = 1e300;

impl Engine {
    /// Hands over the next scalar of the result.
    pub fn export(&mut self, val: Val, kind: Kind) {
        let range = self.range(val);
        let value = self.resolve(val);
        if let Some(output) = self.outputs.get_mut(self.next_output) {
            *output = Output { range: output.range.join(range), kind, value };
        } else {
            let stored = self.outputs.push(Output { range, kind, value });
            self.need(stored);
        }
        self.next_output += 1;
    }

    /// Narrows the part of each argument to where the last pass may give an `output` in `target`, and
    /// says whether it may at all; `None` if that pass cannot tell.
    pub fn narrow_arguments(&mut self, output: usize, target: Range) -> Option<bool> {
        let value = self.outputs[output].value;
        (self.alive && self.runs == 1 && value.node().is_some()).then_some(())?;
        let possible = self.rules().restrict(value, target);
        if possible {
            let store = &self.loops.paths.rules.store;
            for dimension in self.dimensions.iter_mut().take(self.next_input) {
                dimension.part = Range { hole: 0.0, ..store.stored_range(dimension.value) };
            }
        }
        (!self.has_given_up()).then_some(possible)
    }

    /// How much of an output's width the dimension `index` causes, as far as the last pass shows,
    /// and the slope on it, if all of its influence goes through that.
    pub fn influence(&self, output: usize, index: usize) -> (f64, Option<Bounds>) {
        let store = self.store();
        let value = self.outputs[output].value;
        let Some(node) = store.node_of(value) else { return (0.0, Some(Bounds::ZERO)) };
        let own = self.dimensions[index].value;
        let bit = Self::input_bit(index);
        let shares_bits = self.dimensions.len() > u32::BITS as usize;
        let share = |inputs: u32, size: f64| {
            if inputs & bit == 0 {
                0.0
            } else {
                size.min(HUGE) / f64::from(inputs.count_ones())
            }
        };
        let mut width = 0.0;
        let mut direct = !node.form.is_empty();
        for term in store.terms_of(value) {
            let variable = store.node(term.variable as usize);
            let is_dimension = shares_bits && variable.origin == Origin::Opaque && variable.inputs.count_ones() == 1;
            let is_own = own.node() == Some(term.variable as usize);
            if is_own || !is_dimension {
                width += share(variable.inputs, term.slope.magnitude() * store.width(term.variable));
                direct &= is_own || variable.inputs & bit == 0;
            }
        }
        width += share(node.inputs, if node.form.is_empty() { node.range.bounds() } else { node.form.centre }.width());
        (width, direct.then(|| store.slope(value, own)))
    }
}
