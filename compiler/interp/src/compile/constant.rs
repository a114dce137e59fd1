//! Constants, which are made before the program runs. Equal ones share a global.

use super::Compiler;
use crate::code::GlobalId;
use crate::fault::Result;
use crate::heap::Heap;
use crate::value::{Tag, Value};
use cranelift_entity::EntityRef;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::rc::Rc;
use stilt_core::data::ConstructorId;
use stilt_core::tree::{Expr, ExprKind, Literal};

#[derive(PartialEq, Eq, Hash)]
enum Constant {
    Int(i64),
    /// By its bits.
    Float(u64),
    Bool(bool),
    Char(u8),
    String(Rc<[u8]>),
    Compound(Tag, Vec<GlobalId>),
}

#[derive(Default)]
pub struct Constants {
    /// Each comes after its parts.
    globals: IndexMap<Constant, GlobalId, FxBuildHasher>,
    made: usize,
}

impl Constants {
    /// Gives values to those that have none yet.
    pub fn make(&mut self, heap: &mut Heap, globals: &mut [Value]) -> Result<()> {
        while let Some((constant, global)) = self.globals.get_index(self.made) {
            globals[global.index()] = match *constant {
                Constant::Int(n) => Value::Int(n),
                Constant::Float(bits) => Value::Float(f64::from_bits(bits)),
                Constant::Bool(b) => Value::Bool(b),
                Constant::Char(c) => Value::Char(c),
                Constant::String(ref bytes) => heap.string(bytes)?,
                Constant::Compound(tag, ref parts) => {
                    let parts: Vec<_> = parts.iter().map(|part| globals[part.index()]).collect();
                    heap.compound(tag, &parts)?
                }
            };
            self.made += 1;
        }
        Ok(())
    }
}

impl Compiler<'_> {
    pub(super) fn intern(&mut self, constant: &Expr) -> GlobalId {
        let (tag, parts): (_, Vec<_>) = match &constant.kind {
            ExprKind::Literal(literal) => return self.intern_literal(literal),
            ExprKind::List(heads, tail) => return self.intern_list(heads, tail),
            ExprKind::Tuple(parts) => (Tag::Tuple, parts.iter().collect()),
            ExprKind::Construct(id, parts) => (Tag::Variant(*id), parts.iter().collect()),
            ExprKind::Record(data, fields) => {
                let mut fields: Vec<_> = fields.iter().collect();
                fields.sort_by_key(|(index, _)| index);
                (Tag::Record(*data), fields.into_iter().map(|(_, field)| field).collect())
            }
            _ => unreachable!("nothing else is constant"),
        };
        let parts = parts.into_iter().map(|part| self.intern(part)).collect();
        self.global_for(Constant::Compound(tag, parts))
    }

    pub(super) fn intern_list(&mut self, heads: &[Expr], tail: &Expr) -> GlobalId {
        heads.iter().rfold(self.intern(tail), |tail, head| {
            let parts = vec![self.intern(head), tail];
            self.global_for(Constant::Compound(Tag::Variant(ConstructorId::CONS), parts))
        })
    }

    pub(super) fn intern_literal(&mut self, literal: &Literal) -> GlobalId {
        self.global_for(match *literal {
            Literal::Int(n) => Constant::Int(n),
            Literal::Float(x) => Constant::Float(x.to_bits()),
            Literal::Bool(b) => Constant::Bool(b),
            Literal::Char(c) => Constant::Char(c),
            Literal::String(ref bytes) => Constant::String(bytes.clone()),
        })
    }

    fn global_for(&mut self, constant: Constant) -> GlobalId {
        self.linker.constants.globals.get(&constant).copied().unwrap_or_else(|| {
            let global = self.linker.new_global();
            self.linker.constants.globals.insert(constant, global);
            global
        })
    }
}
