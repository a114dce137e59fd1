//! One walk down the dominator tree that computes what it can: constants, fields of objects just
//! made, repeated instructions and loads, tests already made, and calls of known closures.

use super::edit::{Replacements, concat};
use super::evaluate::{Knowledge, Outcome};
use super::frames::NARROW;
use crate::ir::graph::{Dominators, Graph};
use crate::ir::op::{Comparison, Op};
use crate::ir::statics::Extended;
use crate::ir::{
    Atom, Atoms, Block, BlockId, Call, ENTRY, Exit, Function, FunctionId, Instruction, Kind, Var,
    side_table,
};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;

/// The most loads that are remembered at once.
const MAX_LOADS: usize = 16;
/// The most cases of a switch that are searched for what they tell.
const MAX_CASES: usize = 64;

/// Loads whose results are at hand, which lasts until a call or a store that may change them.
type Loads = Vec<(Op, Atoms, Atom)>;

struct Folder<'f, 's> {
    known: Knowledge<'f, 's>,
    dominators: Dominators,
    replacements: Replacements,
    /// This and `tested` hold in the blocks that the given one dominates.
    computed: FxHashMap<(Op, Atoms), (Atom, BlockId)>,
    tested: SecondaryMap<Var, Option<(Atom, BlockId)>>,
    loads: Loads,
    here: BlockId,
    /// How many stretches there have been.
    stretches: usize,
    changed: bool,
}

/// Returns whether anything changed. Of the other functions, only the signatures are read.
pub fn run(
    function: &mut Function,
    functions: &PrimaryMap<FunctionId, Function>,
    statics: &mut Extended,
) -> bool {
    let graph = Graph::new(function);
    let Function { blocks, vars, results, .. } = function;
    let mut folder = Folder {
        known: Knowledge {
            kinds: vars,
            definitions: side_table(vars.len()),
            statics,
            stretch: 0,
            born: side_table(vars.len()),
        },
        dominators: Dominators::new(&graph),
        replacements: Replacements::default(),
        computed: FxHashMap::default(),
        tested: SecondaryMap::new(),
        loads: Loads::new(),
        here: ENTRY,
        stretches: 0,
        changed: false,
    };
    // For each block, the edges to it that are still there, with the loads at hand on each.
    let mut arrivals = SecondaryMap::<BlockId, Vec<(BlockId, Loads)>>::new();
    let mut last_stretch = SecondaryMap::new();
    for id in folder.dominators.preorder.clone() {
        let (edges, is_header) = (std::mem::take(&mut arrivals[id]), graph.is_loop_header(id));
        (folder.here, folder.loads) =
            (id, if is_header { Loads::new() } else { common_loads(&edges) });
        if let ([(from, _)], false) = (&edges[..], is_header) {
            folder.known.stretch = last_stretch[*from];
            folder.arrive(&blocks[*from], &blocks[id]);
        } else {
            folder.begin_stretch();
        }
        folder.block(&mut blocks[id]);
        last_stretch[id] = folder.known.stretch;
        if let Exit::Call(call @ Call { callee: None, .. }) = blocks[id].exit {
            let taken: Option<Vec<_>> =
                call.next.map(|next| blocks[next].params.iter().map(|&it| vars[it]).collect());
            folder.make_direct(&mut blocks[id], call, taken.as_ref().unwrap_or(results), functions);
        }
        if id == ENTRY || is_header || !edges.is_empty() {
            for target in blocks[id].exit.targets() {
                arrivals[target].push((id, folder.loads.clone()));
            }
        }
    }
    folder.changed
}

fn common_loads(edges: &[(BlockId, Loads)]) -> Loads {
    let Some(((_, first), others)) = edges.split_first() else { return Loads::new() };
    first
        .iter()
        .filter(|load| others.iter().all(|(_, loads)| loads.contains(load)))
        .cloned()
        .collect()
}

fn is_zero(atom: Atom) -> (Op, Atoms) {
    (Op::Compare(Comparison::Equal), smallvec::smallvec![atom, Atom::Int(0)])
}

/// The load that reads what a store writes.
pub fn load_of(store: Op) -> Option<Op> {
    match store {
        Op::SetField { layout, index } => Some(Op::Field { layout, index, mutable: true }),
        Op::SetElement(shape, word) => Some(Op::Element(shape, word)),
        Op::SetGlobal(global) => Some(Op::Global(global)),
        _ => None,
    }
}

