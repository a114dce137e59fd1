//! Stilt: a native compiler for the typed λ-calculus.
//!
//! ```text
//! syntax → types → desugar → core ─┬→ interp → semantics → editor
//!                                  └→ native: specialise → lower → optimise → codegen → object or JIT
//! ```
//!
//! A [`Compiler`] checks a [`Source`], and then hands the program to an engine. The library prints
//! nothing of its own and never exits.
//!
//! ```
//! use stilt::{Compiler, Reading, Source, Typing};
//!
//! let source = Source::new("example", "λx. x < 0", Reading::Stilt);
//! let mut compiler = Compiler::new(Typing::Polymorphic);
//! compiler.check(&source).expect("it is well typed");
//! assert_eq!(compiler.result_type().as_deref(), Some("int -> bool"));
//! ```

pub mod editor;

#[cfg(native)]
pub use stilt_backend::{Compiled, Emit, Options as NativeOptions, link};
pub use stilt_interp::{Ending, Interpreter, Options as InterpreterOptions};
pub use stilt_semantics::subst::Substituted;
pub use stilt_semantics::verify::{
    Fault as AnswerFault, Refusal, Settings as VerifySettings, Verdict,
};
pub use stilt_semantics::{Derivation, Format, Options as StudyOptions, Rules, Strategy, Study};
pub use stilt_semantics::{assignment, practice};
pub use stilt_syntax::diagnostic::Diagnostic;
pub use stilt_syntax::host::Sandbox;
pub use stilt_syntax::source::{original_bytes, with_stray_bytes};
pub use stilt_syntax::{Reading, STACK_SIZE};
pub use stilt_types::Typing;

use std::io::Read;
use std::path::{Path, PathBuf};
use stilt_core::verify::{Fault, verify};
use stilt_desugar::Desugarer;
use stilt_syntax::source::{self, Disk, File, FileId, Origin, Sources};
use stilt_syntax::{self as syntax, phrase};
use {stilt_semantics as semantics, stilt_types as types};

/// The same for all the paths of one file, even one that has not been saved.
pub fn real_path(path: &Path) -> PathBuf {
    Disk::default().real(path)
}

/// The text of a program, in any of the encodings that Stilt reads.
pub struct Source {
    name: String,
    bytes: Vec<u8>,
    reading: Reading,
    origin: Option<Origin>,
}

impl Source {
    /// Messages call it `name`.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>, reading: Reading) -> Self {
        Self { name: name.into(), bytes: bytes.into(), reading, origin: None }
    }

    /// Has the modules that it names looked for in a folder, as if it were a file there.
    pub fn in_folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { origin: Some(Origin::Folder(folder.into())), ..self }
    }

    /// Reads a file, or says in a few words why it cannot.
    pub fn open(path: &Path, reading: Reading) -> Result<Self, String> {
        let text = Self::new(path.to_string_lossy(), Disk::default().read(path)?, reading);
        Ok(Self { origin: Some(Origin::Main(path.into())), ..text })
    }

    /// Reads a stream, or says in a few words why it cannot.
    pub fn read(name: &str, stream: impl Read, reading: Reading) -> Result<Self, String> {
        Ok(Self::new(name, source::read(stream)?, reading))
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Whether it stops in the middle of a phrase, so that another line could complete it.
    pub fn is_incomplete(&self) -> bool {
        source::decode(&self.bytes).is_ok_and(|text| phrase::is_incomplete(&text, self.reading))
    }
}

/// Checks one program, or a series of phrases that each see the definitions before them.
pub struct Compiler {
    sources: Sources,
    session: types::Session,
    desugarer: Desugarer,
    typing: Typing,
    /// The sources whose definitions are in force.
    accepted: Vec<syntax::tree::Program>,
    /// The name of the last source.
    file_name: String,
}

