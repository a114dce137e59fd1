//! Patterns. Each brings its variables into scope.

use crate::generator::Generator;
use crate::types::{Constructor, Definition, Head, Type};

impl Generator {
    pub fn pattern(&mut self, ty: &Type) -> String {
        let pattern = self.nested(ty, 3);
        if self.chance(10) { format!("({pattern} as {})", self.bind(ty)) } else { pattern }
    }

    pub fn irrefutable(&mut self, ty: &Type) -> String {
        match (ty.0, self.definition(ty)) {
            (Head::Tuple, _) if self.chance(60) => {
                let parts: Vec<_> = ty.1.iter().map(|part| self.irrefutable(part)).collect();
                format!("({})", parts.join(", "))
            }
            (_, Some(Definition::Record(fields))) if self.chance(30) => {
                let fields = fields.iter().map(|f| format!("{} = {}; ", f.name, self.bind(&f.ty)));
                format!("{{ {}}}", fields.collect::<String>())
            }
            _ => self.bind(ty),
        }
    }

    pub fn exception_pattern(&mut self) -> String {
        if self.chance(40) {
            let built_in = ["Division_by_zero", "Invalid_argument _", "Match_failure _", "_"];
            return self.pick(&built_in).into();
        }
        let exception = self.pick(&self.exceptions.clone());
        self.constructor_pattern(&exception, 1)
    }

    fn nested(&mut self, ty: &Type, depth: usize) -> String {
        if depth == 0
            || matches!(ty.0, Head::Arrow | Head::Variable(_))
            || depth < 3 && self.chance(50)
        {
            return if self.chance(25) { "_".into() } else { self.pattern_variable(ty) };
        }
        if self.chance(15) {
            return self.alternatives(ty, depth);
        }
        let (depth, length) = (depth - 1, self.rng.usize(0..=2));
        match (ty.0, &ty.1[..]) {
            (Head::Char, _) if self.chance(40) => {
                self.pick(&["'a' .. 'z'", "'\\000' .. 'a'", "'b' .. '\\255'"]).into()
            }
            (Head::Tuple, parts) => format!("({})", self.several(parts, depth, ", ")),
            (Head::List, [element]) if self.chance(60) => {
                format!("({})", self.several(&[element.clone(), ty.clone()], depth, " :: "))
            }
            (Head::List, [element]) => {
                format!("[{}]", self.several(&vec![element.clone(); length], depth, "; "))
            }
            (Head::Array, [element]) => {
                format!("[|{}|]", self.several(&vec![element.clone(); length], depth, "; "))
            }
            (Head::Option, _) if length == 0 => "None".into(),
            (Head::Option, [inner]) => format!("(Some {})", self.nested(inner, depth)),
            (Head::Ref, [inner]) => format!("{{ contents = {} }}", self.nested(inner, depth)),
            (Head::Declared(_), _) => self.declared_pattern(ty, depth),
            // OCaml 5.3 miscompiles some matches that have `min_int`: it takes that arm for 0.
            (head, _) if self.for_ocaml => self.literal(head).replace("-4611686018427387904", "-1"),
            (head, _) => self.literal(head),
        }
    }

    fn several(&mut self, types: &[Type], depth: usize, separator: &str) -> String {
        types.iter().map(|ty| self.nested(ty, depth)).collect::<Vec<_>>().join(separator)
    }

    fn declared_pattern(&mut self, ty: &Type, depth: usize) -> String {
        match self.definition(ty).unwrap() {
            Definition::Variant(constructors) => {
                let constructor = self.pick(&constructors);
                self.constructor_pattern(&constructor, depth)
            }
            Definition::Record(mut fields) => {
                self.rng.shuffle(&mut fields);
                fields.truncate(self.rng.usize(1..=3));
                let fields =
                    fields.iter().map(|f| format!("{} = {}; ", f.name, self.nested(&f.ty, depth)));
                format!("{{ {}_ }}", fields.collect::<String>())
            }
        }
    }

    pub fn constructor_pattern(
        &mut self,
        Constructor { name, fields }: &Constructor,
        depth: usize,
    ) -> String {
        if fields.is_empty() {
            return name.clone();
        }
        format!(
            "({name} ({}))",
            self.several(fields, if fields.len() > 3 { 0 } else { depth }, ", ")
        )
    }

    /// No such name is part of another, so one can be replaced as text.
    fn pattern_variable(&mut self, ty: &Type) -> String {
        let name = self.name("p") + "'";
        self.add(&name, ty);
        name
    }

    /// Pairs the variables of the two sides by type, and turns the rest into `_`.
    fn alternatives(&mut self, ty: &Type, depth: usize) -> String {
        let start = self.scope.len();
        let [(mut left, on_the_left), (mut right, mut on_the_right)] =
            [(); 2].map(|()| (self.nested(ty, depth), self.scope.split_off(start)));
        self.rng.shuffle(&mut on_the_right);
        for variable in on_the_left {
            match on_the_right.iter().position(|other| other.ty == variable.ty) {
                Some(index) => {
                    right = right.replace(&on_the_right.remove(index).text, &variable.text);
                    self.scope.push(variable);
                }
                None => left = left.replace(&variable.text, "_"),
            }
        }
        let right =
            on_the_right.iter().fold(right, |text, unpaired| text.replace(&unpaired.text, "_"));
        format!("({left} | {right})")
    }
}
