//! The lines of an answer: how far each is indented, and what its comments and its last word say.

use super::{Note, Read};
use crate::diagnostic::Diagnostic;
use crate::lexer::LINE_ENDS;
use crate::source::Span;
use crate::token::{Kind, Token, Tokens};
use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthChar;

const TAB_STOP: usize = 8;

/// A line that has tokens.
pub struct Line {
    /// Without the name of a rule.
    pub tokens: Vec<Token>,
    /// Where its text starts.
    pub start: usize,
    pub indent: usize,
    /// A `├` or a `└` is in its indentation.
    pub has_branch: bool,
    pub follows_blank: bool,
    /// It ends in the name of a rule, outside any comment.
    pub has_label: bool,
    /// Each with where it starts.
    pub notes: Vec<(u32, Note)>,
}

impl Line {
    pub fn span(&self) -> Span {
        self.tokens[0].span.to(self.last().span)
    }

    pub fn first(&self) -> Kind {
        self.tokens[0].kind
    }

    pub fn last(&self) -> Token {
        self.tokens[self.tokens.len() - 1]
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.tokens.iter().any(|token| token.kind == kind)
    }

    pub fn has_inference_line(&self) -> bool {
        self.first() == Kind::InferenceLine
    }
}

/// The column after a text that starts in this one.
pub fn column_after(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, c| match c {
        '\t' => (column + 1).next_multiple_of(TAB_STOP),
        _ => column + c.width().unwrap_or(0),
    })
}

/// The lines of the tokens from the index `first` on.
pub fn split(
    text: &str,
    tokens: &Tokens,
    first: usize,
    is_rule: &dyn Fn(&str) -> bool,
) -> Vec<Line> {
    // A word that also stands inside a line is a name, even where it ends one.
    let inner = tokens.list.chunk_by(|_, next| !next.starts_line).flat_map(|line| {
        &line[..line.iter().rposition(|token| !token.kind.is_closer()).unwrap_or(0)]
    });
    let names: FxHashSet<_> = inner.filter_map(|&token| tokens.name(token)).collect();
    let words = Words { text, names, is_rule };
    let (mut lines, mut end) = (Vec::<Line>::new(), 0);
    for run in tokens.list[first..].chunk_by(|_, next| !next.starts_line) {
        let at = run[0].span.start as usize;
        let start = text[..at].rfind(LINE_ENDS).map_or(0, |last| last + 1);
        let gap = text.get(end..start).unwrap_or_default();
        let mut line = Line {
            tokens: run.to_vec(),
            start,
            indent: column_after(0, &text[start..at]),
            has_branch: text[start..at].contains(['├', '└']),
            follows_blank: gap.split_terminator(LINE_ENDS).skip(1).any(|it| it.trim().is_empty()),
            has_label: false,
            notes: vec![],
        };
        end = line.last().span.end as usize;
        if !line.has_inference_line() {
            words.take_label(&mut line);
        }
        lines.push(line);
    }
    for &comment in &tokens.comments {
        let before = lines.partition_point(|line| line.start <= comment.start as usize);
        let Some(line) = lines[..before].last_mut() else { continue };
        let mut note = words.comment(&text[comment.start as usize + 2..comment.end as usize - 2]);
        let since = text.get(line.last().span.end as usize..comment.start as usize);
        if since.is_some_and(|since| since.contains(LINE_ENDS)) {
            note = Note { output: note.output, ..Note::default() };
        }
        line.notes.push((comment.start, note));
    }
    lines
}

/// Lines that start with `1.`, `2.` and so on would be read as applications of those numbers.
pub fn refuse_numbering(text: &str, lines: &[Line]) -> Read<()> {
    let is_numbered = |(line, number): (&Line, usize)| {
        let start = line.span().start;
        let mut words = text[start as usize..line.span().end as usize].split_whitespace();
        let label = words.next().unwrap_or_default();
        [format!("{number}."), format!("{number})"), format!("({number})")].contains(&label.into())
            && words.next().is_some()
    };
    let is_operand =
        |line: &Line| line.tokens.get(1).is_some_and(|next| next.kind.level().is_some());
    if lines.len() < 2 || is_operand(&lines[0]) || !lines.iter().zip(1..).all(is_numbered) {
        return Ok(());
    }
    Err(Diagnostic::error("the lines of an answer have no numbers")
        .label(lines[0].tokens[0].span, "")
        .hint("remove them, or put each in a comment, as in `(* 1 *)`"))
}

