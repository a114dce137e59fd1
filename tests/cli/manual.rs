//! The examples in the manual do what it says.

use crate::support::pages::follow;

#[test]
fn tutorial() {
    follow("docs/tutorial.md");
}

#[test]
fn language() {
    follow("docs/language.md");
}

#[test]
fn types() {
    follow("docs/types.md");
}

#[test]
fn advanced_types() {
    follow("docs/advanced-types.md");
}

#[test]
fn objects() {
    follow("docs/objects.md");
}

#[test]
fn modules() {
    follow("docs/modules.md");
}

#[test]
fn ocaml() {
    follow("docs/ocaml.md");
}

#[test]
fn library() {
    follow("docs/library.md");
}

#[test]
fn verify() {
    follow("docs/verify.md");
}

#[test]
fn grade() {
    follow("docs/grade.md");
}

#[test]
fn formats() {
    follow("docs/formats.md");
}

#[test]
fn commands() {
    follow("docs/commands.md");
}

#[test]
#[cfg(native)]
fn architecture() {
    follow("docs/architecture.md");
}

#[test]
fn readme() {
    follow("README.md");
}
