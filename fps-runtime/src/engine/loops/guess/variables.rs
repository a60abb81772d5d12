//! Which of a loop's own variables its state keeps: those that relate two cells, and that are not
//! small beside the errors of each.

use crate::buffer::SCALE;
use crate::engine::loops::invariant::{earlier_holder, Cell};
use crate::engine::store::{Node, Store, Table, Term};
use crate::numeric::bounds::greater;

const MOST_VARIABLES: usize = if cfg!(feature = "alloc") { 4096 } else { 4 * SCALE };

/// A term matters if it exceeds this part of its form's errors, and this part of its range at the least.
const PART_OF_NOISE: f64 = 1.0 / 16.0;
const FINEST: f64 = 1e-12;

/// While too many variables are left, the coarseness grows from here by this factor. It falls by as much at each head.
const FIRST_COARSENESS: f32 = 1e-9;
const COARSENING: f32 = 4.0;

/// A form is curved if the widths of its slopes make up this part of its range. A loop with such forms
/// gains nothing from finer variables once it has been unrolled for long.
const CURVED: f64 = 1e-4;
const LONG: u32 = 64;

#[derive(Clone, Copy, Debug, Default)]
pub struct Coarseness {
    /// Terms smaller than this part of their form's range are folded.
    part: f32,
    is_curved: bool,
}

/// In how many forms a variable occurs, up to two, and whether it matters in one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Usage {
    forms: u8,
    matters: bool,
}

const KEPT: Usage = Usage { forms: 2, matters: true };

pub struct Variables {
    usages: Table<Usage>,
    /// What finding them took.
    pub work: u64,
}

impl Variables {
    /// A variable from before the loop is always kept.
    #[inline(always)]
    pub fn keeps(&self, variable: &Node) -> bool {
        self.usages.get(variable).is_none_or(|usage| usage == KEPT)
    }

    /// Notes how the cells use the variables made since `age`, and returns how many are kept.
    fn count(&mut self, store: &Store, cells: &[Cell], age: usize, coarseness: &mut Coarseness) -> usize {
        let mut kept = 0;
        for (index, cell) in cells.iter().enumerate() {
            let own = store.made_since(cell.value(), age).filter(|_| earlier_holder(cells, index).is_none());
            let Some(node) = own.map(|id| store.node(id)) else { continue };
            let terms = store.terms_of(cell.value());
            let width = node.range.bounds().width();
            let centre = node.form.centre.width();
            let noise = terms.iter().fold(centre, |sum, term| sum + term.slope.width() * store.width(term.variable));
            let floor = greater(noise * PART_OF_NOISE, greater(f64::from(coarseness.part), FINEST) * width);
            coarseness.is_curved |= noise - centre > CURVED * width;
            self.work += terms.len() as u64;
            for &Term { variable, slope } in terms {
                if let Some(usage) = self.usages.get_mut(store.node(variable as usize)).filter(|usage| **usage != KEPT)
                {
                    usage.forms = KEPT.forms.min(usage.forms + 1);
                    usage.matters |= slope.magnitude() * store.width(variable) > floor;
                    kept += usize::from(*usage == KEPT);
                }
            }
        }
        kept
    }
}

/// Chooses among the variables made since `age`, in a loop that has just been `unrolled` so often.
pub fn variables(store: &Store, cells: &[Cell], age: usize, unrolled: u32, coarseness: &mut Coarseness) -> Variables {
    let finest = if coarseness.is_curved && unrolled > LONG { CURVED as f32 } else { 0.0 };
    coarseness.part = (coarseness.part / COARSENING).max(finest);
    let mut variables = Variables { usages: store.table(age), work: 0 };
    while variables.count(store, cells, age, coarseness) > MOST_VARIABLES {
        variables.usages.clear();
        coarseness.part = (COARSENING * coarseness.part).max(FIRST_COARSENESS);
    }
    variables
}