struct Words<'a> {
    text: &'a str,
    names: FxHashSet<&'a str>,
    is_rule: &'a dyn Fn(&str) -> bool,
}

impl Words<'_> {
    /// Moves `T-Abs`, `(T-Abs)`, `by T-Abs` or `see D1` from the end of a line to its notes.
    fn take_label(&self, line: &mut Line) {
        let tokens = &line.tokens;
        let Some(start) = (1..tokens.len()).rfind(|&at| !tokens[at - 1].touches(tokens[at])) else {
            return;
        };
        let (before, text) = (tokens[start - 1], self.between(tokens[start], line.last()));
        let word = text.trim_start_matches(['(', '[']).trim_end_matches([')', ']']);
        if text.matches(['(', '[']).count() != text.matches([')', ']']).count() {
            return;
        }
        let is_apart = tokens[start].span.start - before.span.end > 1
            || self.text.as_bytes()[before.span.end as usize] == b'\t';
        let is_keyword = tokens[start..].iter().any(|token| token.kind.is_keyword());
        let (is_capital, is_known) = (
            is_capitalised(word) || matches!(word, "β" | "η"),
            !is_keyword && (self.is_rule)(word),
        );
        let (start, rule) = match self.between(before, before) {
            "by" if start > 1 && (is_capital || is_known) => (start - 1, word.into()),
            "see" if start > 1 && word.starts_with('D') => (start - 1, format!("see {word}")),
            _ if matches!(before.kind, Kind::SmallStep | Kind::ManySteps) && start == 1 => return,
            _ if line.last().kind == Kind::Unproved => (start, word.into()),
            _ if has_prefix(word) && (is_apart || ends_phrase(before.kind)) => (start, word.into()),
            _ if is_known && is_capital && is_apart => (start, word.into()),
            _ if is_known
                && (is_capital || is_apart)
                && ends_phrase(before.kind)
                && !self.names.contains(word) =>
            {
                (start, word.into())
            }
            _ => return,
        };
        line.notes.push((tokens[start].span.start, Note { rule: Some(rule), ..Note::default() }));
        line.tokens.truncate(start);
        line.has_label = true;
    }

    fn between(&self, first: Token, last: Token) -> &str {
        &self.text[first.span.start as usize..last.span.end as usize]
    }

    /// Any other comment than those that Stilt writes says nothing.
    fn comment(&self, text: &str) -> Note {
        let (words, output) = match text.find('"') {
            Some(quote) => (&text[..quote], Some(text[quote..].trim().to_owned())),
            None => (text, None),
        };
        let words: Vec<_> = words.split_whitespace().skip_while(|word| *word == "by").collect();
        let rule = |word: &str| Some(word.trim_end_matches(':').to_owned());
        match words[..] {
            ["prints"] => Note { output, ..Note::default() },
            [count, "steps" | "steps:"] => Note { steps: count.parse().ok(), output, rule: None },
            [word] if is_capitalised(word.trim_end_matches(':')) || (self.is_rule)(word) => {
                Note { rule: rule(word), output, steps: None }
            }
            [word @ ("Eliminate" | "Clash:" | "Occurs:"), ..] => {
                Note { rule: rule(word), ..Note::default() }
            }
            _ => Note::default(),
        }
    }
}

/// Whether a term or a type can end so.
pub fn ends_phrase(kind: Kind) -> bool {
    kind.ends_expression()
        || matches!(kind, Kind::TypeVariable | Kind::Empty | Kind::IsValue | Kind::Question)
}

fn is_capitalised(word: &str) -> bool {
    word.starts_with(char::is_uppercase) && word.chars().all(|c| c.is_alphanumeric() || c == '-')
}

/// As in `T-Abs` or `T-ABS`.
fn has_prefix(word: &str) -> bool {
    word.split_once('-').is_some_and(|(prefix, name)| {
        matches!(prefix, "T" | "C" | "CT" | "B" | "E") && name.len() > 1 && is_capitalised(name)
    })
}
