//! Programs that OCaml accepts or refuses, and so must Stilt.
//!
//! Each line of a file in `verdicts` is a program. An indented line after it is the title of its
//! first error. `STILT_ORACLE=1` checks the verdicts against `ocamlc` instead.

use super::Trial;
use crate::Typing;
use std::process::Command;
use std::{env, fs};
use stilt_syntax::Reading;
use stilt_syntax::diagnostic::Severity;
use stilt_syntax::source::Sources;

fn first_error(program: &str) -> Option<String> {
    let mut trial = Trial::new(Reading::Ml, Typing::Polymorphic);
    let errors = trial.check(&mut Sources::default(), program).err()?;
    errors.into_iter().find(|it| it.severity == Severity::Error).map(|error| error.title)
}

fn ocaml_refuses(name: &str, program: &str) -> bool {
    let folder = env::temp_dir().join(format!("stilt-{name}-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("test.ml"), program).unwrap();
    let ran = Command::new("ocamlc")
        .args(["-stop-after", "typing", "-c", "test.ml"])
        .current_dir(&folder)
        .output();
    fs::remove_dir_all(folder).unwrap();
    !ran.expect("`ocamlc` runs").status.success()
}

fn check(name: &str, table: &str) {
    let (mut lines, mut wrong) = (table.lines().peekable(), vec![]);
    while let Some(program) = lines.next() {
        let wanted = lines.next_if(|line| line.starts_with(' ')).map(str::trim);
        if env::var_os("STILT_ORACLE").is_some() {
            wrong
                .extend((ocaml_refuses(name, program) != wanted.is_some()).then(|| program.into()));
        } else if first_error(program).as_deref() != wanted {
            let found = first_error(program);
            wrong.push(format!("{program}\n    {}", found.as_deref().unwrap_or("is accepted")));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

macro_rules! tables {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            check(stringify!($name), include_str!(concat!("verdicts/", stringify!($name), ".txt")));
        }
    )*};
}

tables!(
    abstract_signatures,
    annotations,
    classes,
    gadts,
    labels,
    modules,
    packages,
    patterns,
    polymorphism,
    recursion,
    recursive_modules,
    repeated,
    rigid,
    rows,
    values,
    variance
);
