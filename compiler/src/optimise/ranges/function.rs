//! Range analysis. It finds an interval for each int, narrowed by the tests that lead to each
//! block, and with those removes overflow checks, decides tests, and makes divisions unsigned.

use super::interval::Interval;
use super::simplify;
use crate::ir::graph::{Dominators, Graph};
use crate::ir::op::{BYTE, Binary, Comparison, Op};
use crate::ir::{Atom, Atoms, BlockId, Exit, Function, Instruction, Kind, Module, Var};
use cranelift_entity::SecondaryMap;

/// Where a bound that keeps moving stops next: chosen so that sums and products of the values
/// that programs mostly have still fit.
const STEPS: [i128; 4] = [0, 1 << 31, 1 << 48, 1 << 62];
/// After this many rounds a moving bound goes straight to the end, and after twice as many the
/// analysis gives up.
const PATIENCE: usize = 8;

pub fn run(module: &mut Module) {
    for function in module.functions.values_mut() {
        let mut analysis = Analysis::new(function);
        if (0..2 * PATIENCE)
            .any(|round| !analysis.round(function, if round < PATIENCE { &STEPS } else { &[] }))
        {
            let Analysis { improvements, .. } = analysis;
            if !improvements.is_empty() {
                improvements.into_iter().for_each(|it| it.apply(function));
                simplify(function, &mut module.statics);
            }
        }
    }
}

enum Improvement {
    Operation(BlockId, usize, Binary),
    Jump(BlockId, BlockId),
}

impl Improvement {
    fn apply(self, function: &mut Function) {
        match self {
            Self::Operation(block, index, op) => {
                let instruction = &mut function.blocks[block].body[index];
                instruction.op = Op::Binary(op);
                instruction.args.truncate(2);
            }
            Self::Jump(block, target) => function.end(block, Exit::Jump(target), Atoms::new()),
        }
    }
}

struct Analysis {
    graph: Graph,
    dominators: Dominators,
    /// What is known in the current block.
    intervals: SecondaryMap<Var, Interval>,
    /// The intervals that tests have narrowed, with the block where that stops holding.
    narrowed: Vec<(BlockId, Var, Interval)>,
    /// What the jumps to each join have passed.
    params: SecondaryMap<Var, Interval>,
    comparisons: SecondaryMap<Var, Option<(Comparison, Atom, Atom)>>,
    /// From the latest round.
    improvements: Vec<Improvement>,
}

impl Analysis {
    fn new(function: &Function) -> Self {
        let graph = Graph::new(function);
        let comparison = |it: &Instruction| match it.op {
            Op::Compare(op) => Some((it.result?, Some((op, it.args[0], it.args[1])))),
            _ => None,
        };
        Self {
            dominators: Dominators::new(&graph),
            graph,
            intervals: SecondaryMap::with_default(Interval::ANY),
            narrowed: Vec::new(),
            params: SecondaryMap::with_default(Interval::EMPTY),
            comparisons: function.instructions().filter_map(comparison).collect(),
            improvements: Vec::new(),
        }
    }

    fn of(&self, atom: Atom) -> Interval {
        match atom {
            Atom::Var(var) => self.intervals[var],
            Atom::Int(n) => Interval::exactly(n),
            _ => Interval::ANY,
        }
    }

    /// Visits every block. Returns whether the parameter of a loop has changed since it was read.
    fn round(&mut self, function: &Function, steps: &[i128]) -> bool {
        let mut changed = false;
        self.improvements.clear();
        for at in 0..self.dominators.preorder.len() {
            let id = self.dominators.preorder[at];
            let block = &function.blocks[id];
            self.enter(function, id);
            for (index, instruction) in block.body.iter().enumerate() {
                if let Some(result) =
                    instruction.result.filter(|&var| function.vars[var] == Kind::Int)
                {
                    self.intervals[result] = self.result(instruction);
                    self.improvements.extend(
                        self.cheaper(instruction).map(|op| Improvement::Operation(id, index, op)),
                    );
                }
            }
            match block.exit {
                Exit::Jump(target) => {
                    let again = self.graph.is_back_edge(id, target);
                    for (&param, &arg) in function.blocks[target].params.iter().zip(&block.args) {
                        let (old, given) = (self.params[param], self.of(arg));
                        self.params[param] =
                            if again { old.widen(given, steps) } else { old.union(given) };
                        changed |=
                            again && self.params[param] != old && !self.params[param].is_empty();
                    }
                }
                Exit::Branch(yes, no) => {
                    let impossible = |truth| {
                        self.assume(block.args[0], truth).iter().any(|(_, it)| it.is_empty())
                    };
                    let taken = [(true, no), (false, yes)]
                        .into_iter()
                        .find(|&(truth, _)| impossible(truth));
                    self.improvements
                        .extend(taken.map(|(_, target)| Improvement::Jump(id, target)));
                }
                _ => {}
            }
        }
        changed
    }

    fn enter(&mut self, function: &Function, id: BlockId) {
        while let Some((_, var, old)) =
            self.narrowed.pop_if(|it| !self.dominators.dominates(it.0, id))
        {
            self.intervals[var] = old;
        }
        if self.graph.is_join(function, id) {
            function.blocks[id]
                .params
                .iter()
                .for_each(|&param| self.intervals[param] = self.params[param]);
        }
        if let Some(from) = self.graph.sole_predecessor(id).map(|from| &function.blocks[from])
            && let Exit::Branch(yes, _) = from.exit
        {
            for (atom, interval) in self.assume(from.args[0], yes == id) {
                if let Atom::Var(var) = atom {
                    self.narrowed.push((
                        id,
                        var,
                        std::mem::replace(&mut self.intervals[var], interval),
                    ));
                }
            }
        }
    }

    /// The operands of a test, and their intervals if it has this outcome.
    fn assume(&self, test: Atom, truth: bool) -> [(Atom, Interval); 2] {
        let comparison = test.var().and_then(|var| self.comparisons[var]);
        let (op, a, b) = comparison.unwrap_or((Comparison::NotEqual, test, Atom::Int(0)));
        let (left, right) = Interval::assume(op, truth, self.of(a), self.of(b));
        [(a, left), (b, right)]
    }

    fn result(&self, Instruction { op, args, .. }: &Instruction) -> Interval {
        let exact = |op| Interval::exact(op, self.of(args[0]), self.of(args[1]));
        match *op {
            Op::Binary(op) => Some(exact(op)).filter(|it| it.fits()).unwrap_or(Interval::ANY),
            Op::Checked(op) => exact(op).intersection(Interval::ANY),
            Op::Compare(_) => Interval::new(0, 1),
            Op::Select => self.of(args[1]).union(self.of(args[2])),
            Op::Length => Interval::LENGTH,
            Op::Element(BYTE, _) => Interval::new(0, 255),
            _ => Interval::ANY,
        }
    }

    fn cheaper(&self, Instruction { op, args, .. }: &Instruction) -> Option<Binary> {
        let natural = || args.iter().all(|&arg| self.of(arg).low >= 0);
        match *op {
            Op::Checked(op) => {
                Interval::exact(op, self.of(args[0]), self.of(args[1])).fits().then_some(op)
            }
            Op::Binary(Binary::Divide) if natural() => Some(Binary::UnsignedDivide),
            Op::Binary(Binary::Remainder) if natural() => Some(Binary::UnsignedRemainder),
            _ => None,
        }
    }
}
