//! Intervals of ints, and arithmetic on them.
//!
//! A *counter* is an int that started within 2⁴⁸ of zero and has only had numbers up to 16 added
//! or taken away. To pass 2⁶¹ it would need 2⁵⁶ additions, each waiting for the last, which is
//! months of doing nothing else. So the analysis takes it that a counter stays below that.

use crate::ir::op::{Binary, Comparison};

/// The bounds are wide enough to hold what overflows. If `low > high` it is empty, which means
/// that the code is not reached.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    low: i128,
    high: i128,
    counter: bool,
}

const MIN: i128 = i64::MIN as i128;
const MAX: i128 = i64::MAX as i128;
const COUNTER_START: i128 = 1 << 48;
const COUNTER_STEP: i128 = 16;
const COUNTER_LIMIT: i128 = 1 << 61;
/// Where a bound that keeps moving stops next: chosen so that sums and products of the values
/// that programs mostly have still fit.
const STOPS: [i128; 4] = [0, 1 << 16, 1 << 31, COUNTER_LIMIT];

impl Interval {
    pub const ANY: Self = Self::new(MIN, MAX);
    pub const EMPTY: Self = Self::new(MAX, MIN);
    /// No array outgrows the address space.
    pub const LENGTH: Self = Self::new(0, 1 << 47);

    pub const fn new(low: i128, high: i128) -> Self {
        Self { low, high, counter: -COUNTER_START <= low && high <= COUNTER_START }
    }

    pub fn exactly(n: i64) -> Self {
        Self::new(n.into(), n.into())
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn least(self) -> i128 {
        self.low
    }

    pub fn is_natural(self) -> bool {
        self.low >= 0
    }

    pub fn fits(self) -> bool {
        MIN <= self.low && self.high <= MAX
    }

    /// The ints that have this many bits, from 1 to 64.
    fn signed(bits: i128) -> Self {
        let half = 1 << (bits.clamp(1, 64) - 1);
        Self::new(-half, half - 1)
    }

    /// Whether it needs no more bits than the least of these counts.
    pub fn fits_in(self, bits: Self) -> bool {
        let room = Self::signed(bits.low);
        room.low <= self.low && self.high <= room.high
    }

    pub fn union(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (_, true) => self,
            (true, _) => other,
            _ => Self {
                low: self.low.min(other.low),
                high: self.high.max(other.high),
                counter: self.counter && other.counter,
            },
        }
    }

    pub fn intersection(self, other: Self) -> Self {
        let both = Self::new(self.low.max(other.low), self.high.min(other.high));
        if both.is_empty() {
            Self::EMPTY
        } else {
            Self { counter: both.counter || self.counter || other.counter, ..both }
        }
    }

    /// Like `union`, but a bound that moves goes on to the next stop, so it cannot move often.
    pub fn widen(self, other: Self) -> Self {
        let wider = self.union(other);
        // The last stops are the ends of OCaml's ints and of ours.
        let stop = |bound: i128, ends: [i128; 2]| {
            STOPS.into_iter().chain(ends).find(|&stop| stop >= bound).unwrap_or(bound)
        };
        let low = if wider.low < self.low { -stop(-wider.low, [-MIN / 2, -MIN]) } else { self.low };
        let high =
            if wider.high > self.high { stop(wider.high, [MAX / 2, MAX]) } else { self.high };
        if self.is_empty() { wider } else { Self { low, high, ..wider } }
    }

    /// The results of an operation before they wrap.
    pub fn exact(op: Binary, a: Self, b: Self) -> Self {
        use Binary::*;
        let corners = |f: fn(i128, i128) -> i128| {
            let all = [f(a.low, b.low), f(a.low, b.high), f(a.high, b.low), f(a.high, b.high)];
            all.into_iter().fold(Self::EMPTY, |it, corner| it.union(Self::new(corner, corner)))
        };
        let is_count = 0 <= b.low && b.high < 64;
        let counted = |sum: Self| match a.counter
            && -COUNTER_STEP <= b.low
            && b.high <= COUNTER_STEP
        {
            true => {
                sum.intersection(Self { low: -COUNTER_LIMIT, high: COUNTER_LIMIT, counter: true })
            }
            false => sum,
        };
        match op {
            _ if a.is_empty() || b.is_empty() => Self::EMPTY,
            Add => counted(corners(|a, b| a + b)),
            Subtract => counted(corners(|a, b| a - b)),
            Multiply => corners(|a, b| a * b),
            Divide if b.low > 0 => corners(|a, b| a / b),
            // The divisor is not 0, whatever its interval allows.
            Divide | UnsignedDivide if a.low >= 0 && b.low >= 0 => Self::new(0, a.high),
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
            SignExtend if 1 <= b.low && b.high <= 64 => {
                if a.fits_in(b) {
                    a
                } else {
                    Self::signed(b.high)
                }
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
            _ if a.is_empty() || b.is_empty() => (Self::EMPTY, Self::EMPTY),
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
        let is = |end: i128| i128::from(other.low == end && other.high == end);
        self.intersection(Self::new(self.low + is(self.low), self.high - is(self.high)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::optimise::evaluate::on_ints;

    /// A value, and an interval around it, both often at an edge.
    fn sample(random: &mut fastrand::Rng) -> (i64, Interval) {
        let mut three = [(); 3].map(|()| {
            let edge = [0, 1, 63, 1 << 31, 1 << 48, i64::MAX, random.i64(..)][random.usize(..7)];
            edge.wrapping_mul([1, -1][random.usize(..2)]).wrapping_add(random.i64(-2..=2))
        });
        three.sort_unstable();
        (three[1], Interval::new(three[0].into(), three[2].into()))
    }

    fn holds(interval: Interval, n: i64) -> bool {
        (interval.low..=interval.high).contains(&n.into())
    }

    #[test]
    fn a_result_that_fits_is_in_its_interval() {
        use Binary::*;
        let random = &mut fastrand::Rng::with_seed(1);
        let ops = [
            Add,
            Subtract,
            Multiply,
            Divide,
            Remainder,
            UnsignedDivide,
            UnsignedRemainder,
            And,
            Or,
            Xor,
            ShiftLeft,
            ShiftRight,
            ShiftRightSigned,
            SignExtend,
        ];
        for op in ops.into_iter().cycle().take(100_000) {
            let ((a, left), (b, right)) = (sample(random), sample(random));
            let interval = Interval::exact(op, left, right);
            if let Some(result) = on_ints(op, a, b).filter(|_| interval.fits()) {
                assert!(holds(interval, result), "{op:?} {a} {b} in {left:?} {right:?}");
            }
        }
    }

    #[test]
    fn assuming_the_truth_keeps_the_operands() {
        use Comparison::*;
        let random = &mut fastrand::Rng::with_seed(2);
        for _ in 0..20_000 {
            let ((a, left), (b, right)) = (sample(random), sample(random));
            let outcomes = [
                (Equal, a == b),
                (NotEqual, a != b),
                (Less, a < b),
                (LessEqual, a <= b),
                (Below, (a as u64) < b as u64),
            ];
            for (op, truth) in outcomes {
                let (left, right) = Interval::assume(op, truth, left, right);
                assert!(holds(left, a) && holds(right, b), "{op:?} {a} {b}");
            }
        }
    }
}
