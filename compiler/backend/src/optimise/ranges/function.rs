//! The intervals within one function, narrowed by the tests that lead to each block.

use super::interval::Interval;
use super::relations::Relations;
use super::{Cell, Cells};
use crate::ir::graph::{Dominators, Graph};
use crate::ir::op::{BYTE, Binary, Comparison, Op};
use crate::ir::{
    Atom, Atoms, Block, BlockId, Call, ENTRY, Exit, Function, FunctionId, Instruction, Kind, Var,
};
use crate::optimise::flow::{Family, Flow};
use cranelift_entity::{EntitySet, SecondaryMap};
use smallvec::smallvec;

/// After this many rounds, the parameters of loops may be anything.
const PATIENCE: usize = 12;

enum Improvement {
    Operation(BlockId, usize, Binary),
    /// The result is the first operand.
    Copy(BlockId, usize),
    Jump(BlockId, BlockId),
    /// The block's test is of a counter, which can take its step first without overflow.
    StepFirst(BlockId),
}

pub struct Analysis<'f> {
    id: FunctionId,
    flow: &'f Flow,
    graph: Graph,
    dominators: Dominators,
    /// What is known in the current block.
    intervals: SecondaryMap<Var, Interval>,
    /// The intervals that tests have narrowed, with the block below which each is narrow.
    narrowed: Vec<(BlockId, Var, Interval)>,
    /// What has been passed to the parameters of blocks.
    params: SecondaryMap<Var, Interval>,
    /// Whether a parameter of a loop has grown since it was read.
    unsettled: bool,
    comparisons: SecondaryMap<Var, Option<(Comparison, Atom, Atom)>>,
    /// This and the rest are from the latest round.
    improvements: Vec<Improvement>,
    /// The results of the operations that do not wrap.
    exact: EntitySet<Var>,
    /// The blocks that end in a bounds check of an index that is not negative, each with the least
    /// that the length may be.
    half_checked: Vec<(BlockId, i128)>,
}

impl<'f> Analysis<'f> {
    pub fn new(id: FunctionId, function: &Function, flow: &'f Flow) -> Self {
        let graph = Graph::new(function);
        let comparison = |it: &Instruction| match it.op {
            Op::Compare(op) => Some((it.result?, Some((op, it.args[0], it.args[1])))),
            _ => None,
        };
        Self {
            id,
            flow,
            dominators: Dominators::new(&graph),
            graph,
            intervals: SecondaryMap::with_default(Interval::ANY),
            narrowed: Vec::new(),
            params: SecondaryMap::with_default(Interval::EMPTY),
            unsettled: false,
            comparisons: function.instructions().filter_map(comparison).collect(),
            improvements: Vec::new(),
            exact: EntitySet::new(),
            half_checked: Vec::new(),
        }
    }

    pub fn analyse(&mut self, function: &Function, cells: &mut Cells) {
        for round in 0.. {
            if round == PATIENCE {
                let headers =
                    function.blocks.iter().filter(|&(id, _)| self.graph.is_loop_header(id));
                headers
                    .flat_map(|(_, block)| &block.params)
                    .for_each(|&it| self.params[it] = Interval::ANY);
            }
            self.improvements.clear();
            self.exact.clear();
            self.half_checked.clear();
            for at in 0..self.dominators.preorder.len() {
                self.block(function, self.dominators.preorder[at], cells);
            }
            self.leave_narrowings(ENTRY);
            if !std::mem::take(&mut self.unsettled) {
                return;
            }
        }
    }

    /// Returns whether there was anything to improve.
    pub fn improve(mut self, function: &mut Function) -> bool {
        if !self.half_checked.is_empty() {
            let relations = Relations::new(function, &self.graph, &self.dominators, &self.exact);
            let passed = self
                .half_checked
                .iter()
                .filter_map(|&(it, least)| Some((it, relations.passes(it, least)?)));
            self.improvements.extend(passed.map(|(block, next)| Improvement::Jump(block, next)));
        }
        for improvement in &self.improvements {
            match *improvement {
                Improvement::Operation(block, index, op) => {
                    let instruction = &mut function.blocks[block].body[index];
                    instruction.op = Op::Binary(op);
                    instruction.args.truncate(2);
                }
                Improvement::Copy(block, index) => {
                    let instruction = &mut function.blocks[block].body[index];
                    (instruction.op, instruction.args[1]) = (Op::Binary(Binary::Or), Atom::Int(0));
                }
                Improvement::Jump(block, target) => {
                    function.end(block, Exit::Jump(target), Atoms::new())
                }
                Improvement::StepFirst(block) => self.step_first(function, block),
            }
        }
        !self.improvements.is_empty()
    }

