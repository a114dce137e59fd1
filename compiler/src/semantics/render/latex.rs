//! A derivation as a LaTeX document, in the `\infer` of the `proof` package.
//!
//! Conclusions are set in a typewriter font, so a tree's size on the page is known here. One that
//! is too large for a page is cut into parts, and a part that is still too large is scaled down.

use super::{Derivation, Parts, wrap};
use crate::semantics::derivation::{FAILED, OPEN};
use unicode_normalization::UnicodeNormalization;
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

const PREAMBLE: &str = include_str!("preamble.tex");

#[derive(Clone, Copy)]
struct Size {
    width: usize,
    height: usize,
}

pub fn render(tree: &Derivation) -> String {
    let mut document = format!("{PREAMBLE}\\begin{{document}}\n");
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
    document + "\n\\end{document}\n"
}

/// The size of a conclusion with its bar and the name of its rule.
fn own_size(tree: &Derivation) -> Size {
    let width = tree.conclusion.width();
    let size = if is_long(tree) {
        NAME
    } else {
        Size { width: width.min(LINE), height: width.div_ceil(LINE) }
    };
    Size { width: size.width + tree.rule.len(), height: size.height + 1 }
}

fn is_long(tree: &Derivation) -> bool {
    tree.conclusion.chars().nth(LINE * MAX_LINES).is_some()
}

/// The width of a whole subtree, or None if it does not fit in the `room`.
fn width_within(tree: &Derivation, room: Size) -> Option<usize> {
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
    fn node(&mut self, tree: &'tree Derivation, room: Size, depth: usize) {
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
    fn premises(&mut self, premises: &'tree [Derivation], mut room: Size, depth: usize) {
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

    fn conclusion(&mut self, tree: &'tree Derivation) -> String {
        if is_long(tree) {
            self.long.push(&tree.conclusion);
            return format!("\\mathcal{{J}}_{{{}}}", self.named + self.long.len());
        }
        let term = |line| format!("\\term{{{}}}", escape(line));
        match &wrap(&tree.conclusion, LINE)[..] {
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

/// Text that pdflatex shows as it is. A character that its fonts lack is shown by its number.
fn escape(text: &str) -> String {
    let mut latex = String::new();
    for c in text.chars() {
        match c {
            ' ' if latex.is_empty() || latex.ends_with(' ') => latex += "\\ ",
            // The typewriter font has the straight quotes in these places.
            '\'' => latex += "\\symbol{13}",
            '`' => latex += "\\symbol{18}",
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' => {
                latex += &format!("\\symbol{{{}}}", c as u8)
            }
            _ if c.is_ascii() => latex.push(c),
            _ => {
                let number = || format!("\\codepoint{{{:04X}}}", u32::from(c));
                latex += &symbol(c)
                    .map(|math| format!("${math}$"))
                    .or_else(|| accented(c))
                    .unwrap_or_else(number);
            }
        }
    }
    latex
}

fn symbol(c: char) -> Option<String> {
    const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi \
                         mathit{o} pi rho varsigma sigma tau upsilon varphi chi psi omega";
    let command = match c {
        '⊢' => "vdash",
        '⇓' => "Downarrow",
        '→' => "rightarrow",
        '⇝' => "rightsquigarrow",
        '↦' => "mapsto",
        '⟨' => "langle",
        '⟩' => "rangle",
        '∅' => "emptyset",
        '∀' => "forall",
        '…' => "ldots",
        'α'..='ω' => GREEK.split(' ').nth(c as usize - 'α' as usize)?,
        '₀'..='₉' => return Some(format!("_{}", c as u32 - '₀' as u32)),
        _ => return None,
    };
    Some(format!("\\{command}"))
}

/// A Latin letter with one accent that the typewriter font has.
fn accented(c: char) -> Option<String> {
    let [letter, mark] = [c].into_iter().nfd().collect::<Vec<_>>()[..] else { return None };
    let accent = match mark {
        '\u{300}' => '`',
        '\u{301}' => '\'',
        '\u{302}' => '^',
        '\u{303}' => '~',
        '\u{304}' => '=',
        '\u{306}' => 'u',
        '\u{308}' => '"',
        '\u{30A}' => 'r',
        '\u{30C}' => 'v',
        '\u{327}' => 'c',
        _ => return None,
    };
    letter.is_ascii_alphabetic().then(|| format!("\\{accent}{{{letter}}}"))
}
