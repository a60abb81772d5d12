//! Frees the nodes that nothing needs, so that memory does not grow with a loop's iterations.

use super::form::StoredForm;
use super::{Node, Origin, Store, Table, Val, Watermark};

/// How many operations behind a root stay, so that a test on it can narrow their operands.
const HISTORY: u8 = if cfg!(feature = "alloc") { 5 } else { 0 };

/// How much a node is needed. Between `LEAF` and `ROOT`, each step is one more generation of sources.
type Need = u8;
const UNNEEDED: Need = 0;
/// It stays, but not its sources.
const LEAF: Need = 1;
/// It keeps its form too.
const ROOT: Need = LEAF + HISTORY;

/// Work charged for each node that is looked at.
const NODE_COST: u64 = 4;

impl Store {
    /// Frees the nodes made `since` a watermark that the `roots` do not need. The roots include each
    /// that a fact in force concerns or assigns.
    ///
    /// Sound: a node that loses its sources or its form only says less.
    pub fn collect(&mut self, since: Watermark, roots: impl FnOnce(&mut dyn FnMut(Val))) {
        let mut needs = self.table(since.age);
        roots(&mut |root| self.mark(&mut needs, root, ROOT));
        self.trace(since, &mut needs);
        self.sweep(since, &needs);
        self.check_since(since);
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    fn mark(&self, needs: &mut Table<Need>, val: Val, need: Need) {
        if let Some(known) = self.node_of(val).and_then(|node| needs.get_mut(node)) {
            *known = need.max(*known);
        }
    }

    /// Sources and variables are older than their users, so one pass from the newest finds all.
    fn trace(&mut self, since: Watermark, needs: &mut Table<Need>) {
        for age in (since.age..self.live).rev() {
            let node = &self.nodes[self.id_at(age)];
            let need = needs.get(node).unwrap_or(UNNEEDED);
            if need > LEAF {
                for source in node.origin.sources() {
                    self.mark(needs, source, need - 1);
                }
            }
            if need == ROOT {
                for term in &self.terms[node.form.terms()] {
                    self.mark(needs, Val::of_node(term.variable as usize), LEAF);
                }
            }
        }
        self.pass.work += NODE_COST * (self.live - since.age) as u64;
    }

    /// Whether a node's origin speaks of one that goes. A join also reads the sources of its guards.
    fn dangles(&self, node: &Node, needs: &Table<Need>) -> bool {
        let goes = |source| self.node_of(source).is_some_and(|source| needs.get(source) == Some(UNNEEDED));
        node.origin.sources().into_iter().any(goes)
            || matches!(node.origin, Origin::Join { guards, .. } if matches!(self.nodes[guards as usize].origin, Origin::Opaque))
    }

    fn sweep(&mut self, since: Watermark, needs: &Table<Need>) {
        for age in since.age..self.live {
            let id = self.id_at(age);
            if needs.get(&self.nodes[id]) != Some(UNNEEDED) && self.dangles(&self.nodes[id], needs) {
                self.nodes[id].origin = Origin::Opaque;
            }
        }
        let mut live = since.age;
        let mut next_term = since.terms;
        for age in since.age..self.live {
            let id = self.id_at(age);
            let need = needs.get(&self.nodes[id]).unwrap_or(UNNEEDED);
            let keeps_form = need == ROOT || need != UNNEEDED && self.is_independent(id);
            let node = &mut self.nodes[id];
            node.computed = false;
            node.tested = false;
            if need != UNNEEDED {
                let terms = if keeps_form { node.form.terms() } else { 0..0 };
                node.form = StoredForm::new(node.form.centre, next_term..next_term + terms.len());
                node.age = live as u32;
                self.terms.copy_within(terms, next_term);
                self.by_age.swap(live, age);
                next_term += node.form.len();
                live += 1;
            }
        }
        self.live = live;
        self.terms.truncate(next_term);
    }
}
