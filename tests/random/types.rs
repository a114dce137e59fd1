//! The types of generated programs, and the declarations behind them.

use crate::generator::Generator;
use crate::term::Term;
use std::collections::HashMap;
use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Head {
    Int,
    Float,
    Bool,
    Char,
    String,
    /// `unit` is the empty one.
    Tuple,
    List,
    Option,
    Array,
    Ref,
    Arrow,
    Declared(usize),
    Variable(usize),
    /// Wraps the type of a parameter.
    Label(Label),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Label {
    pub name: &'static str,
    pub is_optional: bool,
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}:", if self.is_optional { "?" } else { "" }, self.name)
    }
}

#[derive(Clone, PartialEq, Eq)]
pub struct Type(pub Head, pub Vec<Type>);

pub const INT: Type = Type(Head::Int, Vec::new());
pub const FLOAT: Type = Type(Head::Float, Vec::new());
pub const BOOL: Type = Type(Head::Bool, Vec::new());
pub const CHAR: Type = Type(Head::Char, Vec::new());
pub const STRING: Type = Type(Head::String, Vec::new());
pub const UNIT: Type = Type(Head::Tuple, Vec::new());
/// The parameter of a declared type.
const PARAMETER: Type = Type::variable(0);

pub type Substitution = HashMap<usize, Type>;

impl Type {
    pub const fn variable(id: usize) -> Self {
        Self(Head::Variable(id), Vec::new())
    }

    pub fn of(head: Head, argument: &Self) -> Self {
        Self(head, vec![argument.clone()])
    }

    pub fn function(parameters: &[Self], result: &Self) -> Self {
        let arrow = |result, parameter: &Self| Self(Head::Arrow, vec![parameter.clone(), result]);
        parameters.iter().rfold(result.clone(), arrow)
    }

    /// The type itself, then what it is after one argument, after two, and so on.
    pub fn results(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |ty| (ty.0 == Head::Arrow).then(|| &ty.1[1]))
    }

    pub fn mentions(&self, test: &dyn Fn(Head) -> bool) -> bool {
        test(self.0) || self.1.iter().any(|argument| argument.mentions(test))
    }

    pub fn substitute(&self, substitution: &Substitution) -> Self {
        match self.0 {
            Head::Variable(id) if let Some(ty) = substitution.get(&id) => ty.clone(),
            head => Self(head, self.1.iter().map(|ty| ty.substitute(substitution)).collect()),
        }
    }

    /// Whether some choice of the `generic` variables makes this type the goal.
    pub fn matches(&self, goal: &Self, generic: &[usize], chosen: &mut Substitution) -> bool {
        match self.0 {
            Head::Variable(id) if generic.contains(&id) => {
                chosen.entry(id).or_insert_with(|| goal.clone()) == goal
            }
            head => {
                (head, self.1.len()) == (goal.0, goal.1.len())
                    && self.1.iter().zip(&goal.1).all(|(a, b)| a.matches(b, generic, chosen))
            }
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let arguments: Vec<_> = self.1.iter().map(Type::to_string).collect();
        let name = match self.0 {
            Head::Tuple if arguments.is_empty() => "unit",
            Head::Tuple => return write!(f, "({})", arguments.join(" * ")),
            Head::Arrow => return write!(f, "({})", arguments.join(" -> ")),
            Head::Label(label) => return write!(f, "{label}{}", arguments[0]),
            Head::Variable(id) => &format!("'a{id}"),
            Head::Declared(id) => &format!("t{id}"),
            Head::Int => "int",
            Head::Float => "float",
            Head::Bool => "bool",
            Head::Char => "char",
            Head::String => "string",
            Head::List => "list",
            Head::Option => "option",
            Head::Array => "array",
            Head::Ref => "ref",
        };
        arguments.iter().try_for_each(|argument| write!(f, "{argument} "))?;
        f.write_str(name)
    }
}

