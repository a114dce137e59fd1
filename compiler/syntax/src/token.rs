//! Tokens: what the lexer hands to the parser.

use super::tree::{Associativity, Literal};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use std::rc::Rc;

/// What a text is expected to be.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Genre {
    #[default]
    Program,
    /// A part of the library, which is not held to what OCaml accepts.
    Library,
    Question,
    Substitution,
    /// A trace or a tree.
    Answer,
}

impl Genre {
    /// Whether the signs of judgements are tokens in it.
    pub fn has_judgements(self) -> bool {
        matches!(self, Self::Question | Self::Answer)
    }

    /// Whether it is about terms, which may be open or nameless, and is never run.
    pub fn is_exercise(self) -> bool {
        !matches!(self, Self::Program | Self::Library)
    }
}

/// The tokens of a file. The last is [`Kind::Eof`].
#[derive(Default)]
pub struct Tokens {
    pub list: Vec<Token>,
    pub genre: Genre,
    pub names: Vec<Rc<str>>,
    pub literals: Vec<Literal>,
    pub errors: Vec<Diagnostic>,
    /// Each comes with the index of the token after it, in order.
    pub attributes: Vec<(usize, Attribute)>,
    /// The text ends inside a comment or a string.
    pub cut_short: bool,
    /// The literals that are written `#1`, so that they are no de Bruijn indices.
    pub numbers: Vec<u32>,
    /// Kept for an answer, where they name rules.
    pub comments: Vec<Span>,
}

impl Tokens {
    /// The text of a name.
    pub fn name(&self, token: Token) -> Option<&str> {
        matches!(token.kind, Kind::Lower | Kind::Upper).then(|| &*self.names[token.value as usize])
    }

    pub fn has_before(&self, index: usize, attribute: Attribute) -> bool {
        let later = &self.attributes[self.attributes.partition_point(|it| it.0 < index)..];
        later.iter().take_while(|it| it.0 == index).any(|it| it.1 == attribute)
    }
}

/// The attributes that can change what a program prints, or whether it is accepted. The others are skipped.
#[derive(Clone, Copy, PartialEq)]
pub enum Attribute {
    Unboxed,
    Immediate,
    Immediate64,
    TailModCons,
}

/// A name comes before those that it starts with.
pub const ATTRIBUTES: [(&str, Attribute); 4] = [
    ("unboxed", Attribute::Unboxed),
    ("immediate64", Attribute::Immediate64),
    ("immediate", Attribute::Immediate),
    ("tail_mod_cons", Attribute::TailModCons),
];

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// No token stands before it on its line.
    pub starts_line: bool,
    /// An index into the `literals` for a literal, the `errors` for an invalid token, and the
    /// `names` for a name or an operator.
    pub value: u32,
}

/// How tightly an infix operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Assign,
    Tuple,
    Or,
    And,
    Compare,
    Append,
    Cons,
    Add,
    Multiply,
    Power,
    /// Tighter than any infix operator.
    Prefix,
}

impl Level {
    /// The level of an operator, which its first characters decide.
    pub fn of(operator: &str) -> Option<Self> {
        Some(match operator.as_bytes() {
            b":=" => Self::Assign,
            b"||" | b"or" => Self::Or,
            b"&&" | b"&" => Self::And,
            b"!=" | [b'=' | b'<' | b'>' | b'|' | b'&' | b'$', ..] => Self::Compare,
            [b'@' | b'^', ..] => Self::Append,
            b"::" => Self::Cons,
            [b'+' | b'-', ..] => Self::Add,
            [b'*', b'*', ..] | b"lsl" | b"lsr" | b"asr" => Self::Power,
            [b'*' | b'/' | b'%', ..] | b"mod" | b"land" | b"lor" | b"lxor" => Self::Multiply,
            _ => return None,
        })
    }

    pub fn associativity(self) -> Associativity {
        match self {
            Self::Compare | Self::Add | Self::Multiply => Associativity::Left,
            _ => Associativity::Right,
        }
    }

