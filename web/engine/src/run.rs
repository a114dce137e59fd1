//! Running a program on the interpreter.

use crate::work::{Work, render};
use serde::Serialize;
use std::io::{self, Write};
use stilt::{Ending, Interpreter, InterpreterOptions, Sandbox, Typing};
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    /// The worker defines it. It gives whether more output is wanted.
    #[wasm_bindgen(js_name = stiltPrint)]
    fn print(is_error: bool, bytes: &[u8]) -> bool;

    #[wasm_bindgen(js_namespace = Date)]
    fn now() -> f64;
}

#[derive(Serialize)]
#[serde(tag = "end", rename_all = "lowercase")]
pub enum Ran {
    Refused {
        message: String,
    },
    /// The text is no program, but one that this view takes.
    Other {
        view: &'static str,
    },
    Failed {
        message: String,
    },
    Exited {
        status: i32,
    },
    Flooded,
}

struct Printer {
    is_error: bool,
}

impl Write for Printer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        print(self.is_error, bytes).then_some(bytes.len()).ok_or(io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn refuse(work: &Work, message: String) -> Ran {
    let (mut compiler, source) = (work.compiler(), work.source());
    match compiler.study(&source) {
        Ok(study) if study.is_judgement() => Ran::Other { view: "derive" },
        Ok(_) if work.typing() == Typing::Untyped => {
            Ran::Refused { message: message + "hint: Step takes a free variable for a value" }
        }
        _ if compiler.is_answer(&source) => Ran::Other { view: "verify" },
        _ => Ran::Refused { message },
    }
}

pub fn run(work: &Work) -> Ran {
    let mut compiler = work.compiler();
    let checked = compiler.check(&work.source());
    if let Err(errors) = checked.and_then(|_| compiler.require_program().map_err(|it| vec![it])) {
        return refuse(work, render(&compiler, &errors));
    }
    let (name, mut options) = (&work.files[0].name, InterpreterOptions::default());
    (options.file_name, options.arguments) = (name.clone(), vec![name.into()]);
    let [output, errors] = [false, true].map(|is_error| Printer { is_error });
    let sandbox = Sandbox::new(&*work.input, output, errors, || now() / 1000.0);
    match compiler.interpret(&mut Interpreter::in_sandbox(sandbox, options)) {
        Ending::Finished => Ran::Exited { status: 0 },
        Ending::Exited(status) => Ran::Exited { status },
        Ending::Failed(line) => Ran::Failed { message: String::from_utf8_lossy(&line).into() },
        Ending::ClosedPipe | Ending::Interrupted => Ran::Flooded,
    }
}
