//! Has Cranelift compile one function, and keeps only what an object file needs of the result.

use super::Listing;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::Function;
use cranelift_codegen::isa::TargetIsa;
use cranelift_codegen::{CompiledCode, Context};
use cranelift_module::{FuncId, ModuleReloc};

pub struct MachineCode {
    pub bytes: Vec<u8>,
    pub alignment: u64,
    pub relocations: Vec<ModuleReloc>,
    pub calls: Vec<u32>,
    pub listing: Option<String>,
}

impl MachineCode {
    pub fn new(
        context: &mut Context,
        isa: &dyn TargetIsa,
        id: FuncId,
        function: Function,
        listing: Option<Listing>,
    ) -> Result<Self, String> {
        context.clear();
        context.set_disasm(listing == Some(Listing::Assembly));
        context.func = function;
        let compiled = context.compile(isa, &mut ControlPlane::default());
        compiled.map_err(|error| format!("{:?}", error.inner))?;
        let code = context.take_compiled_code().ok_or("no code was produced")?;
        let relocations = code.buffer.relocs().iter();
        let relocations = relocations.map(|it| ModuleReloc::from_mach_reloc(it, &context.func, id));
        Ok(Self {
            bytes: code.code_buffer().into(),
            alignment: code.buffer.alignment.into(),
            relocations: relocations.collect(),
            calls: call_maps(&code),
            listing: listing.map(|_| code.vcode.unwrap_or_else(|| context.func.to_string())),
        })
    }
}

/// The calls of a function, in the format of [`stilt_runtime::abi::FunctionMaps`].
fn call_maps(code: &CompiledCode) -> Vec<u32> {
    let below_frame_pointer =
        code.buffer.frame_layout().map_or(0, |layout| layout.frame_to_fp_offset);
    let (maps, locations) = (code.buffer.user_stack_maps(), code.buffer.get_srclocs_sorted());
    let mut words = Vec::new();
    for end in code.buffer.call_sites().map(|call| call.ret_addr) {
        let location = locations.get(locations.partition_point(|it| it.end < end));
        let location = location.filter(|it| it.start < end && !it.loc.is_default());
        let suspect = location.map_or(0, |it| it.loc.bits());
        let map = maps.binary_search_by_key(&end, |map| map.0).map(|index| &maps[index].2);
        let roots = || map.iter().flat_map(|map| map.entries());
        if suspect != 0 || map.is_ok() {
            words.extend([end, suspect, roots().count() as u32]);
            words.extend(roots().map(|(_, offset)| below_frame_pointer - offset));
        }
    }
    words
}