    pub fn tighter(self) -> Self {
        match self {
            Self::Assign => Self::Tuple,
            Self::Tuple => Self::Or,
            Self::Or => Self::And,
            Self::And => Self::Compare,
            Self::Compare => Self::Append,
            Self::Append => Self::Cons,
            Self::Cons => Self::Add,
            Self::Add => Self::Multiply,
            Self::Multiply => Self::Power,
            Self::Power | Self::Prefix => Self::Prefix,
        }
    }
}

/// What a comma does. In a program in the `.ml` reading it is always the `Operator`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comma {
    /// Builds a tuple, within the body that it stands in.
    Operator,
    /// Directly inside brackets: ends any body that it stands in.
    Separator,
    /// Starts another arm.
    Arm,
    /// Parts the entries of an environment, a store or a substitution, or the halves of `⟨…⟩`.
    Entry,
}

macro_rules! kinds {
    (
        keywords { $($keyword:ident $word:literal)* }
        punctuation { $($mark:ident $symbol:literal)* }
        others { $($others:tt)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind { $($keyword,)* $($mark,)* $($others)* }

        impl Kind {
            pub fn keyword(word: &str) -> Option<Self> {
                match word {
                    $($word => Some(Self::$keyword),)*
                    _ => None,
                }
            }

            pub fn is_keyword(self) -> bool {
                matches!(self, $(Self::$keyword)|*)
            }

            /// How a keyword or a punctuation mark is written.
            pub fn spelling(self) -> Option<&'static str> {
                match self {
                    $(Self::$keyword => Some($word),)*
                    $(Self::$mark => Some($symbol),)*
                    Self::Comma(_) => Some(","),
                    _ => None,
                }
            }
        }
    };
}

kinds! {
    keywords {
        And "and" As "as" Assert "assert" Begin "begin" Do "do" Done "done" Downto "downto"
        Else "else" End "end" Exception "exception" External "external" False "false" For "for"
        Fun "fun" Function "function" If "if" In "in" Include "include" Let "let" Match "match"
        Module "module" Mutable "mutable" Nonrec "nonrec" Of "of" Open "open" Private "private"
        Rec "rec" Struct "struct" Then "then" To "to" True "true" Try "try" Type "type"
        When "when" While "while" With "with"
        Nil "nil" Inl "inl" Inr "inr"
        Class "class" Constraint "constraint" Functor "functor" Inherit "inherit"
        Initializer "initializer" Lazy "lazy" Method "method" New "new" Object "object" Sig "sig"
        Val "val" Virtual "virtual"
    }
    punctuation {
        LeftParen "(" RightParen ")" LeftBracket "[" RightBracket "]" LeftBrace "{" RightBrace "}"
        LeftArray "[|" RightArray "|]" Semicolon ";" DoubleSemicolon ";;" Colon ":" Dot "."
        DotDot ".." Bar "|" Underscore "_" Arrow "->" DoubleArrow "=>" LeftArrow "<-"
        Turnstile "|-" Lambda "λ" Backslash "\\" MapsTo "↦" Equal "=" Plus "+" Minus "-" Star "*"
        Cons "::" Backquote "`" Hash "#" Tilde "~" Question "?" Coerce ":>"
        LeftOverride "{<" RightOverride ">}"
        Empty "∅" Forall "∀" BigStep "⇓" SmallStep "⇝" LeftAngle "⟨" RightAngle "⟩"
        IsValue "is a value" Replaces "/" WeakStep "⇓ₕ" ManySteps "⇝*" Alpha "=α" Beta "=β"
        InferenceLine "─" Unproved "✗"
    }
    others {
        Lower,
        Upper,
        /// `'a`
        TypeVariable,
        /// `` `A ``
        Tag,
        /// `##`, `#+` and their kin, which bind as tightly as the `#` of a method.
        HashOperator,
        /// A number, a character or a string.
        Literal,
        /// 2⁶³, which is an int only after a minus sign.
        LeastInt,
        Comma(Comma),
        /// The `{` of a pair, in the `.mml` reading.
        LeftPair,
        /// The `⟨` of a term with its store, where a `LeftAngle` opens a closure.
        LeftState,
        /// The bracket that opens a substitution.
        LeftSubstitution,
        /// An infix operator that has no other use in the grammar.
        Infix(Level),
        /// `!`, `~-` and their kin.
        Prefix,
        /// `let*` and its kin.
        LetOperator,
        AndOperator,
        Invalid,
        Eof,
    }
}

