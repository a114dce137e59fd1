//! The intermediate representation: first-order functions over machine words.
//!
//! A function is a graph of blocks in A-normal form, and a block with parameters is a join point.
//! A source value is a few words, each an int, a float or a pointer. A function that had free
//! variables takes them as its last parameters, and a closure is such a function with those
//! parameters supplied. [`verify`] lists the invariants.

pub mod calls;
pub mod graph;
pub mod heat;
pub mod loops;
pub mod op;
mod print;
pub mod statics;
pub mod verify;
pub mod workers;

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};
use op::Op;
use smallvec::{SmallVec, smallvec};
use statics::{Static, StaticId, Statics};
use std::sync::Arc;
use workers::Workers;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(u32);
entity_impl!(FunctionId, "f");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BlockId(u32);
entity_impl!(BlockId, "b");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(u32);
entity_impl!(Var, "v");

/// A word of a top-level variable. It is written once, before it is read.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GlobalId(u32);
entity_impl!(GlobalId, "g");

/// A function of the source that a stack overflow may be blamed on: the highest on the stack is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Suspect(pub u32);

impl Suspect {
    pub const NONE: Self = Self(0);
}

/// The type of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    /// May also hold a small number, as an empty list does.
    Pointer,
    Int,
    Float,
    /// Two floats side by side, within a loop that has been made a vector one.
    Pair,
}

