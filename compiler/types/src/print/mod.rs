//! Types as text. A type can be exponentially larger than its graph, so the text has a limit.

mod classes;
mod rows;

use super::data::{Constructor, ConstructorId, DataId};
use super::store::{Label, TOP, TypeId, View};
use super::tree::Program;
use rustc_hash::{FxHashMap, FxHashSet};

/// How tightly the surroundings of a type bind.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Alias,
    Arrow,
    Sum,
    Product,
    Argument,
}

/// Prints types, giving each variable the same name every time.
pub struct Printer {
    names: FxHashMap<TypeId, String>,
    /// Names that are not for variables, since a judgement uses them for fixed types.
    reserved: FxHashSet<String>,
    letters: usize,
    /// How many weak variables have a name, if they are told apart from the others.
    weak: Option<usize>,
    limit: usize,
    /// The types that have been printed under each name, once those must be told apart.
    namesakes: Option<FxHashMap<String, Vec<Named>>>,
}

/// A type that is printed by its name.
#[derive(Clone, Copy, PartialEq)]
pub enum Named {
    Declared(DataId),
    Rigid(TypeId),
}

impl Printer {
    /// For messages, where a long type would drown the rest.
    pub fn brief() -> Self {
        Self { limit: 400, ..Self::plain() }
    }

    pub fn plain() -> Self {
        Self { weak: None, ..Self::full() }
    }

    /// For signatures. Variables that could not be generalised print as `'_weak1`.
    pub fn full() -> Self {
        let (names, reserved) = Default::default();
        Self { names, reserved, letters: 0, weak: Some(0), limit: 10_000, namesakes: None }
    }

    pub fn reserve(mut self, names: impl IntoIterator<Item = String>) -> Self {
        self.reserved.extend(names);
        self
    }

    /// If two types that differ would look alike, it goes on to print a second type of one name as `t/2`.
    pub fn tell_apart(&mut self, program: &Program, types: [TypeId; 2]) {
        let mut trial = Self::brief();
        let [a, b] = types.map(|ty| program.types.as_data(ty));
        let are_namesakes =
            a.zip(b).is_some_and(|(a, b)| a != b && program.data[a].name == program.data[b].name);
        if are_namesakes || trial.print(program, types[0]) == trial.print(program, types[1]) {
            self.namesakes.get_or_insert_default();
        }
    }

    /// The types that it has told apart, each as it is printed.
    pub fn namesakes(&self) -> Vec<(String, Named)> {
        let groups = self.namesakes.iter().flatten().filter(|(_, all)| all.len() > 1);
        let mut found: Vec<_> = groups
            .flat_map(|(name, all)| {
                all.iter().enumerate().map(|(at, &it)| (numbered(name, at), it))
            })
            .collect();
        found.sort_by(|a, b| a.0.cmp(&b.0));
        found
    }

    fn name_of(&mut self, name: &str, named: Named) -> String {
        let Some(namesakes) = &mut self.namesakes else { return name.into() };
        let all = namesakes.entry(name.into()).or_default();
        let at = all.iter().position(|&it| it == named).unwrap_or(all.len());
        all.extend((at == all.len()).then_some(named));
        numbered(name, at)
    }

    /// Starts again from `'a`. Weak variables keep their names.
    pub fn restart(&mut self) {
        if self.letters > 0 {
            self.names.retain(|_, name| name.starts_with("'_"));
            self.letters = 0;
        }
    }

    pub fn print(&mut self, program: &Program, ty: TypeId) -> String {
        Writer::new(self, program).finish(ty).0
    }

    /// `∀'a 'b. T`
    pub fn print_scheme(&mut self, program: &Program, quantified: &[TypeId], ty: TypeId) -> String {
        let (text, mut variables) = Writer::new(self, program).finish(ty);
        variables.retain(|variable| quantified.contains(variable));
        let names: Vec<_> = variables.iter().map(|variable| &*self.names[variable]).collect();
        if names.is_empty() { text } else { format!("∀{}. {text}", names.join(" ")) }
    }

    /// `Name of a * b`
    pub fn print_constructor(&mut self, program: &Program, id: ConstructorId) -> String {
        let constructor = &program.constructors[id];
        let mut writer = Writer::new(self, program);
        writer.constructor(constructor);
        writer.text
    }

    /// `exception E of a`, or `type 'a t += C of 'a`
    pub fn print_addition(&mut self, program: &Program, id: ConstructorId) -> String {
        let constructor = &program.constructors[id];
        let (data, mut writer) = (&program.data[constructor.data], Writer::new(self, program));
        if constructor.data == DataId::EXN && !constructor.private {
            writer.push("exception ");
        } else {
            writer.push("type ");
            writer.named(&data.name, &data.parameters);
            writer.push(if constructor.private { " += private " } else { " += " });
        }
        writer.constructor(constructor);
        writer.text
    }

