//! Name resolution and type inference: from the syntax tree to the typed tree.

pub mod data;
pub mod primitive;
pub mod store;
pub mod tree;
