//! The runtime of compiled Stilt programs: heap, collector, stack and I/O.
//!
//! This crate is a private part of `stilt`, which pins its exact version. It has no stable API.
//!
//! Compiled code calls the `stilt_*` functions. They share one safety contract: the caller is the
//! only thread running a program, and its arguments follow the layouts in [`abi`].

#![no_std]
#![doc(hidden)]
#![cfg(all(target_arch = "x86_64", target_os = "linux"))]

extern crate alloc;

pub mod abi;
mod channels;
mod heap;
mod libc;
mod machine;
mod process;
mod settings;
mod show;
mod stack;
#[cfg(standalone)]
mod standalone;
mod strings;
mod system;

use core::cell::UnsafeCell;

pub use process::stilt_start as start;

/// This crate as a static library, which needs only libc.
#[cfg(not(standalone))]
pub static ARCHIVE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.a"));

/// The address of a symbol that compiled code may refer to.
#[cfg(not(standalone))]
pub fn address(name: &str) -> Option<*const u8> {
    macro_rules! symbols {
        ($($module:ident: $($function:ident)*;)*) => {
            match name {
                $($(stringify!($function) => Some($module::$function as *const u8),)*)*
                _ => None,
            }
        };
    }
    symbols! {
        machine: stilt_collect stilt_remember stilt_array_make;
        heap: stilt_array_blit;
        stack: stilt_max_depth stilt_stack_overflow;
        process: stilt_start stilt_exit stilt_overflow stilt_uncaught;
        strings: stilt_string_compare stilt_string_hash stilt_format_float
            stilt_parse_float stilt_bytes_blit;
        show: stilt_show_text stilt_show_int stilt_show_float stilt_show_char stilt_show_string
            stilt_show_enter stilt_show_leave stilt_show_take stilt_show_print;
        channels: stilt_channel_open stilt_channel_close stilt_channel_write
            stilt_channel_write_char stilt_channel_flush stilt_channel_read
            stilt_channel_seek;
        system: stilt_error_text stilt_argument stilt_environment stilt_file_exists
            stilt_file_remove stilt_processor_time stilt_entropy;
    }
}

/// State that belongs to the one running program.
#[repr(transparent)]
struct Global<T>(UnsafeCell<T>);

// SAFETY: a process runs one program, on one thread.
unsafe impl<T> Sync for Global<T> {}

impl<T> Global<T> {
    const fn new(value: T) -> Self {
        Self(UnsafeCell::new(value))
    }

    /// # Safety
    /// No earlier reference to the value may be used again.
    #[expect(clippy::mut_from_ref)]
    unsafe fn get(&self) -> &mut T {
        // SAFETY: the caller vouches that this is the only live reference.
        unsafe { &mut *self.0.get() }
    }
}
