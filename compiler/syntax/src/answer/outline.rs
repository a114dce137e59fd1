//! A tree in the indented form: a judgement on each line, with its premises indented under it.

use super::lines::{Line, ends_phrase};
use super::{Node, Phrase, Read};
use crate::diagnostic::Diagnostic;
use crate::lexer::{outermost, partners};
use crate::token::{Kind, Token};
use rustc_hash::FxHashMap;

/// How much further than its first line Stilt indents the rest of a long judgement.
const HANGING: usize = 4;

/// The most lines over which one judgement may be broken in other ways.
const MAX_LINES: usize = 50;

/// Whether it makes a judgement of what stands around it.
pub fn is_sign(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Turnstile
            | BigStep
            | WeakStep
            | SmallStep
            | ManySteps
            | IsValue
            | Alpha
            | Beta
            | Colon
            | Arrow
    )
}

/// The kinds of the tokens outside all brackets, but for the colons and arrows of binders.
pub fn outer_kinds(tokens: &[Token]) -> Vec<Kind> {
    use Kind::*;
    let (partners, mut in_binder) = (partners(tokens), false);
    let kinds = outermost(&partners, 0..tokens.len()).map(|at| tokens[at].kind).filter(|kind| {
        match kind {
            Lambda | Backslash | Rec | Let | And | Fun => in_binder = true,
            Dot | Equal => in_binder = false,
            Colon | Arrow => return !in_binder,
            _ => {}
        }
        true
    });
    kinds.collect()
}

/// The `parts` are the subtrees that other lines refer to, by such labels as `see D1`.
pub fn read(text: &str, main: Vec<Line>, parts: Vec<(String, Vec<Line>)>) -> Read<Vec<Node>> {
    let mut nodes = vec![];
    add(&mut nodes, main)?;
    let (mut references, mut known) = (FxHashMap::default(), 0);
    for (label, lines) in parts.into_iter().filter(|part| !part.1.is_empty()) {
        let labels = nodes.iter().enumerate().skip(known);
        references.extend(labels.filter_map(|(at, node)| Some((reference(node)?.to_owned(), at))));
        let (root, first) = (nodes.len(), lines[0].span());
        add(&mut nodes, lines)?;
        let words = |at: usize| {
            let spans = nodes[at].phrase.tokens.iter().map(|token| token.span);
            spans.map(|span| &text[span.start as usize..span.end as usize])
        };
        let Some(at) = references.remove(&label).filter(|&at| words(at).eq(words(root))) else {
            let title = format!("no line above this one says the same, and ends in `{label}`");
            return Err(Diagnostic::error(title).label(first, ""));
        };
        // The part takes the place of the line that refers to it.
        nodes[at].phrase.note.rule = None;
        nodes.swap(at, root);
        known = root;
    }
    match nodes.iter().find(|node| reference(node).is_some()) {
        Some(node) => Err(Diagnostic::error("the tree that this line refers to is missing")
            .label(node.phrase.span(), "")
            .hint("it goes after this tree, under a line such as `where D1 is`")),
        None => Ok(nodes),
    }
}

fn reference(node: &Node) -> Option<&str> {
    node.phrase.note.rule.as_deref().filter(|rule| rule.starts_with("see "))
}

/// Adds one tree, with its root first.
fn add(nodes: &mut Vec<Node>, lines: Vec<Line>) -> Read<()> {
    // The nodes that may still get premises, with their indentations.
    let mut open: Vec<(usize, usize)> = vec![];
    let root = nodes.len();
    for lines in judgements(lines) {
        let (indent, phrase) = (lines[0].indent, Phrase::of(lines));
        while open.pop_if(|last| last.1 >= indent).is_some() {}
        let index = nodes.len();
        match open.last() {
            Some(&(conclusion, _)) => nodes[conclusion].premises.push(index),
            None if index == root => {}
            None => {
                return Err(Diagnostic::error("this judgement is not indented under another")
                    .label(phrase.span(), "")
                    .hint("a tree has its conclusion first, and each premise indented under what it proves"));
            }
        }
        open.push((index, indent));
        nodes.push(Node { phrase, premises: vec![] });
    }
    Ok(())
}

/// The lines of each judgement.
fn judgements(lines: Vec<Line>) -> Vec<Vec<Line>> {
    let has_branches = lines.iter().any(|line| line.has_branch);
    let is_axiom =
        lines[0].has_label && lines[1..].iter().all(|line| !line.has_label) && has_one_sign(&lines);
    let mut all: Vec<Vec<Line>> = vec![];
    for line in lines {
        let continues = |before: &Vec<Line>| {
            let hangs = (has_branches || is_axiom) && line.indent == before[0].indent + HANGING;
            !line.has_branch
                && (hangs && before[0].has_label
                    || before.len() < MAX_LINES && continues(before, &line))
        };
        match all.last_mut().filter(|before| continues(before)) {
            Some(before) => before.push(line),
            None => all.push(vec![line]),
        }
    }
    all
}

fn has_one_sign(lines: &[Line]) -> bool {
    let is_main =
        |token: &&Token| is_sign(token.kind) && !matches!(token.kind, Kind::Colon | Kind::Arrow);
    lines.iter().flat_map(|line| &line.tokens).filter(is_main).count() == 1
}

/// Whether somebody has broken a long judgement before this line.
fn continues(before: &[Line], line: &Line) -> bool {
    use Kind::*;
    let first = line.first();
    let starts = first.starts_expression() && first != Plus || matches!(first, Turnstile | Empty);
    let so_far: Vec<_> = before.iter().flat_map(|line| line.tokens.clone()).collect();
    let kinds = outer_kinds(&so_far);
    let subject = kinds.iter().position(|&kind| kind == Turnstile).map_or(0, |at| at + 1);
    let is_whole =
        ends_phrase(so_far[so_far.len() - 1].kind) && kinds[subject..].iter().copied().any(is_sign);
    let is_repeated = |kind| line.has(kind) && so_far.iter().any(|token| token.kind == kind);
    !starts || !is_whole && ![Turnstile, BigStep, SmallStep].into_iter().any(is_repeated)
}
