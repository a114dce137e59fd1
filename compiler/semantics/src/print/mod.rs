//! Terms as text, in the notation of their source and with the parentheses of a textbook.

mod data;
mod de_bruijn;
mod grouping;
mod pattern;
mod term;
mod text;
mod types;

pub use text::{Piece, Role, Text};
pub use types::{shape_text, type_text, variable_text};

use super::term::{Environment, Store, Term};
use stilt_syntax::Reading;
use stilt_syntax::tree::{Lambda, Literal};

/// A term in a message is cut after so many characters.
const QUOTED: usize = 200;

/// How a program is written.
#[derive(Clone, Copy)]
pub struct Notation {
    pub reading: Reading,
    /// For the functions that the source has no λ for.
    pub lambda: Lambda,
    /// Whether a `let` that only names functions is left out.
    pub hides_definitions: bool,
    /// Whether the variables of λs are de Bruijn indices.
    pub de_bruijn: bool,
}

impl Notation {
    pub fn of(reading: Reading) -> Self {
        let lambda =
            if reading == Reading::Stilt { Lambda::Greek { commas: false } } else { Lambda::Fun };
        Self { reading, lambda, hides_definitions: false, de_bruijn: false }
    }

    /// The body of a `let` that is left out.
    fn hidden_definition(self, term: &Term) -> Option<&Term> {
        term.after_definition().filter(|_| self.hides_definitions)
    }

    pub fn term(self, term: &Term) -> String {
        self.state(term, &vec![]).plain
    }

    /// `e`, or `⟨e, {ℓ1 ↦ v}⟩` once there is a store.
    pub fn state(self, term: &Term, store: &Store) -> Text {
        self.marking(term, store, &[])
    }

    /// As `state`, with the subterms at the ends of some paths marked.
    pub fn marking(self, term: &Term, store: &Store, paths: &[(&[usize], Role)]) -> Text {
        // Terms share their parts, so each is first made a node that occurs only once.
        let unshare = |term: Term, (path, _): &(&[usize], _)| {
            let part = term.at(path);
            term.replacing(path, part.with(part.kind.clone()))
        };
        let shown = |term: &Term| {
            let term = if self.hides_definitions { term.ready_to_hide() } else { term.clone() };
            if self.de_bruijn { de_bruijn::nameless(&term) } else { term }
        };
        let (term, store) =
            (paths.iter().fold(shown(term), unshare), store.iter().map(shown).collect());
        let marked = paths.iter().map(|&(path, role)| (term.at(path).clone(), role)).collect();
        self.print(marked, |printer| printer.state(&term, &store))
    }

    /// A term for a message: in backquotes, and cut if it is long.
    pub fn quote(self, term: &Term) -> String {
        format!("`{}`", shortened(self.term(term)))
    }

    /// An operator is in parentheses.
    pub fn name(self, name: &str) -> String {
        self.print(vec![], |printer| printer.name(name)).plain
    }

    pub fn environment(self, environment: &Environment) -> Text {
        self.print(vec![], |printer| printer.environment(environment))
    }

    /// What a program has printed, as a string literal.
    pub fn output(self, bytes: &[u8]) -> String {
        self.print(vec![], |printer| printer.literal(&Literal::String(bytes.into()))).plain
    }

    fn print(self, marked: Vec<(Term, Role)>, print: impl FnOnce(&mut Printer)) -> Text {
        let mut printer = Printer { notation: self, marked, text: Text::default() };
        print(&mut printer);
        printer.text
    }
}

pub fn shortened(text: String) -> String {
    let end = text.char_indices().nth(QUOTED);
    end.map(|(end, _)| format!("{}…", &text[..end])).unwrap_or(text)
}

struct Printer {
    notation: Notation,
    marked: Vec<(Term, Role)>,
    text: Text,
}

impl Printer {
    fn put(&mut self, text: &str) {
        self.text.plain.push_str(text);
    }

    /// Words parted by spaces, which are kept, in the capitals of the reading.
    fn words(&mut self, words: &str) {
        for (index, word) in words.split(' ').enumerate() {
            self.put(if index == 0 { "" } else { " " });
            self.text.plain.push_str(&self.notation.reading.spell(word));
        }
    }

    fn parenthesised(&mut self, needed: bool, print: impl FnOnce(&mut Self)) {
        self.put(if needed { "(" } else { "" });
        print(self);
        self.put(if needed { ")" } else { "" });
    }

    /// Tells `print` whether its item is the last.
    fn separated<T>(
        &mut self,
        items: &[T],
        separator: &str,
        mut print: impl FnMut(&mut Self, &T, bool),
    ) {
        for (index, item) in items.iter().enumerate() {
            let last = index + 1 == items.len();
            print(self, item, last);
            self.put(if last { "" } else { separator });
        }
    }

    fn marking(&mut self, roles: &[Role], print: impl FnOnce(&mut Self)) {
        let (first, start) = (self.text.marks.len(), self.text.plain.len());
        self.text.marks.extend(roles.iter().map(|&role| (start..start, role)));
        print(self);
        let end = self.text.plain.len();
        self.text.marks[first..][..roles.len()].iter_mut().for_each(|mark| mark.0.end = end);
    }
}