impl Kind {
    /// A value for a word that nothing will look at.
    pub fn filler(self) -> Atom {
        if self == Self::Float { Atom::Float(0) } else { Atom::Int(0) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    Int(i64),
    /// The bits of a float.
    Float(u64),
    Static(StaticId),
    /// The address of a function, for the first field of a closure.
    Code(FunctionId),
}

impl Atom {
    pub fn var(self) -> Option<Var> {
        if let Self::Var(var) = self { Some(var) } else { None }
    }

    pub fn is_constant(self) -> bool {
        self.var().is_none()
    }

    /// Whether it may stand for a word of this kind. Constructors share words, so code that cannot
    /// be reached may take a value for one of another kind.
    pub fn fits(self, kind: Kind, vars: &PrimaryMap<Var, Kind>) -> bool {
        match self {
            Self::Var(var) => vars[var] == kind,
            Self::Float(_) => kind == Kind::Float,
            Self::Int(_) => matches!(kind, Kind::Int | Kind::Pointer),
            Self::Static(_) | Self::Code(_) => kind == Kind::Pointer,
        }
    }
}

pub type Atoms = SmallVec<[Atom; 3]>;

pub fn atoms(vars: &[Var]) -> Atoms {
    vars.iter().copied().map(Atom::Var).collect()
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub result: Option<Var>,
    pub op: Op,
    pub args: Atoms,
}

/// How a block ends. The operands are in [`Block::args`].
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Exit {
    Jump(BlockId),
    /// To the first block if the operand is not zero.
    Branch(BlockId, BlockId),
    /// The cases are sorted and do not overlap.
    Switch(Vec<Case>, BlockId),
    Call(Call),
    Return,
    /// Passes an exception and its position to the caller.
    Raise,
    /// Ends the program with an exception, at a position, that no handler could catch.
    Fail,
    #[default]
    Unreachable,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Case {
    pub first: i64,
    pub last: i64,
    pub target: BlockId,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Call {
    /// If there is none, the last operand is a closure to call with the others.
    pub callee: Option<FunctionId>,
    /// Receives the results. A tail call has none, and no handler.
    pub next: Option<BlockId>,
    /// Receives an exception and its position, which otherwise go to the caller.
    pub handler: Option<BlockId>,
    /// The highest of the functions that wait for it, which inlining may have made several.
    pub suspect: Suspect,
    /// Whether it stands under a handler that takes `Stack_overflow`.
    pub is_guarded: bool,
}

impl Exit {
    /// A target of several cases is visited for each.
    pub fn each_target(&mut self, mut visit: impl FnMut(&mut BlockId)) {
        match self {
            Self::Jump(target) => visit(target),
            Self::Branch(yes, no) => [yes, no].into_iter().for_each(visit),
            Self::Switch(cases, default) => {
                cases.iter_mut().map(|case| &mut case.target).chain([default]).for_each(visit);
            }
            Self::Call(call) => call.next.iter_mut().chain(&mut call.handler).for_each(visit),
            Self::Return | Self::Raise | Self::Fail | Self::Unreachable => {}
        }
    }

    pub fn retarget(&mut self, old: BlockId, new: BlockId) {
        self.each_target(|target| *target = if *target == old { new } else { *target });
    }

    /// Each target once.
    #[inline]
    pub fn targets(&self) -> SmallVec<[BlockId; 2]> {
        match *self {
            Self::Jump(target) | Self::Call(Call { next: Some(target), handler: None, .. }) => {
                SmallVec::from_buf_and_len([target; 2], 1)
            }
            Self::Branch(yes, no) | Self::Call(Call { next: Some(yes), handler: Some(no), .. }) => {
                SmallVec::from_buf([yes, no])
            }
            Self::Switch(ref cases, default) => {
                let mut targets: SmallVec<_> =
                    cases.iter().map(|case| case.target).chain([default]).collect();
                targets.sort_unstable();
                targets.dedup();
                targets
            }
            Self::Call(_) | Self::Return | Self::Raise | Self::Fail | Self::Unreachable => {
                SmallVec::new()
            }
        }
    }

    /// Whether it returns to the caller, at once or by a tail call.
    pub fn returns(&self) -> bool {
        matches!(self, Self::Return | Self::Call(Call { next: None, .. }))
    }

    /// The function that this calls directly.
    pub fn callee(&self) -> Option<FunctionId> {
        if let Self::Call(call) = self { call.callee } else { None }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub params: Vec<Var>,
    pub body: Vec<Instruction>,
    pub exit: Exit,
    pub args: Atoms,
}

impl Block {
    pub fn operands(&self) -> impl DoubleEndedIterator<Item = Atom> {
        self.body.iter().flat_map(|instruction| &instruction.args).chain(&self.args).copied()
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Atom> {
        self.body.iter_mut().flat_map(|instruction| &mut instruction.args).chain(&mut self.args)
    }

    pub fn definitions(&self) -> impl Iterator<Item = Var> {
        self.params.iter().copied().chain(self.body.iter().filter_map(|it| it.result))
    }

    pub fn definitions_mut(&mut self) -> impl Iterator<Item = &mut Var> {
        self.params.iter_mut().chain(self.body.iter_mut().filter_map(|it| it.result.as_mut()))
    }
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Arc<str>,
    pub results: Vec<Kind>,
    pub vars: PrimaryMap<Var, Kind>,
    pub blocks: PrimaryMap<BlockId, Block>,
}

/// The block whose parameters are the function's. Nothing jumps to it.
pub const ENTRY: BlockId = BlockId(0);

impl Function {
    /// A function whose entry has these parameters and is otherwise empty.
    pub fn new(name: Arc<str>, params: impl IntoIterator<Item = Kind>, results: Vec<Kind>) -> Self {
        let mut function =
            Self { name, results, vars: PrimaryMap::new(), blocks: PrimaryMap::new() };
        function.add_block(params);
        function
    }

    pub fn add_block(&mut self, params: impl IntoIterator<Item = Kind>) -> BlockId {
        let params = params.into_iter().map(|kind| self.vars.push(kind)).collect();
        self.blocks.push(Block { params, ..Block::default() })
    }

    /// Appends an instruction that has a result.
    pub fn compute(&mut self, block: BlockId, kind: Kind, op: Op, args: Atoms) -> Atom {
        let result = self.vars.push(kind);
        self.blocks[block].body.push(Instruction { result: Some(result), op, args });
        Atom::Var(result)
    }

    /// Appends an instruction that has none.
    pub fn perform(&mut self, block: BlockId, op: Op, args: &[Atom]) {
        self.blocks[block].body.push(Instruction { result: None, op, args: args.into() });
    }

    pub fn end(&mut self, block: BlockId, exit: Exit, args: Atoms) {
        (self.blocks[block].exit, self.blocks[block].args) = (exit, args);
    }

    /// Ends a block with a test, and returns new blocks for its outcomes, true first.
    pub fn branch(&mut self, block: BlockId, test: Atom) -> [BlockId; 2] {
        let [yes, no] = [(); 2].map(|()| self.add_block([]));
        self.end(block, Exit::Branch(yes, no), smallvec![test]);
        [yes, no]
    }

    pub fn params(&self) -> &[Var] {
        &self.blocks[ENTRY].params
    }

    pub fn kinds(&self, vars: &[Var]) -> Vec<Kind> {
        vars.iter().map(|&var| self.vars[var]).collect()
    }

    /// Constants other than floats need no care from the collector, so they count as ints.
    pub fn kind(&self, atom: Atom) -> Kind {
        match atom {
            Atom::Var(var) => self.vars[var],
            Atom::Float(_) => Kind::Float,
            Atom::Int(_) | Atom::Static(_) | Atom::Code(_) => Kind::Int,
        }
    }

    /// The kinds that a call is to give.
    pub fn results_of(&self, call: Call) -> Vec<Kind> {
        call.next.map_or_else(|| self.results.clone(), |next| self.kinds(&self.blocks[next].params))
    }

    /// Whether a call with these arguments and results fits it. `vars` are the caller's.
    pub fn accepts(&self, args: &[Atom], results: &[Kind], vars: &PrimaryMap<Var, Kind>) -> bool {
        let fits = |(arg, &param): (&Atom, &Var)| arg.fits(self.vars[param], vars);
        self.results == results
            && args.len() == self.params().len()
            && args.iter().zip(self.params()).all(fits)
    }

    /// The function must be clean, so that only a loop goes back to an earlier block.
    pub fn has_loop(&self) -> bool {
        self.blocks.iter().any(|(id, block)| matches!(block.exit, Exit::Jump(to) if to <= id))
    }

    /// A measure of the work that a pass has to do on it.
    pub fn weight(&self) -> usize {
        self.vars.len() + self.blocks.len()
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.values().flat_map(|block| &block.body)
    }
}

#[derive(Default)]
pub struct Module {
    pub functions: PrimaryMap<FunctionId, Function>,
    pub globals: PrimaryMap<GlobalId, Kind>,
    pub statics: Statics,
    /// The position and the name of each [`Suspect`], from 1.
    pub suspects: Vec<(i64, String)>,
    /// The constant `Stack_overflow`, if some handler takes it.
    pub stack_overflow: Option<Static>,
    pub workers: Workers,
}

impl Module {
    /// Takes a function out to change it, and leaves its signature for others to see meanwhile.
    pub fn take(&mut self, id: FunctionId) -> Function {
        let function = &mut self.functions[id];
        let (params, results) = (function.kinds(function.params()), function.results.clone());
        std::mem::replace(function, Function::new(function.name.clone(), params, results))
    }

    /// Replaces each constant by what `change` makes of it, or drops it.
    pub fn rewrite_statics(&mut self, change: impl FnMut(StaticId, Static) -> Option<Static>) {
        let moved = self.statics.rewrite(change);
        let blocks = self.functions.values_mut().flat_map(|function| function.blocks.values_mut());
        blocks.flat_map(Block::operands_mut).for_each(|atom| statics::follow(&moved, atom));
    }
}

/// The function that runs the program.
pub const MAIN: FunctionId = FunctionId(0);
/// The function that [`Exit::Fail`] calls. It does not return.
pub const UNCAUGHT: FunctionId = FunctionId(1);

/// Results go in registers, and every processor has this many for them.
pub const MAX_RESULTS: usize = 6;

/// A side table with a default for each of so many keys. With only the capacity, filling it would
/// grow it a key at a time.
pub fn side_table<K: EntityRef, V: Clone + Default>(count: usize) -> SecondaryMap<K, V> {
    let mut table = SecondaryMap::new();
    table.resize(count);
    table
}
