//! The rules of evaluation. `axiom` contracts a redex and `strategy` chooses it; the derivations
//! of small steps and big steps are drawn from those two, and from `natural`.

mod axiom;
pub mod big_step;
mod binding;
pub mod by_redex;
mod compare;
mod definitions;
mod delta;
pub mod environment;
pub mod library;
pub mod machine;
mod matching;
pub mod natural;
mod operate;
pub mod order;
pub mod small_step;
pub mod strategy;
