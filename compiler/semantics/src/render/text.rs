//! A derivation for a terminal: stacked as on the blackboard if that fits, and else as an outline.

use super::abbreviate::{LONG, abbreviate};
use super::layout::{Parts, wrap_judgement, wrap_list};
use crate::derivation::{Derivation, Node, Solving};
use crate::print::Text;
use unicode_width::UnicodeWidthStr;

/// The columns between two premises.
const GAP: usize = 3;

/// The columns by which an outline indents the later lines of a conclusion.
const INDENT: usize = 2;

/// The columns at the right of an outline that are kept for the names of rules.
const RULE: usize = 12;

/// What stands before the later lines of a definition or a step.
const HANGING: &str = "      ";

/// An outline is laid out for at least so many columns.
const NARROWEST: usize = 40;

pub fn render(derivation: &Derivation, width: usize) -> String {
    let (mut text, mut legend) = (drawing(&derivation.root, width), vec![]);
    if text.is_wrapped {
        let (tree, names) = abbreviate(&derivation.root, LONG);
        (text, legend) = (drawing(&tree, width), names);
    }
    derivation.declarations.clone()
        + &text.lines
        + &afterword(&legend, derivation.solving.as_ref(), width.max(NARROWEST))
}

/// What follows a tree: the names in it, and the solution of its equations.
pub fn afterword(legend: &[Text], solving: Option<&Solving>, width: usize) -> String {
    let mut text = String::from(if legend.is_empty() { "" } else { "\nwhere\n" });
    let mut put = |start: &str, line: &str| {
        for (index, line) in wrap_list(line, width - HANGING.len()).into_iter().enumerate() {
            text += &format!("{}{line}\n", if index == 0 { start } else { HANGING });
        }
    };
    legend.iter().for_each(|line| put("  ", &line.plain));
    let Some(Solving { steps, findings, answer }) = solving else { return text };
    put("", "");
    for (rule, equations) in steps {
        match rule {
            Some(rule) => put("~> ", &format!("{equations}  (* {rule} *)")),
            None => put("   ", equations),
        }
    }
    findings
        .iter()
        .enumerate()
        .for_each(|(index, line)| put(if index == 0 { "\n" } else { "" }, line));
    answer.iter().fold(text, |text, ty| format!("{text}most general type: {ty}\n"))
}

#[derive(Default)]
struct Drawing {
    lines: String,
    /// Some conclusion takes more than one.
    is_wrapped: bool,
}

fn drawing(tree: &Node, width: usize) -> Drawing {
    if let Some(block) = stack(tree, width) {
        let lines = block.lines.iter().rev().map(|line| format!("{line}\n")).collect();
        return Drawing { lines, is_wrapped: false };
    }
    let mut text = Drawing::default();
    Parts::render_all(tree, |parts, root, number| {
        if number > 0 {
            text.lines += &format!("\nwhere D{number} is\n");
        }
        Outline { text: &mut text, parts, width: width.max(NARROWEST) }.node(root, "", "");
    });
    text
}

/// A stacked tree.
#[derive(Default)]
struct Block {
    /// From the bottom up.
    lines: Vec<String>,
    width: usize,
    /// The columns that the conclusions in the bottom line take.
    start: usize,
    end: usize,
}

/// None if it is wider than `width`.
fn stack(tree: &Node, width: usize) -> Option<Block> {
    let own = Some(tree.conclusion.plain.width()).filter(|&own| own < width)?;
    let mut above = Block::default();
    for premise in &tree.premises {
        let offset = if above.lines.is_empty() { 0 } else { above.width + GAP };
        above.append(stack(premise, width.checked_sub(offset)?)?, offset);
    }
    // The line covers the conclusions above and below it, and both are centred on it.
    let length = own.max(above.end - above.start);
    let inset = (length - (above.end - above.start)) / 2;
    let (shift, left) = (inset.saturating_sub(above.start), above.start.saturating_sub(inset));
    let start = left + (length - own) / 2;
    let bar = format!("{:left$}{} {}", "", "─".repeat(length), tree.rule);
    let block_width = bar.width().max(above.width + shift);
    let mut lines = vec![format!("{:start$}{}", "", tree.conclusion.plain), bar];
    lines.extend(above.lines.iter().map(|line| format!("{:shift$}{line}", "")));
    (block_width <= width).then_some(Block { lines, width: block_width, start, end: start + own })
}

impl Block {
    /// Sets another block to the right, from the column `offset`.
    fn append(&mut self, other: Block, offset: usize) {
        if self.lines.is_empty() {
            self.start = other.start;
        }
        self.lines.resize(self.lines.len().max(other.lines.len()), String::new());
        for (line, more) in self.lines.iter_mut().zip(&other.lines) {
            *line += &format!("{:gap$}{more}", "", gap = offset - line.width());
        }
        (self.width, self.end) = (offset + other.width, offset + other.end);
    }
}

/// Each conclusion with its rule at the right margin, and its premises indented below.
struct Outline<'a, 'tree> {
    text: &'a mut Drawing,
    parts: &'a mut Parts<'tree>,
    width: usize,
}

impl<'tree> Outline<'_, 'tree> {
    /// `first` stands before the node's first line, and `rest` before all that follow it.
    fn node(&mut self, tree: &'tree Node, first: &str, rest: &str) {
        if rest.width() > self.width / 3 && !tree.premises.is_empty() {
            let name = format!("see D{}", self.parts.put_aside(tree));
            return self.conclusion(&tree.conclusion.plain, &name, first, &format!("{rest}  "));
        }
        let guide = if tree.premises.is_empty() { "  " } else { "│ " };
        self.conclusion(&tree.conclusion.plain, &tree.rule, first, &format!("{rest}{guide}"));
        for (index, premise) in tree.premises.iter().enumerate() {
            let (branch, guide) =
                if index + 1 == tree.premises.len() { ("└ ", "  ") } else { ("├ ", "│ ") };
            self.node(premise, &format!("{rest}{branch}"), &format!("{rest}{guide}"));
        }
    }

    fn conclusion(&mut self, conclusion: &str, rule: &str, first: &str, rest: &str) {
        let room = self.width - RULE - rest.width() - INDENT;
        for (index, line) in wrap_judgement(conclusion, room).into_iter().enumerate() {
            self.text.is_wrapped |= index > 0;
            self.text.lines += &match index {
                0 => {
                    let gap = self
                        .width
                        .saturating_sub(first.width() + line.width() + rule.width())
                        .max(2);
                    format!("{first}{line}{:gap$}{rule}\n", "")
                }
                _ => format!("{rest}{:INDENT$}{line}\n", ""),
            };
        }
    }
}
