//! The library's manual and its tests keep up with its names.

use super::listing::library_listing;
use crate::types::library::STDLIB;
use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

/// The end of the line after which the manual is generated.
const MARKER: &str = "cargo test --lib manual -->\n";

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// `Pervasives` would only repeat `Stdlib`.
fn modules() -> impl Iterator<Item = (&'static str, Vec<String>)> {
    library_listing().into_iter().filter(|(module, _)| *module != "Pervasives")
}

#[test]
fn the_manual_lists_every_name() {
    let path = in_repository("docs/library.md");
    let manual = fs::read_to_string(&path).unwrap();
    let (introduction, _) = manual.split_once(MARKER).expect("the manual has its marker");
    let mut current = format!("{introduction}{MARKER}");
    for (module, lines) in modules() {
        current += &format!("\n## {module}\n\n```ocaml\n{}\n```\n", lines.join("\n"));
    }
    if std::env::var_os("STILT_UPDATE").is_some() {
        fs::write(path, current).unwrap();
    } else {
        assert!(manual == current, "docs/library.md is stale; run again with STILT_UPDATE=1");
    }
}

#[test]
fn a_test_program_uses_every_value() {
    let folder = fs::read_dir(in_repository("tests/programs/library")).unwrap();
    let programs: String = folder
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "ml"))
        .map(|path| fs::read_to_string(path).unwrap())
        .collect();
    // The odd pieces are inside strings, where a name is only a label.
    let programs = programs.replace("\\\\", "").replace("\\\"", "").replace("'\"'", "");
    let code: String = programs.split('"').step_by(2).collect();
    let words: HashSet<_> =
        code.split(|c: char| !c.is_alphanumeric() && !"_.".contains(c)).collect();
    let is_used = |name: &str| match name.split_once("( ") {
        Some(("", operator)) => code.contains(operator.trim_end_matches(')')),
        Some(_) => code.contains(name),
        None => words.contains(name),
    };

    let mut unused = Vec::new();
    for (module, lines) in modules() {
        let prefix = if module == STDLIB { String::new() } else { format!("{module}.") };
        let values = lines.iter().filter(|line| !line.starts_with("type "));
        let names =
            values.filter_map(|line| Some(format!("{prefix}{}", line.split_once(" : ")?.0)));
        unused.extend(names.filter(|name| !is_used(name)));
    }
    assert!(unused.is_empty(), "no program in tests/programs/library uses {unused:?}");
}
