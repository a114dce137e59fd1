//! How much may be copied. Copies can grow exponentially with a program, so the budget keeps the
//! time to compile it in proportion to its size.

use rustc_hash::FxHashMap;
use stilt_core::tree::{Program, VarId};

/// How many expressions and types may be copied: a fixed part, and a part for each expression of
/// the program.
const NODES: (usize, usize) = (100_000, 2);
/// So many copies of each definition cost nothing, so that one that is used at hundreds of types
/// leaves the others their speed.
const FREE_COPIES: usize = 4;

pub struct Budget {
    limit: usize,
    spent: usize,
    free_copies: usize,
    copies: FxHashMap<VarId, usize>,
    /// Whether the copy under way costs anything.
    is_charged: bool,
}

impl Budget {
    /// A limit that is given is the whole budget.
    pub fn new(program: &Program, given: Option<usize>) -> Self {
        let mut size = 0;
        super::everywhere(program, |_| size += 1);
        Self {
            limit: given.unwrap_or(NODES.0 + NODES.1 * size),
            spent: 0,
            free_copies: if given.is_some() { 0 } else { FREE_COPIES },
            copies: FxHashMap::default(),
            is_charged: false,
        }
    }

    pub fn shares_everything(&self) -> bool {
        self.limit == 0
    }

    pub fn allows_copy(&self, definition: VarId) -> bool {
        self.spent < self.limit || self.is_free(definition)
    }

    fn is_free(&self, definition: VarId) -> bool {
        self.copies.get(&definition).unwrap_or(&0) < &self.free_copies
    }

    /// Gives what `end_copy` needs.
    pub fn begin_copy(&mut self, definition: VarId) -> bool {
        let outer = self.is_charged;
        self.is_charged |= !self.is_free(definition);
        *self.copies.entry(definition).or_default() += 1;
        outer
    }

    pub fn end_copy(&mut self, outer: bool) {
        self.is_charged = outer;
    }

    pub fn count_node(&mut self) {
        self.spent += usize::from(self.is_charged);
    }
}
