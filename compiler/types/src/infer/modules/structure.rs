//! Collecting the items of a structure or a signature.

use crate::infer::Checker;
use crate::modules::{Contents, Failure, Implementation, MAX_COPIED, Substitution};
use crate::resolve::{Mark, Meaning, ModuleId, Space, Table};
use crate::tree::Statement;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Item, ItemKind, Module};

/// The items of a module so far.
#[derive(Default)]
pub struct Members {
    pub table: Table,
    /// The names that may not be defined again: all but values, and what `include` has brought.
    unique: FxHashMap<(Space, Rc<str>), Option<Span>>,
    /// Some type may be declared in it that it has no name for.
    hides_types: bool,
}

impl Checker<'_> {
    /// `struct … end`
    pub(super) fn structure(
        &mut self,
        items: &[Item],
        span: Span,
        out: &mut Vec<Statement>,
    ) -> Option<ModuleId> {
        let (module, mut members) = (self.new_module(Implementation::Own), Members::default());
        self.inside(module, |checker| checker.items(items, &mut members, out));
        self.close_module(module, members, span)
    }

    pub(super) fn items(
        &mut self,
        items: &[Item],
        members: &mut Members,
        out: &mut Vec<Statement>,
    ) {
        self.as_outermost(|checker| {
            items.iter().for_each(|it| checker.member_item(it, members, out))
        });
    }

    pub(in crate::infer) fn member_item(
        &mut self,
        item: &Item,
        members: &mut Members,
        out: &mut Vec<Statement>,
    ) {
        let mark = self.scope.mark();
        self.item(item, out);
        match &item.kind {
            ItemKind::Open(module) => members.hides_types |= !matches!(module, Module::Path(_)),
            ItemKind::Include(module) => self.export(members, &mark, Some(module.span())),
            _ => self.export(members, &mark, None),
        }
    }

    /// Adds what has been defined since the mark, perhaps by an `include` at the given place.
    pub(super) fn export(&mut self, members: &mut Members, since: &Mark, include: Option<Span>) {
        for entry in self.scope.defined_since(since).to_vec() {
            let space = entry.meaning.space();
            let is_broken = matches!(entry.meaning, Meaning::Broken(_));
            if space != Space::Value && self.program.is_item(entry.meaning) && !is_broken {
                members.hides_types |= members.table.all(space, &entry.name).next().is_some();
                let key = (space, entry.name.clone());
                if let Some(&first) = members.unique.get(&key) {
                    self.report_repeated(space, &entry.name, include.or(entry.span), first);
                } else if include.is_none() {
                    members.unique.insert(key, entry.span);
                }
            }
            members.table.add(entry);
        }
    }

    fn report_repeated(&mut self, space: Space, name: &str, at: Option<Span>, first: Option<Span>) {
        let noun = if space == Space::Constructor { "exception" } else { space.noun() };
        let mut error = Diagnostic::error(format!("the {noun} `{name}` is declared twice"));
        for (span, label) in [(at, "again here"), (first, "first here")] {
            error.labels.extend(span.map(|span| (self.explain().first_line(span), label.into())));
        }
        self.error(error.hint("in one module, only the name of a value may be used again"));
    }

    /// Gives a module its items. If some of its types are hidden, what is seen from outside is a
    /// copy that does without them: a copy for an application must find each type that it renames.
    pub(in crate::infer) fn close_module(
        &mut self,
        module: ModuleId,
        members: Members,
        span: Span,
    ) -> Option<ModuleId> {
        self.program.modules[module].contents = Contents::Structure(Rc::new(members.table));
        if !members.hides_types || self.in_library {
            return Some(module);
        }
        let copy = self.new_module(Implementation::Same(module));
        let outcome = Substitution::new(self, &[module]).fill(copy, module, None);
        self.copied(outcome, span).map(|()| copy)
    }

    pub(super) fn include(&mut self, module: Option<ModuleId>, span: Span) {
        let table = module.and_then(|module| self.structure_of(module, span));
        let table = table.filter(|table| {
            self.program.modules.copied += table.entries().len();
            let is_within = self.program.modules.copied <= MAX_COPIED;
            is_within || self.copied::<()>(Err(Failure::TooLarge), span).is_some()
        });
        match table {
            Some(table) => table.visible().for_each(|entry| self.scope.add(entry.clone())),
            None => self.open(None),
        }
    }
}
