//! Checking a tree, node by node, whatever its rules.

use super::Brief;
use super::fault::{Checked, Complaint, Faults, Trouble, complaint};
use crate::derivation::{FAILED, OPEN};
use crate::exercise::Exercise;
use crate::print::Notation;
use crate::rules::binding::after_parameters;
use crate::term::{Function, Kind, Term, agrees, appearance, renaming};
use std::rc::Rc;
use stilt_syntax::answer::{Node, Phrase, Read};

/// About the most ways that are tried of taking one function apart.
const MAX_GROUPINGS: usize = 16;

/// Marking needs the first fault alone. A few more are found, as one may excuse another.
const MAX_FAULTS_MARKED: usize = 20;

/// One kind of rules.
pub trait Judge {
    type Judgement;
    /// What a conclusion says of a premise beyond its text. The default says nothing.
    type Hint: Clone + Default;

    /// None if its right side is left open.
    fn read(&mut self, phrase: &Phrase) -> Read<Option<Self::Judgement>>;

    /// Whether a judgement is the one that is asked for, as far as that is given.
    fn answers(&mut self, judgement: &Self::Judgement, exercise: &Exercise) -> Read<bool>;

    /// What is known of the root.
    fn root_hint(&self) -> Self::Hint {
        Self::Hint::default()
    }

    /// Whether a conclusion follows from its premises, by the rule that is noted if one is. It may
    /// fill in their `hints`.
    fn check(
        &mut self,
        phrase: &Phrase,
        conclusion: &Self::Judgement,
        hint: &Self::Hint,
        premises: &[Self::Judgement],
        hints: &mut [Self::Hint],
    ) -> Checked;
}

/// How many nodes the root rests on, itself included.
pub fn size(nodes: &[Node]) -> usize {
    1 + nodes.iter().map(|node| node.premises.len()).sum::<usize>()
}

fn read<J: Judge>(judge: &mut J, node: &Node) -> Read<Option<J::Judgement>> {
    let gives_up =
        node.phrase.note.rule.as_deref().is_some_and(|rule| [FAILED, OPEN].contains(&rule));
    if gives_up { Ok(None) } else { judge.read(&node.phrase) }
}

pub fn check<J: Judge>(
    judge: &mut J,
    nodes: &[Node],
    brief: Brief,
    faults: &mut Faults,
) -> Read<()> {
    let root = read(judge, &nodes[0])?;
    if let (Some(root), Some(exercise)) = (&root, brief.exercise)
        && !judge.answers(root, exercise)?
    {
        let trouble = Trouble::wrong("the conclusion is not the given judgement");
        return faults.record(nodes[0].phrase.span(), Err(trouble)).map(drop);
    }
    let mut pending = vec![(0, root, judge.root_hint())];
    // Each conclusion comes before its premises.
    let mut complaints: Vec<(usize, Complaint)> = vec![];
    while let Some((index, conclusion, hint)) = pending.pop() {
        let Node { phrase, premises: indices } = &nodes[index];
        let premises: Vec<_> =
            indices.iter().map(|&it| read(judge, &nodes[it])).collect::<Read<_>>()?;
        let mut hints = vec![J::Hint::default(); premises.len()];
        let is_goal = brief.is_unfinished && premises.is_empty() && phrase.note.rule.is_none();
        let (checked, premises) = match &conclusion {
            None => {
                (Err(Trouble::wrong("this is left open, so the tree proves nothing")), premises)
            }
            Some(_) if is_goal || premises.iter().any(Option::is_none) => (Ok(()), premises),
            Some(conclusion) => {
                let premises: Vec<_> = premises.into_iter().flatten().collect();
                (
                    judge.check(phrase, conclusion, &hint, &premises, &mut hints),
                    premises.into_iter().map(Some).collect(),
                )
            }
        };
        if let Err(complaint) = complaint(checked)? {
            complaints.push((index, complaint));
            hints.fill(J::Hint::default());
            if brief.exercise.is_some() && complaints.len() == MAX_FAULTS_MARKED {
                break;
            }
        }
        let next = indices.iter().zip(premises).zip(hints).rev();
        pending.extend(next.map(|((&index, premise), hint)| (index, premise, hint)));
    }
    let mut is_wrong = vec![false; nodes.len()];
    for (index, complaint) in complaints.into_iter().rev() {
        is_wrong[index] = true;
        if !(complaint.is_excusable && nodes[index].premises.iter().any(|&it| is_wrong[it])) {
            faults.add(nodes[index].phrase.span(), complaint);
        }
    }
    Ok(())
}

