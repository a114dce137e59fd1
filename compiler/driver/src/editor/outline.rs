//! The definitions of a file, from its syntax tree.

use super::{Analysis, Location};
use stilt_syntax::source::Span;
use stilt_syntax::tree::{
    self, Binding, ExprKind, Item, ItemKind, Module, Name, Pattern, PatternKind, Signature,
    SignatureKind, Specification, TypeDeclaration, TypeKind,
};

/// Editors read no deeper nesting in a message.
const MAX_DEPTH: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    Value,
    Function,
    Constructor,
    Field,
    Type,
    Module,
    Signature,
    Class,
    Method,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    pub name: String,
    pub kind: Kind,
    /// The type of a value.
    pub detail: Option<String>,
    /// The whole definition.
    pub location: Location,
    pub name_location: Location,
    pub children: Vec<Symbol>,
}

pub struct Definition {
    name: Name,
    kind: Kind,
    span: Span,
    children: Vec<Definition>,
}

impl Definition {
    fn new(name: &Name, kind: Kind, span: Span, children: Vec<Self>) -> Self {
        let (start, ends) = (span.start.min(name.span.start), [span.end, name.span.end]);
        let end = children.iter().map(|child| child.span.end).chain(ends).max().unwrap_or(start);
        Self { name: name.clone(), kind, span: Span { start, end, ..span }, children }
    }

    fn leaf(name: &Name, kind: Kind) -> Self {
        Self::new(name, kind, name.span, vec![])
    }
}

impl Analysis {
    pub(super) fn symbols(&self, definitions: &[Definition], depth: usize) -> Vec<Symbol> {
        let symbol = |Definition { name, kind, span, children }: &Definition| Symbol {
            name: name.text.to_string(),
            kind: *kind,
            detail: self.survey.type_of(name.span),
            location: self.location(*span),
            name_location: self.location(name.span),
            children: self.symbols(children, depth + 1),
        };
        // A name with no length is one that salvaging has made up.
        let written =
            definitions.iter().filter(|it| it.name.span.length() > 0 && depth < MAX_DEPTH);
        written.map(symbol).collect()
    }
}

/// The names of the definitions around a place, the outermost first.
pub fn enclosing(mut definitions: &[Definition], at: Span) -> Vec<Span> {
    let mut names = vec![];
    while let Some(definition) = definitions.iter().find(|it| it.span.contains(at)) {
        names.push(definition.name.span);
        definitions = &definition.children;
    }
    names
}

pub fn of_items(items: &[Item]) -> Vec<Definition> {
    items.iter().flat_map(of_item).collect()
}

fn of_item(item: &Item) -> Vec<Definition> {
    let one = |name, kind, children| vec![Definition::new(name, kind, item.span, children)];
    match &item.kind {
        ItemKind::Let { bindings, .. } => bindings.iter().flat_map(of_binding).collect(),
        ItemKind::Expr(expr) => of_block(expr),
        ItemKind::Type { declarations, .. } => declarations.iter().map(of_type).collect(),
        ItemKind::Exception(tree::ConstructorDeclaration { name, .. })
        | ItemKind::ExceptionAlias(name, _) => one(name, Kind::Constructor, vec![]),
        ItemKind::Extension(extension) => of_extension(extension),
        ItemKind::Module(name, module) => one(name, Kind::Module, of_module(module)),
        ItemKind::Signature(name, body) => {
            one(name, Kind::Signature, body.as_deref().map(of_signature).unwrap_or_default())
        }
        ItemKind::External { name, .. } => one(name, Kind::Function, vec![]),
        ItemKind::RecursiveModules(all) => (all.iter())
            .map(|(name, _, body)| {
                Definition::new(name, Kind::Module, body.span(), of_module(body))
            })
            .collect(),
        ItemKind::Classes(classes) => of_classes(classes),
        ItemKind::Include(module) => of_module(module),
        ItemKind::Open(_) | ItemKind::Judgement { .. } => vec![],
    }
}

/// A program from lecture notes is one chain of `let … in`.
fn of_block(expr: &tree::Expr) -> Vec<Definition> {
    let ExprKind::Block(items, last) = &expr.kind else { return vec![] };
    of_items(items).into_iter().chain(of_block(last)).collect()
}

