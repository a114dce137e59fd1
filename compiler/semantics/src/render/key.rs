//! Several answers in one document.

use super::escape::{self, latex_lines};
use super::latex::{self, TEXT_LINE};
use super::layout::wrap;
use super::{Format, html};
use crate::derivation::Derivation;

pub struct Entry<'a> {
    pub name: &'a str,
    pub given: &'a str,
    pub text: String,
    /// It is drawn in place of the text, where the format can.
    pub tree: Option<&'a Derivation>,
}

pub fn document(entries: &[Entry], format: Format) -> String {
    match format {
        Format::Html => {
            let body: String = entries.iter().enumerate().map(in_html).collect();
            html::head("Model answers", html::TREE_STYLE) + &body + html::END
        }
        Format::Latex => latex::document(&entries.iter().map(in_latex).collect::<String>()),
        Format::Text | Format::Json => {
            let text = |it: &Entry| format!("# {}\n{}\n", it.name, it.text.trim_end());
            entries.iter().map(text).collect::<Vec<_>>().join("\n")
        }
    }
}

fn in_html((number, entry): (usize, &Entry)) -> String {
    let lines = |text: &str| format!("<pre>{}</pre>\n", escape::html(text.trim_end()));
    let answer = match entry.tree {
        Some(tree) => html::figure(tree, &format!("e{number}d")),
        None => lines(&entry.text),
    };
    format!("<h1>{}</h1>\n{}<hr>\n{answer}", escape::html(entry.name), lines(entry.given))
}

fn in_latex(entry: &Entry) -> String {
    let lines = |text: &str| latex_lines(text.lines().flat_map(|line| wrap(line, TEXT_LINE)));
    let answer =
        entry.tree.map_or_else(|| lines(&entry.text.replace("\n~> ", "\n ⇝ ")), latex::figure);
    let name = escape::latex(entry.name);
    format!("\n\\section*{{\\term{{{name}}}}}\n{}\\medskip\n{answer}", lines(entry.given))
}
