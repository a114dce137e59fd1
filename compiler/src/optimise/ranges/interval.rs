//! Intervals of ints, and arithmetic on them.

use crate::ir::op::{Binary, Comparison};

/// The bounds are wide enough to hold what overflows. If `low > high` it is empty, which means
/// that the code is not reached.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

const MIN: i128 = i64::MIN as i128;
const MAX: i128 = i64::MAX as i128;

impl Interval {
    pub const ANY: Self = Self::new(MIN, MAX);
    pub const EMPTY: Self = Self::new(MAX, MIN);
    /// No array outgrows the address space.
    pub const LENGTH: Self = Self::new(0, 1 << 47);

    pub const fn new(low: i128, high: i128) -> Self {
        Self { low, high }
    }

    pub fn exactly(n: i64) -> Self {
        Self::new(n.into(), n.into())
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn fits(self) -> bool {
        MIN <= self.low && self.high <= MAX
    }

    pub fn union(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self::new(self.low.min(other.low), self.high.max(other.high)),
        }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }

    /// Like `union`, but a bound that moves goes on to the next step, so it cannot move often.
    pub fn widen(self, other: Self, steps: &[i128]) -> Self {
        let wider = self.union(other);
        if self.is_empty() {
            return wider;
        }
        let up = |bound: i128| steps.iter().copied().find(|&step| step >= bound).unwrap_or(MAX + 1);
        Self {
            low: if wider.low < self.low { -up(-wider.low) } else { self.low },
            high: if wider.high > self.high { up(wider.high).min(MAX) } else { self.high },
        }
    }

    /// The results of an operation before they wrap.
    pub fn exact(op: Binary, a: Self, b: Self) -> Self {
        use Binary::*;
        let corners = |f: fn(i128, i128) -> i128| {
            let all = [f(a.low, b.low), f(a.low, b.high), f(a.high, b.low), f(a.high, b.high)];
            all.into_iter().fold(Self::EMPTY, |it, corner| it.union(Self::new(corner, corner)))
        };
        let is_count = 0 <= b.low && b.high < 64;
        match op {
            _ if a.is_empty() || b.is_empty() => Self::EMPTY,
            Add => corners(|a, b| a + b),
            Subtract => corners(|a, b| a - b),
            Multiply => corners(|a, b| a * b),
            Divide if b.low > 0 => corners(|a, b| a / b),
            UnsignedDivide if a.low >= 0 && b.low > 0 => corners(|a, b| a / b),
            Remainder | UnsignedRemainder if op == Remainder || (a.low >= 0 && b.low >= 0) => {
                let most = (b.high.max(-b.low) - 1).max(0);
                Self::new(a.low.clamp(-most, 0), a.high.clamp(0, most))
            }
            And => [a, b]
                .iter()
                .filter(|it| it.low >= 0)
                .fold(Self::ANY, |it, mask| it.intersection(Self::new(0, mask.high))),
            Or | Xor if a.low >= 0 && b.low >= 0 => {
                Self::new(0, ((a.high.max(b.high) + 1) as u128).next_power_of_two() as i128 - 1)
            }
            ShiftLeft if is_count => corners(|a, b| a << b),
            ShiftRightSigned if is_count => corners(|a, b| a >> b),
            ShiftRight if is_count && a.low >= 0 => corners(|a, b| a >> b),
            ShiftRight if is_count && b.low > 0 => Self::new(0, i128::from(u64::MAX) >> b.low),
            _ => Self::ANY,
        }
    }

    /// What is left of two operands if their comparison has this outcome.
    pub fn assume(op: Comparison, truth: bool, a: Self, b: Self) -> (Self, Self) {
        use Comparison::*;
        let ordered = |a: Self, b: Self, gap: i128| {
            (
                a.intersection(Self::new(MIN, b.high - gap)),
                b.intersection(Self::new(a.low + gap, MAX)),
            )
        };
        let swap = |(b, a)| (a, b);
        match (op, truth) {
            (Less, true) => ordered(a, b, 1),
            (LessEqual, true) => ordered(a, b, 0),
            (Less, false) => swap(ordered(b, a, 0)),
            (LessEqual, false) => swap(ordered(b, a, 1)),
            (Below, true) if b.low >= 0 => ordered(a.intersection(Self::new(0, MAX)), b, 1),
            (Below, false) if a.low >= 0 && b.low >= 0 => swap(ordered(b, a, 0)),
            (Equal, true) | (NotEqual, false) => (a.intersection(b), a.intersection(b)),
            (Equal, false) | (NotEqual, true) => (a.without(b), b.without(a)),
            _ => (a, b),
        }
    }

    /// Takes off an end that is the only value of `other`.
    fn without(self, other: Self) -> Self {
        let is = |end: i128| i128::from(other == Self::new(end, end));
        Self::new(self.low + is(self.low), self.high - is(self.high))
    }
}
