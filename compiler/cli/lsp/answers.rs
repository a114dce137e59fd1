//! What the server can do, and its answer to each request.

use super::convert::{self, path, point, range};
use super::documents::Documents;
use ls_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, GotoDefinition, HoverRequest, Request,
};
use ls_types::*;
use lsp_server::ErrorCode;
use serde_json::{Value, from_value, json};
use stilt::editor::{self, Location, Problem};

type Answer = Result<Value, (ErrorCode, String)>;

pub fn initialize() -> InitializeResult {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let completion = CompletionOptions {
        trigger_characters: Some(vec![".".into(), "#".into()]),
        ..Default::default()
    };
    let capabilities = ServerCapabilities {
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        completion_provider: Some(completion),
        document_symbol_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(true.into()),
        ..Default::default()
    };
    let version = Some(env!("CARGO_PKG_VERSION").into());
    InitializeResult {
        capabilities,
        server_info: Some(ServerInfo { name: "stilt".into(), version }),
        ..Default::default()
    }
}

pub fn answer(documents: &mut Documents, method: &str, params: Value) -> Answer {
    fn by<R: Request>(params: Value, work: impl FnOnce(R::Params) -> R::Result) -> Answer {
        let params =
            from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
        Ok(json!(work(params)))
    }
    match method {
        HoverRequest::METHOD => {
            by::<HoverRequest>(params, |it| hover(documents, it.text_document_position_params))
        }
        GotoDefinition::METHOD => by::<GotoDefinition>(params, |it| {
            definition(documents, it.text_document_position_params)
        }),
        Completion::METHOD => {
            by::<Completion>(params, |it| complete(documents, it.text_document_position))
        }
        DocumentSymbolRequest::METHOD => {
            by::<DocumentSymbolRequest>(params, |it| outline(documents, &it))
        }
        CodeActionRequest::METHOD => by::<CodeActionRequest>(params, |it| fixes(documents, &it)),
        _ => Err((ErrorCode::MethodNotFound, format!("`{method}` is not supported"))),
    }
}

fn hover(documents: &mut Documents, at: TextDocumentPositionParams) -> Option<Hover> {
    let (location, text) =
        documents.analysis(&path(&at.text_document.uri))?.hover(point(at.position))?;
    let contents =
        MarkupContent { kind: MarkupKind::Markdown, value: format!("```ocaml\n{text}\n```") };
    Some(Hover { contents: HoverContents::Markup(contents), range: Some(range(&location)) })
}

fn definition(
    documents: &mut Documents,
    at: TextDocumentPositionParams,
) -> Option<GotoDefinitionResponse> {
    let location =
        documents.analysis(&path(&at.text_document.uri))?.definition(point(at.position))?;
    convert::location(&location, documents).map(Into::into)
}

/// The list is called incomplete, so that it is asked for again and vanishes at a whole keyword.
fn complete(documents: &Documents, at: TextDocumentPositionParams) -> Option<CompletionResponse> {
    let (start, names) = documents.complete(&path(&at.text_document.uri), point(at.position))?;
    let replaced = Range::new(convert::position(start), at.position);
    let item = |(rank, it): (usize, editor::Completion)| CompletionItem {
        text_edit: Some(TextEdit::new(replaced, it.name.clone()).into()),
        label: it.name,
        kind: Some(convert::kinds(it.kind).1),
        detail: it.detail,
        sort_text: Some(format!("{rank:06}")),
        ..Default::default()
    };
    let items = names.into_iter().enumerate().map(item).collect();
    Some(CompletionList { is_incomplete: true, items }.into())
}

fn outline(
    documents: &mut Documents,
    params: &DocumentSymbolParams,
) -> Option<DocumentSymbolResponse> {
    let symbols = documents.analysis(&path(&params.text_document.uri))?.outline();
    Some(DocumentSymbolResponse::Nested(symbols.into_iter().map(convert::symbol).collect()))
}

fn fixes(documents: &mut Documents, params: &CodeActionParams) -> Option<CodeActionResponse> {
    let is_wanted =
        |kind: &CodeActionKind| ["", CodeActionKind::QUICKFIX.as_str()].contains(&kind.as_str());
    if params.context.only.as_ref().is_some_and(|kinds| !kinds.iter().any(is_wanted)) {
        return Some(vec![]);
    }
    let path = path(&params.text_document.uri);
    let is_asked = |Location { path: own, start, end }: &Location| {
        *own == path && start.line <= params.range.end.line && params.range.start.line <= end.line
    };
    let problems = documents.analysis(&path)?.problems();
    let asked = problems.iter().filter(|problem| is_asked(&problem.labels[0].0));
    let actions = asked.flat_map(|problem| problem.fixes.iter().map(move |fix| (problem, fix)));
    Some(actions.filter_map(|(problem, fix)| action(problem, fix, documents)).collect())
}

fn action(
    problem: &Problem,
    (location, text): &(Location, String),
    documents: &Documents,
) -> Option<CodeActionOrCommand> {
    let edits =
        [(documents.uri(&location.path)?, vec![TextEdit::new(range(location), text.clone())])];
    Some(CodeActionOrCommand::CodeAction(CodeAction {
        title: format!("Write `{text}`"),
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![convert::diagnostic(problem, documents)]),
        edit: Some(WorkspaceEdit::new(edits.into())),
        is_preferred: Some(problem.fixes.len() == 1),
        ..Default::default()
    }))
}
