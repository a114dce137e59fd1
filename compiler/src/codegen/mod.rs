//! From the IR to machine code, through Cranelift. One translation serves object files and the
//! JIT. The layouts that it follows are in [`stilt_runtime::abi`].

mod control;
mod data;
mod instruction;
pub mod jit;
mod liveness;
mod memory;
pub mod object;
mod roots;
mod translate;

use crate::ir::calls::Effect;
use crate::ir::{self, Kind};
use cranelift_codegen::ir::{AbiParam, Signature, Type, types};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{CompiledCode, Context};
use cranelift_entity::PrimaryMap;
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{DataId, FuncId, Linkage, Module};
use data::Data;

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

fn isa(options: Settings, position_independent: bool) -> Outcome<OwnedTargetIsa> {
    let mut flags = settings::builder();
    let switch = |on: bool| if on { "true" } else { "false" };
    for (name, value) in [
        ("opt_level", if options.optimise { "speed" } else { "none" }),
        ("enable_verifier", switch(options.verify)),
        ("is_pic", switch(position_independent)),
        // The collector walks the stack by frame pointers, and tail calls need them too.
        ("preserve_frame_pointers", "true"),
        // For the heap pointer.
        ("enable_pinned_reg", "true"),
        // A large frame must not step over the guard pages.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("unwind_info", "false"),
        // A hot function that straddles cache lines can take a third longer.
        ("log2_min_function_alignment", "6"),
    ] {
        flags.set(name, value)?;
    }
    Ok(cranelift_native::builder_with_options(options.host_cpu)?
        .finish(settings::Flags::new(flags))?)
}

fn machine_type(kind: Kind) -> Type {
    if kind == Kind::Float { types::F64 } else { types::I64 }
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
}

/// Compiles a program. Returns the table that the runtime starts it from, and the listing.
fn compile(
    module: &mut dyn Module,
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
    let shared = Shared { program, functions, data, raising, collecting };

    let (mut context, mut scratch) = (Context::new(), FunctionBuilderContext::new());
    let (mut maps, mut text) = (Vec::new(), String::new());
    for (id, &declared) in &shared.functions {
        context.clear();
        context.func.signature =
            module.declarations().get_function_decl(declared).signature.clone();
        context.set_disasm(listing == Some(Listing::Assembly));
        translate::function(module, &shared, id, &mut context.func, &mut scratch);
        module.define_function(declared, &mut context).map_err(|error| format!("{error:?}"))?;
        let code = context.compiled_code().ok_or("no code was produced")?;
        maps.push((declared, stack_maps(code)));
        if listing.is_some() {
            let body = code.vcode.clone().unwrap_or_else(|| context.func.display().to_string());
            text += &format!("; {}.{id}\n{body}\n", program.functions[id].name);
        }
    }
    Ok((
        shared.data.define_table(module, shared.functions[ir::MAIN], options.file_name, &maps)?,
        text,
    ))
}

/// The calls of a function, in the format of [`stilt_runtime::abi::FunctionMaps`].
fn stack_maps(code: &CompiledCode) -> Vec<u32> {
    let below_frame_pointer =
        code.buffer.frame_layout().map_or(0, |layout| layout.frame_to_fp_offset);
    let mut words = Vec::new();
    for (return_offset, _, map) in code.buffer.user_stack_maps() {
        words.extend([*return_offset, map.entries().count() as u32]);
        words.extend(map.entries().map(|(_, offset)| below_frame_pointer - offset));
    }
    words
}
