//! The `stilt` command, as a user meets it.

#[cfg(native)]
mod bench;
#[cfg(native)]
mod build;
mod commands;
mod files;
mod grade;
mod limits;
mod long_programs;
mod lsp;
mod manual;
mod ocaml;
mod recursion;
mod repl;
#[cfg(native)]
mod specialisation;
mod streams;
#[path = "../support/mod.rs"]
pub mod support;
mod terminal;
mod untyped;

use support::{Engine, Job, Ran, Sandbox};

fn stilt(arguments: &[&str]) -> Ran {
    Sandbox::default().stilt(arguments)
}

/// Runs the text as `case.stilt` on each engine, after a shell prelude.
fn on_every_engine(text: impl AsRef<[u8]>, prelude: Option<&'static str>, check: impl Fn(Ran)) {
    let mut sandbox = Sandbox::with_file("case.stilt", text);
    sandbox.prelude = prelude;
    for &engine in Engine::MAIN {
        println!("on {}", engine.name);
        check(sandbox.run(engine, &Job::new("case.stilt")));
    }
}

fn prints(text: impl AsRef<[u8]>, line: &str) {
    on_every_engine(text, None, |ran| {
        assert!(ran.success() == format!("{line}\n"), "{:.200}", ran.text())
    });
}
