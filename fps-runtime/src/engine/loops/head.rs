//! Reads a loop's state at its head, and sets that of the next iteration.

use super::guess::{Hunch, Progress};
use super::invariant::{earlier_holder, Cell};
use super::{oracle, Loop, Loops, Phase, Sight};
use crate::engine::paths::Round;
use crate::engine::store::Val;
use crate::log::Obstacle;

/// Work charged for each cell at a head.
const CELL_COST: u64 = 24;

impl Loops {
    pub(super) fn stops_unrolling(&self) -> bool {
        let inner = self.inner();
        let is_open = |outer: &&Loop| outer.open_steps > 0 || outer.phase.round() != Round::Exact;
        let progress = Progress {
            steps: inner.steps,
            open_steps: inner.open_steps,
            open_loops: self.loops.iter().filter(is_open).count(),
            asked: self.pass().function().and_then(|function| function.unroll),
        };
        oracle::stops_unrolling(&progress, self.budget())
    }

    /// At the head of the innermost loop: whether the twin must now [`keep`](Self::keep) its state.
    pub fn wants_state(&mut self) -> bool {
        if self.pass().has_given_up() || self.pass().is_simulating() || self.inner().sight == Sight::Hidden {
            return false;
        }
        self.inner_mut().open_steps += u32::from(self.paths.take_left());
        let inner = self.inner();
        let work = self.pass().work;
        let wanted = match inner.phase {
            Phase::Unroll => {
                self.pass().alive && inner.steps > 0 && (work >= inner.next_visit || self.stops_unrolling())
            }
            Phase::Extend { .. } => self.pass().alive,
            Phase::Final => false,
            _ => true,
        };
        if wanted {
            self.paths.flush();
            self.inner_mut().next_visit = self.pass().work;
        }
        self.inner_mut().sight = if wanted { Sight::Shown } else { Sight::Skipped };
        wanted
    }

    /// Shows the engine one scalar that outlives the iteration. The chain of its assignments
    /// leads back to its cell, or to a handle from before the loop.
    pub fn keep(&mut self, val: Val) {
        if self.pass().has_given_up() {
            return;
        }
        // With room to spare, a large state is looked at only as often as the work between pays for.
        self.inner_mut().next_visit += u64::from(cfg!(feature = "alloc"));
        let Loop { since, phase, .. } = *self.inner();
        let store = &mut self.paths.rules.store;
        let Some(place) = store.made_since(val, since.age) else { return };
        // A place is labelled with its cell. A label counts only while that cell agrees.
        let cell_of =
            |id| store.label(id).filter(|&label| self.cells.get(label).is_some_and(|cell| cell.place as usize == id));
        let known = store.chain(place, since.age).find_map(cell_of);
        if let Some(index) = known {
            self.cells[index].place = place as u32;
            return store.set_label(place, index);
        }
        let start = store.resolve(store.before(place, since.age));
        let cell = Cell::new(place, store.node(place).kind, start, store.stored_range(start), phase.found());
        store.set_label(place, self.cells.len());
        store.pass.need(self.cells.push(cell) && self.hunches.push(Hunch::default()));
    }

    /// Notes that not all of the state can be shown. Once the loop has left its exact iterations, that is too late.
    pub fn hide_state(&mut self) {
        if self.pass().has_given_up() {
            return;
        }
        let inner = self.inner_mut();
        inner.sight = Sight::Hidden;
        let site = inner.site;
        if inner.phase != Phase::Unroll {
            self.pass_mut().give_up(Obstacle::Iterator, Some(site));
        }
    }

