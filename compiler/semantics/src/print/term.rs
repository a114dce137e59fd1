//! Functions, operators and control as text.

use super::de_bruijn::is_nameless;
use super::grouping::*;
use super::{Printer, Role, pattern, type_text};
use crate::term::{Arms, Binding, Function, Kind, Loop, Notated, Operator, Pattern, Term};
use stilt_syntax::tree::{Associativity, Lambda};
use stilt_syntax::{Level, Reading};
use stilt_types::is_operator;

impl Printer {
    pub(super) fn whole(&mut self, term: &Term) {
        self.part(term, Strength::Sequence, Next::End);
    }

    pub(super) fn part(&mut self, term: &Term, least: Strength, next: Next) {
        self.part_if(term, next, |term| strength(term) < least || takes_in(term, next));
    }

    /// As `part`, where a construct is in parentheses.
    pub(super) fn operand(&mut self, term: &Term, least: Strength, next: Next) {
        self.part_if(term, next, |term| strength(term) < least || is_construct(term));
    }

    /// What a keyword asks about: a condition, a guard, a bound or the subject of a `match`.
    fn subject(&mut self, before: &str, term: &Term, after: &str) {
        self.words(before);
        self.operand(term, PHRASE, Next::End);
        self.words(after);
    }

    /// In parentheses if the term, as far as it is shown, passes the test.
    pub(super) fn part_if(&mut self, mut term: &Term, next: Next, grouped: impl Fn(&Term) -> bool) {
        let mut roles: Vec<Role> = vec![];
        loop {
            roles.extend(self.marked.iter().filter(|mark| mark.0.is(term)).map(|mark| mark.1));
            let Some(body) = self.notation.hidden_definition(term) else { break };
            term = body;
        }
        let grouped = grouped(term);
        self.parenthesised(grouped, |printer| {
            printer.marking(&roles, |printer| {
                printer.bare(term, if grouped { Next::End } else { next })
            });
        });
    }

    fn bare(&mut self, term: &Term, next: Next) {
        match &term.kind {
            Kind::Literal(literal) => self.literal(literal),
            Kind::Variable(name) => self.name(name),
            Kind::Global(global) => self.name(&global.name),
            Kind::Location(index) => self.location(*index),
            Kind::Function(function) => self.function(function, next),
            Kind::Cases(arms) => {
                self.put("function ");
                self.arms(arms, next);
            }
            Kind::Apply(function, argument) => {
                self.part_if(function, Next::Operator, |function| {
                    strength(function) < Strength::Application
                        || matches!(function.kind, Kind::Construct(..))
                });
                self.argument(argument);
            }
            Kind::Negate(sign, operand) => self.negation(sign, operand, next),
            Kind::Binary(Operator::Sequence, left, right) => {
                self.part(left, PHRASE, Next::Semicolon);
                self.put("; ");
                self.part(right, Strength::Sequence, next);
            }
            Kind::Binary(operator, left, right) => self.infix(operator.symbol(), left, right, next),
            Kind::Operation(operator, operands) => self.operation(operator, operands, next),
            Kind::If(test, yes, no) => self.conditional(test, yes, no.as_ref(), next),
            Kind::Let(definition, body) => {
                self.words(if definition.recursive { "let rec " } else { "let " });
                self.separated(&definition.bindings, " and ", |printer, binding, _| {
                    printer.binding(binding)
                });
                self.words(" in ");
                self.part(body, Strength::Sequence, next);
            }
            Kind::Match(subject, arms) => {
                self.subject("match ", subject, " with ");
                self.arms(arms, next);
            }
            Kind::Try(body, arms) => {
                self.put("try ");
                self.part_if(body, Next::End, is_construct);
                self.words(" with ");
                self.arms(arms, next);
            }
            Kind::While(test, body) => {
                self.subject("while ", test, " do ");
                self.between("", body, " done");
            }
            Kind::For(each) => self.for_loop(each),
            Kind::Tuple(parts) => self.tuple(parts, Self::component),
            Kind::Project(tuple, component) => self.selection(tuple, &component.to_string()),
            Kind::List(style, parts) => self.list(*style, parts, Self::element),
            Kind::Construct(constructor, argument) => {
                self.put(&constructor.name);
                argument.iter().for_each(|argument| self.argument(argument));
            }
            Kind::Record(base, fields) => self.record(base.as_ref(), fields),
            Kind::Field(record, field) => self.selection(record, &field.name),
            Kind::SetField(record, field, value) => {
                self.selection(record, &field.name);
                self.put(" <- ");
                self.operand(value, PHRASE, next);
            }
            Kind::Annotated(part, ty) => {
                self.between("(", part, " : ");
                self.put(&format!("{})", type_text(ty)));
            }
            Kind::Closure(closure) => self.closure(closure),
        }
    }

    pub(super) fn name(&mut self, name: &str) {
        match is_operator(name) && !name.starts_with(|c: char| c.is_uppercase() || c == '#') {
            true => self.put(&format!("( {name} )")),
            false => self.words(name),
        }
    }

    fn between(&mut self, before: &str, term: &Term, after: &str) {
        self.words(before);
        self.whole(term);
        self.words(after);
    }

    fn argument(&mut self, argument: &Term) {
        self.put(" ");
        self.part(argument, Strength::Atom, Next::Operator);
    }

