//! First-class modules: packing one, unpacking one, and their types.

use super::atom::{annotate, coerce};
use super::input::{Input, Parsed};
use super::sequence::whole;
use super::{module, pattern, signature};
use crate::diagnostic::Diagnostic;
use crate::token::Kind;
use crate::tree::{
    Constraint, Equal, Expr, ExprKind, Module, Pattern, PatternKind, SignatureKind, Type, TypeKind,
};

/// `S with type t = T and …`
pub fn ty(input: &mut Input) -> Parsed<Type> {
    let written = signature::signature(input)?;
    let span = written.span;
    let (named, constraints) = match written.kind {
        SignatureKind::With(inner, constraints) => (inner, constraints),
        _ => (Box::new(written), vec![]),
    };
    let equation = |Constraint { path, removes, equal }| match equal {
        Equal::Type(it) if !removes && !it.private && it.parameters.is_empty() => {
            Some((path, it.alias.filter(|_| it.constraints.is_empty())?))
        }
        _ => None,
    };
    let equations: Option<_> = constraints.into_iter().map(equation).collect();
    match equations.filter(|_| matches!(named.kind, SignatureKind::Path(..))) {
        Some(equations) => Ok(Type { kind: TypeKind::Package(named, equations), span }),
        None => input.refuse(
            Diagnostic::error("this cannot be the signature of a first-class module")
                .label(span, "it must be a name, perhaps with `with type t = T`")
                .hint("give it a name with `module type S = …`"),
        ),
    }
}

fn after(input: &mut Input, mark: Kind) -> Parsed<Option<Type>> {
    input.eat(mark).then(|| ty(input)).transpose()
}

/// `module M` or `module M : S`
pub fn pack(input: &mut Input) -> Parsed<ExprKind> {
    let start = input.span();
    input.bump();
    let kind = ExprKind::Pack(Box::new(module::module(input)?));
    Ok(annotate(Expr { kind, span: input.since(start) }, after(input, Kind::Colon)?).kind)
}

/// As `pack`, in a pattern.
pub fn binder(input: &mut Input) -> Parsed<PatternKind> {
    input.bump();
    let name = module::binder(input)?;
    let inner = Pattern { span: name.span, kind: PatternKind::Unpack(name) };
    Ok(pattern::annotate(inner, after(input, Kind::Colon)?).kind)
}

/// `val e : S :> R`, which may lack either signature.
pub fn unpack(input: &mut Input) -> Parsed<Module> {
    let start = input.span();
    input.bump();
    let value = coerce(whole(input)?, after(input, Kind::Colon)?, after(input, Kind::Coerce)?);
    Ok(Module::Unpack(Box::new(value), input.since(start)))
}
