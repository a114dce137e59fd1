//! `module type of M`: writes down the signature of a module, to be read as any other is.
//!
//! The signature names each type and module by a number, such as `%12`, that no program can write.
//! It starts as the module's own, and once the signature has declared its counterpart, is that.

use super::fit::Fit;
use super::functor::Body;
use crate::data::{Constructor, ConstructorId, DataId};
use crate::infer::Checker;
use crate::scope::{Meaning, ModuleId, Space};
use crate::store::{GENERIC, TypeId, View};
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{
    Addition, Arguments, Constraint, ConstructorDeclaration, Definition, Equal, Extension,
    FieldDeclaration, Label, Name, Path, Signature, SignatureKind, Specification, Type,
    TypeDeclaration, TypeKind,
};

/// What each part of a type counts towards the limit on expansion.
const COST: usize = 16;

struct Writer<'w, 'c> {
    checker: &'w mut Checker<'c>,
    span: Span,
    /// Whether the module's own types are new in the signature, rather than equal to the module's.
    forgets: bool,
    /// The own types of the group being written, which go by their names.
    group: FxHashMap<DataId, Name>,
}

/// A signature's own types, each with its path in it.
type Own = Vec<(DataId, Path)>;

impl Checker<'_> {
    pub(super) fn signature_of(
        &mut self,
        module: ModuleId,
        forgets: bool,
        span: Span,
        fit: &Fit,
    ) -> Option<ModuleId> {
        if let Some(functor) = self.about(module).functor.clone() {
            return match &functor.body {
                Body::Specified(signature, _) => {
                    self.again(&functor.place, [signature.span, span], |it| {
                        it.functor_signature(signature, fit)
                    })
                }
                Body::Written(_) => self.same_functor(module, span, fit),
            };
        }
        self.scoped(|checker| {
            let mut writer = Writer { checker, span, forgets, group: FxHashMap::default() };
            let (all, _) = writer.module(module)?;
            checker.specifications(&all, span, fit)
        })
    }

    /// The given functor, if it gives what this one does for every argument of this one's.
    fn same_functor(&mut self, module: ModuleId, span: Span, fit: &Fit) -> Option<ModuleId> {
        let Some(given) = fit.to_check().filter(|&given| given != module) else {
            return fit.given.or(Some(module));
        };
        if !self.is_functor(given) {
            self.wrong_kind(fit, span, "a functor");
            return None;
        }
        self.aside(|checker, out| {
            let argument = checker.any_argument(module, span)?;
            let [ours, theirs] =
                [module, given].map(|it| checker.apply(it, argument, [span; 2], out));
            checker.signature_of(ours?, true, span, &Fit { given: Some(theirs?), ..fit.clone() })
        })?;
        Some(given)
    }

    /// An instance of a functor's parameter.
    pub(super) fn any_argument(&mut self, functor: ModuleId, span: Span) -> Option<ModuleId> {
        let functor = self.about(functor).functor.clone()?;
        self.again(&functor.place, [span; 2], |checker| {
            checker.abstract_parameter(functor.parameter())
        })
    }
}

impl Writer<'_, '_> {
    fn module(&mut self, module: ModuleId) -> Option<(Vec<Specification>, Own)> {
        let entries = self.checker.visible_entries(module);
        self.checker.spend(COST * (1 + entries.len()), self.span)?;
        let (mut all, mut own) = (vec![], vec![]);
        let is_of_types = |meaning: Meaning| {
            meaning.space() == Space::Type
                || self.checker.owner(meaning).is_some() && !self.checker.is_addition(meaning)
        };
        let runs: Vec<_> = entries.chunk_by(|a, b| is_of_types(a.1) && is_of_types(b.1)).collect();
        for run in runs {
            let name = self.name(&run[0].0);
            match run[0].1 {
                Meaning::Type(_) => self.types(run, module, &mut all, &mut own)?,
                Meaning::Module(inner) => self.inner(name, inner, module, &mut all, &mut own)?,
                meaning @ Meaning::Signature(id) => {
                    let kind = SignatureKind::Path(None, self.numbered(id.index(), meaning));
                    all.push(Specification::Signature(
                        name,
                        Some(Signature { kind, span: self.span }.into()),
                    ));
                }
                Meaning::Constructor(id) if self.checker.program.is_added(id) => {
                    all.push(Specification::Extension(self.extension(name, id)?));
                }
                meaning => {
                    if let Some(scheme) = self.checker.scheme_of(meaning) {
                        all.push(Specification::Value(name, self.ty(scheme)?));
                    }
                }
            }
        }
        Some((all, own))
    }

