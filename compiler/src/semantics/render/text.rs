//! A derivation for a terminal: stacked as on the blackboard if that fits, and else as an outline.

use super::{Derivation, Parts, wrap};
use unicode_width::UnicodeWidthStr;

/// The columns between two premises.
const GAP: usize = 3;

/// The columns by which an outline indents the later lines of a conclusion.
const INDENT: usize = 2;

/// The columns at the right of an outline that are kept for the names of rules.
const RULE: usize = 11;

/// An outline is laid out for at least so many columns.
const NARROWEST: usize = 40;

pub fn render(tree: &Derivation, width: usize) -> String {
    if let Some(block) = stack(tree, width) {
        return block.lines.iter().rev().map(|line| format!("{line}\n")).collect();
    }
    let mut text = String::new();
    Parts::render_all(tree, |parts, root, number| {
        if number > 0 {
            text += &format!("\nwhere D{number} is\n");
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
fn stack(tree: &Derivation, width: usize) -> Option<Block> {
    let own = Some(tree.conclusion.width()).filter(|&own| own < width)?;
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
    let mut lines = vec![format!("{:start$}{}", "", tree.conclusion), bar];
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
    text: &'a mut String,
    parts: &'a mut Parts<'tree>,
    width: usize,
}

impl<'tree> Outline<'_, 'tree> {
    /// `first` stands before the node's first line, and `rest` before all that follow it.
    fn node(&mut self, tree: &'tree Derivation, first: &str, rest: &str) {
        if rest.width() > self.width / 3 && !tree.premises.is_empty() {
            let name = format!("see D{}", self.parts.put_aside(tree));
            return self.conclusion(&tree.conclusion, &name, first, &format!("{rest}  "));
        }
        let guide = if tree.premises.is_empty() { "  " } else { "│ " };
        self.conclusion(&tree.conclusion, &tree.rule, first, &format!("{rest}{guide}"));
        for (index, premise) in tree.premises.iter().enumerate() {
            let (branch, guide) =
                if index + 1 == tree.premises.len() { ("└ ", "  ") } else { ("├ ", "│ ") };
            self.node(premise, &format!("{rest}{branch}"), &format!("{rest}{guide}"));
        }
    }

    fn conclusion(&mut self, conclusion: &str, rule: &str, first: &str, rest: &str) {
        let room = self.width - RULE - rest.width() - INDENT;
        for (index, line) in wrap(conclusion, room).into_iter().enumerate() {
            *self.text += &match index {
                0 => {
                    let gap =
                        self.width.saturating_sub(first.width() + line.width() + rule.width());
                    format!("{first}{line}{:gap$}{rule}\n", "")
                }
                _ => format!("{rest}{:INDENT$}{line}\n", ""),
            };
        }
    }
}
