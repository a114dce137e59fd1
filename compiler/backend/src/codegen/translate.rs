//! Translates one function, a block at a time, and gives names to what is outside it.

use super::liveness::Liveness;
use super::roots::Roots;
use super::{Shared, machine_type, signature};
use crate::ir::graph::{Dominators, Graph};
use crate::ir::loops::Loops;
use crate::ir::{self, Atom, BlockId, ENTRY, FunctionId, Kind, Var};
use cranelift_codegen::ir::immediates::Ieee64;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, FuncRef, Function, Inst, InstBuilder, StackSlot, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_entity::{EntitySet, SecondaryMap};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataId, FuncId, Linkage, Module};
use rustc_hash::FxHashMap;

pub struct Translator<'t> {
    pub module: &'t mut dyn Module,
    pub shared: &'t Shared<'t>,
    pub id: FunctionId,
    pub function: &'t ir::Function,
    pub graph: Graph,
    pub loops: Loops,
    pub cold: EntitySet<BlockId>,
    pub liveness: Liveness,
    pub out: FunctionBuilder<'t>,
    pub blocks: SecondaryMap<BlockId, Option<Block>>,
    pub here: BlockId,
    /// The ints and floats. Pointers are in `roots`, since they move.
    pub values: SecondaryMap<Var, Option<Value>>,
    pub roots: Roots,
    /// What each block with one predecessor gets from it.
    pub inherited: SecondaryMap<BlockId, Roots>,
    pub stack_slots: Vec<StackSlot>,
    /// The slots for what is reloaded after a call, and the one that each reload reads.
    pub waiting_slots: Vec<StackSlot>,
    pub reloads: FxHashMap<Var, StackSlot>,
    /// The blocks that only go back to a loop's header, which their branches have done instead.
    pub bypassed: EntitySet<BlockId>,
    /// The results of comparisons before they are widened to words, for branches.
    pub comparisons: FxHashMap<Var, Value>,
    /// Where the next object goes: in reserved space, at an offset from the heap pointer.
    pub reserved: Option<(Value, i64)>,
    /// The blocks that report an overflow and pass an exception on, once they are needed.
    pub overflow: Option<Block>,
    pub unwind: Option<Block>,
    imported: FxHashMap<FuncId, FuncRef>,
}

pub fn function(
    module: &mut dyn Module,
    shared: &Shared,
    id: FunctionId,
    into: &mut Function,
    scratch: &mut FunctionBuilderContext,
) {
    let function = &shared.program.functions[id];
    let graph = Graph::new(function);
    let loops = Loops::new(&graph, &Dominators::new(&graph));
    let cold = shared.heat.rare_blocks(function, &loops);
    let mut translator = Translator {
        liveness: Liveness::new(function, &graph, &loops, &shared.collecting),
        module,
        shared,
        id,
        function,
        graph,
        loops,
        cold,
        out: FunctionBuilder::new(into, scratch),
        blocks: SecondaryMap::new(),
        here: ENTRY,
        values: SecondaryMap::new(),
        roots: Roots::default(),
        inherited: SecondaryMap::new(),
        stack_slots: Vec::new(),
        waiting_slots: Vec::new(),
        reloads: FxHashMap::default(),
        bypassed: EntitySet::new(),
        comparisons: FxHashMap::default(),
        reserved: None,
        overflow: None,
        unwind: None,
        imported: FxHashMap::default(),
    };
    function.blocks.keys().for_each(|id| translator.declare_block(id));
    function.blocks.keys().for_each(|id| translator.block(id));
    translator.shared_exits();
    translator.out.seal_all_blocks();
    translator.out.finalize(translator.module.target_config());
}