/// The ways to take the λs that a term starts with, its own first. A rule may go under the first
/// parameter alone, or under several.
pub fn groupings(term: &Term) -> Vec<Term> {
    let Kind::Function(first) = &term.kind else { return vec![term.clone()] };
    let (mut all, mut parameters, mut inner) = (vec![term.clone()], vec![], first);
    while all.len() < MAX_GROUPINGS {
        for (index, parameter) in inner.parameters.iter().enumerate().take(MAX_GROUPINGS) {
            parameters.push(parameter.clone());
            let (parameters, body) = (parameters.clone(), after_parameters(term, inner, index + 1));
            let is_new = parameters.len() != first.parameters.len();
            all.extend(is_new.then(|| {
                term.with(Kind::Function(Function { parameters, body, ..first.clone() }))
            }));
        }
        match &inner.body.kind {
            Kind::Function(next @ Function { name: None, .. })
                if inner.parameters.len() < MAX_GROUPINGS =>
            {
                inner = next
            }
            _ => break,
        }
    }
    all
}

/// What a judgement is about.
pub struct Subject {
    pub term: Term,
    pub line: u32,
    appearance: u64,
}

impl Subject {
    pub fn new(term: Term, line: u32) -> Self {
        Self { appearance: appearance(&term), term, line }
    }
}

/// What a premise calls the variables that its conclusion binds.
pub type Renaming = Vec<(Rc<str>, Rc<str>)>;

/// The premises of a node, which its rule takes one by one. They may be written in any order.
pub struct Premises<'j> {
    subjects: Vec<&'j Subject>,
    is_taken: Vec<bool>,
    /// All before it are taken.
    first: usize,
}

impl<'j> Premises<'j> {
    pub fn new(subjects: impl IntoIterator<Item = &'j Subject>) -> Self {
        let subjects: Vec<_> = subjects.into_iter().collect();
        Self { is_taken: vec![false; subjects.len()], subjects, first: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.subjects.is_empty()
    }

    pub fn is_untouched(&self) -> bool {
        self.first == 0 && !self.is_taken.contains(&true)
    }

    /// Those that are not taken, with their indices.
    pub fn left(&self) -> impl Iterator<Item = (usize, &'j Subject)> {
        (self.first..self.subjects.len())
            .filter(|&at| !self.is_taken[at])
            .map(|at| (at, self.subjects[at]))
    }

    /// The first that is about a term, around which some names are `bound`. One that `fits` the rule
    /// in other ways too is preferred.
    pub fn find(
        &self,
        term: &Term,
        bound: &[Rc<str>],
        fits: impl Fn(usize, &Renaming) -> bool,
    ) -> Option<(usize, Renaming)> {
        let looks = appearance(term);
        let mut found = self.left().filter_map(|(at, subject)| match bound {
            [] => {
                (subject.appearance == looks && agrees(&subject.term, term)).then(|| (at, vec![]))
            }
            _ => Some((at, renaming(&subject.term, term, bound)?)),
        });
        let first = found.next()?;
        if fits(first.0, &first.1) {
            Some(first)
        } else {
            found.find(|it| fits(it.0, &it.1)).or(Some(first))
        }
    }

    pub fn take(&mut self, index: usize) {
        self.is_taken[index] = true;
        self.first += self.is_taken[self.first..].iter().take_while(|&&is_taken| is_taken).count();
    }

    pub fn missing(&self, term: &Term, notation: Notation) -> Trouble {
        let cause = match self.left().next() {
            Some(_) => "a premise is missing or about the wrong term",
            None => "a premise is missing",
        };
        Trouble::wrong(cause).answer(format!("the rule needs one about {}", notation.quote(term)))
    }

    /// The rule has taken all that it needs.
    pub fn finish(&self) -> Checked {
        match self.left().next() {
            Some((_, extra)) => Err(Trouble::wrong(format!(
                "the rule has no such premise as that on line {}",
                extra.line
            ))),
            None => Ok(()),
        }
    }
}
