//! The rules of evaluation. `axiom` contracts a redex and `strategy` chooses it; the derivations
//! of small steps and big steps are drawn from those two, and from `natural`.

pub mod axiom;
pub mod big_step;
pub mod binding;
pub mod by_redex;
mod compare;
mod definitions;
pub mod delta;
pub mod environment;
pub mod library;
pub mod machine;
pub mod many_steps;
mod matching;
pub mod natural;
pub mod operate;
pub mod order;
pub mod small_step;
pub mod strategy;
