//! The parts of OCaml that the language leaves out, each refused by its name.

use super::Site;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

#[derive(Clone, Copy)]
pub enum Feature {
    Bigarrays,
    Directives,
    Effects,
    Extensions,
    Loading,
}

impl Feature {
    pub fn refuse(self, span: Span) -> Diagnostic {
        let (name, instead) = self.name_and_alternative();
        Diagnostic::error(format!("{name} are not supported")).label(span, "").hint(instead)
    }

    fn name_and_alternative(self) -> (&'static str, &'static str) {
        match self {
            Self::Bigarrays => ("bigarrays", "use an array, and index it as `a.(i)`"),
            Self::Directives => {
                ("toplevel directives", "remove it; a comment is written `(* … *)`")
            }
            Self::Effects => {
                ("effect handlers", "`effect` is a keyword; for a name, write `\\#effect`")
            }
            Self::Extensions => ("extension nodes (ppx)", "write out the code that it stands for"),
            Self::Loading => (
                "toplevel directives that load code",
                "remove it: a module `Foo` is found in the library, or as the file `foo.ml`",
            ),
        }
    }
}

/// The feature that an unexpected token belongs to.
pub fn recognise(site: &Site) -> Option<Feature> {
    let is_extension = site.text(0).starts_with('%') && site.touches(-1, 0) && site.touches(0, 1);
    is_extension.then_some(Feature::Extensions)
}
