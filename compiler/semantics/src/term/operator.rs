//! The operators that have rules of their own.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessEqual,
    GreaterEqual,
    And,
    Or,
    Cons,
    Sequence,
}

impl Operator {
    /// Each operator in the order of declaration, with its symbol and the name of its rules.
    const TABLE: [(Self, &str, &str); 15] = [
        (Self::Add, "+", "Add"),
        (Self::Subtract, "-", "Sub"),
        (Self::Multiply, "*", "Mul"),
        (Self::Divide, "/", "Div"),
        (Self::Remainder, "mod", "Mod"),
        (Self::Equal, "=", "Eq"),
        (Self::NotEqual, "<>", "Ne"),
        (Self::Less, "<", "Lt"),
        (Self::Greater, ">", "Gt"),
        (Self::LessEqual, "<=", "Le"),
        (Self::GreaterEqual, ">=", "Ge"),
        (Self::And, "&&", "And"),
        (Self::Or, "||", "Or"),
        (Self::Cons, "::", "Cons"),
        (Self::Sequence, ";", "Seq"),
    ];

    pub fn written(symbol: &str) -> Option<Self> {
        Self::TABLE.iter().find(|entry| entry.1 == symbol).map(|entry| entry.0)
    }

    pub fn symbol(self) -> &'static str {
        Self::TABLE[self as usize].1
    }

    pub fn rule(self) -> &'static str {
        Self::TABLE[self as usize].2
    }
}
