//! The public names of the library, with their types as the checker sees them.

use crate::infer::Checker;
use crate::modules::library::public_modules;
use crate::scope::{Meaning, ModuleId, Space};
use crate::session::Session;
use cranelift_entity::EntityRef;
use stilt_syntax::source::{FileId, Sources, Span};

/// Each module, with a line for each name: `name : type`, `exception …`, `type …` or `module …`.
/// The items of a signature follow it, indented.
pub fn library_listing() -> Vec<(&'static str, Vec<String>)> {
    let mut listed = vec![];
    Session::default().with_checker(&mut Sources::default(), |checker| {
        let modules = public_modules().filter_map(|(name, _)| {
            let module = checker.library_module(name)?;
            checker.environment.modules.begin_phrase(&checker.sources.disk, None);
            Some((name, lines(checker, module, "", &mut listed)))
        });
        let modules = modules.collect();
        assert_eq!(checker.report.errors, 0);
        modules
    })
}

fn lines(
    checker: &mut Checker,
    module: ModuleId,
    prefix: &str,
    listed: &mut Vec<Meaning>,
) -> Vec<String> {
    let span = Span { file: FileId::new(0), start: 0, end: 0 };
    let (mut all, mut has_included) = (vec![], false);
    for (name, meaning) in checker.visible_entries(module) {
        let is_included = meaning.space() == Space::Value && listed.contains(&meaning);
        listed.push(meaning);
        match meaning {
            _ if is_included => has_included = true,
            Meaning::Module(inner)
                if checker.is_defined_in(inner, module, &name) && !checker.is_functor(inner) =>
            {
                all.extend(lines(checker, inner, &format!("{prefix}{name}."), listed));
            }
            Meaning::Signature(id) => {
                let instance =
                    checker.aside(|checker, _| checker.instance_named(id, span)).unwrap();
                all.push(format!("module type {prefix}{name} = sig"));
                all.extend(
                    checker.describe_items(instance, span).iter().map(|line| format!("  {line}")),
                );
                all.push("end".into());
            }
            Meaning::Type(_) if matches!(&*name, "+" | "unit") => {}
            _ => {
                let name = if meaning.space() == Space::Value {
                    &*name
                } else {
                    &format!("{prefix}{name}")
                };
                let line =
                    checker.aside(|checker, _| checker.describe_item(name, meaning, module, span));
                all.extend(line.map(|line| {
                    line.strip_prefix("val ")
                        .map_or(line.clone(), |value| format!("{prefix}{value}"))
                }));
            }
        }
    }
    all.extend(
        has_included.then(|| "(* and the other names of the module that it extends *)".into()),
    );
    all
}
