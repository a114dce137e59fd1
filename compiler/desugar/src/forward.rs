//! The values of a recursive module, before its body has run.
//!
//! Each use reads a cell. That holds a stand-in at first, which calls what a second cell holds: a
//! function that raises. Once the body has run, both hold the value itself.

use super::Translator;
use super::build::{plain_let, primitive};
use super::environment::Value;
use super::frame::Located;
use stilt_core::data::DataId;
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Expr, ExprKind, Statement, VarId};
use stilt_core::types::Type;
use stilt_syntax::source::Span;
use stilt_types::data::ConstructorId;
use stilt_types::resolve::{Meaning, ModuleId};
use stilt_types::tree as typed;

#[derive(Clone, Copy)]
pub struct Forward {
    cell: VarId,
    target: VarId,
}

impl Translator<'_> {
    pub(super) fn forward_cell(&self, (frame, name): Located<typed::VarId>) -> Option<VarId> {
        let all = Some(&self.environment.forward).filter(|it| !it.is_empty())?;
        self.frames.around(frame).find_map(|it| all.get(&(it, name))).map(|it| it.cell)
    }

    /// The values and classes of a module, and of those inside it, each with its module.
    fn forward_items(&self, module: ModuleId) -> Vec<(ModuleId, Meaning, typed::VarId)> {
        let items = self.items_of(module).into_iter().flat_map(|(_, meaning)| match meaning {
            Meaning::Module(inner)
                if inner != module && self.checked.modules.is_inside(inner, module) =>
            {
                self.forward_items(inner)
            }
            Meaning::Variable(name) | Meaning::Class(name) => vec![(module, meaning, name)],
            _ => vec![],
        });
        items.collect()
    }

    pub(super) fn forward(
        &mut self,
        module: ModuleId,
        exception: ConstructorId,
        span: Span,
        out: &mut Vec<Statement>,
    ) {
        self.environment.members.clear();
        self.frames.pending.push((self.frame, module));
        for (_, _, name) in self.forward_items(module) {
            let declared = self.checked.variables[name].ty;
            let (ty, lazy) =
                (self.ty(declared), self.checked.types.as_data(declared).map(|it| self.data(it)));
            let result = self.type_part(ty, usize::from(lazy.is_none()));
            let kind = ExprKind::Construct(self.constructor(exception).0, vec![self.place(span)]);
            let raise =
                primitive(Primitive::Raise, vec![Expr { kind, ty: Type::EXN, span }], result, span);
            let undefined = self.stand_in(ty, lazy, |_, _| raise, span);
            let target = self.new_reference(undefined, out);
            let call = |it: &mut Self, argument| {
                let real = it.value_at(Value::Cell(target), ty, span);
                match argument {
                    Some(argument) => it.call_of(real.kind, vec![argument], result, span),
                    None => {
                        let force = it.variable(it.checked.force.expect("the checker has read it"));
                        it.call_of(ExprKind::Variable(force), vec![real], result, span)
                    }
                }
            };
            let stand_in = self.stand_in(ty, lazy, call, span);
            let cell = self.new_reference(stand_in, out);
            self.environment.forward.insert((self.frame, name), Forward { cell, target });
        }
    }

    /// A function or a lazy value, whose body is made from its argument if it has one.
    fn stand_in(
        &mut self,
        ty: Type,
        lazy: Option<DataId>,
        body: impl FnOnce(&mut Self, Option<Expr>) -> Expr,
        span: Span,
    ) -> Expr {
        if let Some(data) = lazy {
            let body = body(self, None);
            return Expr { kind: self.lazy_of(data, body, true, ty, span), ty, span };
        }
        let parameter = self.temporary(self.type_part(ty, 0));
        let body = body(self, Some(self.reference(parameter, span)));
        Expr { kind: ExprKind::Function(vec![parameter], Box::new(body)), ty, span }
    }

    fn new_reference(&mut self, value: Expr, out: &mut Vec<Statement>) -> VarId {
        let (ty, span) = (self.program.types.data(DataId::REF, &[value.ty]), value.span);
        let cell = self.temporary(ty);
        out.push(plain_let(
            self.binder(cell, span),
            primitive(Primitive::MakeRef, vec![value], ty, span),
        ));
        cell
    }

    pub(super) fn complete(&mut self, module: ModuleId, span: Span, out: &mut Vec<Statement>) {
        let frame = self.frame;
        self.frames.pending.retain(|&it| it != (frame, module));
        for (module, meaning, name) in self.forward_items(module) {
            let (key, text) = ((self.frame, name), &self.checked.variables[name].name);
            let Forward { cell, target } = self.environment.forward[&key];
            let Some(real) = self.member((self.frame, module), meaning.space(), text) else {
                continue;
            };
            // A value that is only another's stand-in keeps its cell.
            match self.value_of(real) {
                Value::Cell(other) if other == cell => continue,
                Value::Cell(_) => {}
                _ => _ = self.environment.forward.remove(&key),
            }
            let ty = self.type_part(self.program.variables[cell].ty, 0);
            for cell in [cell, target] {
                let operands = vec![self.reference(cell, span), self.item_value(real, ty, span)];
                out.push(Statement::Do(primitive(Primitive::Assign, operands, Type::UNIT, span)));
            }
        }
    }
}
