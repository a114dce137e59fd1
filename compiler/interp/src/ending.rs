//! How a run ends, and the line that says why.

use super::call::Stop;
use super::code::{Code, Instruction, Slot};
use super::fault::Fault;
use super::machine::Machine;
use super::print::{excerpt, print, shortened};
use super::settings::Settings;
use super::system::is_closed_pipe;
use std::io;
use stilt_core::veil::Veils;
use stilt_syntax::host::describe;
use stilt_syntax::source::Span;

/// How a run of the interpreter ended. All of its output has been flushed.
#[derive(Debug, PartialEq, Eq)]
pub enum Ending {
    /// The program ran to its end.
    Finished,
    /// It called `exit` with this status.
    Exited(i32),
    /// A run-time error, as a line for standard error. It may quote any bytes.
    Failed(Vec<u8>),
    /// Nothing reads its standard output any more.
    ClosedPipe,
    /// It was asked to stop.
    Interrupted,
}

impl Ending {
    pub(super) fn error(place: &str, message: impl AsRef<[u8]>) -> Self {
        Self::Failed([place.as_bytes(), b": error: ", message.as_ref()].concat())
    }

    pub(super) fn unwritten(file_name: &str, error: &io::Error) -> Self {
        if is_closed_pipe(error) {
            return Self::ClosedPipe;
        }
        Self::error(file_name, format!("cannot write the output: {}", describe(error)))
    }
}

/// How much of a term or a value a message about a stuck term quotes.
const QUOTE_LENGTH: usize = 60;

impl Machine<'_> {
    pub(super) fn ending(&self, Stop { fault, at }: Stop, settings: &Settings) -> Ending {
        let span_of = |site| self.code.spans[site as usize];
        let (span, message) = match fault {
            Fault::Exit(status) => return Ending::Exited(status),
            Fault::ClosedPipe => return Ending::ClosedPipe,
            Fault::Interrupted => return Ending::Interrupted,
            Fault::Reraise(exception, origin) if origin != Code::OVERFLOW => {
                let mut message = b"uncaught exception ".to_vec();
                print(exception, &self.state.heap, self.program, &mut message)
                    .expect("a vector takes any write");
                (span_of(origin), message)
            }
            Fault::Overflow => {
                let message = "integer overflow; pass --overflow=wrap to wrap around instead";
                (span_of(self.site(at)), message.into())
            }
            Fault::Reraise(..) | Fault::StackOverflow | Fault::OutOfMemory | Fault::Exhausted => {
                let (span, message) = self.exhaustion(fault, at, settings);
                (span, message.into())
            }
            Fault::Stuck => {
                let span = span_of(self.site(at));
                let instruction = &self.code.instructions[at.next as usize - 1];
                (span, self.stuck(span, instruction, at.base).into())
            }
            _ => unreachable!("the other faults become exceptions"),
        };
        Ending::error(&self.place(span), message)
    }

    fn place(&self, span: Option<Span>) -> String {
        let Some(span) = span else { return self.state.options.file_name.clone() };
        let position = self.sources.position(span);
        format!("{}:{}:{}", self.sources.file(span.file).name, position.line, position.column)
    }

    /// Names the subterm, and the values that it has no rule for.
    fn stuck(&self, span: Option<Span>, instruction: &Instruction, base: u32) -> String {
        let show = |slot: Slot| {
            excerpt(
                self.stack[(base + slot) as usize],
                &Veils::default(),
                QUOTE_LENGTH,
                &self.state.heap,
                self.program,
            )
        };
        let no_rule = |slots: &[Slot]| {
            let values: Vec<_> = slots.iter().map(|&slot| show(slot)).collect();
            format!("no rule applies to {}", values.join(" and "))
        };
        let reason = match *instruction {
            Instruction::Call { callee, .. } | Instruction::TailCall { callee, .. } => {
                format!("{} is not a function", show(callee))
            }
            Instruction::ApplySurplus => format!("{} is not a function", show(1)),
            Instruction::Test { condition, .. } => format!("{} is not a bool", show(condition)),
            Instruction::Project { tuple, index, .. } => {
                format!("{} has no component {}", show(tuple), index + 1)
            }
            Instruction::Field { record, .. } | Instruction::SetField { record, .. } => {
                format!("{} has no such field", show(record))
            }
            Instruction::Unpack { from, .. } => format!("{} does not fit the pattern", show(from)),
            Instruction::Compare { left, right, .. } => no_rule(&[left, right]),
            Instruction::Next { index, .. } => no_rule(&[index, index + 1]),
            Instruction::Primitive { operands, primitive, .. } => {
                no_rule(&operands[..primitive.arity()])
            }
            _ => unreachable!("the other instructions take any value"),
        };
        let Some(span) = span else { return format!("stuck: {reason}") };
        let text = self.sources.text(span);
        let term = text.split_whitespace().collect::<Vec<_>>().join(" ");
        format!("stuck at `{}`: {reason}", shortened(&term, QUOTE_LENGTH))
    }
}
