//! The x86-64 code between compiled programs and Rust.

use crate::{Global, heap};
use core::arch::naked_asm;

/// The registers of compiled code, while it is inside the collector.
#[repr(C)]
pub struct Mutator {
    pub heap_pointer: usize,
    /// A frame record whose return address is in the innermost compiled frame.
    pub frame: usize,
}

/// The unused part of a buffer that assembly code pushes to or pops from.
#[repr(C)]
pub struct Cursor {
    pub next: *mut usize,
    pub end: *mut usize,
}

impl Cursor {
    const EMPTY: Self = Self { next: core::ptr::null_mut(), end: core::ptr::null_mut() };
}

pub static MUTATOR: Global<Mutator> = Global::new(Mutator { heap_pointer: 0, frame: 0 });
/// Old fields that may hold young pointers.
pub static REMEMBERED: Global<Cursor> = Global::new(Cursor::EMPTY);
/// The return addresses that [`return_barrier`] stands in for.
pub static DISPLACED: Global<Cursor> = Global::new(Cursor::EMPTY);
static HOST_STACK: Global<usize> = Global::new(0);

/// Calls `entry` on another stack, with a null frame pointer to end stack walks.
/// Returns what is passed to [`leave`].
#[unsafe(naked)]
pub unsafe extern "C" fn enter(entry: *const u8, stack: usize, heap_pointer: usize) -> i32 {
    naked_asm!(
        ".irp r, rbp, rbx, r12, r13, r14, r15", "push \\r", ".endr",
        "mov [rip + {host}], rsp",
        "mov rsp, rsi",
        "mov r15, rdx",
        "xor ebp, ebp",
        "call rdi",
        "ud2",
        host = sym HOST_STACK,
    )
}

/// Abandons the program's stack and returns from [`enter`].
#[unsafe(naked)]
pub unsafe extern "C" fn leave(status: i32) -> ! {
    naked_asm!(
        "mov rsp, [rip + {host}]",
        ".irp r, r15, r14, r13, r12, rbx, rbp", "pop \\r", ".endr",
        "mov eax, edi",
        "ret",
        host = sym HOST_STACK,
    )
}

/// Calls a Rust function that may collect, and keeps every register but `r15` as it was.
macro_rules! call_preserving_registers {
    ($function:path) => {
        naked_asm!(
            "push rbp",
            "mov rbp, rsp",
            ".irp r, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11", "push \\r", ".endr",
            "sub rsp, 136",
            ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15",
            "movsd [rsp + 8 * \\n], xmm\\n",
            ".endr",
            "mov [rip + {mutator}], r15",
            "mov [rip + {mutator} + 8], rbp",
            "call {function}",
            "mov r15, [rip + {mutator}]",
            ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15",
            "movsd xmm\\n, [rsp + 8 * \\n]",
            ".endr",
            "add rsp, 136",
            ".irp r, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax", "pop \\r", ".endr",
            "pop rbp",
            "ret",
            mutator = sym MUTATOR,
            function = sym $function,
        )
    };
}

/// The slow path of allocation: empties the nursery and takes `bytes` from it.
/// Preserves all registers, so that the fast path need not save any.
#[unsafe(naked)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stilt_collect(bytes: usize) {
    call_preserving_registers!(heap::collect)
}

/// Called before a young pointer is stored in an old field. Preserves all registers.
#[unsafe(naked)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stilt_remember(field: *mut usize) {
    naked_asm!(
        "push rax",
        // A field that holds a young pointer is remembered already.
        "mov rax, [rdi]",
        "xor rax, r15",
        "shr rax, 32",
        "jz 2f",
        "mov rax, [rip + {remembered}]",
        "cmp rax, [rip + {remembered} + 8]",
        "je 3f",
        "mov [rax], rdi",
        "add rax, 8",
        "mov [rip + {remembered}], rax",
        "2: pop rax",
        "ret",
        "3: pop rax",
        "jmp {slowly}",
        remembered = sym REMEMBERED,
        slowly = sym remember_slowly,
    )
}

#[unsafe(naked)]
unsafe extern "C" fn remember_slowly(field: *mut usize) {
    call_preserving_registers!(heap::remember)
}

/// Takes the arguments of [`heap::make_array`].
#[unsafe(naked)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stilt_array_make() {
    naked_asm!(
        "push rbp",
        "mov [rip + {mutator}], r15",
        "mov [rip + {mutator} + 8], rsp",
        "call {make}",
        "mov r15, [rip + {mutator}]",
        "pop rbp",
        "ret",
        mutator = sym MUTATOR,
        make = sym heap::make_array,
    )
}

/// Stands in for a return address, and resumes at the real one. `r11` carries no result.
#[unsafe(naked)]
pub unsafe extern "C" fn return_barrier() {
    naked_asm!(
        "mov r11, [rip + {displaced}]",
        "sub r11, 8",
        "mov [rip + {displaced}], r11",
        "jmp [r11]",
        displaced = sym DISPLACED,
    )
}
