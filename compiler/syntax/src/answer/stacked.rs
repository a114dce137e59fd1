//! A tree as on the blackboard: premises side by side over a line, with their conclusion under it.

use super::lines::{Line, column_after};
use super::{Node, Note, Phrase, Read};
use crate::diagnostic::Diagnostic;
use crate::token::{Kind, Token};
use std::ops::Range;

/// The least number of columns between two judgements.
const GAP: usize = 3;

/// Some tokens of a line, and the columns that they take.
struct Run {
    tokens: Vec<Token>,
    columns: Range<usize>,
}

pub fn read(text: &str, lines: Vec<Line>) -> Read<Vec<Node>> {
    let mut nodes: Vec<Node> = vec![];
    // The columns of the judgements or the inference lines in the row below, with their nodes.
    let (mut below, mut below_are_lines) = (Vec::<(Range<usize>, usize)>::new(), false);
    for line in lines.into_iter().rev() {
        let (are_lines, mut row) = (line.has_inference_line(), vec![]);
        for Run { tokens, columns } in runs(text, &line) {
            let first = below.partition_point(|it| it.0.end <= columns.start);
            let under = below
                .get(first)
                .filter(|it| it.0.start < columns.end && below_are_lines != are_lines);
            let node = match under.map(|it| it.1) {
                Some(node) if are_lines => {
                    nodes[node].phrase.note.add(label(text, &tokens));
                    node
                }
                under if under.is_some() || nodes.is_empty() && !are_lines => {
                    let index = nodes.len();
                    under.into_iter().for_each(|conclusion| nodes[conclusion].premises.push(index));
                    nodes.push(Node {
                        phrase: Phrase { tokens, note: Note::default() },
                        premises: vec![],
                    });
                    index
                }
                _ => return Err(floating(tokens[0], are_lines)),
            };
            row.push((columns, node));
        }
        for (position, note) in line.notes {
            let before =
                row.partition_point(|it| are_lines || nodes[it.1].phrase.span().start < position);
            let owner = row[..before].last().filter(|_| !are_lines || row.len() == 1);
            owner.into_iter().for_each(|it| nodes[it.1].phrase.note.add(note.clone()));
        }
        (below, below_are_lines) = (row, are_lines);
    }
    Ok(nodes)
}

/// The judgements of a row, or its inference lines. The name of a rule takes no columns.
fn runs(text: &str, line: &Line) -> Vec<Run> {
    let (mut runs, mut at, mut column) = (Vec::<Run>::new(), line.start, 0);
    for &token in &line.tokens {
        let (start, end) = (token.span.start as usize, token.span.end as usize);
        let left = column_after(column, &text[at..start]);
        let right = column_after(left, &text[start..end]);
        match runs.last_mut() {
            Some(run) if line.has_inference_line() && token.kind != Kind::InferenceLine => {
                run.tokens.push(token)
            }
            Some(run) if !line.has_inference_line() && left < column + GAP => {
                run.tokens.push(token);
                run.columns.end = right;
            }
            _ => runs.push(Run { tokens: vec![token], columns: left..right }),
        }
        (at, column) = (end, right);
    }
    runs
}

/// What stands after an inference line.
fn label(text: &str, tokens: &[Token]) -> Note {
    let words = &text[tokens[0].span.end as usize..tokens[tokens.len() - 1].span.end as usize];
    let rule = words.trim().trim_start_matches("by ").trim_matches(['(', ')', '[', ']']);
    Note { rule: Some(rule.to_owned()).filter(|rule| !rule.is_empty()), ..Note::default() }
}

fn floating(token: Token, is_line: bool) -> Diagnostic {
    let title = if is_line {
        "this line has no conclusion under it"
    } else {
        "this judgement has no line under it"
    };
    Diagnostic::error(title)
        .label(token.span, "")
        .hint("the columns say what rests on what; the indented form needs none")
}
