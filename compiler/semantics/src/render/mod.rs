//! A derivation or a trace as text, LaTeX, HTML or JSON.
//!
//! No page or window holds every tree. So a renderer may give names to its long environments, and
//! cut it into numbered parts, each of which names the others where they belong.

mod abbreviate;
mod escape;
mod html;
mod json;
mod key;
mod latex;
mod layout;
mod steps;
mod text;

pub use html::unfinished;
pub use key::{Entry, document};
pub use steps::{Format, Style, trace};

use super::derivation::Derivation;

impl Derivation {
    /// Premises stand over a line if the tree then fits in `width` columns, and are indented if not.
    pub fn to_text(&self, width: usize) -> String {
        text::render(self, width)
    }

    /// A whole document, with one `\infer` for each node.
    pub fn to_latex(&self) -> String {
        latex::render(self)
    }

    /// One page that needs no other file, and whose subtrees fold.
    pub fn to_html(&self) -> String {
        html::render(self)
    }

    /// Each node is `{"rule", "conclusion", "premises"}`.
    pub fn to_json(&self) -> String {
        json::render(self)
    }
}
