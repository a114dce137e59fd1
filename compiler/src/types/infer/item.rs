//! Items: the phrases of the top level, of modules and of blocks.

use super::annotation::Free;
use super::{Because, Checker, Expected};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::tree::{self as syntax, Item, ItemKind, Module, Name};
use crate::types::primitive::Primitive;
use crate::types::scope::{Meaning, ModuleId, Space, Table};
use crate::types::session::written;
use crate::types::store::{TOP, TypeId};
use crate::types::tree::{Expr, ExprKind, Statement, VarId};
use std::mem::take;
use std::rc::Rc;

/// How many names all the `include`s of a program may copy. A chain of modules that each include
/// the last has quadratically many.
const MAX_INCLUDED: usize = 1_000_000;

/// What a phrase defines and gives.
#[derive(Clone, Default)]
pub struct Summary {
    pub bindings: Vec<(String, VarId)>,
    pub result: Option<TypeId>,
    /// The type variables of a judgement, which stand for fixed types.
    pub fixed_names: Vec<String>,
}

impl Checker<'_> {
    /// Checks the user's top level, and puts its code in the program.
    pub fn phrase(&mut self, items: &[Item]) -> Summary {
        self.top_level = items.iter().flat_map(bound_names).cloned().collect();
        let (mut statements, mut result) = (vec![], None);
        for (index, item) in items.iter().enumerate() {
            match &item.kind {
                ItemKind::Expr(last) if index + 1 == items.len() => {
                    result = Some(self.deeper(|checker| checker.judgement(&[], last, None)));
                }
                ItemKind::Judgement { context, subject, ty } => {
                    let subject =
                        self.deeper(|checker| checker.judgement(context, subject, ty.as_ref()));
                    result = Some(subject).filter(|_| context.is_empty());
                }
                _ => self.item(item, &mut statements),
            }
        }
        self.program.statements = statements;
        self.program.result = result;
        if let Some(last) = items.last() {
            self.program.on_exit = self.on_exit(last.span);
            self.settle(last.span);
        }
        take(&mut self.summary)
    }

    /// The closing expression of a program is a judgement with no context and no type.
    fn judgement(
        &mut self,
        context: &[(Name, syntax::Type)],
        subject: &syntax::Expr,
        claim: Option<&syntax::Type>,
    ) -> Expr {
        let mark = self.scope.mark();
        for (name, ty) in context {
            let ty = self.type_of(ty, Free::Fixed);
            let variable = self.new_variable(name, ty);
            self.note(name.span, ty);
            self.define(name, Meaning::Variable(variable));
        }
        let expected = match claim {
            Some(ty) => Expected::new(self.type_of(ty, Free::Fixed), Because::Annotation(ty.span)),
            None => self.anything(),
        };
        self.summary.result = Some(expected.ty);
        let subject = self.expr(subject, expected);
        self.scope.restore(mark);
        subject
    }

    fn on_exit(&mut self, span: Span) -> Option<Expr> {
        let run = self
            .standard(Space::Value, "_run_at_exit")
            .filter(|_| self.environment.names_at_exit)?;
        let Meaning::Variable(run) = self.force(run) else { return None };
        let call = ExprKind::Apply(Box::new(self.reference(run, span)), vec![Expr::unit(span)]);
        Some(Expr::new(call, TypeId::UNIT, span))
    }

    fn settle(&mut self, end: Span) {
        self.check_type_size(end);
        self.program.types.default_numbers();
        let types = &self.program.types;
        if let Some(deep) = if self.report.errors == 0 { types.too_deep() } else { None } {
            let mut variables = self.program.variables.iter();
            let variable = variables.find(|(_, v)| types.find(v.ty) == types.find(deep));
            let binder = variable.and_then(|(id, _)| self.environment.binders[id]);
            self.type_too_large(binder.unwrap_or(end));
        }
    }

    /// Checks the items of a module, and adds what they define to its table.
    pub fn structure(&mut self, items: &[Item], table: &mut Table, out: &mut Vec<Statement>) {
        for item in items {
            let mark = self.scope.mark();
            self.item(item, out);
            if !matches!(item.kind, ItemKind::Open(_)) {
                self.scope.defined_since(&mark).iter().for_each(|entry| table.add(entry.clone()));
            }
        }
    }

    pub(super) fn item(&mut self, item: &Item, out: &mut Vec<Statement>) {
        match &item.kind {
            ItemKind::Let { recursive, bindings } => self.let_item(*recursive, bindings, out),
            ItemKind::Expr(expr) | ItemKind::Judgement { subject: expr, .. } => {
                out.push(Statement::Do(match self.level {
                    TOP => self.deeper(|checker| checker.infer(expr)),
                    _ => self.statement(expr),
                }));
            }
            ItemKind::Type { recursive, declarations } => self.type_group(*recursive, declarations),
            ItemKind::Exception(declaration) => self.exception(declaration),
            ItemKind::ExceptionAlias(name, original) => self.exception_alias(name, original),
            ItemKind::Module(name, module) => self.module_item(name, module, out),
            ItemKind::Open(module) => {
                let module = self.module(module, out);
                self.open(module);
            }
            ItemKind::Include(module) => self.include(module, item.span, out),
            ItemKind::External { name, ty, primitive } => self.external(name, ty, primitive),
        }
    }

    fn let_item(
        &mut self,
        recursive: bool,
        bindings: &[syntax::Binding],
        out: &mut Vec<Statement>,
    ) {
        for (name, meaning) in self.bindings(recursive, bindings, out) {
            self.define(&name, meaning);
            if let (Meaning::Variable(variable), TOP, false) =
                (meaning, self.level, self.in_library)
            {
                let path = format!("{}{}", self.module_path, written(&name.text));
                self.summary.bindings.push((path, variable));
            }
        }
    }

    fn module_item(&mut self, name: &Name, module: &Module, out: &mut Vec<Statement>) {
        let outer = self.module_path.len();
        self.module_path.extend([&*name.text, "."]);
        let module = self.module(module, out);
        self.module_path.truncate(outer);
        self.define(name, module.map_or(Meaning::Broken(Space::Module), Meaning::Module));
    }

    fn module(&mut self, module: &Module, out: &mut Vec<Statement>) -> Option<ModuleId> {
        match module {
            Module::Path(path) => self.lookup_module(path),
            Module::Structure(items) => {
                let mut table = Table::default();
                self.scoped(|checker| checker.structure(items, &mut table, out));
                Some(self.environment.modules.push(Rc::new(table)))
            }
        }
    }

    fn include(&mut self, module: &Module, span: Span, out: &mut Vec<Statement>) {
        let Some(module) = self.module(module, out) else { return self.open(None) };
        let entries = self.environment.modules[module].entries();
        self.environment.included += entries.len();
        if self.environment.included <= MAX_INCLUDED {
            entries.iter().for_each(|entry| self.scope.add(entry.clone()));
        } else if !self.report.blind {
            let title = format!("`include` has passed its limit of {MAX_INCLUDED} names in all");
            let error = Diagnostic::error(title).label(span, "");
            self.error(error.hint("`open` has no limit, as it copies nothing"));
            self.open(None);
        }
    }

    fn external(&mut self, name: &Name, ty: &syntax::Type, primitive: &Name) {
        let meaning = match Primitive::named(&primitive.text) {
            Some(primitive) if self.in_library => {
                let ty = self.deeper(|checker| checker.annotation(ty).ty);
                self.program.types.close(ty, self.level, true);
                Meaning::External(primitive, ty)
            }
            _ => {
                let error = Diagnostic::error("`external` functions are not supported");
                self.error(error.label(name.span, "").hint("define the function with `let`"));
                Meaning::Broken(Space::Value)
            }
        };
        self.define(name, meaning);
    }
}

/// The names of the plain bindings of a `let`.
fn bound_names(item: &Item) -> impl Iterator<Item = &Name> {
    let bindings = match &item.kind {
        ItemKind::Let { bindings, .. } => &bindings[..],
        _ => &[],
    };
    bindings.iter().filter_map(super::binding::name_of)
}
