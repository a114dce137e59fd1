//! The operations that every engine provides. The library names them with
//! `external name : type = "primitive"` and builds everything else on top.

macro_rules! primitives {
    ($($(#[$doc:meta])* $variant:ident $name:literal $arity:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Primitive {
            $($(#[$doc])* $variant,)*
            /// A function of C's maths library, from floats to a float.
            Math(Math),
        }

        impl Primitive {
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)*
                    _ => Math::named(name).map(Self::Math),
                }
            }

            pub fn arity(self) -> usize {
                match self {
                    $(Self::$variant => $arity,)*
                    Self::Math(function) => function.arity(),
                }
            }
        }
    };
}

primitives! {
    /// On two ints or two floats, as are the next three. An int result that does not fit stops
    /// the program, unless overflow wraps.
    Add "add" 2,
    Subtract "subtract" 2,
    Multiply "multiply" 2,
    /// On ints it truncates, and raises `Division_by_zero`.
    Divide "divide" 2,
    /// On an int or a float.
    Negate "negate" 1,
    /// On ints. Has the sign of the dividend, raises `Division_by_zero`, and never overflows.
    Remainder "remainder" 2,
    WrappingAdd "wrapping_add" 2,
    WrappingSubtract "wrapping_subtract" 2,
    WrappingMultiply "wrapping_multiply" 2,
    /// An int, and how many of its low bits to keep, from 1 to 64. The rest repeat the last kept.
    SignExtend "sign_extend" 2,
    /// Makes an int one of the user's. If it does not fit in their bits, that is an overflow.
    Narrow "narrow" 1,
    /// `unit -> int`: how many bits the user's ints have.
    IntSize "int_size" 1,
    BitAnd "bit_and" 2,
    BitOr "bit_or" 2,
    BitXor "bit_xor" 2,
    /// Shifts take their count modulo 64 and never overflow.
    ShiftLeft "shift_left" 2,
    ShiftRight "shift_right" 2,
    ShiftRightSigned "shift_right_signed" 2,
    /// Reverses the eight bytes of an int.
    SwapBytes "swap_bytes" 1,
    Not "not" 1,
    /// Desugaring turns these two into `&&` and `||`, so no engine sees them.
    And "and" 2,
    Or "or" 2,
    /// It does the same to `Oo.id` and `Oo.copy`.
    ObjectId "object_id" 1,
    CopyObject "copy_object" 1,

    SquareRoot "square_root" 1,
    FloatAbs "float_abs" 1,
    FloatOfInt "float_of_int" 1,
    /// Truncates and saturates; `nan` gives 0.
    IntOfFloat "int_of_float" 1,
    BitsOfFloat "bits_of_float" 1,
    FloatOfBits "float_of_bits" 1,

    /// The six comparisons are structural, left to right, and stop at the first difference.
    /// Meeting `nan` makes all but `<>` false. Constant constructors come before the others,
    /// and shorter arrays before longer. Meeting a function raises
    /// `Invalid_argument "compare: functional value"`.
    Equal "equal" 2,
    NotEqual "not_equal" 2,
    Less "less" 2,
    LessEqual "less_equal" 2,
    Greater "greater" 2,
    GreaterEqual "greater_equal" 2,
    /// Gives -1, 0 or 1. Here `nan` equals itself and is below other floats, and a function equals
    /// itself. So every value does, and may be found to without a look inside.
    Compare "compare" 2,
    /// `==`. Numbers, chars and constructors without fields are the same if their bits are, and all
    /// empty arrays are one. Anything else is new each time that it is made, unless it is a constant:
    /// see [`Program::is_constant`](crate::tree::Program::is_constant).
    Same "same" 2,
    NotSame "not_same" 2,
    /// A container and two values: `Same` on those. If nothing asks `Same` of the container's type,
    /// it may instead tell whether they have the same words, which gives them no identity.
    Unchanged "unchanged" 3,
    /// A value, and a copy of it at another type. Gives the value itself wherever that can be.
    Retyped "retyped" 2,
    /// OCaml's `Hashtbl.seeded_hash_param`: MurmurHash3 on the value as OCaml would store it,
    /// breadth-first. It takes the number of leaves to read, the number of values to reach, from
    /// 1 to 256, the seed and the value. A function or a delayed value adds nothing.
    Hash "hash" 4,
    /// `'a -> int`: 30 bits, the same for values that `Compare` finds equal. It is for tables that
    /// are not `IsObserved`, so each engine may have its own.
    QuickHash "quick_hash" 1,
    /// Takes a hash table, whose order the program is about to look at.
    Observe "observe" 1,
    /// Takes a hash table. It may be false only if no table of its type is observed, compared or
    /// hashed, and no key has a mutable field. It is the same for all the tables of a type.
    IsObserved "is_observed" 1,
    /// Takes an order. It may be true only if that is `Compare` itself, on a type whose equal values
    /// have no identities or mutable parts to tell them apart.
    IsPlainOrder "is_plain_order" 1,

    /// `exn -> 'a`
    Raise "raise" 1,
    /// `unit -> int`, greater each time. Programs see only how stamps compare.
    Stamp "stamp" 1,
    MakeRef "make_ref" 1,
    Dereference "dereference" 1,
    Assign "assign" 2,

    /// `char -> int`
    CharCode "char_code" 1,
    /// `int -> char`, from the low eight bits.
    CharOfCode "char_of_code" 1,
    /// `'a -> 'a`. The optimiser must compute the operand, and knows nothing of the result.
    Opaque "opaque" 1,
    /// `bytes -> string`, sharing the bytes.
    StringOfBytes "string_of_bytes" 1,
    /// `string -> bytes`, sharing the bytes.
    BytesOfString "bytes_of_string" 1,
    /// `int -> bytes`, all zero. The length must not be negative.
    BytesCreate "bytes_create" 1,
    /// On bytes or a string, as is `BytesGet`.
    BytesLength "bytes_length" 1,
    /// This, the next three, `ArrayGet` and `ArraySet` raise
    /// `Invalid_argument "index out of bounds"`.
    BytesGet "bytes_get" 2,
    BytesSet "bytes_set" 3,
    /// Bytes or a string, offset, and the literal 2, 4 or 8: so many bytes as a number without a
    /// sign, lowest first.
    BytesLoad "bytes_load" 3,
    /// The same, and an int whose low bytes to store.
    BytesStore "bytes_store" 4,
    /// Source (bytes or a string), offset, target, offset, length. The ranges must be valid,
    /// and may overlap.
    BytesBlit "bytes_blit" 5,
    /// `int -> 'a -> 'a array`. The length must not be negative.
    ArrayMake "array_make" 2,
    ArrayLength "array_length" 1,
    ArrayGet "array_get" 2,
    ArraySet "array_set" 3,
    /// As `BytesBlit`.
    ArrayBlit "array_blit" 5,
    /// `unit -> 'a`: something to store that keeps nothing alive. It must never be looked at.
    Vacant "vacant" 1,
    /// `'a -> 'a`: an object like this new one, whose fields are vacant, for `Fill` to complete.
    Shell "shell" 1,
    /// A shell, and a value of the same constructor or length, whose fields it takes.
    Fill "fill" 2,

    // The rest reach the system. Channels are ints, with 0, 1 and 2 open from the start. A
    // failure is minus the `errno`. One that yields text copies as much as fits into the bytes
    // it is given, and returns the whole length.
    /// Path, flags, permissions. The flags are 1 read, 2 write, 4 append, 8 create,
    /// 16 truncate, 32 exclusive and 64 without blocking.
    ChannelOpen "channel_open" 3,
    /// Flushes and closes. The number is never used again, and gives `EBADF` from then on,
    /// except that flushing and closing it do nothing.
    ChannelClose "channel_close" 1,
    /// Channel, string, offset, length; gives 0. The range must be valid. Output is buffered.
    ChannelWrite "channel_write" 4,
    /// Channel, char; gives 0.
    ChannelWriteChar "channel_write_char" 2,
    ChannelFlush "channel_flush" 1,
    /// `unit -> unit`. What cannot be written is kept.
    ChannelFlushAll "channel_flush_all" 1,
    /// Channel, bytes, offset, length; gives the count, which is 0 at the end.
    ChannelRead "channel_read" 4,
    /// Channel, position; gives that.
    ChannelSeek "channel_seek" 2,
    /// Flushes nothing. A file that cannot seek starts at -1.
    ChannelPosition "channel_position" 1,
    /// Channel, request. Gives 1 or 0 for whether it is a terminal (0) or is buffered (1); or turns
    /// buffering on (2) or off (3), which flushes nothing; or gives how many bytes have been read
    /// ahead (4), or the length of the file without the output that waits (5).
    ChannelMode "channel_mode" 2,
    /// `errno`, bytes.
    ErrorText "error_text" 2,
    /// Index, bytes; gives -1 past the last argument. Argument 0 names the program, and
    /// argument -1 is the whole path of its executable, if it has one.
    Argument "argument" 2,
    /// Name, bytes; gives -1 if the variable is not set.
    Environment "environment" 2,
    /// Path; gives 1 for a regular file, 2 for a folder, or 0. Follows links.
    FileKind "file_kind" 1,
    /// Change, path, target, permissions; gives 0. The changes are 0 remove, 1 rename to the
    /// target, 2 make a folder with the permissions, 3 remove a folder and 4 enter one.
    FileChange "file_change" 4,
    /// Path, bytes: the names, each before a `/`. They may include `.` and `..`.
    FolderEntries "folder_entries" 2,
    /// Bytes.
    CurrentFolder "current_folder" 1,
    /// A line for the shell; gives its status, or 255 if a signal ends it. Flushes nothing.
    Command "command" 1,
    /// `int -> float`, in seconds: 0 of the processor, 1 since 1970, 2 by a clock that is never
    /// set, 3 and 4 in user and in system mode, 5 and 6 the same for finished commands.
    Clock "clock" 1,
    /// Seconds since 1970; gives twice the seconds that local time is then ahead, plus 1 in summer
    /// time.
    TimeZone "time_zone" 1,
    /// `int -> unit`: waits up to that many microseconds, which are less than a million.
    Pause "pause" 1,
    /// Bytes: eight figures of eight, lowest first. They are the words allocated and promoted; the
    /// minor and the major collections; and the words in use, resident at the peak, free for young
    /// objects, and resident now.
    HeapFigures "heap_figures" 1,
    /// `unit -> unit`. The whole heap is collected by the time a large array has been made and
    /// passed to a function.
    HeapHasten "heap_hasten" 1,
    /// `unit -> int`, different in each run.
    Entropy "entropy" 1,
    /// Conversion (`'e'`, `'f'` or `'g'`), precision, float, bytes: C's `%.*e` and its kin.
    FormatFloat "format_float" 4,
    /// `string -> float`: C's `strtod`, on text known to be a decimal or hexadecimal number.
    ParseFloat "parse_float" 1,
    /// Exception, whether to show its fields, bytes: `M.Name` or `M.Name(1, "a", 2., _)`, as
    /// `Printexc` has it.
    ExceptionText "exception_text" 3,
    /// `exn -> int`: the number of its [`Slot`](crate::slot::Slot).
    ExceptionNumber "exception_number" 1,
    /// `unit -> exn option`: the exception that is ending the program. Only `Program::on_exit`
    /// has it.
    Uncaught "uncaught" 1,
    /// `int -> 'a`. Flushes every channel and ends the program.
    Exit "exit" 1,
}

/// The name of a function in C's maths library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Math(pub &'static str);

impl Math {
    const UNARY: &[&str] = &[
        "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh",
        "atanh", "exp", "exp2", "expm1", "log", "log2", "log10", "log1p", "cbrt", "erf", "erfc",
        "floor", "ceil", "round", "trunc",
    ];
    const BINARY: &[&str] = &["pow", "atan2", "hypot", "fmod", "nextafter"];
    const TERNARY: &[&str] = &["fma"];

    fn named(name: &str) -> Option<Self> {
        let mut names = Self::UNARY.iter().chain(Self::BINARY).chain(Self::TERNARY);
        names.find(|known| **known == name).map(|known| Self(known))
    }

    fn arity(self) -> usize {
        1 + usize::from(Self::BINARY.contains(&self.0))
            + 2 * usize::from(Self::TERNARY.contains(&self.0))
    }
}
