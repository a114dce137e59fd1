//! Strings, and conversions between them and floats.

use crate::abi::{HASH_FACTOR, WORD};
use crate::libc;
use alloc::{ffi::CString, vec};
use core::slice;

/// A string or bytes value: a pointer to its length, which its contents follow. Only compiled
/// code makes one, and nothing moves it during a call that does not allocate.
#[repr(transparent)]
pub struct Bytes(*mut usize);

impl Bytes {
    fn len(&self) -> usize {
        // SAFETY: see the type.
        unsafe { *self.0 }
    }

    pub fn get(&self) -> &[u8] {
        // SAFETY: see the type.
        unsafe { slice::from_raw_parts(self.0.add(1).cast(), self.len()) }
    }

    pub fn get_mut(&mut self) -> &mut [u8] {
        // SAFETY: see the type. The library only passes bytes of its own to be written to.
        unsafe { slice::from_raw_parts_mut(self.0.add(1).cast(), self.len()) }
    }

    /// The contents with their padding of zeros.
    fn words(&self) -> &[u64] {
        // SAFETY: see the type.
        unsafe { slice::from_raw_parts(self.0.add(1).cast(), self.len().div_ceil(WORD)) }
    }

    pub fn to_c(&self) -> Option<CString> {
        CString::new(self.get()).ok()
    }

    /// Copies in as much as fits, and returns the length of the whole.
    pub fn fill_from(mut self, text: &[u8]) -> i64 {
        let count = text.len().min(self.len());
        self.get_mut()[..count].copy_from_slice(&text[..count]);
        text.len() as i64
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_string_compare(a: Bytes, b: Bytes) -> i64 {
    // From here on `memcmp` makes up for its call.
    if a.len().min(b.len()) > 64 {
        return a.get().cmp(b.get()) as i64;
    }
    match a.words().iter().zip(b.words()).find(|(x, y)| x != y) {
        Some((x, y)) => x.swap_bytes().cmp(&y.swap_bytes()) as i64,
        None => a.len().cmp(&b.len()) as i64,
    }
}

/// Copies between valid ranges, which may overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stilt_bytes_blit(
    source: Bytes,
    from: usize,
    target: Bytes,
    to: usize,
    count: usize,
) {
    // SAFETY: the library has checked the ranges.
    unsafe {
        copy_bytes(
            source.0.add(1).cast::<u8>().add(from),
            target.0.add(1).cast::<u8>().add(to),
            count,
        )
    }
}

/// `memmove`, but quicker for a few bytes, above all if they have just been written.
///
/// # Safety
/// Both ranges are valid.
#[inline(always)]
pub unsafe fn copy_bytes(from: *const u8, to: *mut u8, count: usize) {
    /// Copies the first and the last `N` bytes, which between them are all.
    unsafe fn ends<const N: usize>(from: *const u8, to: *mut u8, count: usize) {
        // SAFETY: the ranges have at least `N` bytes.
        unsafe {
            let (first, last) = (*from.cast::<[u8; N]>(), *from.add(count - N).cast::<[u8; N]>());
            (*to.cast(), *to.add(count - N).cast()) = (first, last);
        }
    }
    // SAFETY: as the caller vouches.
    unsafe {
        if count < 4 {
            if count > 0 {
                let middle = *from.add(count / 2);
                ends::<1>(from, to, count);
                *to.add(count / 2) = middle;
            }
        } else if count <= 8 {
            ends::<4>(from, to, count)
        } else if count <= 16 {
            ends::<8>(from, to, count)
        } else if count <= 32 {
            ends::<16>(from, to, count)
        } else {
            to.copy_from(from, count)
        }
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_string_hash(hash: u64, text: Bytes) -> u64 {
    let mix = |hash: u64, word: &u64| (hash.rotate_left(5) ^ word).wrapping_mul(HASH_FACTOR as u64);
    text.words().iter().fold(mix(hash, &(text.len() as u64)), mix)
}

/// MurmurHash3, as OCaml takes in a string.
#[unsafe(no_mangle)]
pub extern "C" fn stilt_string_murmur(hash: u32, text: Bytes) -> u64 {
    let mix = |hash: u32, half: &u32| {
        let half = half.wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593);
        (hash ^ half).rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64)
    };
    // SAFETY: the halves are among the words.
    let halves =
        unsafe { slice::from_raw_parts(text.words().as_ptr().cast(), text.len().div_ceil(4)) };
    (halves.iter().fold(hash, mix) ^ text.len() as u32).into()
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_format_float(conversion: i64, precision: i64, x: f64, into: Bytes) -> i64 {
    // What is written ends in a zero, which the bytes have no room for.
    let mut text = vec![0; into.len() + 1];
    let length = format_float(conversion as u8, precision, x, &mut text);
    into.fill_from(&text);
    length as i64
}

/// Writes as much as fits before a zero, and returns the length of the whole.
pub fn format_float(conversion: u8, precision: i64, x: f64, text: &mut [u8]) -> usize {
    let format = match conversion {
        b'e' => c"%.*e",
        b'f' => c"%.*f",
        _ => c"%.*g",
    };
    let precision = precision.clamp(0, 1 << 30) as i32;
    // SAFETY: the format takes an int and a double, and the size is the buffer's.
    unsafe { libc::snprintf(text.as_mut_ptr(), text.len(), format.as_ptr(), precision, x) }.max(0)
        as usize
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_parse_float(text: Bytes) -> f64 {
    // SAFETY: the text is a C string, and the end pointer is optional.
    text.to_c()
        .map_or(f64::NAN, |text| unsafe { libc::strtod(text.as_ptr(), core::ptr::null_mut()) })
}

#[cfg(test)]
mod tests {
    use super::copy_bytes;

    #[test]
    fn a_copy_of_any_length_may_overlap() {
        for (count, from) in (0..40).flat_map(|count| (0..20).map(move |from| (count, from))) {
            let mut ours: [u8; 64] = core::array::from_fn(|at| at as u8);
            let (mut expected, start) = (ours, ours.as_mut_ptr());
            expected.copy_within(from..from + count, 10);
            unsafe { copy_bytes(start.add(from), start.add(10), count) };
            assert_eq!(ours, expected);
        }
    }
}
