//! `external`. In the library it names a primitive of the engines. In a program it names one of
//! OCaml's `%` primitives, which `library/externals.ml` defines, at any type that is sound.

use super::Checker;
use crate::data::DataId;
use crate::primitive::Primitive;
use crate::resolve::{Meaning, Space};
use crate::store::{GENERIC, TypeId, View};
use crate::tree::{Arm, Expr, ExprKind, Literal, Parameter, Pattern, PatternKind, Statement};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, Name};

/// The primitives whose code depends on the declaration of a type.
const STRUCTURAL: [&str; 4] = ["%identity", "%field0", "%field1", "%setfield0"];

impl Checker<'_> {
    pub(super) fn external(
        &mut self,
        name: &Name,
        ty: &syntax::Type,
        primitive: &Name,
        out: &mut Vec<Statement>,
    ) {
        let failures = self.report.failures;
        let scheme = self.deeper(|checker| checker.annotation(ty).ty);
        self.program.types.close(scheme, self.level, true);
        let meaning = match Primitive::named(&primitive.text) {
            Some(primitive) if self.in_library => Some(Meaning::External(primitive, scheme)),
            _ if self.report.failures > failures => None,
            _ => self.implement(name, scheme, primitive, out),
        };
        if meaning.is_none() && self.report.failures == failures {
            let error = self.explain_external(primitive, ty.span);
            self.error(error);
        }
        self.define(name, meaning.unwrap_or(Meaning::Broken(Space::Value)));
    }

    fn implement(
        &mut self,
        name: &Name,
        scheme: TypeId,
        primitive: &Name,
        out: &mut Vec<Statement>,
    ) -> Option<Meaning> {
        let span = primitive.span;
        let fitting =
            self.candidates(primitive).into_iter().find(|&it| self.fits(it, scheme, span));
        let value = match fitting {
            Some(Meaning::External(op, _)) => return Some(Meaning::External(op, scheme)),
            Some(Meaning::Variable(function)) => {
                Expr::new(ExprKind::Variable(function), scheme, span)
            }
            _ => self.structural(&primitive.text, scheme, span)?,
        };
        let variable = self.new_variable(name, scheme);
        let pattern = self.binder(variable, name.span);
        out.push(Statement::Let { pattern, value, generic: true });
        Some(Meaning::Variable(variable))
    }

    fn candidates(&mut self, primitive: &Name) -> Vec<Meaning> {
        let Some(name) = primitive
            .text
            .strip_prefix('%')
            .or(primitive.text.starts_with("caml_").then_some(&primitive.text))
            .filter(|it| !it.ends_with('\''))
        else {
            return vec![];
        };
        let names = (0..).map(|primes| format!("{name}{}", "'".repeat(primes)));
        names.map_while(|name| self.library_value("Externals", &name)).collect()
    }

    fn fits(&mut self, candidate: Meaning, declared: TypeId, span: Span) -> bool {
        self.program
            .scheme_of(candidate)
            .is_some_and(|it| self.program.is_as_general(it, declared, span))
    }

    /// The function for one of the `STRUCTURAL` primitives, if it is sound at this type.
    fn structural(&mut self, primitive: &str, scheme: TypeId, span: Span) -> Option<Expr> {
        let View::Arrow(from, to) = self.program.types.view(scheme) else { return None };
        let mut parameters = vec![self.temporary(from)];
        let whole = Box::new(self.reference(parameters[0], span));
        let (kind, result, sound) = match primitive {
            "%identity" => (self.renumber(whole, to)?, to, to),
            "%field0" | "%field1" => {
                let index = u32::from(primitive == "%field1");
                match self.program.types.view(from) {
                    View::Tuple(parts) => {
                        (ExprKind::Project(whole, index), to, *parts.get(index as usize)?)
                    }
                    _ => (ExprKind::Field(whole, index), to, self.exposed_field(from, index)?),
                }
            }
            "%setfield0" if !self.program.is_immutable(from, 0) => {
                let field = self.exposed_field(from, 0)?;
                parameters.push(self.temporary(field));
                let value = Box::new(self.reference(parameters[1], span));
                let setter = self.program.types.arrow(field, TypeId::UNIT);
                (ExprKind::SetField(whole, 0, value), TypeId::UNIT, setter)
            }
            _ => return None,
        };
        let sound = self.program.types.arrow(from, sound);
        let parameter = |&name| Parameter { pattern: self.binder(name, span), default: None };
        let parameters = parameters.iter().map(parameter).collect();
        let function = ExprKind::Function(parameters, Box::new(Expr::new(kind, result, span)));
        // The two share their variables, so they are compared as parts of one scheme.
        let types = &mut self.program.types;
        let any = types.variable(GENERIC);
        let [equal, both] = [[any, any], [scheme, sound]].map(|pair| types.tuple(&pair));
        self.program.is_as_general(equal, both, span).then(|| Expr::new(function, scheme, span))
    }

    fn exposed_field(&mut self, record: TypeId, index: u32) -> Option<TypeId> {
        let View::Data(data, arguments) = self.program.types.view(record) else { return None };
        let field = self.program.fields(data).get(index as usize)?;
        let (arguments, declared) = (arguments.to_vec(), field.ty);
        (!self.program.data[data].opaque).then(|| self.part_type(data, &arguments, declared))
    }

    /// From a constant constructor to its number, or back.
    fn renumber(&self, scrutinee: Box<Expr>, to: TypeId) -> Option<ExprKind> {
        let (from, span) = (scrutinee.ty, scrutinee.span);
        let (data, to_int) = match [from, to].map(|ty| self.program.types.as_data(ty)) {
            [Some(data), Some(DataId::INT)] => (data, true),
            [Some(DataId::INT), Some(data)] => (data, false),
            _ => return None,
        };
        let arms = (0..).zip(self.program.variants(data)).map(|(number, &id)| {
            let number = Literal::Int(number);
            let (kind, value) = match to_int {
                true => (PatternKind::Construct(id, vec![]), ExprKind::Literal(number)),
                false => (PatternKind::Literal(number), ExprKind::Construct(id, vec![])),
            };
            let arm = Arm::new(Pattern { kind, ty: from, span }, Expr::new(value, to, span));
            self.program.constructors[id].fields.is_empty().then_some(arm)
        });
        let arms = arms.collect::<Option<Vec<_>>>().filter(|arms| !arms.is_empty())?;
        Some(ExprKind::Match { scrutinee, arms, generic: false })
    }

    fn explain_external(&mut self, primitive: &Name, ty: Span) -> Diagnostic {
        let name = &*primitive.text;
        let first = self.candidates(primitive).first().and_then(|&it| self.program.scheme_of(it));
        if first.is_none() && !STRUCTURAL.contains(&name) {
            let title = match name.starts_with('%') {
                true => format!("the primitive `{name}` is not supported"),
                false => format!("C functions such as `{name}` are not supported"),
            };
            let error = Diagnostic::error(title).label(primitive.span, "");
            return error.hint("define the function with `let`");
        }
        let error = Diagnostic::error(format!("`{name}` is not supported at this type"));
        error.label(ty, "").hint(match first {
            _ if name == "%identity" => {
                "each type has its own representation, so it converts only \
                between `int` and `char`, `bool` or constant constructors, and between `string` \
                and `bytes`"
                    .into()
            }
            Some(scheme) => format!("it has type {}", self.explain().show(scheme)),
            None => "it reads a field of a tuple or a record, or sets a mutable one".into(),
        })
    }
}
