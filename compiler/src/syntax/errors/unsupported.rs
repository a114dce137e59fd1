//! The parts of OCaml that the language leaves out, each refused by its name.

use super::{Expected, Site};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::token::Kind;

#[derive(Clone, Copy)]
pub enum Feature {
    Bigarrays,
    Coercions,
    Directives,

    ExtensibleTypes,
    Extensions,
    FirstClassModules,
    Functors,
    Gadts,
    IndexOperators,
    Labels,
    Lazy,
    ListConstructors,
    Objects,
    PolymorphicFields,
    PolymorphicVariants,
    RecursiveModules,
    RefutationCases,
    SeveralFiles,
    Signatures,
    SizedIntegers,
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
            Self::Coercions => {
                ("coercions between object or variant types", "annotate as `(e : T)`")
            }
            Self::Directives => {
                ("toplevel directives", "remove it; a comment is written `(* … *)`")
            }

            Self::ExtensibleTypes => {
                ("extensible variant types", "declare all constructors at once")
            }
            Self::Extensions => ("extension nodes (ppx)", "write out the code that it stands for"),
            Self::FirstClassModules => ("first-class modules", "pass a record of functions"),
            Self::Functors => ("functors", "for maps and sets, use `Hashtbl` or `List.assoc`"),
            Self::Gadts => ("GADTs", "declare a constructor as `C of T`"),
            Self::IndexOperators => ("user-defined index operators", "define a function"),
            Self::Labels => ("labelled arguments and optional arguments", "pass them by position"),
            Self::Lazy => ("`lazy` values", "delay a computation with `fun () -> …`"),
            Self::ListConstructors => {
                ("`[]` and `( :: )` as names", "use `Nil` and `Cons`, or `fun x l -> x :: l`")
            }
            Self::Objects => ("objects and classes", "use a record of functions"),
            Self::PolymorphicFields => ("polymorphic record fields", "give the type a parameter"),
            Self::PolymorphicVariants => {
                ("polymorphic variants", "declare a type: `type t = A | B`")
            }
            Self::RecursiveModules => ("recursive modules", "use `let rec … and …` in one module"),
            Self::RefutationCases => {
                ("refutation cases, which go with GADTs,", "use `assert false`")
            }
            Self::SeveralFiles => {
                ("programs of several files", "put the code in `module M = struct … end`")
            }
            Self::Signatures => {
                ("module signatures", "remove it: a module shows all that it defines")
            }
            Self::SizedIntegers => {
                ("`Int32`, `Int64` and `Nativeint` literals", "an `int` has 64 bits")
            }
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
        Kind::Tilde | Kind::Question
            if touches_next && matches!(site.kind(1), Kind::Lower | Kind::LeftParen) =>
        {
            Feature::Labels
        }
        Kind::Lazy => Feature::Lazy,
        Kind::Cons if (site.kind(-1), site.kind(1)) == (Kind::LeftParen, Kind::RightParen) => {
            Feature::ListConstructors
        }
        _ if matches!(site.expected, Expected::Type | Expected::Constructor)
            && matches!((site.text(0), site.text(1)), ("[", "]") | ("(", "::")) =>
        {
            Feature::ListConstructors
        }
        Kind::Functor => Feature::Functors,
        Kind::Sig => Feature::Signatures,
        Kind::Val if site.kind(-1) == Kind::LeftParen => Feature::FirstClassModules,
        Kind::Val if site.kind(2) == Kind::Colon && site.kind(4) != Kind::Equal => {
            Feature::Signatures
        }
        Kind::Upper if site.expected == Expected::TypeName && site.kind(1) == Kind::Dot => {
            Feature::ExtensibleTypes
        }
        Kind::Coerce => Feature::Coercions,
        Kind::Constraint => Feature::TypeConstraints,
        Kind::Dot if site.kind(-1) == Kind::LeftParen && site.kind(1).level().is_some() => {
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