    fn inner(
        &mut self,
        name: Name,
        inner: ModuleId,
        outer: ModuleId,
        all: &mut Vec<Specification>,
        own: &mut Own,
    ) -> Option<()> {
        if !self.checker.is_defined_in(inner, outer, &name.text)
            || !self.checker.is_structure(inner)
        {
            all.push(Specification::Alias(
                name,
                self.numbered(inner.index(), Meaning::Module(inner)),
            ));
            return Some(());
        }
        let (items, types) = self.module(inner)?;
        let kind = SignatureKind::Specifications(items);
        all.push(Specification::Module(name.clone(), Signature { kind, span: self.span }));
        for (data, mut path) in types {
            path.modules.insert(0, name.clone());
            all.push(self.renumber(data, &path)?);
            own.push((data, path));
        }
        Some(())
    }

    /// Types that follow each other are one recursive group.
    fn types(
        &mut self,
        run: &[(Rc<str>, Meaning)],
        module: ModuleId,
        all: &mut Vec<Specification>,
        own: &mut Own,
    ) -> Option<()> {
        let types = run.iter().filter_map(|(name, meaning)| match meaning {
            Meaning::Type(ty) => Some((self.name(name), *ty)),
            _ => None,
        });
        let types: Vec<_> = types.collect();
        let new: Vec<_> = types
            .iter()
            .filter_map(|(name, ty)| Some((self.own_data(*ty, name, module)?, name.clone())))
            .collect();
        self.group = new.iter().cloned().collect();
        let shown: Vec<_> = run.iter().filter_map(|entry| self.checker.owner(entry.1)).collect();
        let declarations = types.into_iter().map(|(name, ty)| self.declaration(name, ty, &shown));
        all.push(Specification::Types {
            recursive: true,
            declarations: declarations.collect::<Option<_>>()?,
        });
        self.group.clear();
        for (data, name) in new {
            all.push(self.renumber(data, &name.clone().into())?);
            own.push((data, name.into()));
        }
        Some(())
    }

    fn own_data(&self, ty: TypeId, name: &Name, module: ModuleId) -> Option<DataId> {
        let Checker { program, environment, .. } = &*self.checker;
        let data = program
            .types
            .as_data(ty)
            .filter(|_| self.forgets && program.types.as_alias(ty).is_none())?;
        let path = program.data[data].name.strip_suffix(&*name.text);
        (path == Some(&self.checker.about(module).path)
            && !environment.identities.is_of_application(data))
        .then_some(data)
    }

    fn declaration(&mut self, name: Name, ty: TypeId, shown: &[DataId]) -> Option<TypeDeclaration> {
        let program = &*self.checker.program;
        let (parameters, data) = (program.parameters_of(ty), program.types.as_data(ty));
        let is_own =
            data.is_some_and(|data| self.group.get(&data).is_some_and(|it| it.text == name.text));
        let has_definition = data.filter(|data| {
            is_own || shown.contains(data) && parameters == program.data[*data].parameters
        });
        let private = has_definition.is_some_and(|data| program.data[data].private);
        let alias = if is_own { self.checker.behind_private(ty) } else { Some(ty) };
        Some(TypeDeclaration {
            name,
            marks: vec![Default::default(); parameters.len()],
            parameters: parameters.iter().map(|&ty| self.variable(ty)).collect(),
            alias: match alias {
                Some(ty) => Some(self.ty(ty)?),
                None => None,
            },
            definition: match has_definition {
                Some(data) => self.definition(data)?,
                None => None,
            },
            private,
        })
    }

    /// An abstract type has none.
    fn definition(&mut self, data: DataId) -> Option<Option<Definition>> {
        let program = &*self.checker.program;
        Some(match (program.variants(data).to_vec(), program.fields(data)) {
            _ if program.data[data].opaque => None,
            _ if program.data[data].extensible => Some(Definition::Extensible),
            (_, [_, ..]) => Some(Definition::Record(self.fields(data)?)),
            (all, _) if all.is_empty() => None,
            (all, _) => Some(Definition::Variant(
                all.into_iter().map(|id| self.constructor(id)).collect::<Option<_>>()?,
            )),
        })
    }

