//! The runtime of compiled Stilt programs: heap, collector, stack and I/O.
//!
//! This crate is a private part of `stilt`, which pins its exact version. It has no stable API.
//!
//! Compiled code calls the `stilt_*` functions. They share one safety contract: the caller is the
//! only thread running a program, and its arguments follow the layouts in [`abi`].

#![no_std]
#![doc(hidden)]
#![cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), target_os = "linux"))]

extern crate alloc;

pub mod abi;
mod channels;
mod files;
mod heap;
mod libc;
mod machine;
mod memory;
mod process;
mod settings;
mod show;
mod stack;
#[cfg(standalone)]
mod standalone;
mod strings;
mod suspects;
mod system;
mod time;

use core::cell::UnsafeCell;

pub use memory::make_room;
pub use process::stilt_start as start;

/// This crate for a linker: one object file, which needs only libc.
#[cfg(not(standalone))]
pub static ARCHIVE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));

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
        machine: stilt_collect stilt_remember stilt_array_make stilt_heap_figures;
        heap: stilt_array_blit stilt_heap_hasten;
        stack: stilt_max_depth stilt_stack_overflow stilt_stack_end stilt_stack_blame;
        process: stilt_start stilt_exit stilt_overflow stilt_uncaught;
        strings: stilt_string_compare stilt_string_hash stilt_string_murmur stilt_format_float
            stilt_parse_float stilt_bytes_blit;
        show: stilt_show_text stilt_show_int stilt_show_float stilt_show_char stilt_show_string
            stilt_show_enter stilt_show_leave stilt_show_take stilt_show_print
            stilt_show_escaped stilt_show_short_float;
        channels: stilt_channel_open stilt_channel_close stilt_channel_write
            stilt_channel_write_char stilt_channel_flush stilt_channel_read
            stilt_channel_seek stilt_channel_position stilt_channel_flush_all stilt_channel_mode;
        system: stilt_error_text stilt_argument stilt_environment stilt_command stilt_entropy;
        files: stilt_file_kind stilt_file_change stilt_folder_entries stilt_current_folder;
        time: stilt_clock stilt_time_zone stilt_pause;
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
