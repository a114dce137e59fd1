//! Range analysis of the whole program. It finds an interval for each int, and with those removes
//! overflow checks and sign extensions, decides tests, and makes divisions unsigned.
//!
//! Between functions, ints travel through [`Cell`]s. Each starts empty, and a function is analysed
//! again whenever a cell that it reads has grown.

mod function;
mod interval;
mod relations;

use super::edit::size;
use super::flow::{Family, Flow};
use super::local::change;
use crate::ir::calls::{call_groups, escaping};
use crate::ir::op::Layout;
use crate::ir::statics::Static;
use crate::ir::{Atom, FunctionId, GlobalId, MAIN, Module};
use cranelift_entity::{EntitySet, SecondaryMap};
use function::Analysis;
use interval::Interval;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use stilt_runtime::abi::Shape;

/// The work allowed, in analyses of the whole program. Past it, every cell may hold anything.
const BUDGET: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cell {
    Param(FunctionId, usize),
    Result(FunctionId, usize),
    /// One word of every object of a family that has this layout.
    Field(Family, Layout, u16),
    Element(Family, Shape, u16),
    Length(Family),
    Global(GlobalId),
}

#[derive(Default)]
struct Cells {
    contents: FxHashMap<Cell, Interval>,
    readers: FxHashMap<Cell, FxHashSet<usize>>,
    /// The functions to analyse, by their place in the order of callers first.
    pending: BTreeSet<usize>,
    current: usize,
    exhausted: bool,
}

impl Cells {
    fn read(&mut self, cell: Cell) -> Interval {
        if self.exhausted {
            return Interval::ANY;
        }
        self.readers.entry(cell).or_default().insert(self.current);
        self.contents.get(&cell).copied().unwrap_or(Interval::EMPTY)
    }

    fn write(&mut self, cell: Cell, value: Interval) {
        let contents = self.contents.entry(cell).or_insert(Interval::EMPTY);
        let wider = contents.widen(value);
        if std::mem::replace(contents, wider) != wider && !self.exhausted {
            self.pending.extend(self.readers.remove(&cell).unwrap_or_default());
        }
    }

    /// Fills the cells that are written other than by instructions.
    fn seed(&mut self, module: &Module, flow: &Flow, escaping: &EntitySet<FunctionId>) {
        for id in escaping.iter() {
            (0..module.functions[id].params().len())
                .for_each(|at| self.write(Cell::Param(id, at), Interval::ANY));
        }
        for (id, constant) in module.statics.iter() {
            let family = flow.family(MAIN, Atom::Static(id));
            if let Static::String(text) = constant {
                self.write(Cell::Length(family), Interval::exactly(text.len() as i64));
            }
            let Static::Object { layout, fields, .. } = constant else { continue };
            for (index, field) in (0..).zip(fields) {
                if let Atom::Int(n) = *field {
                    self.write(Cell::Field(family, *layout, index), Interval::exactly(n));
                }
            }
        }
    }
}

pub fn run(module: &mut Module) {
    let order: Vec<_> = call_groups(module).into_iter().flatten().rev().collect();
    let flow = Flow::new(module);
    let mut analyses: Vec<_> =
        order.iter().map(|&id| Analysis::new(id, &module.functions[id], &flow)).collect();
    let costs: SecondaryMap<_, _> =
        module.functions.iter().map(|(id, it)| (id, 1 + size(it))).collect();
    let mut budget = BUDGET * costs.values().sum::<usize>();
    let mut cells = Cells { pending: (0..order.len()).collect(), ..Cells::default() };
    cells.seed(module, &flow, &escaping(module));
    // In sweeps, so that a function waits for several changes rather than following each.
    while let Some(&next) =
        cells.pending.range(cells.current + 1..).next().or(cells.pending.first())
    {
        cells.pending.remove(&next);
        cells.current = next;
        analyses[next].analyse(&module.functions[order[next]], &mut cells);
        budget = budget.saturating_sub(costs[order[next]]);
        if budget == 0 && !cells.exhausted {
            (cells.exhausted, cells.pending) = (true, (0..order.len()).collect());
        }
    }
    change(module, order.into_iter().zip(analyses), Analysis::improve);
}
