//! Floats as C has them: its maths library, and its conversions to and from text.

use super::value::Value;
use stilt_syntax::float::hexadecimal;
use stilt_syntax::host::maths;

/// `None` unless the operands are floats.
pub fn math(name: &str, operands: &[Value]) -> Option<f64> {
    let mut floats = [0.0; 3];
    for (float, operand) in floats.iter_mut().zip(operands) {
        let &Value::Float(x) = operand else { return None };
        *float = x;
    }
    maths::apply(name, floats.get(..operands.len())?)
}

/// `Primitive::ParseFloat`
pub fn parse(text: &[u8]) -> f64 {
    let text = String::from_utf8_lossy(text).to_ascii_lowercase();
    let Some((sign, number)) = text.split_once("0x") else {
        return text.parse().unwrap_or(f64::NAN);
    };
    let (digits, exponent) = number.split_once('p').unwrap_or((number, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let magnitude = hexadecimal(whole, fraction, exponent.parse().unwrap_or(f64::NAN));
    if sign == "-" { -magnitude } else { magnitude }
}

/// A double has no digit but zero this far after its point.
const EXACT_DIGITS: usize = 1100;

/// C's `%.*e`, `%.*f` or `%.*g`.
pub fn format(conversion: u8, precision: usize, x: f64) -> String {
    match conversion {
        _ if x.is_nan() && x.is_sign_negative() => "-nan".into(),
        _ if !x.is_finite() => x.to_string().to_lowercase(),
        b'f' => fixed(x, precision),
        b'e' => {
            let (digits, exponent) = scientific(x, precision);
            format!("{digits}e{exponent:+03}")
        }
        _ => general(x, precision.clamp(1, EXACT_DIGITS)),
    }
}

fn fixed(x: f64, precision: usize) -> String {
    format!("{x:.*}", precision.min(EXACT_DIGITS)) + &padding(precision)
}

fn scientific(x: f64, precision: usize) -> (String, i32) {
    let text = format!("{x:.*e}", precision.min(EXACT_DIGITS));
    let (digits, exponent) = text.split_once('e').expect("`e` writes an exponent");
    (digits.to_owned() + &padding(precision), exponent.parse().expect("an exponent is a number"))
}

fn padding(precision: usize) -> String {
    "0".repeat(precision.saturating_sub(EXACT_DIGITS))
}

fn general(x: f64, significant: usize) -> String {
    fn trimmed(digits: &str) -> &str {
        if digits.contains('.') {
            digits.trim_end_matches('0').trim_end_matches('.')
        } else {
            digits
        }
    }
    let (digits, exponent) = scientific(x, significant - 1);
    if (-4..significant as i32).contains(&exponent) {
        trimmed(&fixed(x, (significant as i32 - 1 - exponent) as usize)).to_owned()
    } else {
        format!("{}e{exponent:+03}", trimmed(&digits))
    }
}

#[cfg(test)]
mod tests {
    use super::format;

    #[test]
    fn floats_are_formatted_as_in_c() {
        for (conversion, precision, x, text) in [
            (b'f', 0, 2.5, "2"),
            (b'f', 2, -0.001, "-0.00"),
            (b'f', 3, f64::NEG_INFINITY, "-inf"),
            (b'e', 2, 1234.5, "1.23e+03"),
            (b'e', 0, 1e-300, "1e-300"),
            (b'g', 6, 100000.0, "100000"),
            (b'g', 6, 999999.5, "1e+06"),
            (b'g', 6, 0.0001, "0.0001"),
            (b'g', 0, 0.000015, "2e-05"),
            (b'g', 12, 0.0, "0"),
            (b'g', 12, -f64::NAN, "-nan"),
        ] {
            assert_eq!(format(conversion, precision, x), text);
        }
    }

    #[test]
    fn any_precision_is_allowed() {
        assert_eq!(format(b'f', 70_000, 0.5), format!("0.5{}", "0".repeat(69_999)));
    }
}