#[derive(Clone, PartialEq)]
pub struct Constructor {
    pub name: String,
    pub fields: Vec<Type>,
}

#[derive(Clone, PartialEq)]
pub struct Field {
    pub name: String,
    pub mutable: bool,
    pub ty: Type,
}

#[derive(Clone)]
pub enum Definition {
    /// The first constructor is not recursive.
    Variant(Vec<Constructor>),
    Record(Vec<Field>),
}

pub struct Declaration {
    has_parameter: bool,
    definition: Definition,
    holds_functions: bool,
    may_be_cyclic: bool,
}

impl Generator {
    /// The definition of a declared type, at its argument.
    pub fn definition(&self, ty: &Type) -> Option<Definition> {
        let Head::Declared(id) = ty.0 else { return None };
        let substitution = ty.1.iter().map(|argument| (0, argument.clone())).collect();
        let mut definition = self.declarations[id].definition.clone();
        let fields: Vec<_> = match &mut definition {
            Definition::Variant(all) => all.iter_mut().flat_map(|c| &mut c.fields).collect(),
            Definition::Record(fields) => fields.iter_mut().map(|field| &mut field.ty).collect(),
        };
        fields.into_iter().for_each(|field| *field = field.substitute(&substitution));
        Some(definition)
    }

    pub fn may_hold_functions(&self, ty: &Type) -> bool {
        ty.mentions(&|head| match head {
            Head::Declared(id) => self.declarations[id].holds_functions,
            _ => matches!(head, Head::Arrow | Head::Variable(_)),
        })
    }

    /// Comparing such values might never end.
    pub fn may_be_cyclic(&self, ty: &Type) -> bool {
        ty.mentions(
            &|head| matches!(head, Head::Declared(id) if self.declarations[id].may_be_cyclic),
        )
    }

    /// Often the type of something in scope, so that values meet their uses.
    pub fn any_type(&mut self) -> Type {
        let known = self.pick_variable(|_, variable| variable.generic.is_empty());
        known.filter(|_| self.chance(35)).map_or_else(|| self.new_type(2), |variable| variable.ty)
    }

    pub fn comparable_type(&mut self) -> Type {
        let ty = self.any_type();
        let raises = ty.mentions(&|head| head == Head::Arrow) && self.chance(90);
        // Two closures may or may not be one in OCaml.
        if raises || self.for_ocaml && self.may_hold_functions(&ty) || self.may_be_cyclic(&ty) {
            INT
        } else {
            ty
        }
    }

    pub fn new_type(&mut self, depth: usize) -> Type {
        if depth == 0 || self.chance(35) {
            let variable = self.rng.choice(&self.type_variables).map(|&id| Type::variable(id));
            let scalar =
                self.pick(&[INT, INT, INT, INT, INT, FLOAT, FLOAT, BOOL, CHAR, STRING, UNIT]);
            return variable.filter(|_| self.chance(40)).unwrap_or(scalar);
        }
        let declared = self.rng.choice(0..self.declarations.len()).filter(|_| self.chance(40));
        let (head, arity) = match declared {
            Some(id) => (Head::Declared(id), self.declarations[id].has_parameter.into()),
            None => {
                let (list, option, arrow) = ((Head::List, 1), (Head::Option, 1), (Head::Arrow, 2));
                let (pair, tuple) = ((Head::Tuple, 2), (Head::Tuple, self.count(2, 4, 10)));
                self.pick(&[
                    list,
                    list,
                    option,
                    arrow,
                    arrow,
                    pair,
                    tuple,
                    (Head::Array, 1),
                    (Head::Ref, 1),
                ])
            }
        };
        let depth = if arity > 3 { 0 } else { depth - 1 };
        Type(head, (0..arity).map(|_| self.new_type(depth)).collect())
    }

