//! Statements: printing a value of any type, putting one to use, and assignment.

use super::builder::{Builder, require, when};
use super::call::{Subject, is_optional};
use super::scope::{Access, Binding};
use super::types::{EXN, Kind, LAZY, POSITIVE, spine, unlabelled};
use crate::term::Term;
use crate::types::{Head, Substitution, Type, UNIT};

/// Ways to put `a` beside `b`, which has its type, and to get it back.
const DETOURS: [&str; 10] = [
    "List.nth [b; a] 1",
    "List.hd (List.rev_map Fun.id [b; a])",
    "[|b; a|].(1)",
    "let t = Array.make 3 b in t.(1) <- a; (Array.map Fun.id t).(1)",
    "let r = ref b in r := a; !r",
    "let t = Hashtbl.create 1 in Hashtbl.add t 'a' a; Hashtbl.add t 'b' b; Hashtbl.find t 'a'",
    "let module N = Map.Make (Char) in N.find 'a' (N.add 'a' a (N.singleton 'b' b))",
    "if Sys.opaque_identity true then a else b",
    "Option.value (Some a) ~default:b",
    "let q = Queue.create () in Queue.add (a, 1.5) q; Queue.add (b, 0.5) q; fst (Queue.take q)",
];

/// Tests of `a` and `b`. None depends on what the hashes are.
const COMPARISONS: [&str; 6] = [
    "a = b",
    "a < b",
    "Stdlib.compare b a = 0",
    "List.mem a [b]",
    "a = b && Hashtbl.hash a = Hashtbl.hash b",
    "let t = Hashtbl.create 1 in Hashtbl.replace t a (); Hashtbl.mem t b",
];

impl Builder {
    pub fn statement(&mut self, size: i32) -> Term {
        self.tally.effects += 1;
        let using = |b: &mut Self| {
            let (binding, ()) =
                b.find(|b, it| require(it.value().is_some() && it.roots[0] >= b.library))?;
            b.use_of(&binding, size)
        };
        let showing = |b: &mut Self| {
            let ty = b.new_type(1);
            let value = b.expression(&ty, size - 1)?;
            Some(b.show(value, &ty, size.min(3)))
        };
        let statement = self.freely(|b| {
            b.choose(
                2,
                &[
                    (when(size > 1, 4), "", &using),
                    (when(size > 2, 2), "", &showing),
                    (when(size > 2, 1), "", &|b| Some(term!["(", b.handler(&UNIT, size)?, ")"])),
                    (5, "", &|b| b.assignment(size)),
                    (when(size < 3, 3), "", &|_| None),
                ],
            )
        });
        statement.unwrap_or_else(|| format!("(print_char '{}')", self.core.rng.uppercase()).into())
    }

    fn assignment(&mut self, size: i32) -> Option<Term> {
        let is_mutable = |b: &Self, ty: &Type| match b.kind(ty) {
            Kind::Record(fields) => fields.iter().any(|it| it.mutable),
            _ => matches!(ty.0, Head::Ref | Head::Array),
        };
        let (binding, ty) =
            self.find(|b, it| it.monomorphic().filter(|ty| is_mutable(b, ty)).cloned())?;
        let holder = self.variable_term(&binding.path, &ty);
        let (target, held) = match self.members(&ty, Access::Public) {
            _ if ty.0 == Head::Ref => (term![holder, " := "], ty.1[0].clone()),
            _ if ty.0 == Head::Array => (
                term!["if Array.length ", holder.clone(), " > 0 then ", holder, ".(0) <- "],
                ty.1[0].clone(),
            ),
            Kind::Record(fields) => {
                let field = fields.into_iter().find(|it| it.mutable)?;
                (term![holder, ".", self.member(&field.name), " <- "], field.ty)
            }
            _ => return None,
        };
        Some(term!["(", target, self.expression(&held, size - 1)?, ")"])
    }

