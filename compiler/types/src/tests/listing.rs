//! The public names of the library, with their types as the checker sees them.

use crate::infer::Checker;
use crate::modules::Describer;
use crate::resolve::{Meaning, ModuleId, Space};
use crate::session::Session;
use stilt_load::library::public_modules;
use stilt_syntax::source::Sources;

/// Each module, with a line for each name: `name : type`, `exception …`, `type …` or `module …`.
/// The items of a signature follow it, indented.
pub fn library_listing() -> Vec<(&'static str, Vec<String>)> {
    let mut listed = vec![];
    Session::default().with_checker(&mut Sources::default(), |checker| {
        let modules = public_modules().filter_map(|(name, _)| {
            let module = checker.library_module(name)?;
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
    let (mut all, mut has_included) = (vec![], false);
    for (name, meaning) in Describer(checker).entries(module) {
        let is_included = meaning.space() == Space::Value && listed.contains(&meaning);
        listed.push(meaning);
        match meaning {
            _ if is_included => has_included = true,
            Meaning::Module(inner)
                if checker.program.modules.is_defined_in(inner, module, &name)
                    && checker.program.modules.table(inner).is_some() =>
            {
                all.extend(lines(checker, inner, &format!("{prefix}{name}."), listed));
            }
            Meaning::Signature(id) => {
                all.push(format!("module type {prefix}{name} = sig"));
                all.extend(Describer(checker).items(id).iter().map(|line| format!("  {line}")));
                all.push("end".into());
            }
            Meaning::Type(_) if matches!(&*name, "+" | "unit") => {}
            _ => {
                let name = if meaning.space() == Space::Value {
                    &*name
                } else {
                    &format!("{prefix}{name}")
                };
                let line = Describer(checker).item(name, meaning, module);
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
