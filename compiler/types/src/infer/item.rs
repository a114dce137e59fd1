//! Items: the phrases of the top level, of modules and of blocks.

use super::annotation::Free;
use super::modules::Members;
use super::{Because, Checker, Expected, Extended, Naming};
use crate::Typing;
use crate::data::DataId;
use crate::modules::{Implementation, Reader};
use crate::primitive::Primitive;
use crate::resolve::{Meaning, ModuleId, Space};
use crate::rules::inline_record;
use crate::session::written;
use crate::store::{TOP, TypeId, View};
use crate::tree::{Declaration, Expr, ExprKind, Statement, VarId};
use std::mem::take;
use stilt_load::module_name;
use stilt_syntax::Reading;
use stilt_syntax::source::{FileId, Span};
use stilt_syntax::tree::{self as syntax, Item, ItemKind, Name};

/// What a phrase defines and gives.
#[derive(Clone, Default)]
pub struct Summary {
    pub bindings: Vec<(String, VarId, TypeId)>,
    /// Each functor and signature in source notation, with how many bindings come before it.
    pub modules: Vec<(usize, String)>,
    pub result: Option<TypeId>,
    /// The type variables of a judgement, which stand for fixed types.
    pub fixed_names: Vec<String>,
}

impl Checker<'_> {
    /// Starts on one of the user's texts.
    pub fn begin(&mut self, syntax::Program { items, reading }: &syntax::Program) {
        self.as_in_notes = *reading != Reading::Ml;
        self.definitions.top_level = items.iter().flat_map(bound_names).cloned().collect();
    }

    /// Checks the user's top level, and puts its code in the program.
    pub fn phrase(&mut self, program: &syntax::Program) -> Summary {
        self.begin(program);
        self.program.reading.get_or_insert(program.reading);
        let file = program.items.first().map(|item| item.span.file);
        self.begin_files(file);
        if let Some(name) = file.map(|file| &self.sources.file(file).name)
            && !self.environment.is_interactive
            && !name.starts_with('<')
        {
            self.naming = Naming::of_unit(&module_name(name.as_ref()));
        }
        let (module, mut members) = (self.new_module(Implementation::Own), Members::default());
        self.nesting.owner = Some(module);
        let (items, mut statements, mut result) = (&program.items, vec![], None);
        for (index, item) in items.iter().enumerate() {
            match &item.kind {
                ItemKind::Expr(last) if index + 1 == items.len() => {
                    result = Some(
                        self.deeper(|checker| checker.judgement(&[], last, None, Free::Fixed)),
                    );
                }
                ItemKind::Judgement { context, subject, ty } => {
                    let free = if self.has_unknowns() { Free::Inferred } else { Free::Fixed };
                    let subject = self
                        .deeper(|checker| checker.judgement(context, subject, ty.as_ref(), free));
                    result = Some(subject).filter(|_| context.is_empty());
                }
                // A compiled file is a structure. Other programs are phrases, as at a toplevel.
                _ if self.is_ocaml() && !self.environment.is_interactive => {
                    self.member_item(item, &mut members, &mut statements)
                }
                _ => self.item(item, &mut statements),
            }
        }
        self.nesting.owner = None;
        let module = items.last().and_then(|last| self.close_module(module, members, last.span));
        self.program.statements = self.end_files();
        self.program.statements.extend(statements);
        self.program.result = result;
        if let Some(last) = items.last() {
            let has_at_exit =
                matches!(self.standard(Space::Value, "at_exit"), Some(Meaning::Variable(_)));
            self.program.on_exit = self.hook("_finish", has_at_exit, last.span);
            self.program.after_phrase =
                self.hook("_end_phrase", self.has_read("Format"), last.span);
            self.settle(last.span);
            self.check_whole(module, last.span.file);
            self.warn_if_dropped();
        }
        take(&mut self.summary)
    }

    /// The closing expression of a program is a judgement with no context and no type.
    fn judgement(
        &mut self,
        context: &[(Name, syntax::Type)],
        subject: &syntax::Expr,
        claim: Option<&syntax::Type>,
        free: Free,
    ) -> Expr {
        let mark = self.scope.mark();
        for (name, ty) in context {
            let ty = self.assumed_type(ty, free);
            let variable = self.new_variable(name, ty);
            self.note(name.span, ty);
            self.note_quantifiers(name.span, ty, false);
            self.define(name, Meaning::Variable(variable));
        }
        let expected = match claim {
            Some(ty) => Expected::new(self.type_of(ty, free), Because::Annotation(ty.span)),
            None => self.anything(),
        };
        self.summary.result = Some(expected.ty);
        let subject = self.expr(subject, expected);
        self.scope.restore(mark);
        subject
    }

    /// A call of a function of `Stdlib` that the engines make, if the program needs it.
    fn hook(&mut self, name: &str, is_needed: bool, span: Span) -> Option<Expr> {
        let run = self.standard(Space::Value, name).filter(|_| is_needed)?;
        let Meaning::Variable(run) = self.force(run) else { return None };
        let run = self.reference(run, span);
        let View::Arrow(cause, _) = self.program.types.view(run.ty) else { return None };
        let uncaught = ExprKind::Primitive(Primitive::Uncaught, vec![Expr::unit(span)]);
        let call = ExprKind::Apply(Box::new(run), vec![Expr::new(uncaught, cause, span)]);
        Some(Expr::new(call, TypeId::UNIT, span))
    }

    /// The checks that need all the types to be settled.
    fn check_whole(&mut self, module: Option<ModuleId>, file: FileId) {
        if self.report.errors > 0 || self.typing == Typing::Untyped {
            return;
        }
        for span in inline_record::escapes(self.program) {
            self.error(self.explain().escaping_record(span));
        }
        let path = self.sources.origin(file).and_then(|origin| origin.path());
        let has_interface = path.is_some_and(|it| self.sources.disk.has(&it.with_extension("mli")));
        if self.sources.file(file).is_ocaml() && !has_interface && !self.environment.is_interactive
        {
            self.refuse_weak_exports(module);
        }
    }

    /// The notes' language prints the value of a last expression, so its users expect that.
    fn warn_if_dropped(&mut self) {
        let is_shown = self.as_in_notes || self.environment.is_interactive || self.notes.is_some();
        let types = &self.program.types;
        if let Some(result) =
            self.program.result.as_ref().filter(|_| !is_shown && self.report.errors == 0)
            && !matches!(types.view(result.ty), View::Tuple([]) | View::Variable { .. })
        {
            self.warn(self.explain().dropped(result));
        }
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

    pub fn item(&mut self, item: &Item, out: &mut Vec<Statement>) {
        match &item.kind {
            ItemKind::Let { recursive, bindings } => self.let_item(*recursive, bindings, out),
            ItemKind::Expr(expr) | ItemKind::Judgement { subject: expr, .. } => {
                out.push(Statement::Do(match self.level == self.outermost {
                    true => self.deeper(|checker| checker.infer(expr)),
                    false => self.statement(expr),
                }));
            }
            ItemKind::Type { recursive, declarations } => {
                let group = self.type_group(*recursive, declarations);
                group.iter().for_each(|&it| self.anchor(it));
                out.extend(group.first().map(|&it| Statement::Declare(Declaration::Types(it))));
            }
            ItemKind::Exception(declaration) => self.addition(Extended::EXN, declaration, out),
            ItemKind::ExceptionAlias(name, original) => {
                self.add_alias(DataId::EXN, name, original, false)
            }
            ItemKind::Extension(extension) => self.extension(extension, out),
            ItemKind::Classes(classes) => self.classes(classes, out),
            ItemKind::RecursiveModules(all) => self.recursive_modules(all, out),
            ItemKind::Module(..)
            | ItemKind::Signature(..)
            | ItemKind::Open(_)
            | ItemKind::Include(_) => {
                self.module_item(item, out);
            }
            ItemKind::External { name, ty, primitive } => {
                self.program.modules.externals.insert(name.span, primitive.text.clone());
                self.external(name, ty, primitive, out);
            }
        }
    }

    fn let_item(
        &mut self,
        recursive: bool,
        bindings: &[syntax::Binding],
        out: &mut Vec<Statement>,
    ) {
        let defined = self.bindings(recursive, bindings, out);
        for (name, meaning) in defined {
            self.define(&name, meaning);
            self.list_value(&name.text, meaning);
        }
    }

    /// Whether `check` shows the definitions at this point.
    pub fn is_listed(&self) -> bool {
        self.level == TOP && !self.in_library && !self.nesting.is_unlisted
    }

    pub fn list_value(&mut self, name: &str, meaning: Meaning) {
        if let (Meaning::Variable(variable), true) = (meaning, self.is_listed()) {
            let path = format!("{}{}", self.nesting.path, written(name));
            let ty = self.program.variables[variable].ty;
            self.summary.bindings.push((path, variable, ty));
        }
    }

    pub fn list_line(&mut self, line: String) {
        self.summary.modules.push((self.summary.bindings.len(), line));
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
