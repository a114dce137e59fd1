//! `let rec`: cyclic data, closures and lazy values that mention themselves, and functions.

use super::binding::EXPANSIVE;
use super::builder::{Builder, Position, require};
use super::edit::{Edit, fill};
use super::scope::Access;
use super::types::{Kind, LAZY};
use super::writing::Writing;
use crate::term::Term;
use crate::types::{Constructor, Head, INT, Type, UNIT};

/// Ways to wrap a right side, or a part of one. OCaml allows some, since they do not look inside.
const DETOURS: [&str; 16] = [
    "Fun.id #",
    "let n = # in n",
    "let n = # in let m = n in m",
    "let n = # in ignore n; n",
    "let n () = # in n ()",
    "let rec n = # in n",
    "let (n, _) = (#, ()) in n",
    "print_char 'r'; #",
    "if true then # else assert false",
    "match # with n -> n",
    "match () with () -> #",
    "try # with Exit -> assert false",
    "Lazy.force (lazy #)",
    "let exception N in #",
    "let module N = struct let n = # end in N.n",
    "let open struct end in #",
];

/// Ways to mention a name before a right side.
const MENTIONS: [&str; 12] = [
    "ignore #",
    "let n = # in ()",
    "let n = (#, ()) in ()",
    "let n () = # in ()",
    "let n () = # in ignore (n ())",
    "let n = lazy # in ()",
    "let n = lazy (ignore #) in ()",
    "let n = ref # in ()",
    "let n = Some # in ignore n",
    "match # with _ -> ()",
    "match Some # with Some _ -> () | None -> ()",
    "let module N = struct let n = # end in ()",
];

/// A function that ends by calling its argument, and a call of it that ends in `loop n a`.
const RELAYS: [(&str, &str); 5] = [
    ("fun f x -> f x", "@ (loop n) a"),
    ("fun x f -> f x", "@ n (fun n -> loop n a)"),
    ("fun f x y -> f x y", "@ loop n a"),
    ("fun (f, x) -> f x", "@ (loop n, a)"),
    ("fun c f g -> if c then f () else g ()", "@ true (fun () -> loop n a) (fun () -> a)"),
];

/// Ways to hold such a function, and to get at it.
const HOLDERS: [(&str, &str); 4] =
    [("#", "@"), ("#", "@"), ("(#, ())", "(fst @)"), ("[#]", "(List.hd @)")];

/// With a frame for each, this many calls overflow the stack that the tests allow.
const TURNS: usize = 20_000;

struct Member {
    name: String,
    ty: Type,
    /// Its place in the scope.
    index: usize,
}

impl Builder {
    pub fn recursive_values(&mut self, size: i32) -> Option<Term> {
        let count = self.chance(40).into();
        let generic = self.new_variables(count, false);
        let (group, definitions) = self.scoped(|b| {
            b.enter_variables(&generic, None);
            let types = (0..b.pick(&[1, 1, 2, 2, 3]))
                .map(|_| b.knot_type(&generic))
                .collect::<Option<Vec<_>>>()?;
            let member = |ty| Member { index: b.scope.len(), name: b.bind(&[], &ty), ty };
            let group: Vec<_> = types.into_iter().map(member).collect();
            // One expansive right side would leave the others' variables weak too.
            let needs_types = b.context.place == Position::Structure && generic.is_empty();
            (b.context.wants_value, b.context.in_expression) = (!generic.is_empty(), true);
            let definitions = group.iter().map(|member| {
                let value = b.while_unborn(&group, true, |b| {
                    b.guarded(&member.ty, &group, size.min(8) / 3, true)
                })?;
                let value = b.offer(Edit::Recursion, value, |b, value| {
                    let name = &group[b.core.rng.usize(..group.len())].name;
                    Some(term!["(", fill(b.pick(&MENTIONS), name.into()), "; ", value, ")"])
                });
                let has_type = needs_types || b.chance(20);
                let annotation = if has_type {
                    term![" : ", b.write(&member.ty, Writing::Annotation)?]
                } else {
                    term![]
                };
                Some(term![&member.name, annotation, " = ", value])
            });
            let definitions = definitions.collect::<Option<Vec<_>>>()?;
            Some((group, definitions))
        })?;
        self.features.extend((count > 0).then_some("polymorphic recursive values"));
        self.recursive_group(&group, &generic, definitions)
    }

