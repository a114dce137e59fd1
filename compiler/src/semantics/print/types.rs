//! The types in annotations, as text.

use crate::syntax::tree::{Type, TypeKind};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Strength {
    Arrow,
    Sum,
    Tuple,
    Applied,
}

pub fn type_text(ty: &Type) -> String {
    text(ty, Strength::Arrow)
}

fn text(ty: &Type, least: Strength) -> String {
    use Strength::*;
    let joined = |parts: &[Type], least, separator| {
        parts.iter().map(|part| text(part, least)).collect::<Vec<_>>().join(separator)
    };
    let (strength, bare) = match &ty.kind {
        TypeKind::Any => (Applied, "_".into()),
        TypeKind::Variable(name) => (Applied, format!("'{name}")),
        TypeKind::Named(path, arguments) => {
            let names: Vec<_> =
                path.modules.iter().chain([&path.name]).map(|name| &*name.text).collect();
            let arguments = match &arguments[..] {
                [] => String::new(),
                [one] => text(one, Applied) + " ",
                several => format!("({}) ", joined(several, Arrow, ", ")),
            };
            (Applied, arguments + &names.join("."))
        }
        TypeKind::Arrow(from, to) => (Arrow, format!("{} -> {}", text(from, Sum), text(to, Arrow))),
        TypeKind::Sum(left, right) => {
            (Sum, format!("{} + {}", text(left, Sum), text(right, Tuple)))
        }
        TypeKind::Tuple(parts) => (Tuple, joined(parts, Applied, " * ")),
        TypeKind::Forall(variables, body) => {
            let variables: Vec<_> =
                variables.iter().map(|name| format!("'{}", name.text)).collect();
            (Arrow, format!("{}. {}", variables.join(" "), text(body, Arrow)))
        }
    };
    if strength < least { format!("({bare})") } else { bare }
}
