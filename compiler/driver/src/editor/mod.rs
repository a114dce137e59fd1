//! What an editor shows: problems, types, definitions, completions and an outline.
//!
//! ```
//! use stilt::editor::Point;
//! use stilt::{Compiler, Reading, Typing};
//!
//! let mut compiler = Compiler::new(Typing::Polymorphic);
//! compiler.provide("a.stilt".as_ref(), "λx. x < 0 && (".as_bytes());
//! let mut analysis = compiler.analyse("a.stilt".as_ref(), Reading::Stilt);
//! assert_eq!(analysis.problems().len(), 1);
//! assert_eq!(analysis.hover(Point { line: 0, column: 4 }).unwrap().1, "x : int");
//! ```

mod location;
mod outline;
#[cfg(test)]
mod tests;

pub use location::{Location, Point};
pub use outline::{Kind, Symbol};

use crate::Compiler;
use outline::Definition;
use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use stilt_semantics::Exercise;
use stilt_semantics::verify::is_answer;
use stilt_syntax::diagnostic::{Diagnostic, Severity};
use stilt_syntax::source::{self, File, FileId, Origin, Span};
use stilt_syntax::{self as syntax, Reading, tree::Name};
use stilt_types::survey::{Offer, Root, Survey};
use stilt_types::{Session, Space, Typing};

/// A checked file, which may have errors.
pub struct Analysis {
    survey: Survey,
    file: FileId,
    definitions: OnceCell<Vec<Definition>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    pub is_warning: bool,
    pub title: String,
    /// There is at least one, and the first is where the problem is. A text may be empty.
    pub labels: Vec<(Location, String)>,
    pub hints: Vec<String>,
    /// Exact replacements, any one of which does what a hint says.
    pub fixes: Vec<(Location, String)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    pub name: String,
    pub kind: Kind,
    /// Its type, or a constructor's declaration.
    pub detail: Option<String>,
}

/// For an editor. Each reads the file, or what [`provide`](Self::provide) has given for it. A file
/// that has an interface is checked against it.
impl Compiler {
    pub fn analyse(self, path: &Path, reading: Reading) -> Analysis {
        let typing = self.typing;
        let mut analysis = self.survey(path, reading, None);
        let Analysis { survey, file, .. } = &mut analysis;
        let has_errors = survey.diagnostics.iter().any(|it| it.severity == Severity::Error);
        let is_misread =
            survey.has_syntax_errors() && syntax::parse(&survey.sources, *file, &()).is_err();
        let exercise = (is_misread || has_errors && typing == Typing::Untyped)
            .then(|| syntax::parse_question(&survey.sources, *file, &Session::new(typing)).ok())
            .flatten()
            .map(|question| Exercise::new(&mut survey.sources, vec![], question, typing));
        match exercise {
            // `derive` takes a judgement such as `e ⇓ v`, and without types `step` takes free variables.
            Some(Ok(exercise)) => survey.diagnostics = exercise.diagnostics,
            Some(Err(error)) if is_misread => survey.diagnostics = vec![error],
            // Whether it is right depends on flags that only `verify` has.
            _ if !survey.diagnostics.is_empty() && is_answer(&survey.sources, *file) => {
                survey.diagnostics.clear()
            }
            _ => {}
        }
        analysis
    }

    /// The names that could complete the one that ends at a point, the nearest first, and the point
    /// where that one starts. A whole keyword has none.
    pub fn complete(
        mut self,
        path: &Path,
        reading: Reading,
        at: Point,
    ) -> (Point, Vec<Completion>) {
        let mut text = self.text_of(path).unwrap_or_default();
        let offset = at.offset_in(&text);
        let start = text[..offset].trim_end_matches(syntax::is_in_name).len();
        let prefix = text[start..offset].to_owned();
        let start = Point::after(&text[..start]);
        if syntax::is_keyword(&prefix) {
            return (start, vec![]);
        }
        // With a letter at the cursor there is surely a name there, which the checker will look up.
        text.insert(offset, 'z');
        self.provide(path, text.as_bytes());
        let offers = self.survey(path, reading, Some(offset as u32)).survey.offers(&prefix);
        (start, offers.into_iter().map(completion).collect())
    }

    fn text_of(&self, path: &Path) -> Result<String, String> {
        source::decode(&self.sources.disk.read(path)?)
    }

