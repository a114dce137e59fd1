//! Calls of methods. The whole program shows which classes have a method of some name and type, so
//! a call is a `match` on the class. In each arm the optimiser then finds the one function to call.

use super::erased::may_be_equal;
use super::{Specialised, rewrite};
use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use std::mem::take;
use std::rc::Rc;
use stilt_core::data::{ConstructorId, Role};
use stilt_core::primitive::Primitive;
use stilt_core::tree::{
    Arm, Expr, ExprKind, Pattern, PatternKind, Program, Statement, VarId, Variable,
};
use stilt_core::types::Type;
use stilt_syntax::source::Span;

/// The name of a method, its type as a function of the object, and how many arguments it is given.
type Call = (Rc<str>, Type, usize);

pub fn expand(Specialised { program, any, .. }: &mut Specialised) {
    let Some(instance) =
        program.data.iter().find(|it| it.1.role == Some(Role::Instance)).map(|it| it.0)
    else {
        return;
    };
    let (mut calls, mut variables) =
        (IndexMap::<Call, (VarId, Span)>::new(), take(&mut program.variables));
    rewrite(program, &mut |expr| {
        if let ExprKind::Apply(function, arguments) = &mut expr.kind
            && let ExprKind::Method(name) = &function.kind
        {
            let new = || {
                (
                    variables
                        .push(Variable { name: format!("send_{name}").into(), ty: function.ty }),
                    expr.span,
                )
            };
            function.kind = ExprKind::Variable(
                calls.entry((name.clone(), function.ty, arguments.len())).or_insert_with(new).0,
            );
        }
    });
    program.variables = variables;
    let classes = program.data[instance].constructors().to_vec();
    drop_uncalled(program, &classes, &calls.keys().map(|it| &*it.0).collect());
    let senders = calls.iter().map(|(call, &(name, span))| {
        let value = sender(program, call, &classes, *any, span);
        Statement::Let {
            generic: vec![],
            pattern: Pattern { kind: PatternKind::Variable(name), ty: call.1, span },
            value,
        }
    });
    let senders: Vec<_> = senders.collect();
    program.statements.splice(..0, senders);
}

/// Leaves out of the records of methods those that nothing calls, so that their code goes too.
fn drop_uncalled(program: &mut Program, classes: &[ConstructorId], called: &FxHashSet<&str>) {
    let records =
        classes.iter().filter_map(|&it| program.types.as_data(program.constructors[it].fields[0]));
    let unused = records.flat_map(|data| {
        (0..)
            .zip(program.data[data].fields())
            .filter(|it| !called.contains(&*it.1.name))
            .map(move |it| (data, it.0))
    });
    let unused: FxHashSet<_> = unused.collect();
    rewrite(program, &mut |expr| {
        if let ExprKind::Record(data, fields) = &mut expr.kind {
            for (_, method) in fields.iter_mut().filter(|it| unused.contains(&(*data, it.0))) {
                let unit =
                    Expr { kind: ExprKind::Tuple(vec![]), ty: Type::UNIT, span: method.span };
                method.kind = ExprKind::Primitive(Primitive::Vacant, vec![unit]);
            }
        }
    });
}

/// `fun o a -> match o.instance with Class (methods, _) -> methods.m o a | …`
fn sender(
    program: &mut Program,
    &(ref name, ty, count): &Call,
    classes: &[ConstructorId],
    any: Type,
    span: Span,
) -> Expr {
    let new =
        |program: &mut Program, ty| (program.variables.push(Variable { name: "t".into(), ty }), ty);
    let use_of = |&(name, ty): &(VarId, Type)| Expr { kind: ExprKind::Variable(name), ty, span };
    let parameters: Vec<_> = (0..count)
        .map(|at| new(program, program.types.arrow(program.types.result(ty, at)).0))
        .collect();
    let object = program.types.as_data(parameters[0].1).expect("it is an object");
    let (instance, result) = (program.data[object].fields()[1].ty, program.types.result(ty, count));
    let arms = classes.iter().filter_map(|&class| {
        let [methods, state] = program.constructors[class].fields[..] else {
            unreachable!("a class has two fields")
        };
        let index = program.data[program.types.as_data(methods)?]
            .fields()
            .iter()
            .position(|it| *it.name == **name)?;
        program
            .types
            .get(methods)
            .parts()
            .nth(index)
            .filter(|&own| may_be_equal(program, own, ty, any))?;
        let methods = new(program, methods);
        let parts = vec![
            Pattern { kind: PatternKind::Variable(methods.0), ty: methods.1, span },
            Pattern { kind: PatternKind::Any, ty: state, span },
        ];
        let method =
            Expr { kind: ExprKind::Field(Box::new(use_of(&methods)), index as u32), ty, span };
        let call = Expr {
            kind: ExprKind::Apply(Box::new(method), parameters.iter().map(use_of).collect()),
            ty: result,
            span,
        };
        Some(Arm::new(
            Pattern { kind: PatternKind::Construct(class, parts), ty: instance, span },
            call,
        ))
    });
    let scrutinee = Box::new(Expr {
        kind: ExprKind::Field(Box::new(use_of(&parameters[0])), 1),
        ty: instance,
        span,
    });
    let body = Expr {
        kind: ExprKind::Match {
            generic: vec![],
            scrutinee,
            arms: arms.collect(),
            handlers: vec![],
        },
        ty: result,
        span,
    };
    Expr {
        kind: ExprKind::Function(parameters.iter().map(|it| it.0).collect(), Box::new(body)),
        ty,
        span,
    }
}
