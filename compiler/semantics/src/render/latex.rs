//! A derivation as a LaTeX document, in the `\infer` of the `proof` package.
//!
//! Conclusions are set in a typewriter font, so a tree's size on the page is known here. One that
//! is too large for a page is cut into parts, and a part that is still too large is scaled down.

use super::abbreviate::{LONG, abbreviate};
use super::escape::{latex as escape, latex_lines};
use super::layout::{Parts, wrap};
use super::text::afterword;
use crate::derivation::{Derivation, FAILED, Node, OPEN};
use unicode_width::UnicodeWidthStr;

/// The room for a part, in characters and in lines. Such a part is scaled to about two thirds.
/// The height also keeps its nesting within what TeX can take.
const PAGE: Size = Size { width: 200, height: 36 };

/// A conclusion is broken into lines of so many characters.
const LINE: usize = 80;

/// A conclusion of more lines is named in the tree, and written out under it.
const MAX_LINES: usize = 8;

/// What the name of a part or of a conclusion takes, and the space beside a premise.
const NAME: Size = Size { width: 4, height: 1 };

/// A longer row of premises that are shown apart is named by its first and last.
const MAX_NAMES: usize = 6;

/// The characters in a line of text that is not scaled.
pub const TEXT_LINE: usize = 136;

pub const PREAMBLE: &str = include_str!("preamble.tex");

#[derive(Clone, Copy)]
struct Size {
    width: usize,
    height: usize,
}

pub fn render(derivation: &Derivation) -> String {
    document(&figure(derivation))
}

pub fn document(body: &str) -> String {
    format!("{PREAMBLE}\\begin{{document}}\n{body}\n\\end{{document}}\n")
}

/// The tree, and what is said after it.
pub fn figure(derivation: &Derivation) -> String {
    let root = &derivation.root;
    let short =
        (width_within(root, PAGE).is_none() || is_broken(root)).then(|| abbreviate(root, LONG));
    let (tree, legend) = short.as_ref().map_or((root, &[][..]), |(tree, legend)| (tree, legend));
    let mut document = String::new();
    let mut named = 0;
    Parts::render_all(tree, |parts, root, number| {
        let mut part = Part { latex: String::new(), parts, long: vec![], named };
        part.node(root, PAGE, 1);
        let name = if number == 0 { String::new() } else { part_name(number) + " = {}" };
        document += &format!("\n\\derivation{{{name}\n{}}}\n", part.latex);
        for conclusion in part.long {
            named += 1;
            let lines: Vec<_> = wrap(conclusion, PAGE.width / 2).into_iter().map(escape).collect();
            document += &format!("\n\\noindent$\\mathcal{{J}}_{{{named}}}$ is\\par\n");
            lines.iter().for_each(|line| document += &format!("\\term{{{line}}}\\par\n"));
        }
    });
    let rest = afterword(legend, derivation.solving.as_ref(), TEXT_LINE);
    let message =
        derivation.message.iter().flat_map(|message| [""].into_iter().chain(message.lines()));
    document + &latex_lines(rest.lines().chain(message).flat_map(|line| wrap(line, TEXT_LINE)))
}

/// The size of a conclusion with its bar and the name of its rule.
fn own_size(tree: &Node) -> Size {
    let width = tree.conclusion.plain.width();
    let size = if is_long(tree) {
        NAME
    } else {
        Size { width: width.min(LINE), height: width.div_ceil(LINE) }
    };
    Size { width: size.width + tree.rule.len(), height: size.height + 1 }
}

fn is_broken(tree: &Node) -> bool {
    tree.conclusion.plain.width() > LINE || tree.premises.iter().any(is_broken)
}

fn is_long(tree: &Node) -> bool {
    tree.conclusion.plain.chars().nth(LINE * MAX_LINES).is_some()
}

/// The width of a whole subtree, or None if it does not fit in the `room`.
fn width_within(tree: &Node, room: Size) -> Option<usize> {
    let own = Some(own_size(tree)).filter(|own| own.width <= room.width)?;
    let height = room.height.checked_sub(own.height)?;
    let mut used = tree.rule.len();
    for premise in &tree.premises {
        used += NAME.width
            + width_within(premise, Size { width: room.width.checked_sub(used)?, height })?;
    }
    Some(own.width.max(used)).filter(|&width| width <= room.width)
}

struct Part<'a, 'tree> {
    latex: String,
    parts: &'a mut Parts<'tree>,
    /// The conclusions that this part names.
    long: Vec<&'tree str>,
    /// How many the parts before it name.
    named: usize,
}

impl<'tree> Part<'_, 'tree> {
    fn node(&mut self, tree: &'tree Node, room: Size, depth: usize) {
        let indent = "  ".repeat(depth);
        let conclusion = self.conclusion(tree);
        self.latex += &format!("{indent}\\infer[{}]{{{conclusion}}}{{", rule(&tree.rule));
        if !tree.premises.is_empty() {
            let width = room.width.saturating_sub(tree.rule.len());
            let height = room.height.saturating_sub(own_size(tree).height);
            self.premises(&tree.premises, Size { width, height }, depth + 1);
            self.latex += &indent;
        }
        self.latex += "}\n";
    }

    /// Those that fit in the room, and the names of the others.
    fn premises(&mut self, premises: &'tree [Node], mut room: Size, depth: usize) {
        let indent = "  ".repeat(depth);
        for (index, premise) in premises.iter().enumerate() {
            self.latex += &if index == 0 { "\n".into() } else { format!("{indent}&\n") };
            let (later, own) = (&premises[index + 1..], own_size(premise));
            // The last premise is usually the one that goes on, so it takes what room is left.
            let goes_on = later.is_empty() && own.width <= room.width && own.height < room.height;
            if let Some(used) = width_within(premise, room).or(goes_on.then_some(0)) {
                self.node(premise, room, depth);
                room.width = room.width.saturating_sub(used + NAME.width);
                continue;
            }
            self.latex += &format!("{indent}{}\n", part_name(self.parts.put_aside(premise)));
            room.width = room.width.saturating_sub(NAME.width);
            if later.len() > MAX_NAMES {
                let last = later.iter().fold(0, |_, premise| self.parts.put_aside(premise));
                self.latex += &format!("{indent}\\cdots {}\n", part_name(last));
                return;
            }
        }
    }

    fn conclusion(&mut self, tree: &'tree Node) -> String {
        if is_long(tree) {
            self.long.push(&tree.conclusion.plain);
            return format!("\\mathcal{{J}}_{{{}}}", self.named + self.long.len());
        }
        let term = |line| format!("\\term{{{}}}", escape(line));
        match &wrap(&tree.conclusion.plain, LINE)[..] {
            [line] => term(line),
            lines => format!(
                "\\stacked{{{}}}",
                lines.iter().map(|line| term(line)).collect::<Vec<_>>().join(" \\\\ ")
            ),
        }
    }
}

fn part_name(number: usize) -> String {
    format!("\\mathcal{{D}}_{{{number}}}")
}

fn rule(name: &str) -> String {
    match name {
        FAILED => "\\failed".into(),
        OPEN => "\\ldots".into(),
        _ => format!("\\rulename{{{name}}}"),
    }
}
