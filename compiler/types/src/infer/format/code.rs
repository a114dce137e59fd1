//! Builds the syntax that a format expands into. All of it has the span of the literal.

use stilt_syntax::source::Span;
use stilt_syntax::tree::{
    Binding, Expr, ExprKind, Item, ItemKind, Lambda, Literal, Name, Path, Pattern, PatternKind,
};

#[derive(Clone, Copy)]
pub struct Code {
    pub span: Span,
}

impl Code {
    /// A variable, which may be `Module.name`.
    pub fn name(self, path: &str) -> Expr {
        let (module, name) = path.split_once('.').map_or((None, path), |(m, name)| (Some(m), name));
        let modules = module.map(|module| self.word(module)).into_iter().collect();
        self.expr(ExprKind::Variable(Path { modules, name: self.word(name) }))
    }

    pub fn int(self, value: i64) -> Expr {
        self.expr(ExprKind::Literal(Literal::Int(value)))
    }

    pub fn char(self, value: u8) -> Expr {
        self.expr(ExprKind::Literal(Literal::Char(value)))
    }

    pub fn string(self, value: &[u8]) -> Expr {
        self.expr(ExprKind::Literal(Literal::String(value.into())))
    }

    pub fn unit(self) -> Expr {
        self.expr(ExprKind::Tuple(vec![]))
    }

    pub fn option(self, value: Option<Expr>) -> Expr {
        let constructor = self.word(if value.is_some() { "Some" } else { "None" });
        self.expr(ExprKind::Construct(constructor.into(), value.map(Box::new)))
    }

    pub fn record<const N: usize>(self, fields: [(&str, Expr); N]) -> Expr {
        let fields = fields.map(|(name, value)| (self.word(name).into(), value));
        self.expr(ExprKind::Record(None, fields.into()))
    }

    pub fn field(self, record: &str, field: &str) -> Expr {
        self.expr(ExprKind::Field(Box::new(self.name(record)), self.word(field).into()))
    }

    /// Without arguments, this is the function itself.
    pub fn apply(self, function: Expr, arguments: impl Into<Vec<Expr>>) -> Expr {
        match arguments.into() {
            arguments if arguments.is_empty() => function,
            arguments => self.expr(ExprKind::Apply(Box::new(function), arguments)),
        }
    }

    pub fn call(self, function: &str, arguments: impl Into<Vec<Expr>>) -> Expr {
        self.apply(self.name(function), arguments)
    }

    /// Without parameters, this is the body itself.
    pub fn function(self, parameters: &[impl AsRef<str>], body: Expr) -> Expr {
        if parameters.is_empty() {
            return body;
        }
        let parameters = parameters.iter().map(|name| self.binder(name.as_ref())).collect();
        self.expr(ExprKind::Function(Lambda::Fun, parameters, Box::new(body)))
    }

    pub fn block(self, items: Vec<Item>, last: Expr) -> Expr {
        self.expr(ExprKind::Block(items, Box::new(last)))
    }

    pub fn statement(self, expr: Expr) -> Item {
        Item { kind: ItemKind::Expr(expr), span: self.span }
    }

    pub fn bind(self, name: &str, value: Expr) -> Item {
        let pattern = self.binder(name);
        let binding = Binding {
            pattern,
            parameters: vec![],
            annotation: None,
            value,
            sees_itself: false,
            tail_mod_cons: false,
        };
        Item { kind: ItemKind::Let { recursive: false, bindings: vec![binding] }, span: self.span }
    }

    fn binder(self, name: &str) -> Pattern {
        Pattern { kind: PatternKind::Variable(self.word(name)), span: self.span }
    }

    fn word(self, text: &str) -> Name {
        Name { text: text.into(), span: self.span }
    }

    fn expr(self, kind: ExprKind) -> Expr {
        Expr { kind, span: self.span }
    }
}
