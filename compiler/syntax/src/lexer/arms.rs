//! Tells the `↦` of a match arm from that of a function `x ↦ e`, and makes it a `=>`.

use crate::token::{Comma, Kind, Token};

/// What is known inside one pair of brackets.
#[derive(Clone, Copy, Default)]
struct State {
    /// The tokens since `with`, `|` or a comma may be a pattern and its guard.
    in_head: bool,
    in_guard: bool,
    /// An arm has had a `↦`, so a comma may start another.
    has_arm: bool,
    /// Among the parameters of a λ, a comma starts no arm.
    in_parameters: bool,
}

pub fn classify(tokens: &mut [Token]) {
    use Kind::*;
    let (mut outer, mut state) = (vec![], State::default());
    for token in tokens {
        match token.kind {
            Lambda | Backslash | Rec => state.in_parameters = true,
            Dot | Arrow | Equal => state.in_parameters = false,
            _ => {}
        }
        match token.kind {
            kind if kind.closer().is_some() => outer.push(std::mem::take(&mut state)),
            kind if kind.is_closer() => state = outer.pop().unwrap_or_default(),
            With | Function | Bar => state = State { in_head: true, in_guard: false, ..state },
            MapsTo if state.in_head => {
                token.kind = DoubleArrow;
                state = State { has_arm: true, ..State::default() };
            }
            Comma(self::Comma::Entry) => state = State::default(),
            Comma(_) => state.in_head |= state.has_arm && !state.in_parameters,
            When => state.in_guard = true,
            Arrow | DoubleArrow => (state.in_head, state.in_guard) = (false, false),
            kind if state.in_guard => state.in_head &= !kind.starts_construct(),
            Cons | As | Dot | DotDot | Exception => {}
            kind => state.in_head &= kind.starts_parameter(),
        }
    }
}
