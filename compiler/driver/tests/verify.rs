//! Each test takes a sound program, plants a fault in it, and reads what Core's verifier says.

use stilt::{Compiler, Reading, Source, Typing};
use stilt_core::data::ConstructorId;
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Expr, ExprKind, Literal, Pattern, PatternKind, Program, Statement};
use stilt_core::types::{Type, TypeVar};
use stilt_core::verify::verify;
use stilt_core::visit::{parts_mut, statement_parts_mut};

#[track_caller]
fn finds(source: &str, message: &str, plant: impl FnOnce(&mut Program)) {
    let mut compiler = Compiler::new(Typing::Polymorphic);
    compiler.check(&Source::new("test.ml", source, Reading::Ml)).unwrap();
    let mut program = compiler.program().clone();
    verify(&program).unwrap();
    plant(&mut program);
    let found = verify(&program).unwrap_err().message;
    assert!(found.contains(message), "{found}");
}

/// As `finds`, with a fault that is planted in every expression of the user's that it fits.
#[track_caller]
fn finds_in_code(source: &str, message: &str, mut plant: impl FnMut(&mut Expr)) {
    fn everywhere(expr: &mut Expr, plant: &mut dyn FnMut(&mut Expr)) {
        parts_mut(expr, &mut |part| everywhere(part, plant));
        plant(expr);
    }
    finds(source, message, |program| {
        let mut outermost = |expr: &mut Expr| everywhere(expr, &mut plant);
        program.statements.iter_mut().for_each(|it| statement_parts_mut(it, &mut outermost));
        program.result.iter_mut().for_each(outermost);
    });
}

/// As `finds`, with a fault in the first pattern of each `match`.
#[track_caller]
fn finds_in_pattern(source: &str, message: &str, plant: impl Fn(&mut Pattern)) {
    finds_in_code(source, message, |expr| {
        if let ExprKind::Match { arms, .. } = &mut expr.kind {
            plant(&mut arms[0].pattern);
        }
    });
}

fn generic(statement: &mut Statement) -> &mut Vec<TypeVar> {
    let (Statement::Let { generic, .. } | Statement::Recursive { generic, .. }) = statement else {
        panic!("it binds nothing")
    };
    generic
}

fn ints_to_chars(expr: &mut Expr) {
    if let ExprKind::Literal(Literal::Int(_)) = expr.kind {
        (expr.kind, expr.ty) = (ExprKind::Literal(Literal::Char(0)), Type::CHAR);
    }
}

#[test]
fn variables_have_one_binder_and_a_scope() {
    finds("let x = 1 let y = x", "is not in scope", |it| it.statements.reverse());
    finds("let x = 1", "is bound twice", |it| it.statements.extend_from_within(..));
    finds("let f x = x + 0 ;; 1", "is not in scope", |it| {
        let (x, _) = it.variables.iter().find(|(_, variable)| &*variable.name == "x").unwrap();
        it.result.as_mut().unwrap().kind = ExprKind::Variable(x);
    });
}

#[test]
fn type_variables_have_one_binder_and_a_scope() {
    finds("let id x = x", "is not in scope", |it| generic(&mut it.statements[0]).clear());
    finds("let rec f x = f x", "is not in scope", |it| _ = generic(&mut it.statements[0]).pop());
    finds("let id x = x let y = 1", "is bound twice", |it| {
        *generic(&mut it.statements[1]) = generic(&mut it.statements[0]).clone();
    });
}

#[test]
fn a_use_is_an_instance() {
    let retyped = |it: &mut Program, parts: [Type; 2]| {
        it.result.as_mut().unwrap().ty = it.types.function(&parts[..1], parts[1]);
    };
    finds("let id x = x ;; id", "`id`", |it| retyped(it, [Type::INT, Type::CHAR]));
    finds("let f x = x + 0 ;; f", "`f`", |it| retyped(it, [Type::CHAR; 2]));
}

#[test]
fn only_the_binders_own_variables_are_instantiated() {
    finds("let f x = let g y = (x, y) in (g 1, g 'c')", "`g`", |it| {
        let Statement::Let { generic: outer, value, .. } = &mut it.statements[0] else { panic!() };
        let ExprKind::Function(_, body) = &mut value.kind else { panic!() };
        let ExprKind::Block(inner, _) = &mut body.kind else { panic!() };
        outer.append(generic(&mut inner[0]));
    });
}

#[test]
fn operands_fit_their_primitive() {
    finds_in_code("fun x -> x + 1", "`char` stands where a number", ints_to_chars);
    finds_in_code("fun a -> a.(0) <- 'c'; a.(0)", "`char` stands where `int`", ints_to_chars);
    finds_in_code("fun x -> x + 1", "cannot take 2 operands", |expr| {
        if let ExprKind::Primitive(primitive, _) = &mut expr.kind {
            *primitive = Primitive::Negate;
        }
    });
}

#[test]
fn data_fits_its_declaration() {
    for source in ["Some 1", "[1]", "[|1|]", "(1, ())", "{ contents = 1 }", "succ 1"] {
        finds_in_code(source, "`char` stands where `int`", ints_to_chars);
    }
    finds_in_code("Some 1", "wrong number of fields", |expr| {
        if let ExprKind::Construct(id, _) = &mut expr.kind {
            *id = ConstructorId::NONE;
        }
    });
}

#[test]
fn records_are_whole_and_keep_their_immutable_fields() {
    const RECORD: &str = "type r = { a : int; mutable b : int } ;; { a = 1; b = 2 }.b <- 3";
    finds_in_code(RECORD, "each field once", |expr| {
        if let ExprKind::Record(_, fields) = &mut expr.kind {
            fields[1].0 = fields[0].0;
        }
    });
    finds_in_code(RECORD, "immutable", |expr| {
        if let ExprKind::SetField(_, index, _) = &mut expr.kind {
            *index = 0;
        }
    });
}

#[test]
fn patterns_fit_their_values() {
    finds_in_pattern("match 1 with 2 -> () | _ -> ()", "`char` stands where `int`", |pattern| {
        pattern.kind = PatternKind::Range(0, 1);
    });
    finds_in_pattern("match 1, 2 with (x, 0) | (0, x) -> x | _ -> 0", "different", |pattern| {
        pattern.parts_mut()[1].kind = PatternKind::Any;
    });
}

#[test]
fn a_local_exception_is_matched_by_its_stamp() {
    const LOCAL: &str = "fun e -> let exception E in match e with E -> 1 | _ -> 0";
    finds_in_pattern(LOCAL, "no stamp", |pattern| {
        pattern.parts_mut()[0].kind = PatternKind::Literal(Literal::Int(0));
    });
    finds_in_pattern(LOCAL, "wrong number of fields", |pattern| {
        if let PatternKind::Construct(_, parts) = &mut pattern.kind {
            parts.clear();
        }
    });
}

#[test]
fn only_functions_are_recursive() {
    finds("let rec f x = f x", "no function", |it| {
        let Statement::Recursive { functions, .. } = &mut it.statements[0] else { panic!() };
        functions[0].1.kind = ExprKind::Variable(functions[0].0);
    });
}
