//! The library's manual and its tests keep up with its names.

use super::last_line;
use super::listing::library_listing;
use crate::Typing;
use crate::explain::absent;
use crate::resolve::Space;
use crate::session::written;
use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use stilt_load::library::STDLIB;
use stilt_syntax::Reading;

/// The end of the line after which the manual is generated.
const MARKER: &str = "cargo test --lib manual -->\n";

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

#[test]
fn the_manual_lists_every_name() {
    let path = in_repository("docs/library.md");
    let manual = fs::read_to_string(&path).unwrap();
    let (introduction, _) = manual.split_once(MARKER).expect("the manual has its marker");
    let link = |(module, _): (&str, _)| format!("[{module}](#{})", module.to_lowercase());
    let index: Vec<_> = library_listing().into_iter().map(link).collect();
    let mut current = format!("{introduction}{MARKER}\n## Modules\n\n{}\n", index.join(" ·\n"));
    for (module, lines) in library_listing() {
        current += &format!("\n## {module}\n\n```ocaml\n{}\n```\n", lines.join("\n"));
    }
    if std::env::var_os("STILT_UPDATE").is_some() {
        fs::write(path, current).unwrap();
    } else {
        assert!(manual == current, "docs/library.md is stale; run again with STILT_UPDATE=1");
    }
}

fn words_of(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && !"_.".contains(c))
}

/// A program without its strings, and then its words as names of the module that it opens.
fn code_of(program: &str) -> String {
    // The odd pieces are inside strings, where a name is only a label.
    let program = program.replace("\\\\", "").replace("\\\"", "").replace("'\"'", "");
    let code: String = program.split('"').step_by(2).collect();
    let opened = code.lines().filter_map(|line| line.strip_prefix("open "));
    let names: String = opened
        .flat_map(|module| words_of(&code).map(move |word| format!(" {module}.{word}")))
        .collect();
    code + &names + "\n"
}

#[test]
fn a_test_program_uses_every_value() {
    let folder = fs::read_dir(in_repository("tests/programs/library")).unwrap();
    let code: String = folder
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "ml" || ending == "stilt"))
        .map(|path| code_of(&fs::read_to_string(path).unwrap()))
        .collect();
    let words: HashSet<_> = words_of(&code).collect();
    let is_used = |name: &str| match name.split_once("( ") {
        Some(("", operator)) => code.contains(operator.trim_end_matches(')')),
        Some(_) => code.contains(name),
        None => words.contains(name),
    };

    let mut unused = Vec::new();
    for (module, lines) in library_listing() {
        let prefix = if module == STDLIB { String::new() } else { format!("{module}.") };
        let values = lines.iter().filter(|line| {
            !["type ", "module ", "exception ", " "].iter().any(|it| line.starts_with(it))
        });
        let names =
            values.filter_map(|line| Some(format!("{prefix}{}", line.split_once(" : ")?.0)));
        unused.extend(names.filter(|name| !is_used(name)));
    }
    assert!(unused.is_empty(), "no program in tests/programs/library uses {unused:?}");
}

#[test]
fn every_absent_name_of_ocaml_is_refused_as_not_supported() {
    for (module, space, name) in absent::all() {
        let text = match space {
            Space::Value | Space::Constructor => format!("let _ = {module}.{}", written(name)),
            Space::Field => format!("let f r = r.{module}.{name}"),
            Space::Type => format!("type own = {module}.{name}"),
            Space::Module => format!("open {module}.{name}"),
            Space::Signature => format!("module type Own = {module}.{name}"),
            Space::Class | Space::ClassType => unreachable!("OCaml's library has no classes"),
        };
        let outcome = last_line(&text, Reading::Ml, Typing::Polymorphic);
        assert!(outcome.ends_with("is not supported"), "{module}.{name}: {outcome}");
    }
}