    /// Uses a value at some instance of its type.
    pub fn use_of(&mut self, binding: &Binding, size: i32) -> Option<Term> {
        self.tally.effects += 1;
        let subject = self.subject(binding, Substitution::new())?;
        let (ty, term, is_generic) = (&subject.ty, &subject.term, binding.monomorphic().is_none());
        let weight = if is_generic { 3 } else { 1 };
        let beside = |b: &mut Self, other: Option<Term>| {
            let other =
                other.or_else(|| b.attempt(|b| b.expression(ty, size / 2))).unwrap_or(term.clone());
            term!["let a = ", term.clone(), " in let b = ", other, " in "]
        };
        let detour = |b: &mut Self| {
            let value = term!["(", beside(b, None), b.pick(&DETOURS), ")"];
            Some(b.show(value, ty, size))
        };
        let comparison = |b: &mut Self| {
            let copy = b.chance(60).then(|| b.rebuilt("a".into(), ty, 2));
            Some(term![
                "(",
                beside(b, copy),
                "print_string (string_of_bool (",
                b.pick(&COMPARISONS),
                ")))"
            ])
        };
        let storage = |b: &mut Self| {
            b.scoped(|b| {
                let name = b.bind(&[], ty);
                let id = b.new_variables(1, false);
                let holder = b.scoped(|b| {
                    b.enter_variables(&id, None);
                    b.type_where(2, |b, it| b.variance(it, id[0]) == POSITIVE && !it.1.is_empty())
                });
                let holder = holder.substitute(&Substitution::from([(id[0], ty.clone())]));
                let value = b.expression(&holder, size.min(3))?;
                Some(term![
                    "(let ",
                    name,
                    " = ",
                    term.clone(),
                    " in ",
                    b.show(value, &holder, size + 1),
                    ")"
                ])
            })
        };
        let starts_with_option = spine(ty).0.first().is_some_and(is_optional);
        let without_options = |b: &mut Self| {
            let rest = ty.results().find(|it| !it.1.first().is_some_and(is_optional))?;
            let function = b.without_options(rest)?;
            Some(b.show(function, rest, size))
        };
        self.choose(
            2,
            &[
                (when(starts_with_option, 8), "options dropped by a type", &without_options),
                (8, "", &|b| Some(b.show_subject(subject.clone(), size))),
                (weight, "values passed through the library", &detour),
                (when(self.is_comparable(ty, true), 2 * weight), "values compared", &comparison),
                (weight, "values stored in data", &storage),
                (2, "", &|b| b.consume(subject.clone(), size)),
            ],
        )
    }

    /// An equal value that is made anew, at the type of its use.
    fn rebuilt(&mut self, value: Term, ty: &Type, depth: usize) -> Term {
        let arm = |b: &mut Self, types: &[Type], build: &dyn Fn(&mut Self, Vec<Term>) -> Term| {
            let names: Vec<Term> = types.iter().map(|_| b.name("y").into()).collect();
            let copies = names
                .iter()
                .zip(types)
                .map(|(name, ty)| b.rebuilt(name.clone(), ty, depth - 1))
                .collect();
            term![" | ", build(b, names), " -> ", build(b, copies)]
        };
        let arms = match self.members(ty, Access::Public) {
            _ if depth == 0 || ty.1.is_empty() => return value,
            _ if ty.0 == Head::Tuple => {
                arm(self, &ty.1, &|_, parts| term!["(", Term::joined(parts, ", "), ")"])
            }
            Kind::Variant(all) => {
                let arms = all
                    .iter()
                    .map(|it| arm(self, &it.fields, &|b, parts| b.constructor(&it.name, parts)));
                Term::Sequence(arms.collect())
            }
            Kind::Record(fields) => arm(self, &self.kind(ty).types(), &|_, parts| {
                let parts =
                    fields.iter().zip(parts).map(|(field, part)| term![&field.name, " = ", part]);
                term!["{ ", Term::joined(parts, "; "), " }"]
            }),
            _ => return value,
        };
        term!["(match ", value, " with", arms, ")"]
    }

    /// Passes the value to a function in scope, and shows the result.
    fn consume(&mut self, subject: Subject, size: i32) -> Option<Term> {
        let goal = &subject.ty;
        let may_return_it = size > 1 && self.chance(30);
        let (binding, (index, chosen)) = self.find(|b, it| {
            let value = it.value()?;
            let (parameters, result) = spine(&value.ty);
            require(may_return_it || result.0 != goal.0)?;
            parameters.iter().map(unlabelled).enumerate().find_map(|(index, parameter)| {
                require(parameter.0 == goal.0)?;
                Some((index, b.instance(parameter, goal, &value.generic, &Substitution::new())?))
            })
        })?;
        let callee = self.subject(&binding, chosen)?;
        let all: Vec<_> = (0..spine(&callee.ty).0.len()).collect();
        let (call, result) = self.call(callee, &all, Some((index, subject.term)), size.min(1))?;
        Some(self.show(term!["(", call, ")"], &result, size - 1))
    }

    /// Evaluates an expression once, and prints as much of it as the size allows. So a cycle is no
    /// trouble, and a non-regular type needs no polymorphic recursion.
    pub fn show(&mut self, value: Term, ty: &Type, size: i32) -> Term {
        let needs_name = ty.0 == Head::Arrow
            || ty.0 == LAZY
            || matches!(ty.0, Head::Declared(_) | Head::Variable(_))
                && self.kind(ty) == Kind::Abstract;
        if !needs_name || size < 0 || !value.to_string().contains([' ', '!']) {
            return self.show_subject(Subject::new(value, ty), size);
        }
        let name = self.name("y");
        term![
            "(let ",
            &name,
            " = ",
            value,
            " in ",
            self.show_subject(Subject::new(&name, ty), size),
            ")"
        ]
    }