    /// `type 'a name = …`
    pub fn print_declaration(&mut self, program: &Program, name: &str, data: DataId) -> String {
        let mut writer = Writer::new(self, program);
        writer.push("type ");
        let constrained = writer.head(name, data);
        match program.data[data].manifest {
            None => writer.definition(data),
            Some(manifest) => {
                writer.push(" = ");
                writer.write(program.types.find(manifest), Precedence::Alias);
            }
        }
        writer.constraints(&constrained);
        writer.text
    }

    fn new_name(&mut self, weak: bool) -> String {
        if let (true, Some(count)) = (weak, &mut self.weak) {
            *count += 1;
            return format!("'_weak{count}");
        }
        loop {
            let name = variable_name(self.letters);
            self.letters += 1;
            if !self.reserved.contains(&name) {
                return name;
            }
        }
    }
}

fn numbered(name: &str, earlier: usize) -> String {
    if earlier == 0 { name.into() } else { format!("{name}/{}", earlier + 1) }
}

/// `'a` to `'z`, and then `'a1`.
pub fn variable_name(number: usize) -> String {
    let (round, letter) = (number / 26, char::from(b'a' + (number % 26) as u8));
    if round == 0 { format!("'{letter}") } else { format!("'{letter}{round}") }
}

struct Writer<'a> {
    printer: &'a mut Printer,
    program: &'a Program,
    text: String,
    /// The variables met so far.
    seen: FxHashSet<TypeId>,
    /// The same, from the left.
    variables: Vec<TypeId>,
    /// Bounds the descent into types that begin with no text of their own, as `'a list list` does.
    steps: usize,
    /// The types that need a name, as in `T as 'a`.
    aliased: FxHashSet<TypeId>,
    /// The types whose parts have been looked at for that.
    surveyed: FxHashSet<TypeId>,
}

impl<'a> Writer<'a> {
    fn new(printer: &'a mut Printer, program: &'a Program) -> Self {
        let (text, seen, variables, aliased, surveyed) = Default::default();
        Self { printer, program, text, seen, variables, steps: 0, aliased, surveyed }
    }

    fn finish(mut self, ty: TypeId) -> (String, Vec<TypeId>) {
        self.survey(&[ty]);
        self.write(ty, Precedence::Alias);
        if self.is_full() {
            self.text.push('…');
        }
        (self.text, self.variables)
    }

    fn is_full(&self) -> bool {
        self.text.len().max(self.steps) > self.printer.limit
    }

    fn push(&mut self, text: &str) {
        if !self.is_full() {
            self.text.push_str(text);
        }
    }

    fn write(&mut self, ty: TypeId, context: Precedence) {
        self.steps += 1;
        if !self.is_full() && !self.by_alias(ty, context) {
            self.write_out(ty, context);
        }
    }

    fn write_out(&mut self, ty: TypeId, context: Precedence) {
        use Precedence::{Argument, Arrow, Product, Sum};
        let types = &self.program.types;
        if let Some((synonym, arguments)) = types.as_alias(ty) {
            return self.declared(synonym, arguments);
        }
        match types.written_view(ty) {
            View::Variable { .. } if types.is_number(ty) => self.push("int"),
            _ if let Some(name) = types.rigid_name(ty) => {
                let name = self.printer.name_of(&name.text, Named::Rigid(types.find(ty)));
                self.push(&name);
            }
            View::Variable { components } => self.variable(types.find(ty), components),
            View::Arrow(..) => self.arrow(ty, context > Arrow),
            View::Data(DataId::SUM, &[left, right]) => {
                self.infix([(left, Sum), (right, Product)], " + ", context > Sum);
            }
            View::Tuple([]) => self.push("unit"),
            View::Tuple(parts) => {
                self.infix(parts.iter().map(|&part| (part, Argument)), " * ", context > Product);
            }
            View::Data(id, arguments) => self.declared(id, arguments),
            View::Row(row) => self.row(row),
            View::Forall(body, variables) => self.forall(body, variables),
            View::Package(id, parts) => self.package(id, parts),
        }
    }

