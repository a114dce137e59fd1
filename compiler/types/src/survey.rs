//! A check of a program for an editor, which can then be asked about places in its text.

use super::Session;
use super::infer::{Checker, Index, Mention};
use super::modules::{Describer, Reader};
use super::print::Printer;
use super::resolve::{Entry, Meaning, Space};
use super::session::{is_operator, written};
use super::store::TypeId;
use rustc_hash::FxHashSet;
use std::mem::take;
use std::path::{Path, PathBuf};
use stilt_syntax::diagnostic::{Diagnostic, Severity};
use stilt_syntax::source::{FileId, Sources, Span};
use stilt_syntax::tree::Name;

/// How many items of a module are shown.
const MAX_ITEMS: usize = 25;

pub struct Survey {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    session: Session,
    index: Index,
}

/// What to check.
pub enum Root<'a> {
    Program(FileId),
    /// A file with its interface, as if this name had named it.
    Module(&'a Path, Name),
}

/// A name that could stand at the cursor.
pub struct Offer {
    pub name: String,
    /// A method is in none.
    pub space: Option<Space>,
    pub is_function: bool,
    pub detail: Option<String>,
}

impl Survey {
    pub fn new(
        mut session: Session,
        mut sources: Sources,
        root: Root,
        cursor: Option<(PathBuf, u32)>,
    ) -> Self {
        let mut index = Box::new(Index { cursor, ..Index::default() });
        session.start(&mut sources);
        let program = match root {
            Root::Program(file) => Some(index.parse(&sources, file, &session)),
            Root::Module(..) => None,
        };
        let (index, diagnostics) = session.with_checker(&mut sources, |checker| {
            checker.environment.index = Some(index);
            if let Root::Module(path, name) = &root {
                checker.file(path, name.span);
            }
            program.iter().for_each(|program| _ = checker.phrase(program));
            (checker.environment.index.take(), checker.take_diagnostics())
        });
        let index = *index.unwrap_or_default();
        let has_parsed = index.syntax_errors.is_empty();
        let diagnostics = if has_parsed { diagnostics } else { index.syntax_errors.clone() };
        Self { sources, diagnostics, session, index }
    }

    pub fn has_syntax_errors(&self) -> bool {
        !self.index.syntax_errors.is_empty()
    }

    /// The name that the place is in or just after.
    fn mention_at(&self, at: Span) -> Option<(Span, &Mention)> {
        let around = self.index.mentions.iter().filter(|(span, _)| span.contains(at));
        around
            .map(|(&span, it)| (span, it))
            .min_by_key(|(span, _)| (span.end == at.end, span.length()))
    }

    pub fn definition(&self, at: Span) -> Option<Span> {
        let (_, mention) = self.mention_at(at)?;
        let program = self.session.program();
        let found = match program.modules.known(mention.meaning) {
            Meaning::Module(module) if mention.definition.is_none() => {
                self.index.files.get(&module).map(|&file| Span { file, start: 0, end: 0 })
            }
            Meaning::Variable(variable) => program.origin(variable),
            _ => None,
        };
        let is_users = |span: &Span| !self.sources.file(span.file).library;
        found.filter(is_users).or(mention.definition.filter(is_users))
    }

    /// The type of the variable that is bound there.
    pub fn type_of(&self, binder: Span) -> Option<String> {
        let ty = self.index.types.get(&binder).filter(|_| self.session.has_types())?;
        Some(Printer::full().print(self.session.program(), *ty))
    }

    /// What the name or the phrase at a place is. Type variables keep the names that they have in
    /// the types of the `enclosing` binders.
    pub fn describe(&mut self, at: Span, enclosing: &[Span]) -> Option<(Span, String)> {
        let (program, mut printer) = (self.session.program(), Printer::full());
        enclosing
            .iter()
            .filter_map(|it| self.index.types.get(it))
            .for_each(|&ty| _ = printer.print(program, ty));
        let named = self.mention_at(at).filter(|(span, _)| span.end > at.end);
        let Some((span, mention)) = named else { return self.describe_phrase(at, printer) };
        let mention = mention.clone();
        let text = match mention.meaning.space() {
            Space::Value => self.describe_value(&mention, printer)?,
            _ => self.session.with_checker(&mut self.sources, |it| it.declaration(&mention))?,
        };
        Some((span, text))
    }

    /// Within a phrase of several lines, the place is more likely to be in a comment or a gap.
    fn describe_phrase(&self, at: Span, mut printer: Printer) -> Option<(Span, String)> {
        let around = self
            .index
            .misfits
            .iter()
            .chain(&self.index.types)
            .filter(|(span, _)| span.contains(at) && span.end > at.end);
        let (&span, &ty) = around.min_by_key(|(span, _)| span.length())?;
        // Around an error, a type is only what the checker has assumed in order to go on.
        let errors = self.diagnostics.iter().filter(|it| it.severity == Severity::Error);
        let mut places = errors.filter_map(|error| error.labels.first());
        let is_misfit = self.index.misfits.contains_key(&span);
        if !is_misfit && !self.has_syntax_errors() && places.any(|place| span.contains(place.0)) {
            return None;
        }
        let before = self.sources.text(Span { end: at.start, ..span });
        let is_meant =
            !self.sources.text(span).contains('\n') || !before.contains(char::is_whitespace);
        (is_meant && self.session.has_types())
            .then(|| (span, printer.print(self.session.program(), ty)))
    }