impl Compiler {
    pub fn new(typing: Typing) -> Self {
        Self {
            sources: Sources::default(),
            session: types::Session::new(typing),
            desugarer: Desugarer::default(),
            typing,
            accepted: vec![],
            file_name: String::new(),
        }
    }

    /// Has sources taken as the phrases of a toplevel in this reading, which then decides the size
    /// of an int. Otherwise the first source does. It comes before that.
    pub fn interact(&mut self, reading: Reading) {
        self.session.interact(reading);
    }

    /// Says whether an int that does not fit wraps around or stops the program. By default it
    /// wraps in [`Reading::Ml`] alone.
    pub fn set_wrapping(&mut self, wraps: bool) {
        self.desugarer.wraps = Some(wraps);
    }

    /// Has modules looked for in this folder before the library, and after any earlier such folder.
    pub fn search_in(&mut self, folder: impl Into<PathBuf>) {
        self.session.search_in(folder.into());
    }

    /// Has a file read from these bytes, whether or not it exists: an editor's unsaved text, say.
    pub fn provide(&mut self, path: &Path, bytes: &[u8]) {
        self.sources.disk.provide(path, bytes);
    }

    /// The files that have been read because a source names them.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.sources.modules().map(|(_, path)| path)
    }

    /// The front end. Gives the warnings, or else the errors and the warnings.
    /// A source that is refused defines nothing.
    pub fn check(&mut self, source: &Source) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let tree = self.parse(source, syntax::parse)?;
        let warnings = self.session.check_then(&mut self.sources, &tree, |session, sources| {
            let before = self.desugarer.clone();
            self.desugarer.add(session, sources).inspect_err(|_| self.desugarer = before)
        })?;
        self.accepted.push(tree);
        Ok(warnings)
    }

    /// A program or a judgement as a term to step or derive, even if it is ill typed. It may use the
    /// definitions so far, and adds none.
    pub fn study(&mut self, source: &Source) -> Result<Study, Vec<Diagnostic>> {
        self.study_as(source, self.typing)
    }

    /// As [`Self::study`], in another type system than the definitions were checked in.
    pub fn study_as(&mut self, source: &Source, typing: Typing) -> Result<Study, Vec<Diagnostic>> {
        let file = self.add(source)?;
        let question = syntax::parse_question(&self.sources, file, &self.session.seen_as(typing))?;
        let earlier = self.definitions();
        let exercise = semantics::Exercise::new(&mut self.sources, earlier, question, typing);
        let exercise = exercise.map_err(|error| vec![error])?;
        Ok(Study::new(exercise, self.sources.clone(), self.desugarer.wraps))
    }

    /// Checks a trace or a tree that somebody has written. It may use the definitions so far.
    pub fn verify_answer(
        &mut self,
        source: &Source,
        mut settings: VerifySettings,
    ) -> Result<Verdict, Refusal> {
        let file = self.add(source).map_err(|mut errors| errors.remove(0))?;
        settings.wrap = settings.wrap.or(self.desugarer.wraps);
        let (around, earlier) = (self.session.seen_as(settings.typing), self.definitions());
        semantics::verify::verify(&mut self.sources, file, &around, earlier, settings)
    }

    /// Whether a source is a trace of several steps or a tree of several judgements, right or wrong.
    pub fn is_answer(&mut self, source: &Source) -> bool {
        self.add(source).is_ok_and(|file| semantics::verify::is_answer(&self.sources, file))
    }

    /// Carries out `e[v/x]`, and checks the result that is given, if one is.
    pub fn substitute(
        &mut self,
        source: &Source,
        de_bruijn: bool,
    ) -> Result<Substituted, Vec<Diagnostic>> {
        let substitution = self.parse(source, syntax::parse_substitution)?;
        semantics::subst::explain(&substitution, de_bruijn).map_err(|error| vec![error])
    }

    fn definitions(&self) -> Vec<syntax::tree::Item> {
        self.accepted.iter().flat_map(|tree| tree.items.clone()).collect()
    }

    fn parse<T>(
        &mut self,
        source: &Source,
        grammar: syntax::Grammar<T>,
    ) -> Result<T, Vec<Diagnostic>> {
        let file = self.add(source)?;
        grammar(&self.sources, file, &self.session)
    }

    fn add(&mut self, source: &Source) -> Result<FileId, Vec<Diagnostic>> {
        let name = source.name.clone();
        let unreadable = |cause| vec![Diagnostic::error(format!("cannot read {name}: {cause}"))];
        let text = source::decode(&source.bytes).map_err(unreadable)?;
        self.file_name.clone_from(&name);
        let file =
            self.sources.add_from(File::new(name, text, source.reading), source.origin.clone());
        self.session.start(&mut self.sources);
        Ok(file)
    }

    /// A diagnostic of this compiler's as text, with its source lines underlined.
    pub fn render(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        diagnostic.render(&self.sources, colour)
    }

    /// The name and type of each top-level binding of the last source.
    pub fn bindings(&self) -> Vec<(String, String)> {
        self.session.bindings()
    }

    /// Each functor and signature of the last source in source notation, with how many of the
    /// [`Self::bindings`] come before it.
    pub fn modules(&self) -> &[(usize, String)] {
        self.session.modules()
    }

    /// The type of the last source's result, if it ends in an expression or a judgement.
    pub fn result_type(&self) -> Option<String> {
        self.session.result_type()
    }

    /// Refuses the last source if it can be checked but not run.
    pub fn require_program(&self) -> Result<(), Diagnostic> {
        if self.session.program().result.is_some() || self.result_type().is_none() {
            return Ok(());
        }
        Err(Diagnostic::error(
            "a judgement with a context cannot be run: its variables have no values",
        )
        .hint("`stilt check` and `stilt derive` take it"))
    }

    /// The last source, as the engines take it.
    pub fn program(&self) -> &stilt_core::tree::Program {
        self.desugarer.program()
    }

    /// Checks the Core of the first source, for faults of the compiler.
    pub fn verify(&self) -> Result<(), Diagnostic> {
        verify(self.program()).map_err(Fault::diagnostic)
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Runs the last source.
    pub fn interpret(&self, interpreter: &mut Interpreter) -> Ending {
        interpreter.run(self.program(), &self.sources)
    }
}

