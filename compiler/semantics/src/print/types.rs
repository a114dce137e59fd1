//! Types as text: those of annotations, and those of constraints.

use stilt_syntax::tree::{Type, TypeKind};
use stilt_types::data::DataId;
use stilt_types::is_greek;
use stilt_types::shape::{Head, Shape};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Strength {
    Arrow,
    Sum,
    Tuple,
    Applied,
}

/// A text, and how tightly it binds.
struct Printed(Strength, String);

impl Printed {
    fn atom(text: String) -> Self {
        Self(Strength::Applied, text)
    }

    fn at(self, least: Strength) -> String {
        if self.0 < least { format!("({})", self.1) } else { self.1 }
    }

    fn arrow(from: Self, to: Self) -> Self {
        Self(Strength::Arrow, format!("{} -> {}", from.at(Strength::Sum), to.1))
    }

    fn sum(left: Self, right: Self) -> Self {
        Self(Strength::Sum, format!("{} + {}", left.at(Strength::Sum), right.at(Strength::Tuple)))
    }

    fn tuple(parts: impl Iterator<Item = Self>) -> Self {
        Self(
            Strength::Tuple,
            parts.map(|part| part.at(Strength::Applied)).collect::<Vec<_>>().join(" * "),
        )
    }

    fn at_least(parts: impl Iterator<Item = Self>, name: &str) -> Self {
        Self::atom(format!("({} * .. as {name})", Self::tuple(parts).1))
    }

    fn named(arguments: impl Iterator<Item = Self>, name: &str) -> Self {
        let mut arguments: Vec<_> = arguments.collect();
        Self::atom(match arguments.len() {
            0 => name.into(),
            1 => format!("{} {name}", arguments.remove(0).at(Strength::Applied)),
            _ => format!(
                "({}) {name}",
                arguments.into_iter().map(|one| one.1).collect::<Vec<_>>().join(", ")
            ),
        })
    }
}

/// `'a`, or `α`.
pub fn variable_text(name: &str) -> String {
    if is_greek(name) { name.into() } else { format!("'{name}") }
}

pub fn type_text(ty: &Type) -> String {
    written(ty).1
}

/// `name` gives the name of each variable.
pub fn shape_text(shape: &Shape, name: &impl Fn(usize) -> String) -> String {
    inferred(shape, name).1
}

fn written(ty: &Type) -> Printed {
    match &ty.kind {
        TypeKind::Variable(name) => Printed::atom(format!("'{name}")),
        TypeKind::Named(path, arguments) | TypeKind::Inside(_, path, arguments) => {
            Printed::named(arguments.iter().map(written), &path.to_string())
        }
        TypeKind::Arrow(from, to) => Printed::arrow(written(from), written(to)),
        TypeKind::Labelled(label, ty) => {
            let (mark, ty) = (if label.optional { "?" } else { "" }, written(ty).at(Strength::Sum));
            Printed(Strength::Sum, format!("{mark}{}:{ty}", label.name.text))
        }
        TypeKind::Sum(left, right) => Printed::sum(written(left), written(right)),
        TypeKind::Tuple(parts) => Printed::tuple(parts.iter().map(written)),
        TypeKind::AtLeast(parts, name) => {
            Printed::at_least(parts.iter().map(written), &format!("'{}", name.text))
        }
        TypeKind::Forall(variables, body) => {
            let variables: Vec<_> =
                variables.iter().map(|name| format!("'{}", name.text)).collect();
            Printed(Strength::Arrow, format!("{}. {}", variables.join(" "), type_text(body)))
        }
        // No term has any other than `_`.
        _ => Printed::atom("_".into()),
    }
}

fn inferred(shape: &Shape, name: &impl Fn(usize) -> String) -> Printed {
    let (head, parts) = match shape {
        Shape::Variable(variable) => return Printed::atom(name(*variable)),
        Shape::Compound(head, parts) => (head, parts),
    };
    let part = |part| inferred(part, name);
    match (head, &parts[..]) {
        (Head::Arrow, [from, to]) => Printed::arrow(part(from), part(to)),
        (Head::Named(DataId::SUM, _), [left, right]) => Printed::sum(part(left), part(right)),
        (Head::Named(_, name), _) => Printed::named(parts.iter().map(part), name),
        (Head::AtLeast(whole), _) => Printed::at_least(parts.iter().map(part), &name(*whole)),
        (_, []) => Printed::atom("unit".into()),
        _ => Printed::tuple(parts.iter().map(part)),
    }
}