    /// The counter, the limit and the step of a `for` loop whose turn ends in this block.
    fn count(&self, function: &Function, block: BlockId) -> Option<(Atom, Atom, i64)> {
        let Block { exit: Exit::Branch(again, _), ref args, .. } = function.blocks[block] else {
            return None;
        };
        let (Comparison::Less, low, high) = self.comparisons[args[0].var()?]? else { return None };
        let Block { ref body, exit: Exit::Jump(header), .. } = function.blocks[again] else {
            return None;
        };
        let step = body.first().filter(|it| it.op == Op::Binary(Binary::Add))?;
        self.graph.is_back_edge(again, header).then_some(())?;
        match step.args[..] {
            [counter, Atom::Int(1)] if counter == low => Some((counter, high, 1)),
            [counter, Atom::Int(-1)] if counter == high => Some((counter, low, -1)),
            _ => None,
        }
    }

    /// `i < n` becomes `i + 1 <= n`, so that a turn ends in one branch rather than two.
    fn step_first(&self, function: &mut Function, block: BlockId) {
        let Some((counter, limit, step)) = self.count(function, block) else { return };
        let operands = smallvec![counter, Atom::Int(step)];
        let next = function.compute(block, Kind::Int, Op::Binary(Binary::Add), operands);
        let operands = if step > 0 { smallvec![next, limit] } else { smallvec![limit, next] };
        function.blocks[block].args[0] =
            function.compute(block, Kind::Int, Op::Compare(Comparison::LessEqual), operands);
    }

    fn family(&self, pointer: Atom) -> Family {
        self.flow.family(self.id, pointer)
    }

    fn of(&self, atom: Atom) -> Interval {
        match atom {
            Atom::Var(var) => self.intervals[var],
            Atom::Int(n) => Interval::exactly(n),
            _ => Interval::ANY,
        }
    }

    fn block(&mut self, function: &Function, id: BlockId, cells: &mut Cells) {
        let block = &function.blocks[id];
        let is_int = |var: &Var| function.vars[*var] == Kind::Int;
        self.leave_narrowings(id);
        for (at, &param) in block.params.iter().enumerate().filter(|(_, param)| is_int(param)) {
            self.intervals[param] =
                if id == ENTRY { cells.read(Cell::Param(self.id, at)) } else { self.params[param] };
        }
        if let Some(from) = self.graph.sole_predecessor(id).map(|from| &function.blocks[from])
            && let Exit::Branch(yes, _) = from.exit
        {
            for (atom, interval) in self.assume(from.args[0], yes == id) {
                if let Some(var) = atom.var().filter(is_int) {
                    self.narrowed.push((
                        id,
                        var,
                        std::mem::replace(&mut self.intervals[var], interval),
                    ));
                }
            }
        }
        for (index, instruction) in block.body.iter().enumerate() {
            self.stores(function, instruction, cells);
            if let Some(result) = instruction.result.filter(is_int) {
                self.intervals[result] = self.result(instruction, cells);
                self.improvements.extend(
                    self.cheaper(instruction).map(|op| Improvement::Operation(id, index, op)),
                );
                if self.changes_nothing(instruction) {
                    self.improvements.push(Improvement::Copy(id, index));
                }
                self.exact.extend(self.is_exact(instruction).then_some(result));
            }
        }
        self.exit(function, id, cells);
    }

    fn leave_narrowings(&mut self, block: BlockId) {
        while let Some((_, var, old)) =
            self.narrowed.pop_if(|it| !self.dominators.dominates(it.0, block))
        {
            self.intervals[var] = old;
        }
    }

    fn write(
        &self,
        function: &Function,
        args: &[Atom],
        cells: &mut Cells,
        cell: impl Fn(usize) -> Cell,
    ) {
        let ints = args.iter().enumerate().filter(|&(_, &arg)| function.kind(arg) == Kind::Int);
        ints.for_each(|(at, &arg)| cells.write(cell(at), self.of(arg)));
    }

    fn stores(
        &self,
        function: &Function,
        Instruction { result, op, args }: &Instruction,
        cells: &mut Cells,
    ) {
        let family = || self.family(result.map_or_else(|| args[0], Atom::Var));
        match *op {
            Op::Allocate { layout, .. } => {
                self.write(function, args, cells, |at| Cell::Field(family(), layout, at as u16))
            }
            Op::SetField { layout, index } => {
                self.write(function, &args[1..], cells, |_| Cell::Field(family(), layout, index))
            }
            Op::NewArray(shape) => {
                cells
                    .write(Cell::Length(family()), self.of(args[0]).intersection(Interval::LENGTH));
                self.write(function, &args[1..], cells, |at| {
                    Cell::Element(family(), shape, at as u16)
                })
            }
            Op::SetElement(shape, word) => {
                self.write(function, &args[2..], cells, |_| Cell::Element(family(), shape, word))
            }
            Op::SetGlobal(global) => self.write(function, args, cells, |_| Cell::Global(global)),
            _ => {}
        }
    }

