//! The declarations that a trace or a tree needs in order to be read back.

use super::convert::Converter;
use super::term::Names;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::is_in_name;
use stilt_syntax::source::{Sources, Span};
use stilt_syntax::tree::{Item, ItemKind, Name, Program};

pub fn is_declaration(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Extension(it) => it.path.modules.is_empty() && !it.has_aliases(),
        kind => matches!(kind, ItemKind::Type { .. } | ItemKind::Exception(_)),
    }
}

/// Takes the declarations out of an answer. Each must repeat one that is `given`, since another
/// could change what the exercise means.
pub fn drop_declarations(
    sources: &Sources,
    answer: &mut Program,
    given: &[Item],
) -> Result<(), Diagnostic> {
    // The first `|` of a variant may be left out.
    let text = |item: &Item| {
        sources.text(item.span).split_whitespace().collect::<String>().replace("=|", "=")
    };
    let mut own = answer.items.extract_if(.., |item| is_declaration(item));
    match own.find(|item| !given.iter().any(|other| text(other) == text(item))) {
        Some(item) => Err(Diagnostic::error("an answer may declare only what its exercise does")
            .label(item.span, "")),
        None => Ok(()),
    }
}

/// All that could be a name in a text.
pub fn words(text: &str) -> Names {
    text.split(|c| !is_in_name(c)).map(Into::into).collect()
}

/// Those of a program that a text mentions, and those that they do, each on a line with its `;;`.
pub fn needed(program: &Program, text: &str, converter: &Converter, sources: &Sources) -> String {
    let (mut wanted, mut lines) = (words(text), vec![]);
    for item in program.items.iter().rev().filter(|item| is_declaration(item)) {
        let renamed: Vec<_> = converter.renamed().filter(|it| item.span.contains(it.0)).collect();
        let mut names =
            names(item).into_iter().map(|name| &name.text).chain(renamed.iter().map(|it| it.1));
        if !names.any(|name| wanted.contains(name)) {
            continue;
        }
        let (mut line, mut start) = (String::new(), item.span.start);
        for (span, name) in renamed {
            line = line + sources.text(Span { start, end: span.start, ..span }) + name;
            start = span.end;
        }
        line += sources.text(Span { start, ..item.span });
        wanted.extend(words(&line));
        lines.push(line + " ;;\n");
    }
    lines.into_iter().rev().collect()
}

/// Of its types, constructors and fields.
fn names(item: &Item) -> Vec<&Name> {
    match &item.kind {
        ItemKind::Type { declarations, .. } => {
            let members =
                declarations.iter().flat_map(|it| &it.definition).flat_map(|it| it.names());
            declarations.iter().map(|it| &it.name).chain(members).collect()
        }
        ItemKind::Exception(declaration) => vec![&declaration.name],
        ItemKind::Extension(extension) => extension.names().collect(),
        _ => vec![],
    }
}