impl Translator<'_> {
    fn declare_block(&mut self, id: BlockId) {
        let block = self.out.create_block();
        for &param in &self.function.blocks[id].params {
            self.out.append_block_param(block, machine_type(self.function.vars[param]));
        }
        for _ in self.carried(id) {
            self.out.append_block_param(block, I64);
        }
        if self.cold.contains(id) && id != ENTRY {
            self.out.set_cold_block(block);
        }
        self.blocks[id] = Some(block);
    }

    pub fn target(&self, id: BlockId) -> Block {
        self.blocks[id].expect("every block is declared")
    }

    fn block(&mut self, id: BlockId) {
        if self.bypassed.contains(id) {
            return;
        }
        let block = &self.function.blocks[id];
        self.here = id;
        self.out.switch_to_block(self.target(id));
        let params = self.out.block_params(self.target(id)).to_vec();
        self.receive_roots(&params[block.params.len()..]);
        block.params.iter().zip(params).for_each(|(&var, value)| self.define(var, value));
        let deaths = self.deaths(block);
        for (index, dead) in deaths.iter().enumerate().take(block.body.len() + 1) {
            dead.iter().for_each(|var| self.roots.forget(*var));
            match block.body.get(index) {
                Some(_) => self.instruction(&block.body[index..]),
                None => self.exit(block),
            }
        }
    }

    pub fn define(&mut self, var: Var, value: Value) {
        match self.function.vars[var] {
            Kind::Pointer => self.roots.define(var, value),
            Kind::Int | Kind::Float | Kind::Pair => self.values[var] = Some(value),
        }
    }

    pub fn int(&mut self, n: i64) -> Value {
        self.out.ins().iconst(I64, n)
    }

    pub fn value(&mut self, atom: Atom) -> Value {
        match atom {
            Atom::Var(var) => self.values[var].unwrap_or_else(|| self.pointer(var)),
            Atom::Int(n) => self.int(n),
            Atom::Float(bits) => self.out.ins().f64const(Ieee64::with_bits(bits)),
            Atom::Static(id) => {
                let constants = self.address(self.shared.data.constants);
                self.out.ins().iadd_imm_s(constants, self.shared.data.pointers[id])
            }
            Atom::Code(id) => {
                let function = self.import(self.shared.functions[id]);
                self.out.ins().func_addr(I64, function)
            }
        }
    }

    pub fn all_values(&mut self, atoms: &[Atom]) -> Vec<Value> {
        atoms.iter().map(|&atom| self.value(atom)).collect()
    }

    pub fn address(&mut self, data: DataId) -> Value {
        let symbol = self.module.declare_data_in_func(data, self.out.func);
        self.out.ins().symbol_value(I64, symbol)
    }

    pub fn import(&mut self, function: FuncId) -> FuncRef {
        *self
            .imported
            .entry(function)
            .or_insert_with(|| self.module.declare_func_in_func(function, self.out.func))
    }

    /// Calls a function of the runtime or of the C library.
    pub fn call_external(
        &mut self,
        name: &str,
        convention: CallConv,
        args: &[Value],
        results: &[Kind],
    ) -> Inst {
        let params = args.iter().map(|&arg| self.out.func.dfg.value_type(arg));
        let signature = signature(convention, params, results);
        let id = self
            .module
            .declare_function(name, Linkage::Import, &signature)
            .expect("a name has one signature");
        let function = self.import(id);
        self.out.ins().call(function, args)
    }

    /// Writes code that runs, rarely, if the test holds. `rare` gives the values that `usual`
    /// stands for afterwards.
    pub fn rarely(
        &mut self,
        test: Value,
        usual: &[Value],
        rare: impl FnOnce(&mut Self) -> Vec<Value>,
    ) -> Vec<Value> {
        let (slow, after) = (self.cold_block(), self.continuation());
        let merged = usual.iter().map(|_| self.out.append_block_param(after, I64)).collect();
        self.out.ins().brif(test, slow, &[], after, &block_args(usual));
        self.out.switch_to_block(slow);
        let values = rare(self);
        self.out.ins().jump(after, &block_args(&values));
        self.out.switch_to_block(after);
        merged
    }

    pub fn cold_block(&mut self) -> Block {
        let block = self.out.create_block();
        self.out.set_cold_block(block);
        block
    }

    /// A block for more of the code of the current one.
    pub fn continuation(&mut self) -> Block {
        if self.cold.contains(self.here) { self.cold_block() } else { self.out.create_block() }
    }
}

pub fn block_args(values: &[Value]) -> Vec<cranelift_codegen::ir::BlockArg> {
    values.iter().map(|&value| value.into()).collect()
}
