//! C's maths library, so that every engine rounds alike. Without a system, it is a port of musl's.

macro_rules! maths_library {
    ($($name:ident($($x:ident),+))*) => {
        // Rust lacks some of these functions and has its own versions of others, which round otherwise.
        #[cfg(not(target_family = "wasm"))]
        // SAFETY: C99 defines each with this signature, for every argument.
        unsafe extern "C" {
            $(safe fn $name($($x: f64),+) -> f64;)*
        }

        /// `None` if no function has this name and so many operands.
        pub fn apply(name: &str, operands: &[f64]) -> Option<f64> {
            match (name, operands) {
                $((stringify!($name), &[$($x),+]) => Some(function!($name($($x),+))($($x),+)),)*
                _ => None,
            }
        }
    };
}

#[cfg(target_family = "wasm")]
macro_rules! function {
    ($name:ident $operands:tt) => {
        libm::$name
    };
}

#[cfg(not(any(unix, target_family = "wasm")))]
macro_rules! function {
    ($name:ident $operands:tt) => {
        $name
    };
}

/// The linker binds some of the names to Rust's own versions, but does not export those. So asking
/// for the exported one finds what the JIT and executables call.
#[cfg(unix)]
macro_rules! function {
    ($name:ident($($x:ident),+)) => {{
        type Function = extern "C" fn($($x: f64),+) -> f64;
        static FUNCTION: std::sync::LazyLock<Function> = std::sync::LazyLock::new(|| {
            let name = concat!(stringify!($name), "\0").as_ptr().cast();
            // SAFETY: the name ends in a zero byte, and its symbol is the function declared above.
            let exported = unsafe {
                let symbol = libc::dlsym(libc::RTLD_DEFAULT, name);
                std::mem::transmute::<*mut libc::c_void, Option<Function>>(symbol)
            };
            exported.unwrap_or($name)
        });
        *FUNCTION
    }};
}

maths_library! {
    sin(x) cos(x) tan(x) asin(x) acos(x) atan(x) sinh(x) cosh(x) tanh(x) asinh(x) acosh(x) atanh(x)
    exp(x) exp2(x) expm1(x) log(x) log2(x) log10(x) log1p(x) cbrt(x) erf(x) erfc(x)
    floor(x) ceil(x) round(x) trunc(x)
    pow(x, y) atan2(x, y) hypot(x, y) fmod(x, y) nextafter(x, y) fma(x, y, z)
}