/// The native back end, on the last source.
#[cfg(native)]
impl Compiler {
    /// An object file for [`link`], or the text of an earlier stage.
    pub fn emit(&self, options: &NativeOptions, stage: Emit) -> Result<Vec<u8>, Diagnostic> {
        stilt_backend::emit(self.program(), &self.sources, &self.file_name, options, stage)
    }

    /// Machine code in memory.
    pub fn jit(&self, options: &NativeOptions) -> Result<Compiled, Diagnostic> {
        stilt_backend::jit(self.program(), &self.sources, &self.file_name, options)
    }
}

/// What an interactive loop needs.
impl Compiler {
    /// Takes back the definitions of the last source, as when running it has failed.
    pub fn forget(&mut self) {
        self.session.forget_phrase();
        self.accepted.pop();
    }

    /// Does something with this compiler that leaves no definitions behind.
    pub fn tentatively<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        let (stages, accepted) =
            ((self.session.clone(), self.desugarer.clone()), self.accepted.len());
        let result = action(self);
        (self.session, self.desugarer) = stages;
        self.accepted.truncate(accepted);
        result
    }

    /// Once the last source has run, the value of each of its bindings, and last of its result.
    pub fn values(&self, interpreter: &Interpreter) -> Vec<String> {
        interpreter.show(self.desugarer.bindings(&self.session), self.program())
    }

    /// The names in scope that start with `prefix`, which may name a module, as in `List.ma`.
    pub fn completions(&mut self, prefix: &str) -> Vec<String> {
        self.session.completions(&mut self.sources, prefix)
    }
}
