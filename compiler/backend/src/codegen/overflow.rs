//! What the runtime is told about the ways in which a program may overflow its stack.

use crate::ir::Module;
use crate::optimise::Recursions;

/// These are the fields of [`stilt_runtime::abi::Program`] with the same names.
pub struct Overflow {
    pub suspects: Vec<u8>,
    pub may_recurse: bool,
}

impl Overflow {
    pub fn new(program: &Module) -> Self {
        let entry =
            |(site, name): &(i64, String)| [&site.to_le_bytes(), name.as_bytes(), &[0]].concat();
        let recursions = Recursions::new(program);
        Self {
            suspects: program.suspects.iter().flat_map(entry).collect(),
            may_recurse: program.functions.iter().any(|(id, it)| recursions.piles_up(id, it)),
        }
    }
}