    fn definition(&mut self, id: DataId) {
        let (program, data) = (self.program, &self.program.data[id]);
        let start = if data.private { " = private " } else { " = " };
        match (program.variants(id), program.fields(id), data.representation) {
            _ if data.opaque || id == DataId::EXN => {}
            _ if data.extensible => self.push(&format!("{start}..")),
            ([], [], Some(behind)) if data.private => {
                self.push(start);
                self.write(behind, Precedence::Arrow);
            }
            (_, [_, ..], _) => {
                self.push(start);
                self.fields(id);
            }
            (all, ..) => {
                for (index, &constructor) in all.iter().enumerate() {
                    self.push(if index == 0 { start } else { " | " });
                    self.constructor(&program.constructors[constructor]);
                }
            }
        }
    }

    fn constructor(&mut self, constructor: &Constructor) {
        let Constructor { fields, inline_record, result, .. } = constructor;
        self.survey(fields);
        self.push(constructor.written());
        self.push(if result.is_some() {
            " : "
        } else if fields.is_empty() {
            ""
        } else {
            " of "
        });
        match inline_record {
            Some(record) => self.fields(*record),
            None => self.infix(fields.iter().map(|&ty| (ty, Precedence::Argument)), " * ", false),
        }
        if let Some(result) = *result {
            self.push(if fields.is_empty() { "" } else { " -> " });
            self.declared(constructor.data, &self.program.types.view(result).parts());
        }
    }

    fn fields(&mut self, record: DataId) {
        for (index, field) in self.program.fields(record).iter().enumerate() {
            self.push(if index == 0 { "{ " } else { "; " });
            self.push(&format!("{}{} : ", if field.mutable { "mutable " } else { "" }, field.name));
            self.survey(&[field.ty]);
            self.write(field.ty, Precedence::Alias);
        }
        self.push(" }");
    }

    fn arrow(&mut self, ty: TypeId, parenthesised: bool) {
        let types = &self.program.types;
        let Some((label, from, to)) = types.as_arrow(ty) else { return };
        self.push(if parenthesised { "(" } else { "" });
        self.label(label);
        let sides = [(types.as_written(label, from), Precedence::Sum), (to, Precedence::Arrow)];
        self.infix(sides, " -> ", false);
        self.push(if parenthesised { ")" } else { "" });
    }

    fn label(&mut self, label: Label) {
        if let Some(name) = label.name() {
            let mark = if label.is_optional() { "?" } else { "" };
            self.push(&format!("{mark}{}:", self.program.types.label_text(name)));
        }
    }

    fn infix(
        &mut self,
        operands: impl IntoIterator<Item = (TypeId, Precedence)>,
        operator: &str,
        parenthesised: bool,
    ) {
        self.push(if parenthesised { "(" } else { "" });
        for (index, (operand, context)) in operands.into_iter().enumerate() {
            if self.is_full() {
                return;
            }
            self.push(if index > 0 { operator } else { "" });
            self.write(operand, context);
        }
        self.push(if parenthesised { ")" } else { "" });
    }

    fn declared(&mut self, id: DataId, arguments: &[TypeId]) {
        let name = self.printer.name_of(&self.program.data[id].name, Named::Declared(id));
        self.named(&name, arguments);
    }

    fn named(&mut self, name: &str, arguments: &[TypeId]) {
        match arguments {
            [] => return self.push(name),
            [only] => self.write(*only, Precedence::Argument),
            _ => self.infix(arguments.iter().map(|&ty| (ty, Precedence::Alias)), ", ", true),
        }
        self.push(" ");
        self.push(name);
    }

    /// A variable that must be a tuple shows what it has the first time: `(_ * 'a * .. as 'b)`.
    fn variable(&mut self, variable: TypeId, components: &[(u32, TypeId)]) {
        let first = self.seen.insert(variable);
        let described = first && !components.is_empty();
        if described {
            self.push("(");
            let mut next = 0;
            for &(index, component) in components {
                self.push(&"_ * ".repeat((index - next) as usize));
                self.write(component, Precedence::Argument);
                self.push(" * ");
                next = index + 1;
            }
            self.push(".. as ");
        }
        let name = self.variable_name(variable);
        self.push(&name);
        self.push(if described { ")" } else { "" });
        self.variables.extend(first.then_some(variable));
    }

    fn variable_name(&mut self, variable: TypeId) -> String {
        let types = &self.program.types;
        let is_weak = types.level(variable) == TOP
            && types.as_row(variable).is_none_or(|it| it.is_variable());
        let is_weak =
            is_weak && matches!(types.written_view(variable), View::Variable { .. } | View::Row(_));
        let known = self.printer.names.get(&variable).cloned();
        let name = known.unwrap_or_else(|| self.printer.new_name(is_weak));
        self.printer.names.insert(variable, name.clone());
        name
    }
}
