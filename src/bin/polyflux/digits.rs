//! Numbers as people read them.

/// A finite number to at most 15 significant digits, without trailing zeros.
///
/// It rounds in floating point, which is several times faster than `format!` and may move a tie in the last digit.
pub fn rounded(number: f64, digits: usize) -> String {
    if number == 0.0 {
        return "0".into();
    }
    let shift = digits as i32 - 1 - number.abs().log10().floor() as i32;
    let whole = (number.abs() * 10_f64.powi(shift / 2) * 10_f64.powi(shift - shift / 2)).round() as u64;
    let figures = whole.to_string();
    let exponent = figures.len() as i32 - 1 - shift;
    let plain = (-3..digits as i32).contains(&exponent);
    let before_point = if plain { exponent + 1 } else { 1 };
    let (head, tail) = figures.split_at(before_point.clamp(0, figures.len() as i32) as usize);
    let tail = tail.trim_end_matches('0');

    let mut text = String::with_capacity(digits + 8);
    text.push_str(if number < 0.0 { "-" } else { "" });
    text.push_str(if head.is_empty() { "0" } else { head });
    if !tail.is_empty() {
        text.push('.');
        text.extend((before_point..0).map(|_| '0'));
        text.push_str(tail);
    }
    if !plain {
        text.extend(["e", &exponent.to_string()]);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::rounded;

    #[test]
    fn numbers_of_any_size_keep_their_leading_digits() {
        let numbers = [1.0, -0.5, 1200.0, 999_999.7, 0.001_234_567, 1.0 / 3e9, f64::MAX, 5e-324, -0.0];
        let texts = ["1", "-0.5", "1200", "1e6", "0.00123457", "3.33333e-10", "1.79769e308", "4.94066e-324", "0"];
        assert_eq!(numbers.map(|number| rounded(number, 6)), texts);
    }
}