    fn recursive_group(
        &mut self,
        group: &[Member],
        generic: &[usize],
        definitions: Vec<Term>,
    ) -> Option<Term> {
        let start = self.scope.len();
        for member in group {
            self.define_value(&member.name, generic, &member.ty, 0);
        }
        let keyword = self.offer_one_of(Edit::Item, "let rec ", &["let "]);
        let definitions = self.series(Edit::Item, definitions, &format!("{}and ", self.newline()));
        let uses = self.usual_uses(1 + generic.len());
        Some(term![self.item(term![keyword, definitions]), self.uses_since(start, uses)])
    }

    pub fn recursive_type(&mut self) -> Option<Term> {
        let (name, parameters) = (self.type_name(), self.new_parameters(false));
        let function = self.retry(8, |b| {
            Some(b.new_variant_or_record(&parameters, false)).filter(|it| b.is_recursive(&it.ty))
        })?;
        let declaration = self.declaration(&name, &function, Some(Access::Public))?;
        Some(self.item(declaration))
    }

    fn is_recursive(&self, ty: &Type) -> bool {
        self.kind(ty).types().iter().any(|it| it.mentions(&|head| head == ty.0))
    }

    /// A type whose values can mention themselves: best a recursive one.
    fn knot_type(&mut self, generic: &[usize]) -> Option<Type> {
        let recursive =
            self.retry(3, |b| b.named_type(0).filter(|ty| b.is_recursive(ty) && b.can_tie(ty)));
        recursive.or_else(|| {
            self.retry(10, |b| {
                let ty = if b.chance(30) { Type::of(LAZY, &b.new_type(1)) } else { b.value_type() };
                require(
                    !b.is_comparable(&ty, true) && b.is_inhabited(&ty, generic) && !ty.1.is_empty(),
                )
                .map(|()| ty)
            })
        })
    }

    /// Only a type that is never compared, and never walked by the library, may have cycles.
    fn can_tie(&self, ty: &Type) -> bool {
        ty.0 != Head::List && !self.is_comparable(ty, true)
    }

    /// Runs `action` with the names of the group out of reach, or back in reach.
    fn while_unborn<T>(
        &mut self,
        group: &[Member],
        are_unborn: bool,
        action: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let before = self.unborn.clone();
        self.unborn.retain(|index| group.iter().all(|it| it.index != *index));
        self.unborn.extend(group.iter().map(|it| it.index).filter(|_| are_unborn));
        let result = action(self);
        self.unborn = before;
        result
    }

    /// An expression that only stores the names of the group, or uses them later.
    fn guarded(&mut self, ty: &Type, group: &[Member], size: i32, is_whole: bool) -> Option<Term> {
        self.steps = self.steps.checked_sub(1)?;
        let namesakes: Vec<_> =
            group.iter().filter(|it| it.ty == *ty && !is_whole && self.can_tie(ty)).collect();
        let term = match ty.0 {
            _ if !namesakes.is_empty() && (size < 1 || self.chance(70)) => {
                self.note("cycles");
                let name = &self.pick(&namesakes).name;
                self.variable_term(name, ty)
            }
            Head::Arrow | LAZY => self.while_unborn(group, false, |b| b.construct(ty, size + 1))?,
            // An array looks at its elements, to see whether they are floats.
            _ if ty.0 == Head::Array || size < 0 || *ty == UNIT => self.inert(ty)?,
            _ => {
                let parts = |b: &mut Self, types: &[Type]| {
                    let parts = types.iter().map(|ty| b.guarded(ty, group, size - 1, false));
                    Some((term![], parts.collect::<Option<_>>()?))
                };
                self.attempt(|b| b.data(ty, size, &parts)).or_else(|| self.inert(ty))?
            }
        };
        Some(self.offer(Edit::Recursion, term, |b, term| Some(fill(b.pick(&DETOURS), term))))
    }

    /// Functions that count down, each of which may call any.
    pub fn recursive_functions(&mut self, size: i32) -> Option<Term> {
        let (generic, ty) =
            self.retry(4, |b| Some(b.any_scheme(60)).filter(|it| it.1.0 == Head::Arrow))?;
        let whole = Type::function(&[INT], &ty);
        let member = |_| Member { name: self.name("v"), ty: whole.clone(), index: 0 };
        let group: Vec<_> = (0..1 + usize::from(size > 6)).map(member).collect();
        let definitions = group.iter().map(|member| {
            self.scoped(|b| {
                b.enter_variables(&generic, None);
                let base = b.lambda(&ty, 1)?;
                let (callee, smaller) =
                    (&group[b.core.rng.usize(..group.len())].name, b.bind(&[], &ty));
                let step = term![
                    "let ",
                    smaller,
                    " = ",
                    callee,
                    " (pred (n land 3)) in ",
                    b.lambda(&ty, size / 3 + 1)?
                ];
                let indent = format!("{}  ", b.newline());
                Some(term![
                    &member.name,
                    " n =",
                    &indent,
                    "if n land 3 = 0 then ",
                    base,
                    indent,
                    "else ",
                    step
                ])
            })
        });
        let definitions = definitions.collect::<Option<_>>()?;
        self.recursive_group(&group, &generic, definitions)
    }