    fn exit(&mut self, function: &Function, id: BlockId, cells: &mut Cells) {
        let Block { exit, args, .. } = &function.blocks[id];
        match *exit {
            Exit::Jump(target) => {
                let again = self.graph.is_back_edge(id, target);
                let passed = function.blocks[target].params.iter().zip(args);
                for (&param, &arg) in
                    passed.filter(|&(&param, _)| function.vars[param] == Kind::Int)
                {
                    let (old, given) = (self.params[param], self.of(arg));
                    self.params[param] = if again { old.widen(given) } else { old.union(given) };
                    self.unsettled |= again && self.params[param] != old;
                }
            }
            Exit::Branch(yes, no) => {
                let impossible =
                    |truth| self.assume(args[0], truth).iter().any(|(_, it)| it.is_empty());
                let taken =
                    [(true, no), (false, yes)].into_iter().find(|&(truth, _)| impossible(truth));
                self.improvements.extend(taken.map(|(_, target)| Improvement::Jump(id, target)));
                if let Some((Comparison::Below, index, length)) =
                    args[0].var().and_then(|it| self.comparisons[it])
                    && taken.is_none()
                    && self.of(index).is_natural()
                {
                    self.half_checked.push((id, self.of(length).least()));
                }
                if let Some((counter, _, step)) = self.count(function, id)
                    && Interval::exact(Binary::Add, self.of(counter), Interval::exactly(step))
                        .fits()
                {
                    self.improvements.push(Improvement::StepFirst(id));
                }
            }
            Exit::Call(call) => self.call(function, call, args, cells),
            Exit::Return => self.write(function, args, cells, |at| Cell::Result(self.id, at)),
            _ => {}
        }
    }

    fn call(&mut self, function: &Function, call: Call, args: &[Atom], cells: &mut Cells) {
        if let Some(callee) = call.callee {
            self.write(function, args, cells, |at| Cell::Param(callee, at));
        }
        let caught = call.handler.iter().flat_map(|&handler| &function.blocks[handler].params);
        caught.for_each(|&param| self.params[param] = Interval::ANY);
        let params = call.next.map(|next| &function.blocks[next].params);
        for at in 0..params.map_or(function.results.len(), Vec::len) {
            let result =
                call.callee.map_or(Interval::ANY, |callee| cells.read(Cell::Result(callee, at)));
            match params {
                Some(params) => self.params[params[at]] = result,
                None => cells.write(Cell::Result(self.id, at), result),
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

    fn result(&self, Instruction { op, args, .. }: &Instruction, cells: &mut Cells) -> Interval {
        let exact = |op| Interval::exact(op, self.of(args[0]), self.of(args[1]));
        match *op {
            Op::Binary(op) => Some(exact(op)).filter(|it| it.fits()).unwrap_or(Interval::ANY),
            Op::Checked(op) => exact(op).intersection(Interval::ANY),
            Op::Compare(_) => Interval::new(0, 1),
            Op::Select => self.of(args[1]).union(self.of(args[2])),
            Op::Length => {
                cells.read(Cell::Length(self.family(args[0]))).intersection(Interval::LENGTH)
            }
            Op::Element(BYTE, _) => Interval::new(0, 255),
            Op::Bytes(count @ ..8) => Interval::new(0, (1 << (8 * count)) - 1),
            Op::Element(shape, word) => {
                cells.read(Cell::Element(self.family(args[0]), shape, word))
            }
            Op::Field { layout, index, .. } => {
                cells.read(Cell::Field(self.family(args[0]), layout, index))
            }
            Op::Global(global) => cells.read(Cell::Global(global)),
            _ => Interval::ANY,
        }
    }

    fn changes_nothing(&self, Instruction { op, args, .. }: &Instruction) -> bool {
        *op == Op::Binary(Binary::SignExtend) && self.of(args[0]).fits_in(self.of(args[1]))
    }

    fn is_exact(&self, instruction @ Instruction { op, args, .. }: &Instruction) -> bool {
        match *op {
            Op::Binary(op @ (Binary::Add | Binary::Subtract)) => {
                Interval::exact(op, self.of(args[0]), self.of(args[1])).fits()
            }
            _ => matches!(op, Op::Checked(_)) || self.changes_nothing(instruction),
        }
    }

    fn cheaper(&self, Instruction { op, args, .. }: &Instruction) -> Option<Binary> {
        let natural = || args.iter().all(|&arg| self.of(arg).is_natural());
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
