//! `stilt repl`: phrases are checked and interpreted one at a time.

mod editor;

use super::flags::Flags;
use super::input::Origin;
use super::run::explain;
use super::semantics::{Derive, Step, leading_flags};
use super::signals;
use super::terminal::{self, Outcome, Status};
use editor::Editor;
use std::cell::RefCell;
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use stilt::{Compiler, Ending, Interpreter, InterpreterOptions, Source, Typing};

/// What messages call a phrase.
const NAME: &str = "<repl>";

const COMMANDS: [&str; 6] = [":type", ":step", ":derive", ":load", ":help", ":quit"];

const HELP: &str = "\
Enter a definition or an expression. An unfinished phrase goes on to the next line; after an
indented line or an arm, end it with ;; or an empty line.

  :type EXPR              Show its type, without running it
  :step [FLAGS] EXPR      Show each step of its evaluation
  :derive [FLAGS] EXPR    Draw its derivation; --rules typing|big-step|env|small-step
  :load FILE              Run a file, and keep its definitions
  :help                   Show this
  :quit                   Leave, as Ctrl-D does

Tab completes a name, and Ctrl-R searches the history. Ctrl-C ends a phrase and keeps the rest.
";

pub fn repl(flags: &Flags) -> Outcome {
    let compiler = RefCell::new(Compiler::new(flags.typing()));
    let mut editor = Editor::new(&compiler, flags)?;
    // The editor has a handler of its own, which this one must replace.
    let interrupt = signals::catch_interrupts();
    let mut options = InterpreterOptions::default();
    (options.file_name, options.arguments) = (NAME.into(), vec![NAME.into()]);
    (options.wrap, options.interactive) = (flags.wraps(), true);
    options.interrupt = Arc::clone(&interrupt);
    let interpreter = Interpreter::new(options).map_err(explain)?;
    let mut repl = Repl { flags, compiler: &compiler, interpreter, interrupt };
    while let Some(phrase) = editor.phrase()? {
        if let Break(status) = repl.enter(&phrase) {
            return if status.0 == 0 { Ok(()) } else { Err(status) };
        }
    }
    Ok(())
}

struct Repl<'a> {
    flags: &'a Flags,
    /// Shared with the editor, which completes names.
    compiler: &'a RefCell<Compiler>,
    interpreter: Interpreter,
    interrupt: Arc<AtomicBool>,
}

/// Whether the loop goes on. A phrase that fails has said why, and does not stop it.
type Next = ControlFlow<Status>;

impl Repl<'_> {
    fn enter(&mut self, phrase: &str) -> Next {
        let Some((word, rest)) = split_command(phrase) else {
            return self.evaluate(&source(phrase, self.flags));
        };
        match COMMANDS.into_iter().find(|command| word.len() > 1 && command.starts_with(word)) {
            Some(":type") => self.show_type(rest),
            Some(":step") => Continue(_ = self.step(rest)),
            Some(":derive") => Continue(_ = self.derive(rest)),
            Some(":load") if rest.is_empty() => complain(":load needs the name of a file"),
            Some(":load") => match Origin::File(Path::new(rest.trim_matches('"'))).read(self.flags)
            {
                Ok(file) => self.evaluate(&file),
                Err(_) => Continue(()),
            },
            Some(":help") => say(HELP),
            Some(":quit") => Break(Status(0)),
            _ => complain(&format!("there is no command {word}; :help lists them")),
        }
    }

    fn evaluate(&mut self, source: &Source) -> Next {
        if self.flags.check_with(&mut self.compiler.borrow_mut(), source).is_err() {
            return Continue(());
        }
        if self.compiler.borrow().require_program().is_err() {
            return say(&super::check::types(&self.compiler.borrow()));
        }
        self.interrupt.store(false, Ordering::Relaxed);
        let ending = self.compiler.borrow().interpret(&mut self.interpreter);
        match ending {
            Ending::Finished => say(&self.answers()),
            Ending::Exited(_) | Ending::ClosedPipe => Break(explain(ending)),
            Ending::Failed(_) | Ending::Interrupted => {
                explain(ending);
                self.compiler.borrow_mut().forget();
                Continue(())
            }
        }
    }

    /// A line for each binding of the last phrase, and one for its result unless that is `()`.
    fn answers(&self) -> String {
        let compiler = self.compiler.borrow();
        let bindings = compiler.bindings().into_iter().map(|(name, ty)| (Some(name), ty));
        let answer = |(name, ty): (Option<String>, String)| {
            let value = compiler.value(name.as_deref(), &self.interpreter);
            if name.is_none() && value.as_deref() == Some("()") {
                return String::new();
            }
            let mut line = name.unwrap_or_else(|| "-".to_owned());
            line.extend((self.flags.typing() != Typing::Untyped).then(|| format!(" : {ty}")));
            line.extend(value.map(|value| format!(" = {value}")));
            line + "\n"
        };
        bindings.chain(compiler.result_type().map(|ty| (None, ty))).map(answer).collect()
    }

    fn step(&self, line: &str) -> Outcome {
        let (step, term) = leading_flags::<Step>(":step", line)?;
        self.interrupt.store(false, Ordering::Relaxed);
        let interrupted = || self.interrupt.load(Ordering::Relaxed);
        step.show(
            &mut self.compiler.borrow_mut(),
            &source(term, self.flags),
            self.flags,
            interrupted,
        )
    }

    fn derive(&self, line: &str) -> Outcome {
        let (derive, term) = leading_flags::<Derive>(":derive", line)?;
        derive.show(&mut self.compiler.borrow_mut(), &source(term, self.flags), self.flags)
    }

    fn show_type(&self, expression: &str) -> Next {
        if self.flags.typing() == Typing::Untyped {
            return complain("nothing has a type under --untyped");
        }
        let types = self.compiler.borrow_mut().aside(|compiler| {
            let checked = self.flags.check_with(compiler, &source(expression, self.flags));
            checked.map(|()| super::check::types(compiler))
        });
        say(&types.unwrap_or_default())
    }
}

/// A command's word and what follows it.
fn split_command(phrase: &str) -> Option<(&str, &str)> {
    let phrase = phrase.trim().trim_end_matches(";;");
    let (word, rest) = phrase.split_once(char::is_whitespace).unwrap_or((phrase, ""));
    word.starts_with(':').then_some((word, rest.trim()))
}

fn source(phrase: &str, flags: &Flags) -> Source {
    Source::new(NAME, phrase, flags.reading(NAME))
}

fn say(text: &str) -> Next {
    terminal::output(text).map_or_else(Break, Continue)
}

fn complain(reason: &str) -> Next {
    terminal::refuse(reason);
    Continue(())
}