    /// `-3` is a literal, so the negation of 3 is `-(3)`.
    fn negation(&mut self, sign: &str, operand: &Term, next: Next) {
        let notation = self.notation;
        self.put(sign);
        self.put(if starts_with_symbol(operand, notation) { " " } else { "" });
        self.part_if(operand, next, |operand| {
            strength(operand) < Strength::Infix(Level::Prefix)
                || is_construct(operand)
                || starts_with_digit(operand, notation)
        });
    }

    fn operation(&mut self, operator: &Term, operands: &[Term], next: Next) {
        let name = operator.name().map_or("", |name| name);
        match notated(operator, operands) {
            Notated::Infix(_) => self.infix(name, &operands[0], &operands[1], next),
            Notated::Word => {
                self.put(name);
                self.argument(&operands[0]);
            }
            Notated::Prefix => {
                let notation = self.notation;
                self.put(name);
                self.part_if(&operands[0], Next::Operator, |operand| {
                    strength(operand) < Strength::Atom
                        || is_selection(operand)
                        || starts_with_symbol(operand, notation)
                });
            }
            Notated::Index => {
                self.selection(&operands[0], "");
                self.between("[", &operands[1], "]");
            }
        }
    }

    fn infix(&mut self, symbol: &str, left: &Term, right: &Term, next: Next) {
        let level = Level::of(symbol).unwrap_or(Level::Assign);
        let (left_level, right_level) = match level.associativity() {
            Associativity::Left => (level, level.tighter()),
            Associativity::Right => (level.tighter(), level),
        };
        self.operand(left, Strength::Infix(left_level), Next::Operator);
        [" ", symbol, " "].into_iter().for_each(|text| self.put(text));
        self.part_if(right, next, |right| {
            strength(right) < Strength::Infix(right_level)
                || is_construct(right)
                || level >= Level::Add && is_signed(right)
        });
    }

    fn for_loop(&mut self, Loop { index, from, to, upward, body }: &Loop) {
        self.put("for ");
        self.pattern(index);
        self.subject(" = ", from, if *upward { " to " } else { " downto " });
        self.subject("", to, " do ");
        self.between("", body, " done");
    }

    fn conditional(&mut self, test: &Term, yes: &Term, no: Option<&Term>, next: Next) {
        self.subject("if ", test, " then ");
        self.operand(yes, PHRASE, Next::End);
        if let Some(no) = no {
            self.words(" else ");
            self.part(no, PHRASE, next);
        }
    }

    fn function(&mut self, function: &Function, next: Next) {
        let style = function.style.unwrap_or(self.notation.lambda);
        if let (Some(name), Reading::Ml) = (&function.name, self.notation.reading) {
            return self.let_rec(name, function);
        }
        if function.parameters.iter().all(is_nameless) {
            return self.nameless(function, next);
        }
        match (&function.name, style) {
            (Some(name), _) => {
                self.words("rec ");
                self.parameter(name);
                self.put(" ");
            }
            (None, Lambda::Greek { .. }) => self.put("λ"),
            (None, Lambda::Backslash { .. }) => self.put("\\"),
            (None, Lambda::Fun) => self.words("fun "),
            (None, Lambda::MapsTo) => {}
        }
        match style {
            Lambda::Greek { commas } | Lambda::Backslash { commas } => {
                self.lambda_parameters(&function.parameters, commas);
                self.put(". ");
            }
            _ => {
                self.separated(&function.parameters, " ", |printer, pattern, _| {
                    printer.parameter(pattern)
                });
                self.put(if style == Lambda::MapsTo && function.name.is_none() {
                    " ↦ "
                } else {
                    " -> "
                });
            }
        }
        self.part(&function.body, Strength::Sequence, next);
    }

    /// OCaml has no `rec f x. e`.
    fn let_rec(&mut self, name: &Pattern, function: &Function) {
        self.put("let rec");
        for pattern in function.binders() {
            self.put(" ");
            self.parameter(pattern);
        }
        self.between(" = ", &function.body, " in ");
        self.pattern(name);
    }

    fn nameless(&mut self, function: &Function, next: Next) {
        for parameter in &function.parameters {
            match parameter {
                Pattern::Annotated(_, ty) => self.put(&format!("λ:{}. ", type_text(ty))),
                _ => self.put("λ. "),
            }
        }
        self.part(&function.body, Strength::Sequence, next);
    }

    fn binding(&mut self, binding: &Binding) {
        self.pattern(&binding.pattern);
        let mut value = &binding.value;
        if let (Kind::Function(function), true) = (&value.kind, binding.has_parameters) {
            for parameter in &function.parameters {
                self.put(" ");
                self.parameter(parameter);
            }
            value = &function.body;
        }
        binding.annotation.iter().for_each(|ty| self.put(&format!(" : {}", type_text(ty))));
        self.put(" = ");
        let is_nested =
            |value: &Term| !binding.has_parameters && matches!(value.kind, Kind::Let(..));
        self.part_if(value, Next::End, is_nested);
    }

    fn arms(&mut self, arms: &Arms, next: Next) {
        let (separator, between) =
            if arms.style.commas { (", ", Next::ArmComma) } else { (" | ", Next::Bar) };
        self.separated(&arms.arms, separator, |printer, arm, last| {
            let after_comma = between == Next::ArmComma && !std::ptr::eq(arm, &arms.arms[0]);
            printer.parenthesised(after_comma && pattern::has_bare_bar(&arm.pattern), |printer| {
                printer.pattern(&arm.pattern);
            });
            arm.guard.iter().for_each(|guard| printer.subject(" when ", guard, ""));
            printer.put(&format!(" {} ", arms.style.arrow));
            printer.part(&arm.body, Strength::Sequence, if last { next } else { between });
        });
    }
}
