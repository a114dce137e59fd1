//! Tests of the checker, from text to types and messages.

mod inference;
mod library;
mod listing;
mod mistakes;
mod modules;
mod size;
mod verdicts;

use super::{Session, Typing};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::{File, Sources};
use stilt_syntax::{self as syntax, Reading};

/// A session, and how it reads its phrases.
struct Trial {
    session: Session,
    reading: Reading,
}

impl Trial {
    fn new(reading: Reading, typing: Typing) -> Self {
        Self { session: Session::new(typing), reading }
    }

    fn toplevel(reading: Reading, typing: Typing) -> Self {
        let mut trial = Self::new(reading, typing);
        trial.session.interact(reading);
        trial
    }

    fn check(
        &mut self,
        sources: &mut Sources,
        text: &str,
    ) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let tree = parse(sources, text, self.reading)?;
        self.session.check(sources, &tree)
    }

    /// What `stilt check` prints, or else the titles of the errors.
    fn outcome(&mut self, sources: &mut Sources, text: &str) -> String {
        let lines: Vec<_> = match self.check(sources, text) {
            Ok(_) => {
                let bindings = self.session.bindings().into_iter();
                bindings
                    .map(|(name, ty)| format!("{name} : {ty}"))
                    .chain(self.session.result_type())
                    .collect()
            }
            Err(errors) => errors.iter().map(|error| format!("error: {}", error.title)).collect(),
        };
        lines.join("\n")
    }
}

fn parse(
    sources: &mut Sources,
    text: &str,
    reading: Reading,
) -> Result<syntax::tree::Program, Vec<Diagnostic>> {
    let name = if reading == Reading::Ml { "test.ml" } else { "test.stilt" };
    let file = sources.add(File::new(name, text, reading));
    syntax::parse(sources, file, &())
}

/// The last line of the outcome of one program.
fn last_line(text: &str, reading: Reading, typing: Typing) -> String {
    let outcome = Trial::new(reading, typing).outcome(&mut Sources::default(), text);
    outcome.lines().last().unwrap_or_default().into()
}

/// Runs `work` with as much stack as the command has.
fn on_large_stack<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let thread = std::thread::Builder::new().stack_size(stilt_syntax::STACK_SIZE).spawn(work);
    thread.expect("a thread starts").join().expect("the work does not panic")
}