    /// A type mentions itself only outside functions, or a program could loop through it.
    pub fn declare_type(&mut self) -> Term {
        let (id, has_parameter) = (self.declarations.len(), self.chance(25));
        let itself =
            Type(Head::Declared(id), has_parameter.then_some(PARAMETER).into_iter().collect());
        self.type_variables = has_parameter.then_some(0).into_iter().collect();
        let (definition, text) =
            if self.chance(60) { self.variant(id, &itself) } else { self.record(id, &itself) };
        self.type_variables.clear();

        let fields: Vec<_> = match &definition {
            Definition::Variant(all) => all.iter().flat_map(|c| c.fields.clone()).collect(),
            Definition::Record(fields) => fields.iter().map(|field| field.ty.clone()).collect(),
        };
        let all = Type(Head::Tuple, fields);
        let is_knot =
            matches!(definition, Definition::Record(_)) && all.mentions(&|head| head == itself.0);
        // The fields may mention the type itself, so it is declared before they are asked about.
        self.declarations.push(Declaration {
            has_parameter,
            definition,
            holds_functions: false,
            may_be_cyclic: false,
        });
        self.declarations[id].holds_functions = self.may_hold_functions(&all);
        self.declarations[id].may_be_cyclic = is_knot || self.may_be_cyclic(&all);
        format!("type {itself} = {text}").into()
    }

    fn field_types(&mut self, least: usize) -> Vec<Type> {
        let count = self.count(least, 3, 12);
        let depth = usize::from(count <= 3 || self.chance(30));
        (0..count).map(|_| self.new_type(depth)).collect()
    }

    fn variant(&mut self, id: usize, itself: &Type) -> (Definition, String) {
        let (is_recursive, count) = (self.chance(50), self.count(1, 4, 12));
        // Tags are shared between types, with other arguments.
        let (is_polymorphic, is_generalised) =
            (self.has_tags && self.chance(70), self.has_tags && self.chance(50));
        let (mut constructors, mut texts) = (Vec::new(), Vec::new());
        for index in 0..count {
            let mut fields = if self.chance(if count > 4 { 60 } else { 20 }) {
                vec![]
            } else {
                self.field_types(1)
            };
            for field in fields.iter_mut().filter(|_| is_recursive && index > 0) {
                let (list, option) = (Type::of(Head::List, itself), Type::of(Head::Option, itself));
                let choices = [itself, itself, itself, &list, &option, field, field, field, field];
                *field = self.pick(&choices).clone();
            }
            let name = if is_polymorphic { format!("`T{index}") } else { format!("C{id}_{index}") };
            let types = Vec::from_iter(fields.iter().map(Type::to_string)).join(" * ");
            texts.push(match (is_generalised && !is_polymorphic, fields.is_empty()) {
                (false, true) => name.clone(),
                (false, false) => format!("{name} of {types}"),
                (true, true) => format!("{name} : {itself}"),
                (true, false) => format!("{name} : {types} -> {itself}"),
            });
            constructors.push(Constructor { name, fields });
        }
        let text = texts.join(" | ");
        (
            Definition::Variant(constructors),
            if is_polymorphic { format!("[ {text} ]") } else { text },
        )
    }

    fn record(&mut self, id: usize, itself: &Type) -> (Definition, String) {
        let (mut types, mutable_percent) = (self.field_types(1), self.pick(&[0, 40, 100]));
        if self.chance(20) {
            types.push(Type::of(self.pick(&[Head::Option, Head::List]), itself));
        }
        let field = |(index, ty)| Field {
            name: format!("f{id}_{index}"),
            mutable: self.chance(mutable_percent),
            ty,
        };
        let fields: Vec<_> = types.into_iter().enumerate().map(field).collect();
        let text =
            |f: &Field| format!("{}{} : {}", if f.mutable { "mutable " } else { "" }, f.name, f.ty);
        let text = format!("{{ {} }}", fields.iter().map(text).collect::<Vec<_>>().join("; "));
        (Definition::Record(fields), text)
    }
}
