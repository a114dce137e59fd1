//! The value of a hexadecimal float, which Rust cannot read.

/// `0xwhole.fraction` times two to the `exponent`, rounded once to the nearest.
pub fn hexadecimal(whole: &str, fraction: &str, exponent: f64) -> f64 {
    let digits = |text: &str| text.chars().filter_map(|c| c.to_digit(16)).collect::<Vec<_>>();
    let mut exponent = exponent - 4.0 * digits(fraction).len() as f64;
    let mut mantissa = 0_u64;
    for digit in digits(whole).into_iter().chain(digits(fraction)) {
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | u64::from(digit);
        } else {
            // A digit that does not fit can still decide the rounding.
            mantissa |= u64::from(digit != 0);
            exponent += 4.0;
        }
    }
    let exponent = exponent.clamp(-2000.0, 2000.0) as i32;
    // A tiny number has fewer bits, and converting the mantissa first would round it twice.
    let below_least = -1074 - exponent;
    if below_least > (11 - mantissa.leading_zeros() as i32).max(0) {
        return f64::from_bits(shift_to_nearest(mantissa.into(), below_least.min(66) as u32));
    }
    // In two halves, since the power alone may be out of range when the product is not.
    mantissa as f64 * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2)
}

/// A tie goes to the even one.
fn shift_to_nearest(n: u128, bits: u32) -> u64 {
    ((n + (1 << (bits - 1)) - 1 + (n >> bits & 1)) >> bits) as u64
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_tiny_number_is_rounded_once() {
        for (fraction, exponent, bits) in [
            ("", -1075.0, 0),
            ("00000000000000001", -1075.0, 1),
            ("7fffffffffffffff", -1074.0, 1),
            ("8", -1074.0, 2),
            ("fffffffffffff8", -1023.0, 1 << 52),
            ("", -1e30, 0),
        ] {
            assert_eq!(super::hexadecimal("1", fraction, exponent).to_bits(), bits, "{fraction}");
        }
    }
}
