//! The runtime of compiled Stilt programs.
