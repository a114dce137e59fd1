//! Exercises: making one, and a move in one.

use crate::work::Work;
use serde::Serialize;
use stilt::Rules;
use stilt::assignment::{Ask, Task};
use stilt::practice::{self, Move, Position};

#[derive(Serialize)]
#[serde(untagged)]
pub enum Played {
    Position(Position),
    Refused { refusal: String },
}

fn task(work: &Work, ask: Ask, rules: Option<Rules>) -> Task<'_> {
    let (main, wrap) = (&work.files[0], Some(work.wraps()));
    let (reading, typing, strategy) = (main.reading(), work.typing(), work.strategy());
    Task { ask, given: &main.text, answer: None, reading, typing, strategy, rules, wrap }
}

fn chosen_kind(work: &Work) -> Task<'_> {
    let rules = work.practice_rules();
    task(work, if rules.is_some() { Ask::Tree } else { Ask::Steps }, rules)
}

/// A judgement asks for its own tree, and a term for the kind of answer that is chosen.
pub fn play(work: &Work, chosen: &Move) -> Played {
    let is_judgement = work.compiler().study(&work.source()).is_ok_and(|it| it.is_judgement());
    let task = if is_judgement { task(work, Ask::Tree, None) } else { chosen_kind(work) };
    practice::play(&work.files[0].name, task, work.answer.clone(), chosen)
        .map_or_else(|refusal| Played::Refused { refusal }, Played::Position)
}

pub fn generate(work: &Work, seed: u32) -> Option<String> {
    practice::generate(chosen_kind(work), work.size, seed.into())
}
