//! Turns a variable that is assigned in several places into block parameters. It adds one at
//! every join on the way back from a use, and cleaning removes those that were not needed.

use crate::ir::graph::Graph;
use crate::ir::{Atom, BlockId, Function, Kind, Var};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub struct Assigned {
    kind: Kind,
    at_end: FxHashMap<BlockId, Atom>,
    at_start: FxHashMap<BlockId, Atom>,
}

impl Assigned {
    pub fn new(kind: Kind) -> Self {
        Self { kind, at_end: FxHashMap::default(), at_start: FxHashMap::default() }
    }

    /// Notes the value that a block leaves. All must be noted before any is asked for.
    pub fn assign(&mut self, block: BlockId, value: Atom) {
        self.at_end.insert(block, value);
    }

    pub fn assigned_in(&self, block: BlockId) -> Option<Atom> {
        self.at_end.get(&block).copied()
    }

    pub fn value_at_start(
        &mut self,
        function: &mut Function,
        graph: &Graph,
        block: BlockId,
    ) -> Atom {
        let mut joins = Vec::new();
        let value = self.climb(function, graph, block, &mut joins);
        while let Some(join) = joins.pop() {
            for &from in &graph.predecessors[join] {
                let value = self
                    .assigned_in(from)
                    .unwrap_or_else(|| self.climb(function, graph, from, &mut joins));
                function.blocks[from].args.push(value);
            }
        }
        value
    }

    /// Goes back to an assignment, or to a join, which gets a parameter and is added to `joins`.
    fn climb(
        &mut self,
        function: &mut Function,
        graph: &Graph,
        mut block: BlockId,
        joins: &mut Vec<BlockId>,
    ) -> Atom {
        let mut passed = Vec::new();
        let value = loop {
            if let Some(&value) = self.at_start.get(&block) {
                break value;
            }
            passed.push(block);
            match graph.predecessors[block][..] {
                [] => break self.kind.filler(),
                [from] => match self.assigned_in(from) {
                    Some(value) => break value,
                    None => block = from,
                },
                _ => {
                    let param = function.vars.push(self.kind);
                    function.blocks[block].params.push(param);
                    joins.push(block);
                    break Atom::Var(param);
                }
            }
        };
        self.at_start.extend(passed.into_iter().map(|block| (block, value)));
        value
    }
}

/// Variables whose defining blocks have been copied: the block of each, and its copies.
#[derive(Default)]
pub struct Redefinitions(IndexMap<Var, (BlockId, Copies), FxBuildHasher>);

type Copies = Vec<(BlockId, Var)>;

impl Redefinitions {
    pub fn add(&mut self, var: Var, home: BlockId, copy: BlockId, copied_var: Var) {
        self.0.entry(var).or_insert((home, Vec::new())).1.push((copy, copied_var));
    }

    /// Makes each use see whichever definition ran last.
    pub fn repair(self, function: &mut Function, graph: &Graph) {
        let mut users = FxHashMap::<Var, Vec<BlockId>>::default();
        for &block in &graph.order {
            for var in function.blocks[block].operands().filter_map(Atom::var) {
                if self.0.get(&var).is_some_and(|(home, _)| *home != block) {
                    users.entry(var).or_default().push(block);
                }
            }
        }
        for (var, (home, copies)) in self.0 {
            let Some(mut users) = users.remove(&var) else { continue };
            let mut assigned = Assigned::new(function.vars[var]);
            assigned.assign(home, Atom::Var(var));
            copies.into_iter().for_each(|(block, copy)| assigned.assign(block, Atom::Var(copy)));
            users.dedup();
            for block in users {
                let value = assigned.value_at_start(function, graph, block);
                let uses =
                    function.blocks[block].operands_mut().filter(|atom| **atom == Atom::Var(var));
                uses.for_each(|atom| *atom = value);
            }
        }
    }
}
