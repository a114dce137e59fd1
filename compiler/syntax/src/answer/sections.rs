//! What follows a trace or a tree: its parts and names under `where`, and a unification.

use super::legend::Legend;
use super::lines::Line;
use super::{Phrase, Read, Solving, trace};
use crate::diagnostic::Diagnostic;
use crate::token::{Kind, Tokens};

/// The words before a finding, and how many tokens they are.
const FINDINGS: [(&str, usize); 3] =
    [("solution:", 2), ("so the type is", 4), ("most general type:", 4)];

pub struct Sections {
    pub main: Vec<Line>,
    /// The subtrees that are shown apart, each with the label that refers to it.
    pub parts: Vec<(String, Vec<Line>)>,
    pub legend: Legend,
    pub solving: Solving,
}

impl Sections {
    pub fn of(text: &str, tokens: &Tokens, mut lines: Vec<Line>) -> Read<Self> {
        let solving = lines.split_off(solving_start(text, tokens, &lines));
        let (mut main, mut parts, mut names) = (vec![], Vec::<(_, Vec<_>)>::new(), None::<Vec<_>>);
        let mut in_legend = false;
        for mut line in lines {
            if is_where(tokens, &line) {
                let words: Vec<_> = line.tokens.iter().map(|&token| tokens.name(token)).collect();
                in_legend = !matches!(words[1..], [Some(_), Some("is")]);
                if let [_, Some(part), Some("is")] = words[..] {
                    parts.push((format!("see {part}"), vec![]));
                    continue;
                }
                line.tokens.remove(0);
                line.indent += "where ".len();
            }
            let section = match parts.last_mut() {
                _ if in_legend => names.get_or_insert_default(),
                Some((_, part)) => part,
                None => &mut main,
            };
            section.extend(Some(line).filter(|line| !line.tokens.is_empty()));
        }
        let legend = Legend::of(tokens, names.unwrap_or_default())?;
        Ok(Self { main, parts, legend, solving: read_solving(text, tokens, solving)? })
    }
}

fn is_where(tokens: &Tokens, line: &Line) -> bool {
    tokens.name(line.tokens[0]) == Some("where")
}

fn finding(text: &str, line: &Line) -> Option<(&'static str, usize)> {
    let rest = &text[line.tokens[0].span.start as usize..];
    FINDINGS.into_iter().find(|(words, _)| rest.starts_with(words))
}

/// Only a tree with contexts has one. It starts with its equations, or else with a step or a finding.
fn solving_start(text: &str, tokens: &Tokens, lines: &[Line]) -> usize {
    let Some(last) = lines.iter().rposition(|line| line.has(Kind::Turnstile)) else {
        return lines.len();
    };
    let is_sign = |line: &Line| line.first() == Kind::SmallStep || finding(text, line).is_some();
    let Some(sign) = (last + 1..lines.len()).find(|&at| is_sign(&lines[at])) else {
        return lines.len();
    };
    let start = (last + 1..=sign).rev().take_while(|&at| !is_where(tokens, &lines[at]));
    let mut paragraphs = start.filter(|&at| lines[at].follows_blank);
    let start = paragraphs.next().unwrap_or(sign);
    // With no step to take, the equations are a paragraph of their own.
    if start == sign && lines[sign].first() != Kind::SmallStep {
        paragraphs.next().unwrap_or(sign)
    } else {
        start
    }
}

fn read_solving(text: &str, tokens: &Tokens, mut lines: Vec<Line>) -> Read<Solving> {
    let mut solving = Solving::default();
    while let Some((at, (words, count))) =
        lines.iter().enumerate().rev().find_map(|(at, line)| Some((at, finding(text, line)?)))
    {
        let mut phrase = Phrase::of(lines.split_off(at));
        if phrase.tokens.len() <= count {
            return Err(
                Diagnostic::error(format!("nothing follows `{words}`")).label(phrase.span(), "")
            );
        }
        phrase.tokens.drain(..count);
        match words {
            "solution:" => solving.solution = Some(phrase),
            _ => solving.types.insert(0, phrase),
        }
    }
    let steps = lines.split_off(
        lines.iter().position(|line| line.first() == Kind::SmallStep).unwrap_or(lines.len()),
    );
    solving.start = (!lines.is_empty()).then(|| Phrase::of(lines));
    solving.steps = trace::steps(tokens, steps, false)?;
    Ok(solving)
}
