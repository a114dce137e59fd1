//! From the IR to machine code, through Cranelift. One translation serves object files and the
//! JIT. The layouts that it follows are in [`stilt_runtime::abi`].

mod arrays;
mod control;
mod data;
mod instruction;
pub mod jit;
mod liveness;
mod machine_code;
mod memory;
pub mod object;
mod overflow;
mod processor;
mod roots;
mod translate;

use crate::ir::calls::Effect;
use crate::ir::heat::Heat;
use crate::ir::{self, Kind};
use cranelift_codegen::Context;
use cranelift_codegen::ir::{AbiParam, Function, Signature, Type, types};
use cranelift_codegen::isa::{CallConv, TargetIsa};
use cranelift_entity::PrimaryMap;
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{DataId, FuncId, Linkage, Module};
use data::Data;
use machine_code::MachineCode;
use overflow::Overflow;
use processor::isa;

/// Cranelift's errors are faults of this compiler, or limits that no real program meets.
pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

#[derive(Clone, Copy)]
pub struct Settings<'s> {
    /// The name that run-time errors give for the source.
    pub file_name: &'s str,
    pub optimise: bool,
    /// Whether to use every instruction that this processor has.
    pub host_cpu: bool,
    pub verify: bool,
}

/// A text form of the code, to produce along the way.
#[derive(Clone, Copy, PartialEq)]
pub enum Listing {
    Clif,
    Assembly,
}

fn machine_type(kind: Kind) -> Type {
    match kind {
        Kind::Pointer | Kind::Int => types::I64,
        Kind::Float => types::F64,
        Kind::Pair => types::F64X2,
    }
}

fn signature(
    convention: CallConv,
    params: impl IntoIterator<Item = Type>,
    results: &[Kind],
) -> Signature {
    let returns = results.iter().map(|&kind| AbiParam::new(machine_type(kind))).collect();
    Signature {
        params: params.into_iter().map(AbiParam::new).collect(),
        returns,
        call_conv: convention,
    }
}

/// What the code of every function may refer to.
struct Shared<'m> {
    program: &'m ir::Module,
    functions: PrimaryMap<ir::FunctionId, FuncId>,
    data: Data,
    raising: Effect,
    collecting: Effect,
    heat: Heat,
}

/// Compiles a program. Returns the table that the runtime starts it from, and the listing.
fn compile(
    module: &mut dyn Module,
    isa: &dyn TargetIsa,
    program: &ir::Module,
    options: Settings,
    listing: Option<Listing>,
) -> Outcome<(DataId, String)> {
    let mut functions = PrimaryMap::new();
    for (id, function) in &program.functions {
        let params = function.params().iter().map(|&var| machine_type(function.vars[var]));
        let signature = signature(CallConv::Tail, params, &function.results);
        functions.push(module.declare_function(
            &format!("{}.{id}", function.name),
            Linkage::Local,
            &signature,
        )?);
    }
    let data = Data::define(module, program, &functions)?;
    let (raising, collecting) = (Effect::raising(program), Effect::collecting(program));
    let shared = Shared { program, functions, data, raising, collecting, heat: Heat::new(program) };

    let mut scratch = FunctionBuilderContext::new();
    let translated = shared.functions.iter().map(|(id, &declared)| {
        let mut function = Function::new();
        function.signature = module.declarations().get_function_decl(declared).signature.clone();
        translate::function(module, &shared, id, &mut function, &mut scratch);
        (declared, function)
    });
    let size = program.functions.values().map(ir::Function::weight).sum();
    let compiled =
        program.workers.map(size, translated, Context::new, |context, (id, function)| {
            MachineCode::new(context, isa, id, function, listing)
        });

    let (mut maps, mut text) = (Vec::new(), String::new());
    for ((id, &declared), code) in shared.functions.iter().zip(compiled) {
        let code = code?;
        module.define_function_bytes(declared, code.alignment, &code.bytes, &code.relocations)?;
        maps.push((declared, code.calls));
        if let Some(body) = code.listing {
            text += &format!("; {}.{id}\n{body}\n", program.functions[id].name);
        }
    }
    let (entry, overflow) = (shared.functions[ir::MAIN], Overflow::new(program));
    Ok((shared.data.define_table(module, entry, options.file_name, &maps, &overflow)?, text))
}
