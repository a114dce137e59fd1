//! Between the library's types and the protocol's.

use super::documents::Documents;
use ls_types::{
    CompletionItemKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    DocumentSymbol, Position, Range, SymbolKind, Uri,
};
use std::path::{Path, PathBuf};
use stilt::editor::{Kind, Location, Point, Problem, Symbol};

/// A text that is no file has its whole address for a name.
pub fn path(uri: &Uri) -> PathBuf {
    let path = uri.to_file_path().filter(|_| uri.scheme().as_str() == "file");
    path.map_or_else(|| uri.as_str().into(), Into::into)
}

pub fn uri(path: &Path) -> Option<Uri> {
    Uri::from_file_path(std::path::absolute(path).ok()?)
}

pub fn point(Position { line, character }: Position) -> Point {
    Point { line, column: character }
}

pub fn position(Point { line, column }: Point) -> Position {
    Position::new(line, column)
}

pub fn range(location: &Location) -> Range {
    Range::new(position(location.start), position(location.end))
}

pub fn location(location: &Location, documents: &Documents) -> Option<ls_types::Location> {
    Some(ls_types::Location::new(documents.uri(&location.path)?, range(location)))
}

/// The first label and the hints are lines of the message. The other labels are related information.
pub fn diagnostic(problem: &Problem, documents: &Documents) -> Diagnostic {
    let (location, label) = &problem.labels[0];
    let hints = problem.hints.iter().map(|hint| format!("hint: {hint}"));
    let lines = [problem.title.clone(), label.clone()].into_iter().chain(hints);
    let related = |(location, message): &(Location, String)| {
        Some(DiagnosticRelatedInformation {
            location: self::location(location, documents)?,
            message: message.clone(),
        })
    };
    Diagnostic {
        range: range(location),
        severity: Some(if problem.is_warning {
            DiagnosticSeverity::WARNING
        } else {
            DiagnosticSeverity::ERROR
        }),
        source: Some("stilt".into()),
        message: lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n"),
        related_information: Some(problem.labels[1..].iter().filter_map(related).collect()),
        ..Diagnostic::default()
    }
}

pub fn kinds(kind: Kind) -> (SymbolKind, CompletionItemKind) {
    match kind {
        Kind::Function => (SymbolKind::FUNCTION, CompletionItemKind::FUNCTION),
        Kind::Constructor => (SymbolKind::ENUM_MEMBER, CompletionItemKind::ENUM_MEMBER),
        Kind::Field => (SymbolKind::FIELD, CompletionItemKind::FIELD),
        Kind::Type => (SymbolKind::STRUCT, CompletionItemKind::STRUCT),
        Kind::Module => (SymbolKind::MODULE, CompletionItemKind::MODULE),
        Kind::Signature => (SymbolKind::INTERFACE, CompletionItemKind::INTERFACE),
        Kind::Class => (SymbolKind::CLASS, CompletionItemKind::CLASS),
        Kind::Method => (SymbolKind::METHOD, CompletionItemKind::METHOD),
        _ => (SymbolKind::VARIABLE, CompletionItemKind::VARIABLE),
    }
}

#[expect(deprecated, reason = "the structure cannot be made without that field")]
pub fn symbol(symbol: Symbol) -> DocumentSymbol {
    DocumentSymbol {
        name: symbol.name,
        detail: symbol.detail,
        kind: kinds(symbol.kind).0,
        tags: None,
        deprecated: None,
        range: range(&symbol.location),
        selection_range: range(&symbol.name_location),
        children: Some(symbol.children.into_iter().map(self::symbol).collect()),
    }
}
