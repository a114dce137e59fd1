//! The generator's terms that try scopes: polymorphic `let`s, and operators that are bound again.

use crate::generate::{Context, Generator, Type, hiding, with};
use std::mem::replace;

/// Each keeps a type at which the generator uses the operator, and none of its loops depends on one.
const OPERATORS: [&str; 7] = [
    "( + ) x y = x * y",
    "( mod ) x y = x - y",
    "( && ) x y = y || x",
    "( || ) = ( && )",
    "( <> ) = ( >= )",
    "( ^ ) x y = y",
    "( @ ) x y = x",
];

impl Generator {
    pub fn scoping(&mut self, context: &Context, ty: &Type, depth: u32) -> String {
        match self.rng.u32(..5) {
            0 | 1 => self.rebinding(context, ty, depth),
            2 => self.polymorphic_value(context, ty, depth),
            _ => self.polymorphic_function(context, ty, depth),
        }
    }

    /// A value from outside brings the predefined operators under the new one.
    fn rebinding(&mut self, context: &Context, ty: &Type, depth: u32) -> String {
        let (definition, [f]) = (self.pick(&OPERATORS), self.names());
        let function = self.any_type();
        let outside = self.term(context, &function, depth);
        let rebinds = self.rebinds_plus || definition.starts_with("( + )");
        let before = replace(&mut self.rebinds_plus, rebinds);
        let body = self.term(&with(context, f, &function), ty, depth);
        self.rebinds_plus = before;
        format!("let {f} = {outside} in let {definition} in {body}")
    }

    /// It is used at two types.
    fn polymorphic_function(&mut self, context: &Context, ty: &Type, depth: u32) -> String {
        let ([f, x, y], [a, b, other]) = (self.names(), [0; 3].map(|_| self.data_type(1)));
        self.parameters += 1;
        let (number, hidden) = (self.parameters, hiding(context, f));
        let result = Type::Pair(Type::Parameter(number).into(), other.clone().into());
        let body = self.term(&hidden, &result, depth);
        self.parameters -= 1;
        let (first, second) = (self.term(&hidden, &a, 0), self.term(&hidden, &b, 0));
        let rest = self.term(&with(&with(&hidden, x, &a), y, &other), ty, depth);
        format!(
            "let {f} u{number} = {body} in let ({x}, _), (_, {y}) = {f} {first}, {f} {second} in {rest}"
        )
    }

    /// A pattern of a `let` or a `match` binds it, and the relaxed value restriction may allow that.
    fn polymorphic_value(&mut self, context: &Context, ty: &Type, depth: u32) -> String {
        let [f, x, y] = self.names();
        let empty = self.pick(&["[]", "List.rev []"]);
        let identity = if empty == "[]" { "(fun u -> u)" } else { "0" };
        let uses = if empty == "[]" {
            format!("{f} 1 :: {x}, {f} true :: {x}")
        } else {
            format!("1 :: {x}, true :: {x}")
        };
        let inner = with(&hiding(&hiding(context, f), x), y, &Type::List(Type::Int.into()));
        let rest = format!("(let {y}, _ = {uses} in {})", self.term(&inner, ty, depth));
        match self.rng.bool() {
            true => format!("let {f}, {x} = {identity}, {empty} in {rest}"),
            false => format!("match {identity}, {empty} with {f}, {x} -> {rest}"),
        }
    }
}