fn of_binding(Binding { pattern, parameters, value, .. }: &Binding) -> Vec<Definition> {
    let is_lambda =
        matches!(value.kind, ExprKind::Function(..) | ExprKind::Cases(_) | ExprKind::Rec { .. });
    let kind = if is_lambda || !parameters.is_empty() { Kind::Function } else { Kind::Value };
    match variables(pattern)[..] {
        [name] => vec![Definition::new(name, kind, pattern.span.to(value.span), of_block(value))],
        ref names => {
            names.iter().map(|name| Definition::leaf(name, kind)).chain(of_block(value)).collect()
        }
    }
}

fn variables(pattern: &Pattern) -> Vec<&Name> {
    match &pattern.kind {
        PatternKind::Variable(name) => vec![name],
        PatternKind::Annotated(inner, _) => variables(inner),
        PatternKind::Tuple(parts) => parts.iter().flat_map(variables).collect(),
        PatternKind::Record(fields) => {
            fields.iter().flat_map(|field| variables(&field.1)).collect()
        }
        _ => vec![],
    }
}

fn of_type(TypeDeclaration { name, definition, .. }: &TypeDeclaration) -> Definition {
    let is_record = matches!(definition, Some(tree::Definition::Record(_)));
    let kind = if is_record { Kind::Field } else { Kind::Constructor };
    let members = definition.iter().flat_map(tree::Definition::names);
    Definition::new(
        name,
        Kind::Type,
        name.span,
        members.map(|it| Definition::leaf(it, kind)).collect(),
    )
}

fn of_extension(extension: &tree::Extension) -> Vec<Definition> {
    extension.names().map(|name| Definition::leaf(name, Kind::Constructor)).collect()
}

fn of_classes(classes: &tree::Classes) -> Vec<Definition> {
    (classes.declarations.iter())
        .map(|it| Definition::new(&it.name, Kind::Class, it.class.span, of_class(&it.class)))
        .collect()
}

fn of_class(class: &tree::Class) -> Vec<Definition> {
    use tree::ClassKind::*;
    match &class.kind {
        Object(object) => (object.members.iter())
            .filter_map(|member| {
                let tree::Member::Declared(it) = member else { return None };
                let kind = if it.sort.is_method() { Kind::Method } else { Kind::Field };
                Some(Definition::leaf(&it.name, kind))
            })
            .collect(),
        Let(_, inner) | Function(_, inner) | Sealed(inner, _) | Arrow(_, inner) => of_class(inner),
        Named(..) | Apply(..) => vec![],
    }
}

fn of_module(module: &Module) -> Vec<Definition> {
    match module {
        Module::Structure(items, _) => of_items(items),
        Module::Functor(functor) => of_module(&functor.body),
        Module::Sealed(inner, _) => of_module(inner),
        Module::Path(_) | Module::Unit(_) | Module::Apply(..) | Module::Unpack(..) => vec![],
    }
}

pub fn of_signature(signature: &Signature) -> Vec<Definition> {
    let SignatureKind::Specifications(items) = &signature.kind else { return vec![] };
    let of_specification = |item: &Specification| match item {
        Specification::Value(name, ty) | Specification::External(name, ty, _) => {
            let kind =
                if matches!(ty.kind, TypeKind::Arrow(..)) { Kind::Function } else { Kind::Value };
            vec![Definition::new(name, kind, ty.span, vec![])]
        }
        Specification::Types { declarations, .. } => declarations.iter().map(of_type).collect(),
        Specification::Exception(it) => vec![Definition::leaf(&it.name, Kind::Constructor)],
        Specification::Extension(extension) => of_extension(extension),
        Specification::Module(name, inner) => {
            vec![Definition::new(name, Kind::Module, inner.span, of_signature(inner))]
        }
        Specification::RecursiveModules(all) => (all.iter())
            .map(|(name, it)| Definition::new(name, Kind::Module, it.span, of_signature(it)))
            .collect(),
        Specification::Classes(classes) => of_classes(classes),
        Specification::Alias(name, _) => vec![Definition::leaf(name, Kind::Module)],
        Specification::Signature(name, _) => vec![Definition::leaf(name, Kind::Signature)],
        Specification::Local(_) | Specification::Open(_) | Specification::Include(_) => vec![],
    };
    items.iter().flat_map(of_specification).collect()
}
