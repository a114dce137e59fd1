//! AArch64. Cranelift fuses a multiplication and an addition only for its `fma` instruction, which
//! is never emitted, so floats round as they do elsewhere.

use super::Processor;

pub const PROCESSOR: Processor = Processor {
    shared: &[],
    own: &[
        // The collector reads return addresses, and replaces some.
        ("sign_return_address", "false"),
        // Its barrier then jumps to one, where there is no landing pad.
        ("use_bti", "false"),
    ],
};
