//! `stilt lsp`: the language server. It has one thread, and checks a file afresh when it has changed.

mod answers;
mod convert;
mod documents;
mod framing;

use super::flags::Flags;
use super::terminal::{self, Outcome, Status};
use documents::Documents;
use ls_types::notification::{self as notice, Notification as _};
use ls_types::request::{Initialize, Request as _, Shutdown};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, from_value, json};
use std::io::{self, BufReader};
use std::panic::{AssertUnwindSafe, catch_unwind};

#[derive(clap::Args)]
pub struct Arguments {
    /// Some editors pass this. The server has no other way to talk
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Server {
    documents: Documents,
    phase: Phase,
}

pub fn lsp(arguments: &Arguments) -> Outcome {
    let mut server =
        Server { documents: Documents::new(arguments.flags.clone()), phase: Phase::Starting };
    let mut input = BufReader::with_capacity(1 << 20, io::stdin());
    let unreadable = |error| terminal::failed("cannot read from the editor", &error);
    while let Some(body) = framing::read(&mut input).map_err(unreadable)? {
        match serde_json::from_slice(&body) {
            Ok(Message::Request(request)) => send(json!(server.answer(request)))?,
            Ok(Message::Notification(it)) if it.method == notice::Exit::METHOD => break,
            Ok(Message::Notification(it)) => server.notice(it),
            // The server asks nothing, so this is a request whose method cannot be read.
            Ok(Message::Response(_)) => send(malformed(&body, "the message names no method"))?,
            Err(error) => send(malformed(&body, &error.to_string()))?,
        }
        // While more changes are waiting, the problems of this text are of no interest.
        if input.buffer().trim_ascii().is_empty() {
            let changed = surviving(|| server.documents.changed_problems()).unwrap_or_default();
            let method = notice::PublishDiagnostics::METHOD;
            changed
                .into_iter()
                .try_for_each(|it| send(json!(Notification::new(method.into(), it))))?;
        }
    }
    Status(i32::from(server.phase != Phase::ShutDown)).into_outcome()
}

fn send(mut message: Value) -> Outcome {
    message["jsonrpc"] = "2.0".into();
    terminal::output(framing::frame(&message.to_string()))
}

fn malformed(body: &[u8], message: &str) -> Value {
    let (id, code) = match serde_json::from_slice::<Value>(body) {
        Ok(value) => (value["id"].clone(), ErrorCode::InvalidRequest),
        Err(_) => (Value::Null, ErrorCode::ParseError),
    };
    json!({ "id": id, "error": { "code": code as i32, "message": message } })
}

/// A fault in Stilt is reported on standard error, and must not cost the editor its server.
fn surviving<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

impl Server {
    fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        let outcome = match (self.phase, &*method) {
            (Phase::Starting, Initialize::METHOD) => {
                self.phase = Phase::Running;
                Ok(json!(answers::initialize()))
            }
            (Phase::Starting, _) => {
                Err((ErrorCode::ServerNotInitialized, "`initialize` comes first".into()))
            }
            (Phase::ShutDown, _) => {
                Err((ErrorCode::InvalidRequest, "the server has shut down".into()))
            }
            (_, Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => surviving(|| answers::answer(&mut self.documents, &method, params))
                .unwrap_or_else(|| Err((ErrorCode::InternalError, "a fault in Stilt".into()))),
        };
        match outcome {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        }
    }

    /// A notification has no answer, so one that is malformed is only logged.
    fn notice(&mut self, Notification { method, params }: Notification) {
        let documents = &mut self.documents;
        let outcome = match &*method {
            _ if self.phase != Phase::Running => Ok(()),
            notice::DidOpenTextDocument::METHOD => from_value(params).map(|it| documents.open(it)),
            notice::DidChangeTextDocument::METHOD => {
                from_value(params).map(|it| documents.change(it))
            }
            notice::DidCloseTextDocument::METHOD => {
                from_value(params).map(|it| documents.close(&it))
            }
            notice::DidSaveTextDocument::METHOD | notice::DidChangeWatchedFiles::METHOD => {
                documents.forget_analyses();
                Ok(())
            }
            _ => Ok(()),
        };
        if let Err(error) = outcome {
            terminal::message(format!("cannot read `{method}`: {error}\n"));
        }
    }
}
