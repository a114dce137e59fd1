//! Modules in source notation, for `check` and the REPL.

use super::functor::Body;
use crate::infer::Checker;
use crate::print::Printer;
use crate::scope::{Entry, Meaning, ModuleId, SignatureId, Space};
use crate::session::written;
use std::rc::Rc;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Module, Name, Signature, SignatureKind};

/// How many bytes of a signature are shown.
const MAX_SHOWN: usize = 10_000;

impl Checker<'_> {
    /// What a program can name in a module, in order.
    pub(crate) fn visible_entries(&mut self, module: ModuleId) -> Vec<(Rc<str>, Meaning)> {
        let table = self.environment.tables[module].clone();
        let is_visible = |entry: &&Entry| {
            let last = table.all(entry.meaning.space(), &entry.name).next();
            !entry.private && last.is_some_and(|last| std::ptr::eq(last, *entry))
        };
        let visible = table.entries().iter().filter(is_visible);
        visible.map(|entry| (entry.name.clone(), self.force(entry.meaning))).collect()
    }

    /// Whether the inner module of this name is no alias of one that stands elsewhere.
    pub(crate) fn is_defined_in(&self, inner: ModuleId, outer: ModuleId, name: &str) -> bool {
        *self.about(inner).path == format!("{}{name}.", self.about(outer).path)
    }

    /// Lists the values of a module whose items have not listed themselves.
    pub(super) fn list_values(&mut self, module: ModuleId) {
        if !self.is_listed() {
            return;
        }
        for (text, meaning) in self.visible_entries(module) {
            match meaning {
                Meaning::Module(inner) if self.is_defined_in(inner, module, &text) => {
                    let outer = self.nesting.path.len();
                    self.nesting.path.extend([&*text, "."]);
                    self.list_values(inner);
                    self.nesting.path.truncate(outer);
                }
                _ => self.list_value(&text, meaning),
            }
        }
    }

    pub(super) fn list_functor(&mut self, name: &Name, module: Option<ModuleId>) {
        if let Some(functor) = module.filter(|&it| self.is_listed() && self.is_functor(it))
            && let Some(text) = self.aside(|checker, _| checker.describe(functor, name.span))
        {
            self.list_line(format!("module {}{} : {text}", self.nesting.path, name.text));
        }
    }

    pub(super) fn list_signature(&mut self, name: &Name) {
        let defined = self.scope.all(Space::Signature, &name.text).next();
        if let Some(Meaning::Signature(id)) =
            defined.map(|entry| entry.meaning).filter(|_| self.is_listed())
        {
            let path = format!("{}{}", self.nesting.path, name.text);
            let line = self.aside(|checker, _| checker.describe_signature(&path, id, name.span));
            line.into_iter().for_each(|line| self.list_line(line));
        }
    }

    pub(crate) fn describe_signature(
        &mut self,
        name: &str,
        id: SignatureId,
        span: Span,
    ) -> Option<String> {
        let Some(signature) = self.environment.modules.signatures[id].0.clone() else {
            return Some(format!("module type {name}"));
        };
        let text = self.by_name(&signature).or_else(|| {
            let instance = self.instance_named(id, span)?;
            self.describe(instance, span)
        });
        Some(format!("module type {name} = {}", text?))
    }

    /// The source of a signature that is a name, perhaps with constraints.
    fn by_name(&self, signature: &Signature) -> Option<String> {
        let mut base = signature;
        while let SignatureKind::With(inner, _) = &base.kind {
            base = inner;
        }
        let words = self.sources.text(signature.span).split_whitespace();
        matches!(base.kind, SignatureKind::Path(..)).then(|| words.collect::<Vec<_>>().join(" "))
    }

    /// `sig … end` or `functor (X : S) -> …`
    pub(crate) fn describe(&mut self, module: ModuleId, span: Span) -> Option<String> {
        let Some(functor) = self.about(module).functor.clone() else {
            let items = self.describe_items(module, span).join(" ");
            let end = items.floor_char_boundary(MAX_SHOWN);
            let rest = if end < items.len() { "…" } else { "" };
            return Some(if end == 0 {
                "sig end".into()
            } else {
                format!("sig {}{rest} end", &items[..end])
            });
        };
        let argument = self.any_argument(module, span)?;
        let parameter = match functor.parameter() {
            Some((name, signature)) => {
                format!(
                    "{} : {}",
                    name.text,
                    self.by_name(signature).or_else(|| self.describe(argument, span))?
                )
            }
            None => String::new(),
        };
        let result = match &functor.body {
            Body::Specified(functor, _) => self.by_name(&functor.body),
            Body::Written(functor) if let Module::Sealed(_, signature) = &functor.body => {
                self.by_name(signature)
            }
            Body::Written(_) => None,
        };
        let result = result.or_else(|| {
            let result = self.apply(module, argument, [span; 2], &mut vec![])?;
            self.describe(result, span)
        });
        Some(format!("functor ({parameter}) -> {}", result?))
    }

    /// A line of a signature for each item of a module.
    pub(crate) fn describe_items(&mut self, module: ModuleId, span: Span) -> Vec<String> {
        let entries = self.visible_entries(module).into_iter();
        entries
            .filter_map(|(name, meaning)| self.describe_item(&name, meaning, module, span))
            .collect()
    }

    pub(crate) fn describe_item(
        &mut self,
        name: &str,
        meaning: Meaning,
        outer: ModuleId,
        span: Span,
    ) -> Option<String> {
        let (program, mut printer) = (&*self.program, Printer::full());
        Some(match meaning {
            Meaning::Type(ty) => printer.print_declaration(program, name, ty),
            Meaning::Constructor(id) if program.is_added(id) => printer.print_addition(program, id),
            Meaning::Module(inner) if self.is_defined_in(inner, outer, name) => {
                format!("module {name} : {}", self.describe(inner, span)?)
            }
            Meaning::Module(inner) => {
                format!("module {name} = {}", self.about(inner).path.trim_end_matches('.'))
            }
            Meaning::Signature(id) => self.describe_signature(name, id, span)?,
            _ => format!(
                "val {} : {}",
                written(name),
                printer.print(program, self.scheme_of(meaning)?)
            ),
        })
    }
}
