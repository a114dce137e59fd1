//! Modules that do not fit their signatures. A message is about the one item that differs.

use super::Explainer;
use crate::data::DataId;
use crate::modules::{Difference, Mismatch};
use crate::print::Printer;
use crate::resolve::{Entry, Home, Meaning, Space};
use crate::session::written;
use crate::store::TypeId;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;

impl Explainer<'_> {
    /// The spans are where the module and the signature are written.
    pub fn unfit_module(&self, mismatch: &Mismatch, [module, signature]: [Span; 2]) -> Diagnostic {
        let Mismatch { path, wanted, difference, .. } = mismatch;
        let Some(wanted) = wanted else {
            let kind = if let Difference::Kind(kind) = difference { kind } else { "another" };
            return self.wrong_kind_of_module(path, module, signature, kind);
        };
        let (space, path) = (wanted.meaning.space(), format!("{path}{}", written(&wanted.name)));
        let table = self.program.modules.table(mismatch.module).cloned().unwrap_or_default();
        let found = table.all(space, &wanted.name).next().and_then(|entry| entry.span);
        let found = found.filter(|span| !self.sources.file(span.file).library);
        let places = [found.unwrap_or(self.first_line(module)), wanted.span.unwrap_or(signature)];
        let (item, mut printer) =
            (format!("{} `{path}`", self.item_noun(wanted)), Printer::brief());
        let found = match *difference {
            Difference::Value(types) => return self.wrong_value(&path, types, places, module),
            Difference::Declaration(Meaning::Type(data)) => {
                printer.print_declaration(self.program, &wanted.name, data)
            }
            Difference::Declaration(Meaning::Constructor(id)) => {
                printer.print_addition(self.program, id)
            }
            Difference::Alias(other) => {
                let other = self.program.modules[other].prefix.trim_end_matches('.');
                return self.unlike(format!("the {item} is not an alias of `{other}`"), places);
            }
            Difference::External(ref primitive) => {
                return self
                    .unlike(format!("the {item} is not the external `{primitive}`"), places);
            }
            Difference::Class(ref fault) => {
                return self.unlike(
                    format!("the {item} does not have its type: {}", self.class_fault(fault)),
                    places,
                );
            }
            Difference::Order => {
                return self.unlike(
                    format!("two equal signatures put the {item} in different places"),
                    places,
                );
            }
            _ => {
                return self.missing_item(&Home::Module(table), &item, wanted, [module, places[1]]);
            }
        };
        let error = Diagnostic::error(format!("the {item} is not as its signature declares it"))
            .label(places[0], format!("this is `{found}`"));
        let error = self.with_specification(error, places[1], "the signature has this".into());
        self.with_module(error, places[0], module)
    }

    /// The places are the module's, and then the specification's.
    fn unlike(&self, title: String, [found, wanted]: [Span; 2]) -> Diagnostic {
        let error = Diagnostic::error(title).label(found, "");
        self.with_specification(error, wanted, "the signature has this".into())
    }

    fn item_noun(&self, entry: &Entry) -> &'static str {
        match entry.meaning {
            Meaning::Constructor(id) if self.program.constructors[id].data == DataId::EXN => {
                "exception"
            }
            meaning if meaning.space() == Space::Value => "value",
            meaning => meaning.space().noun(),
        }
    }

    /// The places are the module's, and then the specification's.
    fn missing_item(
        &self,
        home: &Home,
        item: &str,
        wanted: &Entry,
        places: [Span; 2],
    ) -> Diagnostic {
        let error = Diagnostic::error(format!("this module lacks the {item}"))
            .label(self.first_line(places[0]), "");
        let mut error =
            self.with_specification(error, places[1], "the signature asks for it".into());
        let meant = self.misspelling(home, wanted.meaning.space(), &wanted.name);
        error.hints.extend(meant.map(|meant| format!("it has `{meant}`")));
        error
    }

    /// The types and the places are the module's, and then the signature's.
    fn wrong_value(
        &self,
        path: &str,
        types: [TypeId; 2],
        places: [Span; 2],
        module: Span,
    ) -> Diagnostic {
        let mut printer = Printer::brief();
        // Alike types with variables differ in how general they are.
        if !self.show(types[0]).contains('\'') {
            printer.tell_apart(self.program, types);
        }
        let [found, wanted] = types.map(|ty| {
            printer.restart();
            self.show_with(&mut printer, ty)
        });
        let error = Diagnostic::error(format!(
            "`{path}` does not have the type that its signature asks for"
        ))
        .label(places[0], format!("`{path}` has type {found}"));
        let error =
            self.with_specification(error, places[1], format!("the signature asks for {wanted}"));
        let error = self.with_namesakes(self.with_module(error, places[0], module), &printer);
        match found == wanted && found.contains('\'') {
            true => error.hint(
                "by the value restriction it is not polymorphic; if it is a function, give it a parameter",
            ),
            false => error,
        }
    }

    /// An item of the module at `span` mentions a type that cannot be named outside it.
    pub fn hidden_type(&self, item: &Entry, data: DataId, span: Span) -> Diagnostic {
        let (noun, name) = (self.item_noun(item), written(&item.name));
        let ty = &self.program.data[data].key;
        Diagnostic::error(format!("the {noun} `{name}` needs a type `{ty}` that has no name"))
            .label(self.first_line(span), "in this module")
            .hint(
                "a type has none if a later one hides it, or if it is in an unnamed argument or an \
                 `open struct`; name its module with `module M = …`",
            )
    }

    fn wrong_kind_of_module(
        &self,
        path: &str,
        module: Span,
        signature: Span,
        wanted: &str,
    ) -> Diagnostic {
        let subject = path
            .strip_suffix('.')
            .map_or("this module".into(), |path| format!("the module `{path}`"));
        let error = Diagnostic::error(format!("{subject} does not fit its signature"))
            .label(self.first_line(module), "");
        self.with_specification(
            error,
            self.first_line(signature),
            format!("the signature asks for {wanted}"),
        )
    }

    /// The library's text is quoted, as it is in no file that the user has.
    fn with_specification(&self, error: Diagnostic, place: Span, words: String) -> Diagnostic {
        if !self.sources.file(place.file).library {
            return error.label(place, words);
        }
        let line =
            self.sources.line(place.file, self.sources.position(place).line).unwrap_or_default();
        error.hint(format!("{words}; it has `{}`", self.sources.file(place.file).text[line].trim()))
    }

    /// Shows where the module meets the signature, unless the item is written there.
    fn with_module(&self, error: Diagnostic, item: Span, module: Span) -> Diagnostic {
        let is_near = module.file == item.file && (module.start..=module.end).contains(&item.start);
        match is_near || self.sources.file(module.file).library || module.start == module.end {
            true => error,
            false => error.label(self.first_line(module), "in this module"),
        }
    }
}
