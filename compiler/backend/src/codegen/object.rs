//! Compiles to an object file, with a `main` that starts the runtime.

use super::{Listing, Outcome, Settings, compile, isa};
use crate::ir;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{AbiParam, InstBuilder};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataId, Linkage, Module, default_libcall_names};
use cranelift_object::{ObjectBuilder, ObjectModule};

/// The object file, or else the listing.
pub fn emit(
    program: &ir::Module,
    settings: Settings,
    listing: Option<Listing>,
) -> Outcome<Vec<u8>> {
    let isa = isa(settings, true)?;
    let mut module =
        ObjectModule::new(ObjectBuilder::new(isa.clone(), "program", default_libcall_names())?);
    let (table, text) = compile(&mut module, &*isa, program, settings, listing)?;
    if listing.is_some() {
        return Ok(text.into_bytes());
    }
    define_main(&mut module, table)?;
    Ok(module.finish().emit()?)
}

fn define_main(module: &mut ObjectModule, table: DataId) -> Outcome<()> {
    let mut context = module.make_context();
    context.func.signature.params = vec![AbiParam::new(I32), AbiParam::new(I64)];
    context.func.signature.returns = vec![AbiParam::new(I32)];
    let main = module.declare_function("main", Linkage::Export, &context.func.signature)?;
    let mut signature = context.func.signature.clone();
    signature.params.push(AbiParam::new(I64));
    let start = module.declare_function("stilt_start", Linkage::Import, &signature)?;
    let start = module.declare_func_in_func(start, &mut context.func);
    let table = module.declare_data_in_func(table, &mut context.func);

    let mut scratch = FunctionBuilderContext::new();
    let mut out = FunctionBuilder::new(&mut context.func, &mut scratch);
    let entry = out.create_block();
    out.append_block_params_for_function_params(entry);
    out.switch_to_block(entry);
    let mut args = out.block_params(entry).to_vec();
    args.push(out.ins().symbol_value(I64, table));
    let call = out.ins().call(start, &args);
    let status = out.inst_results(call)[0];
    out.ins().return_(&[status]);
    out.seal_all_blocks();
    out.finalize(module.target_config());
    Ok(module.define_function(main, &mut context)?)
}
