//! The semantics of the core language, made visible: traces of small steps, and derivation trees.

mod big_step;
mod binding;
mod convert;
mod derivation;
mod environment;
mod fault;
mod natural;
mod pattern;
mod predefined;
mod print;
mod render;
mod small_step;
mod study;
mod substitute;
mod term;
mod typing;

pub use derivation::Derivation;
pub use study::{Options, Rules, Study};

use crate::diagnostic::Diagnostic;
use crate::source::Sources;
use crate::syntax::Reading;
use crate::syntax::tree::{Item, ItemKind, Lambda, Program};
use crate::types::{self, Typing};
use convert::{Converter, outside_core};
use predefined::Predefined;
use print::Notation;
use substitute::{Names, free, names};
use term::{Kind, Term};

/// Checks a program of the core and turns it into a term.
/// It takes in those of the `earlier` items that it needs.
pub fn study(
    sources: &mut Sources,
    earlier: Vec<Item>,
    program: Program,
    reading: Reading,
    typing: Typing,
) -> Result<Study, Diagnostic> {
    let program = with_definitions(earlier, program)?;
    let mut converter = Converter::new(&|_| false);
    let written = converter.program(&program)?;
    let types = (typing != Typing::Untyped).then(|| types::annotate(sources, &program, typing));
    let is_float = |span| types.as_ref().is_some_and(|types| types.is_float(span));
    let term = Converter::new(&is_float).program(&program)?;

    // A name that the checker accepts and the core lacks is the library's. Without the checker,
    // a free name is an opaque value unless it is there for its effect.
    let is_foreign: fn(&str) -> bool = match &types {
        Some(types) if types.failure.is_some() => |_| false,
        Some(_) => |name| !Predefined::exists(name),
        None => has_effect,
    };
    let mut foreign = free([&term]);
    foreign.retain(|name| {
        is_foreign(name) && converter.assumptions.iter().all(|own| own.text != *name)
    });
    if let Some(error) = first_use(&term, &foreign) {
        return Err(error);
    }

    let usual =
        if reading == Reading::Stilt { Lambda::Greek { commas: false } } else { Lambda::Fun };
    let notation = Notation { reading, lambda: converter.lambda.unwrap_or(usual) };
    Ok(Study { written, term, assumptions: converter.assumptions, types, notation })
}

fn has_effect(name: &str) -> bool {
    ["print_", "prerr_", "read_"].iter().any(|prefix| name.starts_with(prefix))
        || ["ref", "raise", "failwith", "invalid_arg", "exit"].contains(&name)
}

/// The refusal of the leftmost variable that has one of the `names`.
fn first_use(term: &Term, names: &Names) -> Option<Diagnostic> {
    let mut found = match &term.kind {
        Kind::Variable(name) if names.contains(name) => {
            Some(outside_core(&format!("the library's `{name}` is"), term.span))
        }
        _ => None,
    };
    term.kind.for_each_part(|part| found = found.take().or_else(|| first_use(part, names)));
    found
}

/// Puts the earlier types before a program, and the earlier definitions that it depends on.
fn with_definitions(earlier: Vec<Item>, mut program: Program) -> Result<Program, Diagnostic> {
    let mut converter = Converter::new(&|_| false);
    let mut wanted = free([&converter.program(&program)?]);
    for item in earlier.into_iter().rev() {
        let is_needed = match &item.kind {
            ItemKind::Type { .. } => true,
            ItemKind::Let { bindings, .. } => {
                let patterns: Vec<_> = bindings
                    .iter()
                    .flat_map(|binding| converter.pattern(&binding.pattern))
                    .collect();
                names(&patterns).any(|name| wanted.contains(&name.text))
            }
            _ => false,
        };
        if is_needed {
            program.items.insert(0, item);
            wanted = free([&converter.program(&program)?]);
        }
    }
    Ok(program)
}