    fn survey(mut self, path: &Path, reading: Reading, cursor: Option<u32>) -> Analysis {
        let name = path.display().to_string();
        let (text, failure) = match self.text_of(path) {
            Ok(text) => (text, None),
            Err(cause) => {
                (String::new(), Some(Diagnostic::error(format!("cannot read {name}: {cause}"))))
            }
        };
        let first =
            self.sources.add_from(File::new(name, text, reading), Some(Origin::Main(path.into())));
        let module = self.implementation(path).filter(|_| failure.is_none());
        let name = Name { text: "".into(), span: Span { file: first, start: 0, end: 0 } };
        let root = module.as_ref().map_or(Root::Program(first), |it| Root::Module(it, name));
        let cursor = cursor.map(|offset| (path.into(), offset));
        let mut survey = Survey::new(self.session, self.sources, root, cursor);
        survey.diagnostics.extend(failure);
        let again = survey.sources.modules().find(|module| module.1 == path);
        Analysis { file: again.map_or(first, |it| it.0), survey, definitions: OnceCell::new() }
    }

    /// If the file is an interface or has one: the file to read as a module.
    fn implementation(&self, path: &Path) -> Option<PathBuf> {
        let disk = &self.sources.disk;
        if !is_interface(path) {
            return disk.has(&path.with_extension("mli")).then(|| path.into());
        }
        ["ml", "stilt", "mli"]
            .map(|ending| path.with_extension(ending))
            .into_iter()
            .find(|it| disk.has(it))
    }
}

fn is_interface(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == "mli")
}

fn completion(Offer { name, space, is_function, detail }: Offer) -> Completion {
    let kind = space.map_or(Kind::Method, |space| match space {
        Space::Value if is_function => Kind::Function,
        Space::Value => Kind::Value,
        Space::Constructor => Kind::Constructor,
        Space::Field => Kind::Field,
        Space::Type => Kind::Type,
        Space::Module => Kind::Module,
        Space::Signature => Kind::Signature,
        Space::Class | Space::ClassType => Kind::Class,
    });
    Completion { name, kind, detail }
}

impl Analysis {
    /// In this file and in those that it names. Syntax errors hide all others.
    pub fn problems(&self) -> Vec<Problem> {
        self.survey.diagnostics.iter().map(|it| self.problem(it)).collect()
    }

    /// The other files that have been read.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.survey.sources.modules().filter(|module| module.0 != self.file).map(|module| module.1)
    }

    /// The name or the phrase at a point, and its type or declaration in source notation.
    pub fn hover(&mut self, at: Point) -> Option<(Location, String)> {
        let at = self.span_at(at);
        let enclosing = outline::enclosing(self.definitions(), at);
        let (span, text) = self.survey.describe(at, &enclosing)?;
        Some((self.location(span), text))
    }

    /// Where the name at a point is defined, unless that is in the library.
    pub fn definition(&self, at: Point) -> Option<Location> {
        self.survey.definition(self.span_at(at)).map(|span| self.location(span))
    }

    pub fn outline(&self) -> Vec<Symbol> {
        self.symbols(self.definitions(), 0)
    }

    fn text(&self) -> &str {
        &self.survey.sources.file(self.file).text
    }

    fn definitions(&self) -> &[Definition] {
        self.definitions.get_or_init(|| {
            let sources = &self.survey.sources;
            match is_interface(&self.location(self.span_at(Point::default())).path) {
                true => syntax::parse_interface(sources, self.file)
                    .iter()
                    .flat_map(outline::of_signature)
                    .collect(),
                false => outline::of_items(&syntax::salvage(sources, self.file, &()).items),
            }
        })
    }

    fn problem(&self, diagnostic: &Diagnostic) -> Problem {
        let located = |texts: &[(Span, String)]| -> Vec<_> {
            let own = texts.iter().filter(|(span, _)| !self.survey.sources.file(span.file).library);
            own.map(|(span, text)| (self.location(*span), text.clone())).collect()
        };
        let mut labels = located(&diagnostic.labels);
        if labels.is_empty() {
            labels.push((self.location(self.span_at(Point::default())), String::new()));
        }
        Problem {
            is_warning: diagnostic.severity == Severity::Warning,
            title: diagnostic.title.clone(),
            labels,
            hints: diagnostic.hints.clone(),
            fixes: located(&diagnostic.fixes),
        }
    }
}
