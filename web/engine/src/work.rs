//! A program and its settings, as `src/work.ts` has them.

use serde::Deserialize;
use std::path::Path;
use stilt::practice::{Line, Size};
use stilt::{Compiler, Diagnostic, Reading, Rules, Source, Strategy, Typing};

#[derive(Deserialize)]
pub struct Work {
    /// The first is the main one.
    pub files: Vec<File>,
    pub input: String,
    /// The lines so far of an exercise that is being practised.
    pub answer: Vec<Line>,
    pub size: Size,
    practice: String,
    typing: String,
    overflow: String,
    strategy: String,
    detail: String,
    rules: String,
}

#[derive(Deserialize)]
pub struct File {
    pub name: String,
    pub text: String,
}

impl File {
    pub fn path(&self) -> &Path {
        self.name.as_ref()
    }

    pub fn reading(&self) -> Reading {
        Reading::of_path(self.path())
    }
}

impl Work {
    pub fn compiler(&self) -> Compiler {
        let mut compiler = Compiler::new(self.typing());
        self.files.iter().for_each(|file| compiler.provide(file.path(), file.text.as_bytes()));
        compiler.set_wrapping(self.wraps());
        compiler
    }

    pub fn wraps(&self) -> bool {
        self.overflow == "wrap"
    }

    pub fn source(&self) -> Source {
        let main = &self.files[0];
        Source::new(&main.name, &*main.text, main.reading()).in_folder("")
    }

    pub fn typing(&self) -> Typing {
        match &*self.typing {
            "simple" => Typing::Simple,
            "untyped" => Typing::Untyped,
            _ => Typing::Polymorphic,
        }
    }

    pub fn strategy(&self) -> Strategy {
        match &*self.strategy {
            "name" => Strategy::Name,
            "normal" => Strategy::Normal,
            "applicative" => Strategy::Applicative,
            _ => Strategy::Value,
        }
    }

    /// Whether a trace keeps names, and whether it shows only calls.
    pub fn abridgement(&self) -> (bool, bool) {
        (self.detail == "names", self.detail == "calls")
    }

    pub fn rules(&self) -> Option<Rules> {
        rules(&self.rules)
    }

    /// None for an exercise in steps.
    pub fn practice_rules(&self) -> Option<Rules> {
        rules(&self.practice)
    }
}

fn rules(name: &str) -> Option<Rules> {
    Some(match name {
        "typing" => Rules::Typing,
        "constraints" => Rules::Constraints,
        "big-step" => Rules::BigStep,
        "env" => Rules::Environment,
        "small-step" => Rules::SmallStep,
        _ => return None,
    })
}

pub fn render(compiler: &Compiler, diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(|diagnostic| compiler.render(diagnostic, false)).collect()
}
