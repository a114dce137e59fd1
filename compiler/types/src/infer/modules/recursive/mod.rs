//! `module rec`.
//!
//! The signatures are checked against an `outline` of each other, whose abstract types then become
//! the real ones. The bodies are checked against the signatures, and run in the `order` that is safe.

mod order;
mod outline;

use crate::data::DataId;
use crate::infer::Checker;
use crate::modules::{Contents, Implementation, Knot, Reader, repeats_definition};
use crate::resolve::{Meaning, ModuleId, Space};
use crate::store::{Birth, Equation, Refinable};
use crate::tree::Statement;
use order::Member;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::tree::{ItemKind, Module, Name, Signature};

impl Checker<'_> {
    pub(in crate::infer) fn recursive_modules(
        &mut self,
        all: &[(Name, Signature, Module)],
        out: &mut Vec<Statement>,
    ) {
        let heads: Vec<_> = all.iter().map(|it| (&it.0, &it.1)).collect();
        let Some(modules) = self.recursive_signatures(&heads) else { return };
        let members = all.iter().zip(&modules).map(|((name, _, written), &module)| {
            let mut code = vec![];
            self.find_anchors(module, written);
            let body = self.assuming(|it| {
                it.unless_failed(|it| it.unlisted(|it| it.named_body(name, written, &mut code)))
            })?;
            Some(Member { name, module, body, code, span: written.span() })
        });
        let Some(members) = Vec::from_iter(members).into_iter().collect::<Option<Vec<_>>>() else {
            return;
        };
        self.program.modules.matching = modules;
        let fits = self.assuming(|checker| {
            members.iter().for_each(|it| checker.reveal(it.module, it.body));
            let mut pairs = members.iter().zip(all);
            pairs.all(|(it, written)| {
                it.body == it.module
                    || checker
                        .require_match(it.body, it.module, [it.span, written.1.span])
                        .is_some()
            })
        });
        self.program.modules.matching.clear();
        for member in members.iter().filter(|_| fits) {
            if member.body != member.module {
                self.program.modules[member.module].implementation =
                    Implementation::Same(member.body);
            }
            self.named_module(member.name, |it| it.list_values(member.module));
        }
        if fits {
            self.run_in_order(members, out);
        }
    }

    pub(in crate::infer) fn recursive_specifications(&mut self, all: &[(Name, Signature)]) {
        let heads: Vec<_> = all.iter().map(|it| (&it.0, &it.1)).collect();
        for (module, (name, _)) in self.recursive_signatures(&heads).into_iter().flatten().zip(all)
        {
            self.program.modules[module].implementation =
                Implementation::Member(Space::Module, name.text.clone());
        }
    }

    /// Defines the modules. If they have an error, their names are broken.
    fn recursive_signatures(&mut self, all: &[(&Name, &Signature)]) -> Option<Vec<ModuleId>> {
        self.program.erases = true;
        let modules =
            self.scoped(|it| it.unless_failed(|it| it.unlisted(|it| it.tied_signatures(all))));
        for (at, (name, _)) in all.iter().enumerate() {
            self.define_module(name, modules.as_ref().map(|it| it[at]));
        }
        modules
    }

    fn tied_signatures(&mut self, all: &[(&Name, &Signature)]) -> Option<Vec<ModuleId>> {
        let first = self.program.types.count();
        let outlines =
            all.iter().map(|(name, signature)| self.named_module(name, |it| it.outline(signature)));
        let modules: Vec<_> = outlines.collect::<Option<_>>()?;
        all.iter()
            .zip(&modules)
            .for_each(|((name, _), &module)| self.define_module(name, Some(module)));
        let real = all.iter().zip(&modules).map(|((name, signature), &module)| {
            self.inside(module, |it| it.named_module(name, |it| it.checked_signature(signature)))
        });
        let (real, mut knot) =
            (real.collect::<Option<Vec<_>>>()?, Knot { first, types: Default::default() });
        for (&module, real) in modules.iter().zip(real) {
            let pairs = self.paired_types(module, real);
            knot.types
                .extend(pairs.into_iter().filter(|it| self.program.data[it.0].manifest.is_none()));
            let modules = &mut self.program.modules;
            (modules[module].contents, modules[module].is_recursive) =
                (modules[real].contents.clone(), true);
            modules[real].implementation = Implementation::Same(module);
        }
        if let Err(data) = knot.tie(self.program) {
            let data = &self.program.data[data];
            let name =
                Name { text: data.name.as_str().into(), span: data.span.unwrap_or(all[0].0.span) };
            self.error(self.explain().infinite_synonym(&name));
            return None;
        }
        // A `with` may have changed one side of `type u = t = A of x`, and no body need show that.
        for (data, _) in
            modules.iter().flat_map(|&it| self.paired_types(it, it)).collect::<Vec<_>>()
        {
            let named = self
                .program
                .renamed_type(data)
                .filter(|_| self.program.data[data].repeated_parts.is_some());
            if named.is_some_and(|named| !repeats_definition(self, named, data)) {
                let title = format!(
                    "the definition of `{}` differs from the type it is equal to",
                    self.program.data[data].name
                );
                self.error(Diagnostic::error(title).label(all[0].1.span, "in this signature"));
                return None;
            }
        }
        Some(modules)
    }

    /// Each type that is declared in a signature, with the one of its name in a module.
    fn paired_types(&mut self, signature: ModuleId, module: ModuleId) -> Vec<(DataId, DataId)> {
        let Contents::Structure(table) = self.program.modules[signature].contents.clone() else {
            return vec![];
        };
        let mut pairs = vec![];
        for entry in table.visible() {
            let is_own = |it: &Self, owner: Option<ModuleId>| {
                owner.is_some_and(|owner| it.program.modules.is_inside(owner, signature))
            };
            match entry.meaning {
                Meaning::Type(ours) if is_own(self, self.program.data[ours].owner) => {
                    let theirs =
                        self.read_item(module, Space::Type, &entry.name).and_then(Meaning::as_type);
                    let arity = |it: DataId| self.program.data[it].parameters.len();
                    pairs
                        .extend(theirs.filter(|&it| arity(it) == arity(ours)).map(|it| (ours, it)));
                }
                Meaning::Module(ours) if ours != signature && is_own(self, Some(ours)) => {
                    if let Some(Meaning::Module(theirs)) =
                        self.read_item(module, Space::Module, &entry.name)
                    {
                        pairs.extend(self.paired_types(ours, theirs));
                    }
                }
                _ => {}
            }
        }
        pairs
    }

    /// A body names its types both as its own and through its signature. Here all are one.
    fn reveal(&mut self, module: ModuleId, body: ModuleId) {
        self.paired_types(module, body)
            .into_iter()
            .for_each(|(specified, defined)| self.equate(specified, defined));
    }

    fn equate(&mut self, specified: DataId, defined: DataId) {
        if self.program.data[specified].manifest.is_some() {
            return;
        }
        let (right, left) = (self.program.declared_type(defined), Refinable::Declared(specified));
        if self.program.types.leads_to(right, left) {
            self.program.modules.undefined.insert(specified);
        } else {
            let parameters = self.program.data[defined].parameters[..].into();
            self.program.types.assume(Equation { left, right, parameters, birth: Birth::LAST });
        }
    }

    /// Finds the types that a body declares for those of its signature.
    fn find_anchors(&mut self, module: ModuleId, body: &Module) {
        let Module::Structure(items, _) = body else { return };
        for item in items {
            match &item.kind {
                ItemKind::Type { declarations, .. } => {
                    for it in declarations {
                        let specified = self
                            .read_item(module, Space::Type, &it.name.text)
                            .and_then(Meaning::as_type);
                        let fits = |&data: &DataId| {
                            self.program.data[data].parameters.len() == it.parameters.len()
                        };
                        self.anchors
                            .extend(specified.filter(fits).map(|data| (it.name.span, data)));
                    }
                }
                ItemKind::Module(name, inner) => {
                    if let Some(Meaning::Module(own)) =
                        self.read_item(module, Space::Module, &name.text)
                        && self.program.modules.is_inside(own, module)
                    {
                        self.find_anchors(own, inner);
                    }
                }
                _ => {}
            }
        }
    }

    /// As in OCaml, a type that is no synonym is known to be its signature's in the rest of the body.
    pub(in crate::infer) fn anchor(&mut self, defined: DataId) {
        if let Some(specified) =
            self.program.data[defined].span.and_then(|it| self.anchors.remove(&it))
        {
            self.equate(specified, defined);
        }
    }

    fn unsafe_cycle(&mut self, member: &Member) {
        let error = Diagnostic::error(format!(
            "the recursive module `{}` would be needed before it exists",
            member.name.text
        ))
        .label(member.name.span, "it is on a cycle of modules that all have more than functions")
        .hint("one module of each cycle may have only functions, lazy values and classes");
        self.error(error);
    }
}