    /// Passes the head of the innermost loop; false if the loop is done. If it is not `widenable`,
    /// its iterator holds state that the engine cannot see, and will end by itself.
    pub fn advance(&mut self, widenable: bool) -> bool {
        if self.pass().has_given_up() {
            return false;
        }
        let Loop { site, phase, sight, first_cell, .. } = *self.inner();
        self.pass_mut().check_work(site);
        match sight {
            _ if phase == Phase::Final => self.pass_mut().alive = false,
            Sight::Hidden => self.drop_cells(first_cell),
            Sight::Shown if !self.pass().has_given_up() => {
                self.read_cells();
                self.next_phase(widenable);
                if !self.pass().has_given_up() {
                    self.set_cells();
                }
            }
            _ => debug_assert!(phase == Phase::Unroll || !self.pass().alive, "a proof skips a state"),
        }
        self.inner_mut().steps += 1;
        self.pass().alive
    }

    /// Notes the value of each cell, and makes the facts of earlier exits speak of its newest assignment.
    fn read_cells(&mut self) {
        let Loop { since, first_cell, .. } = *self.inner();
        let cells = &mut self.cells[first_cell..];
        let rules = &mut self.paths.rules;
        for cell in cells.iter_mut() {
            let value = rules.store.resolve(Val::of_node(cell.place as usize));
            cell.arrive(value, rules.range(value));
        }
        rules.store.pass.work += CELL_COST * cells.len() as u64;
        self.paths.rename_saved(since.age, cells.iter().map(|cell| cell.place as usize));
    }

    /// Goes on from this state, as values with thin slopes on few variables, and with their ranges built in.
    pub(super) fn carry_on(&mut self) {
        let last = self.loops.len() - 1;
        let inner = &mut self.loops[last];
        let cells = &mut self.cells[inner.first_cell..];
        let store = &mut self.paths.rules.store;
        let unrolled = if inner.phase == Phase::Unroll { inner.steps } else { 0 };
        let variables = oracle::variables(store, cells, inner.since.age, unrolled, &mut inner.coarseness);
        store.pass.work += variables.work;
        for index in 0..cells.len() {
            let cell = &cells[index];
            let value = match store.made_since(cell.value(), inner.since.age) {
                None => cell.value(),
                Some(id) => match earlier_holder(cells, index) {
                    // Cells that hold one value go on doing so.
                    Some(earlier) => cells[earlier].entry(),
                    None => store.thin(id, cell.kind().holding(*cell.range()), *cell.range(), |variable| {
                        variables.keeps(variable)
                    }),
                },
            };
            cells[index].carry_on(value);
        }
        cells.iter_mut().for_each(Cell::settle);
    }

    /// Puts the cells' values in force, in place of all assignments since the loop began, and frees the rest.
    /// Sound: no Rust variable holds one of the loop's own nodes but the places of its cells.
    fn set_cells(&mut self) {
        let Loop { since, first_cell, phase, .. } = *self.inner();
        let cells = &self.cells[first_cell..];
        self.paths.begin_round(since.age, phase.round());
        for cell in cells {
            self.paths.rules.store.reassign(cell.place as usize, since.age, cell.entry());
        }
        self.paths.collect(since, |keep| cells.iter().flat_map(Cell::roots).for_each(keep));
        if cfg!(debug_assertions) && !self.pass().has_given_up() {
            self.assert_cells();
        }
    }

    fn assert_cells(&self) {
        let inner = self.inner();
        let store = &self.paths.rules.store;
        assert!(self.cells.len() == self.hunches.len(), "a cell has no hunch");
        for (index, cell) in self.cells.iter().enumerate().skip(inner.first_cell) {
            let place = cell.place as usize;
            assert!(cell.roots().into_iter().all(|root| store.is_live(root)), "a cell was freed: {cell:?}");
            assert!(store.label(place) == Some(index), "two cells share a place: {cell:?}");
            assert!(store.resolve(Val::of_node(place)) == cell.entry(), "a place misses its value: {cell:?}");
            let is_proven = matches!(inner.phase, Phase::Narrow { .. } | Phase::Settle | Phase::Final);
            assert!(!is_proven || cell.is_unclaimed(), "a claim outlives its trial: {cell:?}");
        }
    }
}
