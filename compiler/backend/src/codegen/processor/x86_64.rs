//! x86-64.

use super::Processor;

pub const PROCESSOR: Processor = Processor {
    // A hot function that straddles cache lines can take a third longer.
    shared: &[("log2_min_function_alignment", "6")],
    own: &[],
};