impl Token {
    pub fn touches(self, next: Self) -> bool {
        self.span.end == next.span.start
    }
}

impl Kind {
    /// The level of an infix operator other than the comma.
    pub fn level(self) -> Option<Level> {
        match self {
            Self::Infix(level) => Some(level),
            Self::Equal => Some(Level::Compare),
            Self::Cons => Some(Level::Cons),
            Self::Plus | Self::Minus => Some(Level::Add),
            Self::Star => Some(Level::Multiply),
            _ => None,
        }
    }

    pub fn is_comma(self) -> bool {
        matches!(self, Self::Comma(_))
    }

    /// The token that closes this one, if it is a bracket of any kind.
    pub fn closer(self) -> Option<Self> {
        match self {
            Self::LeftParen => Some(Self::RightParen),
            Self::LeftBracket | Self::LeftSubstitution => Some(Self::RightBracket),
            Self::LeftAngle | Self::LeftState => Some(Self::RightAngle),
            Self::LeftBrace | Self::LeftPair => Some(Self::RightBrace),
            Self::LeftArray => Some(Self::RightArray),
            Self::LeftOverride => Some(Self::RightOverride),
            Self::Begin | Self::Struct | Self::Sig | Self::Object => Some(Self::End),
            Self::Do => Some(Self::Done),
            _ => None,
        }
    }

    pub fn is_closer(self) -> bool {
        use Kind::*;
        matches!(self, RightParen | RightBracket | RightBrace | RightArray | RightAngle)
            || matches!(self, RightOverride | End | Done)
    }

    /// Whether both an argument and a parameter can start so.
    fn starts_atom(self) -> bool {
        use Kind::*;
        matches!(self, Lower | Upper | Literal | LeastInt | True | False | Nil | Inl | Inr)
            || matches!(self, LeftParen | LeftBracket | LeftBrace | LeftPair | LeftArray | Tag)
    }

    pub fn starts_argument(self) -> bool {
        self.starts_atom()
            || matches!(self, Self::Begin | Self::Prefix | Self::LeftAngle)
            || matches!(self, Self::Object | Self::New | Self::LeftOverride)
    }

    pub fn starts_parameter(self) -> bool {
        self.starts_atom() || matches!(self, Self::Underscore | Self::Minus | Self::Hash)
    }

    /// Whether a parameter of `fun` or `let`, which may have a label, can start so.
    pub fn starts_labelled_parameter(self) -> bool {
        self.starts_parameter() || matches!(self, Self::Tilde | Self::Question)
    }

    /// Whether an expression that opens with a keyword or a λ can start so.
    pub fn starts_construct(self) -> bool {
        use Kind::*;
        matches!(self, Let | LetOperator | Fun | Function | Lambda | Backslash | Rec)
            || matches!(self, If | Match | Try | While | For | Assert | Lazy)
    }

    pub fn starts_expression(self) -> bool {
        self.starts_argument() || self.starts_construct() || self.level() == Some(Level::Add)
    }

    pub fn starts_definition(self) -> bool {
        use Kind::*;
        matches!(self, Let | Type | Exception | Module | Open | Include | External | Class)
    }

    /// Whether an expression can end so.
    pub fn ends_expression(self) -> bool {
        use Kind::*;
        self.is_closer()
            || matches!(self, Lower | Upper | Tag | Literal | LeastInt | True | False | Nil)
    }
}
