//! Core: the small typed language between the front end and the engines.
//!
//! It has no modules, labels, aliases or sealed types. Every expression has its type, and every
//! polymorphic binding lists the type variables that it binds.

pub mod data;
mod effects;
pub mod primitive;
pub mod slot;
mod storage;
pub mod suspects;
pub mod tree;
pub mod types;
pub mod veil;
pub mod verify;
pub mod visit;
