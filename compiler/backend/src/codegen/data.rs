//! The data of a compiled program: its constants, its globals, and its table for the runtime.

use super::Outcome;
use super::overflow::Overflow;
use crate::ir::op::{BYTE, Layout, Op};
use crate::ir::statics::{Static, StaticId};
use crate::ir::{self, Atom, Function, GlobalId, Kind};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module};
use std::collections::BTreeSet;
use stilt_runtime::abi::{HEADER_MARK, Header, Shape, WORD};

pub struct Data {
    pub constants: DataId,
    /// What to add to the address of `constants` to get each one's pointer.
    pub pointers: PrimaryMap<StaticId, i64>,
    /// The globals that hold pointers, then the others, the exception being raised, and a
    /// scratch word.
    pub variables: DataId,
    pub globals: SecondaryMap<GlobalId, i32>,
    pub exception: i32,
    pub scratch: i32,
    root_count: usize,
    /// The shapes that need no header, from mark 1.
    shapes: Vec<Shape>,
}

/// Bytes with addresses among them.
struct Writer<'m> {
    module: &'m mut dyn Module,
    description: DataDescription,
    bytes: Vec<u8>,
}

impl<'m> Writer<'m> {
    fn new(module: &'m mut dyn Module) -> Self {
        Self { module, description: DataDescription::new(), bytes: Vec::new() }
    }

    fn word(&mut self, word: u64) {
        self.bytes.extend(word.to_le_bytes());
    }

    fn padded(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes);
        self.bytes.resize(self.bytes.len().next_multiple_of(WORD), 0);
    }

    fn function(&mut self, function: FuncId) {
        let reference = self.module.declare_func_in_data(function, &mut self.description);
        self.description.write_function_addr(self.bytes.len() as u32, reference);
        self.word(0);
    }

    fn address(&mut self, data: DataId, offset: i64) {
        let reference = self.module.declare_data_in_data(data, &mut self.description);
        self.description.write_data_addr(self.bytes.len() as u32, reference, offset);
        self.word(0);
    }

    fn finish(mut self, id: DataId) -> Outcome<DataId> {
        // Never empty, and a pointer just past the last object is still inside.
        self.word(0);
        self.description.define(self.bytes.into());
        self.description.set_align(WORD as u64);
        self.module.define_data(id, &self.description)?;
        Ok(id)
    }
}

/// The smallest objects gain most from having no header. One without a pointer must keep it,
/// since the collector needs a word with a spare bit.
fn headerless_shapes(program: &ir::Module) -> Vec<Shape> {
    let shapes =
        program.functions.values().flat_map(Function::instructions).filter_map(|it| match it.op {
            Op::Allocate { layout: Layout { shape, tagged: false }, .. } if shape.pointers > 0 => {
                Some(shape)
            }
            _ => None,
        });
    shapes.collect::<BTreeSet<_>>().into_iter().take(HEADER_MARK - 1).collect()
}

impl Data {
    pub fn define(
        module: &mut dyn Module,
        program: &ir::Module,
        functions: &PrimaryMap<ir::FunctionId, FuncId>,
    ) -> Outcome<Self> {
        let (roots, others): (Vec<_>, Vec<_>) =
            program.globals.keys().partition(|&it| program.globals[it] == Kind::Pointer);
        let mut data = Self {
            // `Bytes.unsafe_of_string` lets a program write to a literal.
            constants: module.declare_data("constants", Linkage::Local, true, false)?,
            pointers: PrimaryMap::new(),
            variables: module.declare_data("variables", Linkage::Local, true, false)?,
            globals: roots.iter().chain(&others).copied().zip((0..).step_by(WORD)).collect(),
            exception: (program.globals.len() * WORD) as i32,
            scratch: ((program.globals.len() + 2) * WORD) as i32,
            root_count: roots.len(),
            shapes: headerless_shapes(program),
        };
        let mut variables = Writer::new(module);
        variables.padded(&vec![0; data.scratch as usize + WORD]);
        variables.finish(data.variables)?;

        let mut writer = Writer::new(module);
        program
            .statics
            .iter()
            .for_each(|(_, constant)| data.write_constant(&mut writer, constant, functions));
        writer.finish(data.constants)?;
        Ok(data)
    }

    /// What a pointer to an object of this layout has added to the object's address.
    pub fn mark(&self, layout: Layout) -> usize {
        let listed = self.shapes.iter().position(|&shape| shape == layout.shape);
        listed.filter(|_| !layout.tagged).map_or(HEADER_MARK, |index| index + 1)
    }

    fn write_constant(
        &mut self,
        writer: &mut Writer,
        constant: &Static,
        functions: &PrimaryMap<ir::FunctionId, FuncId>,
    ) {
        let start = writer.bytes.len();
        let mark = match constant {
            Static::String(text) => {
                writer.word(Header::array(BYTE).0);
                writer.word(text.len() as u64);
                writer.padded(text);
                HEADER_MARK
            }
            Static::Object { layout, tag, .. } => {
                if self.mark(*layout) == HEADER_MARK {
                    writer.word(Header::object(layout.shape, *tag).0);
                }
                self.mark(*layout)
            }
            Static::Closure(..) => unreachable!("closures have been converted"),
        };
        for &field in constant.parts() {
            match field {
                Atom::Int(n) => writer.word(n as u64),
                Atom::Float(bits) => writer.word(bits),
                Atom::Static(id) => writer.address(self.constants, self.pointers[id]),
                Atom::Code(function) => writer.function(functions[function]),
                Atom::Var(_) => unreachable!("a constant has constant parts"),
            }
        }
        self.pointers.push((start + mark) as i64);
    }

    /// Writes a [`stilt_runtime::abi::Program`].
    pub fn define_table(
        &self,
        module: &mut dyn Module,
        entry: FuncId,
        file_name: &str,
        maps: &[(FuncId, Vec<u32>)],
        overflow: &Overflow,
    ) -> Outcome<DataId> {
        let details = module.declare_data("details", Linkage::Local, false, false)?;
        let mut writer = Writer::new(module);
        writer.padded(&[file_name.as_bytes(), &[0]].concat());
        let mut calls = Vec::new();
        for (function, words) in maps.iter().filter(|(_, words)| !words.is_empty()) {
            calls.push((*function, writer.bytes.len() as i64));
            writer.padded(
                &words.iter().chain(&[0]).flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>(),
            );
        }
        let functions = writer.bytes.len() as i64;
        for &(function, offset) in &calls {
            writer.function(function);
            writer.address(details, offset);
        }
        let names = writer.bytes.len() as i64;
        writer.padded(&overflow.suspects);
        writer.finish(details)?;

        let table = module.declare_data("program", Linkage::Local, false, false)?;
        let mut writer = Writer::new(module);
        writer.function(entry);
        writer.address(details, 0);
        writer.address(self.variables, 0);
        writer.word(self.root_count as u64);
        writer.address(self.variables, self.scratch.into());
        for mark in 0..HEADER_MARK {
            let Shape { words, pointers } =
                self.shapes.get(mark.wrapping_sub(1)).copied().unwrap_or_default();
            writer.bytes.extend([words, pointers].into_iter().flat_map(u16::to_le_bytes));
        }
        writer.address(details, functions);
        writer.word(calls.len() as u64);
        writer.address(details, names);
        writer.word(overflow.may_recurse.into());
        writer.finish(table)
    }
}
