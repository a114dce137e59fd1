//! A tree for a text with syntax errors, so that an editor can still say what its names mean.
//!
//! The grammar stays as it is, and the tokens are mended. At each failure a few patches are tried,
//! and the one after which the parser gets furthest is kept.

use super::input::Input;
use super::{program, starts_afresh};
use crate::Reading;
use crate::source::{Sources, Span};
use crate::token::Kind::{self, *};
use crate::token::{Token, Tokens};
use crate::tree::Program;
use std::mem::take;
use std::ops::Range;

/// `assert false` has every type.
const HOLE: &[Kind] = &[Assert, False];

/// Of those that do equally well, the first is taken. So what closes comes before what goes on.
#[rustfmt::skip]
const INSERTIONS: &[&[Kind]] = &[
    HOLE, &[RightParen], &[RightBracket], &[RightArray], &[RightBrace], &[End], &[Done],
    &[In, Assert, False], &[Then, Assert, False], &[Arrow, Assert, False], &[Dot, Assert, False],
    &[With, Underscore, Arrow, Assert, False], &[Do, Done], &[Equal, Assert, False],
    &[Lower], &[Upper], &[In], &[DoubleSemicolon],
];

/// A patch is good if so many further tokens are read.
const WINDOW: usize = 60;
/// How many tokens may be read in all while patches are tried.
const BUDGET: usize = 200_000;
/// How often the text is cut short once that is spent.
const MAX_CUTS: usize = 4;

/// The tokens to take out, and those to put in their place.
type Patch = (Range<usize>, &'static [Kind]);

struct Mender<'s> {
    sources: &'s Sources,
    /// Its list is the one that is being tried.
    tokens: Tokens,
    list: Vec<Token>,
    reading: Reading,
    spent: usize,
}

pub fn salvage(sources: &Sources, mut tokens: Tokens, reading: Reading) -> Program {
    let list = take(&mut tokens.list);
    tokens.names.extend(["=".into(), "_missing".into()]);
    let (mut mender, mut cuts) = (Mender { sources, tokens, list, reading, spent: 0 }, 0);
    while cuts <= MAX_CUTS {
        let at = match mender.parse(mender.list.clone()) {
            Ok(program) => return program,
            Err(at) => at,
        };
        let patch = mender.best_patch(at).unwrap_or_else(|| {
            cuts += 1;
            let start = (1..at).rfind(|&it| starts_afresh(sources, &mender.list, it));
            (start.unwrap_or(0)..mender.list.len() - 1, &[])
        });
        mender.list = mender.patched(&patch, 0..usize::MAX);
    }
    Program { items: vec![], reading }
}

impl Mender<'_> {
    /// Gives the index of the token that it fails at.
    fn parse(&mut self, list: Vec<Token>) -> Result<Program, usize> {
        self.spent += list.len() + WINDOW;
        let last = list.len() - 1;
        let mut input = Input::new(Tokens { list, ..take(&mut self.tokens) }, self.reading);
        let outcome = program(&mut input).map_err(|_| input.at.min(last));
        self.tokens = input.tokens;
        outcome
    }

    fn best_patch(&mut self, at: usize) -> Option<Patch> {
        if let Some(site) = self.unfinished_definition(at) {
            return (self.spent <= BUDGET).then_some((site..site, HOLE));
        }
        let start = self.nearby_start(at);
        let insertions = INSERTIONS.iter().map(|&kinds| (at..at, kinds));
        let last = self.list.len() - 1;
        let line_end = (at + 1..last).find(|&it| self.list[it].starts_line).unwrap_or(last);
        let deletions = [(at..at + 1, &[][..]), (at..line_end, &[]), (at..line_end, HOLE)];
        let deletions = deletions.into_iter().filter(|it| at < last && it.0.end <= at + WINDOW);
        let (mut best, mut furthest) = (None, 0);
        for patch in insertions.chain(deletions) {
            if self.spent > BUDGET || furthest == usize::MAX {
                break;
            }
            // A deletion always gets past the token, so it must do more than that.
            let handicap = 2 * patch.0.len();
            let reach = self.reach(&patch, start..at + WINDOW).filter(|&reach| reach >= at);
            if let Some(reach) =
                reach.filter(|it| best.is_none() || it.saturating_sub(handicap) > furthest)
            {
                (best, furthest) = (Some(patch), reach);
            }
        }
        best
    }

    /// A definition before the failure from which the parser fails as it does from the top. Trying
    /// patches from there saves reading a long file again for each.
    fn nearby_start(&mut self, at: usize) -> usize {
        let is_start = |&it: &usize| self.list[it].kind.starts_definition() && self.is_leftmost(it);
        let start = (0..at).rfind(is_start).unwrap_or(0);
        // An `end` is out of place there if it closes a module around the definition.
        let fails_alike =
            self.list[at].kind != End && self.reach(&(at..at, &[]), start..at + WINDOW) == Some(at);
        if fails_alike { start } else { 0 }
    }

    fn is_leftmost(&self, index: usize) -> bool {
        let token = self.list[index];
        token.starts_line && self.sources.position(token.span).column == 1
    }

    /// A `let` in the first column that has been taken for the rest of the line before it.
    fn unfinished_definition(&self, at: usize) -> Option<usize> {
        let site = (1..at).rfind(|&it| self.list[it].kind == Let && self.is_leftmost(it))?;
        let before = self.list[site - 1].kind;
        let is_taken = !before.ends_expression() && !matches!(before, In | DoubleSemicolon);
        let next = self.list[at].kind;
        let lacks_in = next.starts_definition() || matches!(next, End | DoubleSemicolon | Eof);
        (is_taken && lacks_in).then_some(site)
    }

    /// The index of the old token at which the parser fails, unless it refuses the patch itself.
    fn reach(&mut self, patch: &Patch, Range { start, end }: Range<usize>) -> Option<usize> {
        let ((site, kinds), tried) = (patch, self.patched(patch, start..end));
        let Err(failure) = self.parse(tried) else { return Some(usize::MAX) };
        let reach = (start + failure).checked_sub(site.start + kinds.len())? + site.end;
        Some(if reach >= end { usize::MAX } else { reach })
    }

    /// The tokens of a part that holds the patch, and the end of the file.
    fn patched(&self, (site, kinds): &Patch, part: Range<usize>) -> Vec<Token> {
        let (list, last) = (&self.list, self.list.len() - 1);
        let start = site.start.checked_sub(1).map_or(0, |before| list[before].span.end);
        let span = Span { start, end: start, ..list[last].span };
        let token = |&kind: &Kind| {
            let value = self.tokens.names.len() as u32 - 1 - u32::from(kind == Equal);
            Token { kind, span, starts_line: false, value }
        };
        let inserted: Vec<_> = kinds.iter().map(token).collect();
        let (before, after) = (&list[part.start..site.start], &list[site.end..part.end.min(last)]);
        [before, &inserted, after, &list[last..]].concat()
    }
}