    /// A polymorphic value has a second line, for its type in this place.
    fn describe_value(&self, mention: &Mention, mut printer: Printer) -> Option<String> {
        let (program, name) = (self.session.program(), written(&mention.name));
        let scheme = self.scheme(mention.meaning, mention.definition)?;
        let instance = mention.instance.filter(|_| !matches!(mention.meaning, Meaning::Broken(_)));
        let (general, here) = (
            Printer::full().print(program, scheme),
            printer.print(program, instance.unwrap_or(scheme)),
        );
        let is_same =
            instance.is_none_or(|it| program.types.find(it) == program.types.find(scheme));
        Some(match is_same || general == here {
            true => format!("{name} : {here}"),
            false => format!("{name} : {general}\n(* here: {here} *)"),
        })
    }

    /// A definition with an error has the type that was found for it so far.
    fn scheme(&self, meaning: Meaning, definition: Option<Span>) -> Option<TypeId> {
        let ty = match meaning {
            Meaning::Variable(id) | Meaning::Recursive(id, _) => {
                self.session.program().variables[id].ty
            }
            Meaning::External(_, ty) => ty,
            _ => *self.index.types.get(&definition?)?,
        };
        self.session.has_types().then_some(ty)
    }

    /// Those that start with the prefix, the nearest first.
    pub fn offers(&mut self, prefix: &str) -> Vec<Offer> {
        let (mut entries, mut seen) = (take(&mut self.index.offers), FxHashSet::default());
        entries.retain(|Entry { name, meaning, .. }| {
            name.starts_with(prefix)
                && !is_operator(name)
                && seen.insert((name.clone(), meaning.space()))
        });
        self.session.with_checker(&mut self.sources, |checker| {
            let detailed = entries.iter_mut().filter(|entry| entry.meaning.space() == Space::Value);
            detailed.for_each(|entry| entry.meaning = checker.force(entry.meaning));
        });
        let methods = self.index.methods.iter().filter(|it| it.0.starts_with(prefix));
        let methods = methods.map(|(name, ty)| {
            let detail = Some(Printer::brief().print(self.session.program(), *ty));
            Offer { name: name.to_string(), space: None, is_function: true, detail }
        });
        entries.iter().map(|entry| self.offer(entry)).chain(methods).collect()
    }

    fn offer(&self, entry: &Entry) -> Offer {
        let (program, mut printer, space) =
            (self.session.program(), Printer::brief(), entry.meaning.space());
        let ty = match entry.meaning {
            Meaning::Field(data, index) => Some(program.fields(data)[index as usize].ty),
            meaning => self.scheme(meaning, entry.span).filter(|_| space == Space::Value),
        };
        let detail = match entry.meaning {
            Meaning::Constructor(id) => Some(printer.print_constructor(program, id)),
            _ => ty.map(|ty| printer.print(program, ty)),
        };
        let is_function = ty.is_some_and(|ty| program.types.as_arrow(ty).is_some());
        Offer { name: entry.name.to_string(), space: Some(space), is_function, detail }
    }
}

impl Checker<'_> {
    /// Of a name that is no value, in source notation.
    fn declaration(&mut self, mention: &Mention) -> Option<String> {
        let (name, mut printer) = (&*mention.name, Printer::full());
        Some(match mention.meaning {
            Meaning::Type(data) => printer.print_declaration(self.program, name, data),
            Meaning::Constructor(id) if self.program.is_added(id) => {
                printer.print_addition(self.program, id)
            }
            Meaning::Constructor(id) => {
                let text = printer.print_constructor(self.program, id);
                let ty = self.program.declared_type(self.program.constructors[id].data);
                format!("{text}\n(* a constructor of {} *)", printer.print(self.program, ty))
            }
            Meaning::Field(data, index) => {
                let ty = self.program.declared_type(data);
                let (whole, field) =
                    (printer.print(self.program, ty), &self.program.fields(data)[index as usize]);
                let mutable = if field.mutable { "mutable " } else { "" };
                format!(
                    "{mutable}{name} : {}\n(* a field of {whole} *)",
                    printer.print(self.program, field.ty)
                )
            }
            // Showing the library's would mean reading all of it.
            Meaning::Module(_) if self.has_read(name) => {
                format!("module {name}")
            }
            Meaning::Module(module) => {
                let mut items = Describer(self).items(module);
                if items.is_empty() {
                    return Some(format!("module {name} : {}", Describer(self).module(module)));
                } else if items.len() > MAX_ITEMS {
                    items.splice(MAX_ITEMS.., ["…".into()]);
                }
                format!("module {name} : sig\n  {}\nend", items.join("\n  "))
            }
            Meaning::Signature(signature) => Describer(self).signature(name, signature),
            _ => return None,
        })
    }
}
