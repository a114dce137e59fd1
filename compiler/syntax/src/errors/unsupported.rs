//! The parts of OCaml that the language leaves out, each refused by its name.

use super::{Expected, Site};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::token::Kind;

#[derive(Clone, Copy)]
pub enum Feature {
    Bigarrays,
    BuiltinConstructors,
    Directives,
    Effects,
    Extensions,
    FirstClassModules,
    Gadts,
    IndexOperators,
    Loading,
    Objects,
    PolymorphicFields,
    PolymorphicVariants,
    RecursiveModules,
    RefutationCases,
    TypeAliases,
    TypeConstraints,
}

impl Feature {
    pub fn refuse(self, span: Span) -> Diagnostic {
        let (name, instead) = self.name_and_alternative();
        Diagnostic::error(format!("{name} are not supported")).label(span, "").hint(instead)
    }

    fn name_and_alternative(self) -> (&'static str, &'static str) {
        match self {
            Self::Bigarrays => ("bigarrays", "use an array, and index it as `a.(i)`"),
            Self::BuiltinConstructors => (
                "constructors named `true`, `false` or `()`",
                "start the name with a capital, as in `type t = True | False`",
            ),
            Self::Directives => {
                ("toplevel directives", "remove it; a comment is written `(* … *)`")
            }
            Self::Effects => {
                ("effect handlers", "`effect` is a keyword; for a name, write `\\#effect`")
            }
            Self::Extensions => ("extension nodes (ppx)", "write out the code that it stands for"),
            Self::FirstClassModules => ("first-class modules", "pass a record of functions"),
            Self::Gadts => ("GADTs", "declare a constructor as `C of T`"),
            Self::IndexOperators => ("user-defined index operators", "define a function"),
            Self::Objects => ("objects and classes", "use a record of functions"),
            Self::PolymorphicFields => ("polymorphic record fields", "give the type a parameter"),
            Self::PolymorphicVariants => {
                ("polymorphic variants", "declare a type: `type t = A | B`")
            }
            Self::RecursiveModules => ("recursive modules", "use `let rec … and …` in one module"),
            Self::RefutationCases => {
                ("refutation cases, which go with GADTs,", "use `assert false`")
            }
            Self::Loading => (
                "toplevel directives that load code",
                "remove it: a module `Foo` is found in the library, or as the file `foo.ml`",
            ),
            Self::TypeAliases => ("types named with `as`", "declare a type: `type t = …`"),
            Self::TypeConstraints => {
                ("type constraints", "write the type in place of the variable")
            }
        }
    }
}

/// The feature that an unexpected token belongs to.
pub fn recognise(site: &Site) -> Option<Feature> {
    let touches_next = site.touches(0, 1);
    Some(match site.kind(0) {
        Kind::Object | Kind::Class | Kind::Method | Kind::New | Kind::Inherit => Feature::Objects,
        Kind::Hash if site.kind(1) == Kind::Lower && touches_next => Feature::Objects,
        Kind::Backquote if site.kind(1) == Kind::Upper || site.kind(2) != Kind::Backquote => {
            Feature::PolymorphicVariants
        }
        Kind::Val if site.kind(-1) == Kind::LeftParen => Feature::FirstClassModules,
        Kind::Constraint => Feature::TypeConstraints,
        Kind::Dot if site.kind(-1) == Kind::LeftParen && site.kind(2).closer().is_some() => {
            Feature::IndexOperators
        }
        _ if site.text(0).starts_with('%') && site.touches(-1, 0) && touches_next => {
            Feature::Extensions
        }
        Kind::LeftBracket if site.expected == Expected::Type => {
            let opens_variant =
                matches!(site.text(1), "`" | "<" | ">" | "|") || site.kind(2) == Kind::Bar;
            return opens_variant.then_some(Feature::PolymorphicVariants);
        }
        _ if site.expected == Expected::Type && site.text(0) == "<" => Feature::Objects,
        _ => return None,
    })
}