    fn extension(&mut self, name: Name, id: ConstructorId) -> Option<Extension> {
        let Constructor { data, private, .. } = self.checker.program.constructors[id];
        let ty = self.checker.program.declared_type(data);
        let TypeKind::Named(path, _) = self.ty(ty)?.kind else { return None };
        let parameters = self.checker.program.parameters_of(ty);
        let parameters = parameters.into_iter().map(|ty| self.variable(ty)).collect();
        let added = Addition::New(ConstructorDeclaration { name, ..self.constructor(id)? });
        Some(Extension { path, parameters, private, additions: vec![added] })
    }

    fn constructor(&mut self, id: ConstructorId) -> Option<ConstructorDeclaration> {
        let constructor = self.checker.program.constructors[id].clone();
        let arguments = match constructor.inline_record {
            Some(record) => Arguments::Record(self.fields(record)?),
            None => Arguments::Types(self.all(&constructor.fields)?),
        };
        Some(ConstructorDeclaration { name: self.name(&constructor.name), arguments })
    }

    fn fields(&mut self, data: DataId) -> Option<Vec<FieldDeclaration>> {
        let fields = self.checker.program.fields(data).to_vec().into_iter();
        fields
            .map(|it| {
                Some(FieldDeclaration {
                    name: self.name(&it.name),
                    mutable: it.mutable,
                    ty: self.ty(it.ty)?,
                })
            })
            .collect()
    }

    /// `type 'a %12 := 'a path`
    fn renumber(&mut self, data: DataId, path: &Path) -> Option<Specification> {
        let ty = self.checker.program.declared_type(data);
        let parameters = self.checker.program.parameters_of(ty);
        let name = self.name(&format!("%{}", data.index()));
        let equal = Equal::Type(TypeDeclaration {
            name: name.clone(),
            marks: vec![Default::default(); parameters.len()],
            alias: Some(Type {
                kind: TypeKind::Named(path.clone(), self.all(&parameters)?),
                span: self.span,
            }),
            parameters: parameters.iter().map(|&ty| self.variable(ty)).collect(),
            definition: None,
            private: false,
        });
        Some(Specification::Local(Constraint { path: name.into(), removes: true, equal }))
    }

    fn all(&mut self, types: &[TypeId]) -> Option<Vec<Type>> {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }

    fn ty(&mut self, ty: TypeId) -> Option<Type> {
        self.checker.spend(COST, self.span)?;
        let types = &self.checker.program.types;
        let kind = match types.view(ty) {
            View::Variable { .. } if types.level(types.find(ty)) == GENERIC => {
                TypeKind::Variable(self.variable(ty).text)
            }
            View::Variable { .. } => {
                let (number, same) =
                    (types.find(ty).index(), self.checker.program.types.alias("", &[], ty));
                let name = self.name(&format!("%_{number}"));
                self.checker.define(&name, Meaning::Type(same));
                TypeKind::Named(name.into(), vec![])
            }
            View::Arrow(_, to) => TypeKind::Arrow(self.parameter(ty)?.into(), self.ty(to)?.into()),
            View::Tuple(parts) => TypeKind::Tuple(self.all(&Vec::from(parts))?),
            View::Data(data, arguments) => {
                let arguments = arguments.to_vec();
                let (shown, hidden) =
                    arguments.split_at(arguments.len() - self.checker.program.data[data].hidden);
                let path = self.group.get(&data).cloned().map(Path::from).unwrap_or_else(|| {
                    let declared = self.checker.program.declared_type(data);
                    let parameters =
                        [&self.checker.program.parameters_of(declared), hidden].concat();
                    let declared = self.checker.program.types.data(data, &parameters);
                    self.numbered(data.index(), Meaning::Type(declared))
                });
                TypeKind::Named(path, self.all(shown)?)
            }
        };
        Some(Type { kind, span: self.span })
    }

    fn parameter(&mut self, function: TypeId) -> Option<Type> {
        let types = &self.checker.program.types;
        let (label, ty, _) = types.as_arrow(function)?;
        let name = label.name().map(|name| self.name(types.label_text(name)));
        let ty = self.ty(types.as_written(label, ty))?;
        let Some(name) = name else { return Some(ty) };
        let label = Label { name, optional: label.is_optional() };
        Some(Type { kind: TypeKind::Labelled(label.into(), ty.into()), span: self.span })
    }

    fn variable(&self, ty: TypeId) -> Name {
        self.name(&format!("v{}", self.checker.program.types.find(ty).index()))
    }

    fn numbered(&mut self, number: usize, meaning: Meaning) -> Path {
        let name = self.name(&format!("%{number}"));
        self.checker.define(&name, meaning);
        name.into()
    }

    fn name(&self, text: &str) -> Name {
        Name { text: text.into(), span: self.span }
    }
}
