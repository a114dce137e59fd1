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
    WrappingMultiply "wrapping_multiply" 2,
    BitAnd "bit_and" 2,
    BitOr "bit_or" 2,
    BitXor "bit_xor" 2,
    /// Shifts take their count modulo 64 and never overflow.
    ShiftLeft "shift_left" 2,
    ShiftRight "shift_right" 2,
    ShiftRightSigned "shift_right_signed" 2,
    Not "not" 1,

    SquareRoot "square_root" 1,
    FloatAbs "float_abs" 1,
    FloatOfInt "float_of_int" 1,
    /// Truncates and saturates; `nan` gives 0.
    IntOfFloat "int_of_float" 1,
    /// `float -> int`. Every `nan` gives `0x7ff8_0000_0000_0000`, since its sign and payload
    /// depend on the order of operands that a compiler picks.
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
    /// Gives -1, 0 or 1. Here `nan` equals itself and is below other floats, and an array or a
    /// record with a mutable field equals itself without a look inside.
    Compare "compare" 2,
    /// `==`: identity on bytes, arrays (all empty ones are one) and records with a mutable
    /// field; the parts of anything else. Floats and functions behave as in `Compare`.
    Same "same" 2,
    /// `'a -> int`. Starts from `h = 0` and takes words in with
    /// `h = (h.rotate_left(5) ^ word) * K`, where `K = 0x517c_c1b7_2722_0a95`; the result is
    /// `((h ^ h >> 32) * K) >> 34`, unsigned and wrapping.
    ///
    /// An int, char or bool is one word. A float is the `BitsOfFloat` of `x + 0.0`. A string is
    /// its length, then its bytes in little-endian words padded with zeros. A tuple or record is
    /// its parts, a variant its constructor's index and its fields, an array its length and its
    /// elements, a function nothing. Each variant, record and array element costs one of 64
    /// units of fuel as it is reached, and is skipped if none is left.
    Hash "hash" 1,

    /// `exn -> 'a`
    Raise "raise" 1,
    MakeRef "make_ref" 1,
    Dereference "dereference" 1,
    Assign "assign" 2,

    /// `char -> int`
    CharCode "char_code" 1,
    /// `int -> char`, from the low eight bits.
    CharOfCode "char_of_code" 1,
    /// `bytes -> string`, sharing the bytes.
    StringOfBytes "string_of_bytes" 1,
    /// `string -> bytes`, sharing the bytes, which must not be changed.
    BytesOfString "bytes_of_string" 1,
    /// `int -> bytes`, all zero. The length must not be negative.
    BytesCreate "bytes_create" 1,
    /// On bytes or a string, as is `BytesGet`.
    BytesLength "bytes_length" 1,
    /// This, `BytesSet`, `ArrayGet` and `ArraySet` raise
    /// `Invalid_argument "index out of bounds"`.
    BytesGet "bytes_get" 2,
    BytesSet "bytes_set" 3,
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

    // The rest reach the system. Channels are ints, with 0, 1 and 2 open from the start. A
    // failure is minus the `errno`. One that yields text copies as much as fits into the bytes
    // it is given, and returns the whole length.
    /// Path, flags, permissions. The flags are 1 read, 2 write, 4 append, 8 create,
    /// 16 truncate and 32 exclusive.
    ChannelOpen "channel_open" 3,
    /// Flushes and closes. The number is never used again, and gives `EBADF` from then on.
    ChannelClose "channel_close" 1,
    /// Channel, string, offset, length; gives 0. The range must be valid. Output is buffered,
    /// except on standard error and on a terminal.
    ChannelWrite "channel_write" 4,
    /// Channel, char; gives 0.
    ChannelWriteChar "channel_write_char" 2,
    ChannelFlush "channel_flush" 1,
    /// Channel, bytes, offset, length; gives the count, which is 0 at the end.
    ChannelRead "channel_read" 4,
    /// Channel, offset, origin (0 start, 1 here, 2 end); gives the new position.
    ChannelSeek "channel_seek" 3,
    /// `errno`, bytes.
    ErrorText "error_text" 2,
    /// Index, bytes; gives -1 past the last argument. Argument 0 names the program.
    Argument "argument" 2,
    /// Name, bytes; gives -1 if the variable is not set.
    Environment "environment" 2,
    /// `string -> bool`
    FileExists "file_exists" 1,
    /// `string -> int`
    FileRemove "file_remove" 1,
    /// `unit -> float`, in seconds.
    ProcessorTime "processor_time" 1,
    /// `unit -> int`, different in each run.
    Entropy "entropy" 1,
    /// Conversion (`'e'`, `'f'` or `'g'`), precision, float, bytes: C's `%.*e` and its kin.
    /// Every `nan` is `nan`.
    FormatFloat "format_float" 4,
    /// `string -> float`: C's `strtod`, on text known to be a decimal or hexadecimal number.
    ParseFloat "parse_float" 1,
    /// Exception, bytes: `Name` or `Name(1, "a", _)`. Ints, chars, bools and `()` show as
    /// numbers, strings and floats as in a printed value, anything else as `_`.
    ExceptionText "exception_text" 2,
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
