//! What Cranelift must be told of the processor, which is the one that this compiler runs on.
//! Everything else in `codegen` is the same for all.

#[cfg_attr(target_arch = "aarch64", path = "aarch64.rs")]
#[cfg_attr(target_arch = "x86_64", path = "x86_64.rs")]
mod this;

use super::{Outcome, Settings};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};

/// The names and values of some of Cranelift's settings.
type Choices = &'static [(&'static str, &'static str)];

struct Processor {
    /// Of the settings that all processors have.
    shared: Choices,
    /// Of those that only this one has.
    own: Choices,
}

pub fn isa(options: Settings, position_independent: bool) -> Outcome<OwnedTargetIsa> {
    let switch = |on: bool| if on { "true" } else { "false" };
    let common = [
        ("opt_level", if options.optimise { "speed" } else { "none" }),
        ("enable_verifier", switch(options.verify)),
        ("is_pic", switch(position_independent)),
        // The collector walks the stack by frame pointers, and tail calls need them too.
        ("preserve_frame_pointers", "true"),
        // For the heap pointer.
        ("enable_pinned_reg", "true"),
        // A large frame must not step over the guard pages.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("unwind_info", "false"),
    ];
    let mut flags = settings::builder();
    for (name, value) in common.iter().chain(this::PROCESSOR.shared) {
        flags.set(name, value)?;
    }
    let mut builder = cranelift_native::builder_with_options(options.host_cpu)?;
    for (name, value) in this::PROCESSOR.own {
        builder.set(name, value)?;
    }
    Ok(builder.finish(settings::Flags::new(flags))?)
}