impl Folder<'_, '_> {
    fn holds(&self, fact: Option<(Atom, BlockId)>) -> Option<Atom> {
        fact.filter(|&(_, block)| self.dominators.dominates(block, self.here)).map(|(atom, _)| atom)
    }

    fn begin_stretch(&mut self) {
        self.stretches += 1;
        self.known.stretch = self.stretches;
    }

    /// Whether an earlier result is better than computing it again. A pointer is tested for free,
    /// and all the fields of a wide object would widen a frame.
    fn worth_keeping(&self, op: Op, args: &[Atom], earlier: Atom) -> bool {
        let wide = matches!(op, Op::Field { index, .. } if usize::from(index) >= NARROW);
        let decided = earlier.var().is_some_and(|var| self.holds(self.tested[var]).is_some());
        let costly = wide || self.known.compares_pointers(op, args);
        !costly || decided || self.known.is_recent(earlier)
    }

    fn operand(&mut self, atom: &mut Atom) {
        let replaced = self.replacements.get(*atom);
        let found = replaced.var().and_then(|var| self.holds(self.tested[var])).unwrap_or(replaced);
        self.changed |= std::mem::replace(atom, found) != found;
    }

    /// Learns from the one edge that leads to the current block.
    fn arrive(&mut self, from: &Block, block: &Block) {
        match &from.exit {
            Exit::Jump(_) => {
                block
                    .params
                    .iter()
                    .zip(&from.args)
                    .for_each(|(&param, &arg)| self.replacements.set(param, arg));
            }
            Exit::Branch(yes, _) => self.learn_truth(from.args[0], *yes == self.here),
            Exit::Switch(cases, _) if cases.len() <= MAX_CASES => {
                let mut ours = cases.iter().filter(|case| case.target == self.here);
                if let (Some(case), None) = (ours.next(), ours.next())
                    && case.first == case.last
                {
                    self.learn(from.args[0], Atom::Int(case.first));
                }
            }
            _ => {}
        }
    }

    fn learn(&mut self, atom: Atom, value: Atom) {
        if let Atom::Var(var) = atom {
            self.tested[var] = Some((value, self.here));
        }
    }

    fn learn_truth(&mut self, test: Atom, truth: bool) {
        match self.known.origin(test) {
            Some((Op::Compare(op), &[a, b])) => {
                self.learn(test, Atom::Int(truth.into()));
                if let (Comparison::Equal, true, Atom::Int(_))
                | (Comparison::NotEqual, false, Atom::Int(_)) = (op, truth, b)
                {
                    self.learn(a, b);
                }
            }
            _ if truth => drop(self.computed.insert(is_zero(test), (Atom::Int(0), self.here))),
            _ => self.learn(test, Atom::Int(0)),
        }
    }

    fn block(&mut self, block: &mut Block) {
        block.body.retain_mut(|instruction| {
            instruction.args.iter_mut().for_each(|arg| self.operand(arg));
            let Some(result) = instruction.result else {
                self.effect(instruction);
                return true;
            };
            let value = self.value(instruction, result);
            match value {
                Some(value) => self.replacements.set(result, value),
                None => {
                    self.known.definitions[result] =
                        Some((instruction.op, instruction.args.clone()));
                    self.known.born[result] = self.known.stretch;
                }
            }
            self.changed |= value.is_some();
            value.is_none()
        });
        // What a test showed is kept out of arguments, where it would hide that one never changes.
        block.args.iter_mut().for_each(|arg| *arg = self.replacements.get(*arg));
        self.exit(block);
    }

