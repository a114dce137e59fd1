//! A trace or a tree in JSON, as `step` and `derive` print it. It is checked as the text that says
//! the same.

use crate::print::Notation;
use crate::term::MAX_SIZE;
use serde::Deserialize;
use serde_json::value::RawValue;
use std::collections::VecDeque;
use stilt_syntax::answer::Read;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::{File, FileId, Sources, Span};

const KEYS: [&str; 5] = ["rule", "conclusion", "premises", "term", "declarations"];

/// A subtree that is deeper is put aside, so that the indentation does not grow with the tree.
const MAX_INDENT: usize = 40;

#[derive(Deserialize)]
struct Node<'a> {
    rule: Option<String>,
    #[serde(borrow)]
    conclusion: &'a RawValue,
    #[serde(default)]
    premises: Vec<Node<'a>>,
    #[serde(default)]
    unification: Vec<Step<'a>>,
    r#type: Option<&'a RawValue>,
    #[serde(default)]
    declarations: String,
}

#[derive(Deserialize)]
struct Step<'a> {
    #[serde(borrow, alias = "equations")]
    term: &'a RawValue,
    rule: Option<String>,
    output: Option<String>,
    #[serde(default)]
    declarations: String,
}

pub struct Translation {
    pub file: FileId,
    pub is_tree: bool,
    /// Where each line of it starts, and the string that it is from.
    origins: Vec<(u32, Span)>,
}

impl Translation {
    pub fn origin(&self, span: Span) -> Span {
        let before = self.origins.partition_point(|origin| origin.0 <= span.start);
        self.origins[..before].last().map_or(span, |origin| origin.1)
    }
}

/// Whether a text starts as an object, or a list of them, with one of the keys.
fn is_json(text: &str) -> bool {
    let text = text.trim_start();
    let inside = text.strip_prefix('[').unwrap_or(text).trim_start().strip_prefix('{');
    let key = inside.and_then(|text| text.trim_start().strip_prefix('"')?.split_once('"'));
    key.is_some_and(|(key, rest)| KEYS.contains(&key) && rest.trim_start().starts_with(':'))
}

/// None if the answer is not in JSON. That starts a line, and definitions may come before it.
pub fn translate(sources: &mut Sources, file: FileId) -> Read<Option<Translation>> {
    let File { name, text, reading, .. } = sources.file(file);
    let starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
    let mut starts =
        starts.filter(|&at| text[at..].trim_start_matches([' ', '\t']).starts_with(['[', '{']));
    let Some(start) = starts.find(|&at| is_json(&text[at..])) else { return Ok(None) };
    let mut writer = Writer {
        json: text,
        file,
        notation: Notation::of(*reading),
        text: text[..start].into(),
        origins: vec![],
    };
    let is_tree = text[start..].trim_start().starts_with('{');
    let written = match is_tree {
        _ if nesting(&text[start..]) > 2 * MAX_SIZE + 2 => {
            Err(serde::de::Error::custom("it is nested too deeply"))
        }
        true => parse(&text[start..]).and_then(|root| writer.tree(&root)),
        false => parse(&text[start..]).and_then(|steps: Vec<_>| writer.steps(&steps)),
    };
    written
        .map_err(|error| Diagnostic::error(format!("cannot read the JSON of {name}: {error}")))?;
    let Writer { text, origins, .. } = writer;
    let file = sources.add(File::new(format!("{name}, as text"), text, *reading));
    Ok(Some(Translation { file, is_tree, origins }))
}

/// How deep its brackets are. The parser's own limit is too low for a tree, and without one it could
/// overflow the stack.
fn nesting(json: &str) -> usize {
    let (mut depth, mut deepest, mut in_string, mut is_escaped) = (0_usize, 0, false, false);
    for byte in json.bytes() {
        match byte {
            b'"' if !is_escaped => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        (deepest, is_escaped) = (deepest.max(depth), byte == b'\\' && !is_escaped);
    }
    deepest
}

fn parse<'a, T: Deserialize<'a>>(json: &'a str) -> serde_json::Result<T> {
    let mut reader = serde_json::Deserializer::from_str(json);
    reader.disable_recursion_limit();
    T::deserialize(&mut reader).and_then(|value| reader.end().map(|()| value))
}

struct Writer<'a> {
    json: &'a str,
    file: FileId,
    notation: Notation,
    text: String,
    origins: Vec<(u32, Span)>,
}

impl Writer<'_> {
    fn line(&mut self, before: &str, string: &RawValue, after: &str) -> serde_json::Result<()> {
        let start = (string.get().as_ptr().addr() - self.json.as_ptr().addr()) as u32;
        let origin = Span { file: self.file, start, end: start + string.get().len() as u32 };
        self.origins.push((self.text.len() as u32, origin));
        let string: String = serde_json::from_str(string.get())?;
        self.text += &format!("{before}{string}{after}").replace(['\n', '\r'], " ");
        self.text.push('\n');
        Ok(())
    }

    fn steps(&mut self, steps: &[Step]) -> serde_json::Result<()> {
        for (index, Step { term, rule, output, declarations }) in steps.iter().enumerate() {
            self.text += declarations;
            let output =
                output.iter().map(|text| format!(": {}", self.notation.output(text.as_bytes())));
            let note = format!(
                "  (* {}{} *)",
                rule.as_deref().unwrap_or_default(),
                String::from_iter(output)
            );
            self.line(if index == 0 { "   " } else { "~> " }, term, &note)?;
        }
        Ok(())
    }

    fn tree(&mut self, root: &Node) -> serde_json::Result<()> {
        self.text += &root.declarations;
        let (mut parts, mut count) = (VecDeque::from([root]), 0);
        for number in 0.. {
            let Some(part) = parts.pop_front() else { break };
            self.text.extend((number > 0).then(|| format!("where D{number} is\n")));
            let mut pending = vec![(part, 0)];
            while let Some((node, depth)) = pending.pop() {
                let before = if depth == 0 { String::new() } else { format!("{:depth$}└ ", "") };
                if depth == MAX_INDENT && !node.premises.is_empty() {
                    count += 1;
                    parts.push_back(node);
                    self.line(&before, node.conclusion, &format!("  see D{count}"))?;
                    continue;
                }
                let rule = node.rule.as_deref().unwrap_or_default();
                let is_mark = matches!(rule, "✗" | "…");
                self.line(
                    &before,
                    node.conclusion,
                    &if is_mark { format!("  {rule}") } else { format!("  (* {rule} *)") },
                )?;
                pending.extend(node.premises.iter().rev().map(|premise| (premise, depth + 1)));
            }
        }
        self.text.push('\n');
        self.steps(&root.unification)?;
        self.text.push('\n');
        root.r#type.iter().try_for_each(|ty| self.line("most general type: ", ty, ""))
    }
}