    fn show_subject(&mut self, subject: Subject, size: i32) -> Term {
        self.tally.effects += 1;
        let (value, ty) = (subject.term.clone(), subject.ty.clone());
        let printer = match ty.0 {
            Head::Int => "print_int",
            Head::Float => "print_float",
            Head::String => "print_string",
            Head::Char => "print_char",
            Head::Bool => "Printf.printf \"%b\"",
            _ if ty == UNIT => return term!["(", value, " : unit)"],
            _ => "ignore",
        };
        let shown = self.maybe(if printer == "ignore" && size >= 0 { 100 } else { 0 }, |b| {
            b.show_parts(subject, size)
        });
        let term = term!["(", shown.unwrap_or(term![printer, " ", value]), ")"];
        Term::Typed { ty: UNIT, simplest: "()".into(), term: Box::new(term) }
    }

    fn show_parts(&mut self, subject: Subject, size: i32) -> Option<Term> {
        let (value, ty) = (subject.term.clone(), &subject.ty.clone());
        let each = |b: &mut Self, types: &[Type], size| {
            let names: Vec<Term> = types.iter().map(|_| b.name("y").into()).collect();
            let shown = names
                .iter()
                .zip(types)
                .map(|(name, ty)| term!["; ", b.show(name.clone(), ty, size)].optional());
            (Term::Sequence(shown.collect()), names)
        };
        Some(match ty.0 {
            Head::Arrow => self.show_results(subject, size)?,
            Head::Ref => self.show(term!["(!", value, ")"], &ty.1[0], size),
            Head::List | Head::Array | Head::Option => {
                let walk = match ty.0 {
                    Head::List => "List",
                    Head::Array => "Array",
                    _ => "Option",
                };
                let (shown, names) = each(self, &ty.1, size - 1);
                term![
                    walk,
                    ".iter (fun ",
                    Term::Sequence(names),
                    " -> print_char ','",
                    shown,
                    ") ",
                    value
                ]
            }
            Head::Tuple => {
                let (shown, names) = each(self, &ty.1, size - 1);
                term!["let (", Term::joined(names, ", "), ") = ", value, " in ()", shown]
            }
            LAZY if self.chance(50) => {
                self.note("lazy patterns");
                let (shown, names) = each(self, &ty.1, size - 1);
                term!["let lazy ", Term::Sequence(names), " = ", value, " in ()", shown]
            }
            LAZY => {
                let state =
                    term!["Printf.printf \"%b\" (Lazy.is_val ", value.clone(), "); "].optional();
                term![state, self.show(term!["(Lazy.force ", value, ")"], &ty.1[0], size - 1)]
            }
            _ => match self.members(ty, Access::Private) {
                Kind::Abstract => self.retry(2, |b| b.consume(subject.clone(), size))?,
                Kind::Private(inner) => {
                    let coerced = self.coerced(value, ty, &inner)?;
                    self.show(coerced, &inner, size - 1)
                }
                Kind::Record(fields) => {
                    let (shown, names) = each(self, &self.kind(ty).types(), size - 2);
                    let fields = fields
                        .iter()
                        .zip(names)
                        .map(|(it, name)| term![self.member(&it.name), " = ", name]);
                    term![
                        "let { ",
                        Term::joined(fields.collect::<Vec<_>>(), "; "),
                        " } = ",
                        value,
                        " in ()",
                        shown
                    ]
                }
                Kind::Variant(all) => {
                    let arms = all.iter().enumerate().map(|(index, case)| {
                        let (shown, names) = each(self, &case.fields, size - 2);
                        term![
                            " | ",
                            self.constructor(&case.name, names),
                            format!(" -> print_char '{index}'"),
                            shown
                        ]
                        .optional()
                    });
                    let (arms, rest) = (
                        Term::Sequence(arms.collect()),
                        if *ty == EXN { " | _ -> print_char '?'" } else { "" },
                    );
                    term!["match ", value, " with", arms, rest]
                }
            },
        })
    }

    /// Calls a function, sometimes in two stages.
    fn show_results(&mut self, callee: Subject, size: i32) -> Option<Term> {
        if let Some(given) = self.maybe(30, |b| b.some_parameters(&callee)) {
            let arity = if *given.last()? < callee.arity { callee.arity - given.len() } else { 0 };
            let ((call, ty), name) =
                (self.call(callee, &given, None, size.min(2))?, self.name("y"));
            let rest = self.show_results(Subject { arity, ..Subject::new(&name, &ty) }, size)?;
            return Some(term!["let ", name, " = ", call, " in ", rest]);
        }
        let all: Vec<_> = (0..spine(&callee.ty).0.len()).collect();
        let (call, result) = self.retry(2, |b| b.call(callee.clone(), &all, None, size.min(3)))?;
        Some(self.show(term!["(", call, ")"], &result, size - 1))
    }
}