    /// Something already at hand that equals the result.
    fn value(&mut self, instruction: &mut Instruction, result: Var) -> Option<Atom> {
        while let Some(outcome) =
            self.known.evaluate(instruction.op, &instruction.args, self.known.kinds[result])
        {
            match outcome {
                Outcome::Value(value) => return Some(value),
                Outcome::Instead(op, args) => {
                    (instruction.op, instruction.args, self.changed) = (op, args, true)
                }
            }
        }
        let (op, mut args) = (instruction.op, instruction.args.clone());
        match op {
            _ if op.is_foreign() => self.effect(instruction),
            Op::NewArray(_) => self.begin_stretch(),
            _ if op.allocates() => {}
            // Loading a global again is cheaper than keeping it across a call.
            _ if op.reads_mutable() || matches!(op, Op::Global(_)) => {
                let found = self
                    .loads
                    .iter()
                    .find(|load| (load.0, &load.1) == (op, &args))
                    .map(|load| load.2);
                return found.filter(|&it| self.known.fits(it, self.known.kinds[result])).or_else(
                    || {
                        self.remember(op, args, Atom::Var(result));
                        None
                    },
                );
            }
            _ => {
                // If the first check passed, the second would too, wherever it stands.
                args.truncate(if let Op::Checked(_) = op { 2 } else { args.len() });
                let key = (op, args);
                let found = self.holds(self.computed.get(&key).copied());
                let found = found.filter(|&it| self.worth_keeping(op, &key.1, it));
                if found.is_none() {
                    self.computed.insert(key, (Atom::Var(result), self.here));
                }
                return found.filter(|&it| self.known.fits(it, self.known.kinds[result]));
            }
        }
        None
    }

    fn remember(&mut self, load: Op, args: Atoms, value: Atom) {
        if self.loads.len() == MAX_LOADS {
            self.loads.remove(0);
        }
        self.loads.push((load, args, value));
    }

    fn effect(&mut self, Instruction { op, args, .. }: &Instruction) {
        if op.writes_bytes() {
            self.loads.retain(|load| !load.0.reads_bytes());
        }
        match (load_of(*op), args.split_last()) {
            (Some(load), Some((&value, place))) => {
                self.loads.retain(|&(op, ..)| op != load);
                self.remember(load, place.into(), value);
            }
            _ if op.writes_bytes() => {}
            _ => self.loads.clear(),
        }
    }

    fn exit(&mut self, block: &mut Block) {
        match block.exit {
            Exit::Branch(yes, no) => self.branch(block, yes, no),
            Exit::Switch(ref cases, default) => {
                self.operand(&mut block.args[0]);
                let target = match block.args[0] {
                    Atom::Int(n) => cases
                        .iter()
                        .find(|it| (it.first..=it.last).contains(&n))
                        .map_or(default, |it| it.target),
                    value if self.known.is_object(value) => default,
                    _ => return,
                };
                self.take(block, target);
            }
            Exit::Call(_) => {
                self.loads.clear();
                self.begin_stretch();
            }
            _ => {}
        }
    }

    /// Constructors share words, so code that cannot be reached may call a closure of another type.
    fn make_direct(
        &mut self,
        block: &mut Block,
        call: Call,
        results: &[Kind],
        functions: &PrimaryMap<FunctionId, Function>,
    ) {
        let Some((&closure, given)) = block.args.split_last() else { return };
        let Some((Op::Closure(id), captured)) = self.known.origin(closure) else { return };
        let args = concat(&[given, captured]);
        if functions[id].accepts(&args, results, self.known.kinds) {
            (block.exit, block.args) = (Exit::Call(Call { callee: Some(id), ..call }), args);
            self.changed = true;
        }
    }

    fn branch(&mut self, block: &mut Block, mut yes: BlockId, mut no: BlockId) {
        self.operand(&mut block.args[0]);
        // A test against zero is the branch's own job.
        while let Some((op @ (Comparison::Equal | Comparison::NotEqual), inner, Atom::Int(0))) =
            self.known.repeatable(block.args[0])
        {
            (yes, no) = if op == Comparison::Equal { (no, yes) } else { (yes, no) };
            (block.args[0], block.exit, self.changed) = (inner, Exit::Branch(yes, no), true);
            self.operand(&mut block.args[0]);
        }
        match block.args[0] {
            Atom::Int(0) => self.take(block, no),
            test if test.is_constant() || self.known.is_object(test) => self.take(block, yes),
            test if self.holds(self.computed.get(&is_zero(test)).copied())
                == Some(Atom::Int(0)) =>
            {
                self.take(block, yes);
            }
            _ => {}
        }
    }

    fn take(&mut self, block: &mut Block, target: BlockId) {
        (block.exit, block.args, self.changed) = (Exit::Jump(target), Atoms::new(), true);
    }
}