    /// Only a function that takes one of its first elements is in scope, since the library would
    /// walk the list for ever.
    pub fn cyclic_list(&mut self) -> Option<Term> {
        let ((generic, ty), ring, name) = (self.any_scheme(70), self.name("ring"), self.name("v"));
        let (cells, start) = (self.pick(&[1, 2, 3]), self.scope.len());
        let elements = self.scoped(|b| {
            b.enter_variables(&generic, None);
            (b.context.wants_value, b.context.in_expression) = (true, true);
            (0..cells).map(|_| Some(term![b.inert(&ty)?, " :: "])).collect::<Option<_>>()
        })?;
        let tail = self.offer(Edit::Recursion, &ring, |b, tail| Some(fill(b.pick(&DETOURS), tail)));
        let mut definition = term!["let rec ", &ring, " = ", Term::Sequence(elements), tail];
        if self.has_no_weak_part(&ty)
            || self.is_covariant(&ty, &generic) && self.context.place == Position::Expression
        {
            definition = term![
                "let ",
                &ring,
                " = ",
                fill(self.pick(EXPANSIVE), term!["(", definition, " in ", &ring, ")"])
            ];
        }
        let getter = format!("let {name} n = List.nth {ring} (n land 7)");
        self.define_value(&name, &generic, &Type::function(&[INT], &ty), 1);
        let uses = self.usual_uses(2);
        Some(term![self.item(definition), self.item(getter.into()), self.uses_since(start, uses)])
    }

    /// Loops whose every turn is a tail call through a polymorphic value that is made once.
    pub fn tail_calls(&mut self) -> Option<Term> {
        require(!self.context.in_function)?;
        let (name, (relay, call), (holder, access)) =
            (self.name("relay"), self.pick(&RELAYS), self.pick(&HOLDERS));
        let value =
            self.expandable(term!["(print_char 't'; ", fill(holder, term!["(", relay, ")"]), ")"]);
        let call = call.replace('@', &access.replace('@', &name));
        let head = format!(
            "(let rec loop n a = if n = 0 then a else let n = pred n in {call} in loop {TURNS} "
        );
        let run = |b: &mut Self| {
            let ty = b.new_type(1);
            let result = term![&head, b.expression(&ty, 1)?, ")"];
            Some(b.show(result, &ty, 2))
        };
        let definition = self.item(term!["let ", name, " = ", value]);
        Some(term![
            definition,
            self.retry(3, |b| b.action(run))?,
            self.retry(3, |b| b.action(run))?
        ])
    }

    /// A polymorphic tree of 2⁴⁰ leaves, which fits in memory only while its halves are shared.
    pub fn shared_tree(&mut self) -> Option<Term> {
        let generic = self.new_variables(1, false);
        let held = Type::of(self.pick(&[Head::Option, Head::List]), &Type::variable(generic[0]));
        let [type_name, leaf, fork, name] = ["t", "C", "C", "v"].map(|prefix| self.name(prefix));
        let tree = self.new_data_type(&generic, false, |_, itself| {
            let fork = Constructor { name: fork.clone(), fields: vec![itself.ty.clone(); 2] };
            Kind::Variant(vec![
                Constructor { name: leaf.clone(), fields: vec![held.clone()] },
                fork,
            ])
        });
        let declaration = self.declaration(&type_name, &tree, Some(Access::Public))?;
        let (empty, start) = (self.core.simplest(&held), self.scope.len());
        let grow = format!(
            "let rec grow n = if n = 0 then {leaf} {empty} else let t = grow (pred n) in {fork} (t, t)"
        );
        self.define_value(&name, &generic, &tree.ty, 0);
        let definition = self.item(format!("let {name} = {grow} in grow 40").into());
        Some(term![self.item(declaration), definition, self.uses_since(start, 2)])
    }
}
