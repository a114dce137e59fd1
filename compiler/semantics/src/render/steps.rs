//! A trace in each format, a piece at a time, so that it can be shown as it is made.

use super::escape::{self, latex_lines, marked_html};
use super::latex::{PREAMBLE, TEXT_LINE};
use super::layout::wrap;
use super::{html, json};
use crate::fault::Stop;
use crate::print::{Notation, Piece, Role};
use crate::trace::Line;
use std::iter::from_fn;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Sources;

const HIGHLIGHT: (&str, &str) = ("\x1b[1;4;33m", "\x1b[0m");

const CONTROLS: &str = "<nav><button>← Back</button><button>Forward →</button><output></output></nav>
<p>The arrow keys, Home and End work too, and so does a click on a term. Marked are \
<span class=\"shown redex\">the next redex</span>, <span class=\"shown redex became\">the last one</span> \
and <span class=\"shown contractum\">what that became</span>.</p>
<ol start=\"0\">";

/// How a trace is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    #[default]
    Text,
    /// A whole document.
    Latex,
    /// One page that needs no other file, and goes forward and back.
    Html,
    /// A list of `{"term", "rule"}`.
    Json,
}

#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub format: Format,
    /// Text shows each redex in colour.
    pub highlight: bool,
    pub notation: Notation,
    /// Those that the terms need in order to be read back, each with its `;;`.
    pub declarations: &'a str,
}

/// The pieces, each of which ends a line, and last the error if there is one.
pub fn trace(
    mut lines: impl Iterator<Item = Result<Line, Stop>>,
    style: Style,
    sources: &Sources,
) -> impl Iterator<Item = Result<String, Diagnostic>> {
    let mut ending = None::<std::vec::IntoIter<_>>;
    let rest = from_fn(move || {
        if let Some(ending) = &mut ending {
            return ending.next();
        }
        let stop = match lines.next() {
            Some(Ok(line)) => return Some(Ok(style.line(&line))),
            end => end.and_then(Result::err),
        };
        let error = stop.map(|stop| stop.explain(style.notation));
        let closing = style.closing(error.as_ref().map(|error| error.render(sources, false)));
        let last: Vec<_> = closing.map(Ok).into_iter().chain(error.map(Err)).collect();
        ending.insert(last.into_iter()).next()
    });
    style.opening().map(Ok).into_iter().chain(rest)
}

impl Style<'_> {
    fn opening(self) -> Option<String> {
        match self.format {
            Format::Text => self.declarations.strip_suffix('\n').map(String::from),
            Format::Latex => Some(format!("{PREAMBLE}\\begin{{document}}")),
            Format::Html => Some(html::head("Steps", include_str!("steps.css")) + CONTROLS),
            Format::Json => Some("[".into()),
        }
    }

    fn line(self, line: &Line) -> String {
        let Line { term, rule, printed, .. } = line;
        let printed = Some(&printed[..]).filter(|printed| !printed.is_empty());
        match self.format {
            Format::Text => self.text(line, "~>"),
            Format::Latex => {
                let text = Self { highlight: false, ..self }.text(line, " ⇝");
                let lines = wrap(&text, TEXT_LINE - 6).into_iter().enumerate();
                let lines: Vec<_> = lines
                    .map(
                        |(index, line)| {
                            if index == 0 { line.into() } else { format!("      {line}") }
                        },
                    )
                    .collect();
                latex_lines(lines.iter().map(String::as_str)).trim_end().into()
            }
            Format::Html => {
                let rule = rule.as_ref().map(|rule| format!("<i>{rule}</i>")).unwrap_or_default();
                let printed = printed.map(|text| {
                    format!("<samp>{}</samp>", escape::html(&self.notation.output(text)))
                });
                format!(
                    "<li><code>{}</code>{rule}{}</li>",
                    marked_html(term),
                    printed.unwrap_or_default()
                )
            }
            Format::Json => match rule {
                Some(_) => format!(", {}", json::step(line, "")),
                None => format!("  {}", json::step(line, self.declarations)),
            },
        }
    }

    fn text(self, Line { term, rule, printed, .. }: &Line, arrow: &str) -> String {
        let pieces = term.pieces().into_iter().map(|piece| match piece {
            Piece::Plain(plain) => plain,
            Piece::Open(Role::Redex) if self.highlight => HIGHLIGHT.0,
            Piece::Close(Role::Redex) if self.highlight => HIGHLIGHT.1,
            _ => "",
        });
        let term: String = pieces.collect();
        match rule {
            None => format!("   {term}"),
            Some(rule) if printed.is_empty() => format!("{arrow} {term}  (* {rule} *)"),
            Some(rule) => {
                format!("{arrow} {term}  (* {rule}: {} *)", self.notation.output(printed))
            }
        }
    }

    /// A page or a document holds the `message` of a failure too.
    fn closing(self, message: Option<String>) -> Option<String> {
        match self.format {
            Format::Text => None,
            Format::Latex => {
                let lines = message.iter().flat_map(|text| [""].into_iter().chain(text.lines()));
                Some(latex_lines(lines.flat_map(|line| wrap(line, TEXT_LINE))) + "\\end{document}")
            }
            Format::Html => {
                let message = message.as_deref().map(html::message).unwrap_or_default();
                Some(format!(
                    "</ol>\n{message}<script>\n{}</script>\n</body>\n</html>",
                    include_str!("steps.js")
                ))
            }
            Format::Json => Some("]".into()),
        }
    }
}
