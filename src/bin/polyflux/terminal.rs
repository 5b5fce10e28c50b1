//! Text for people.

use std::borrow::Cow;
use std::io::{self, Write};

use polyflux::rows::Row;

/// Writes a line to standard error. If that is closed there is nobody to tell.
pub fn say(line: &str) {
    _ = io::stderr().write_all(format!("{}\n", printable(line)).as_bytes());
}

/// Whether a character steers a terminal, or the direction of text, in place of being shown.
pub fn is_control(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// The text with its control characters spelled out.
pub fn printable(text: &str) -> Cow<'_, str> {
    let spelled = |letter: char| if is_control(letter) { letter.escape_default().to_string() } else { letter.into() };
    if text.contains(is_control) { text.chars().map(spelled).collect::<String>().into() } else { text.into() }
}

/// A row's file, and its name in that file.
pub fn label(row: &Row) -> String {
    printable(&row.name().map_or_else(|| row.source().into(), |name| format!("{}:{name}", row.source()))).into()
}

pub fn notes(row: &Row, separator: &str) -> String {
    row.notes().iter().map(|note| note.code()).collect::<Vec<_>>().join(separator)
}

/// A number to so many significant digits, without trailing zeros.
pub fn rounded(number: f64, digits: usize) -> String {
    let scientific = format!("{number:.*e}", digits - 1);
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let trimmed = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }.to_owned()
    };
    match exponent.parse::<i32>().unwrap_or(0) {
        _ if number == 0.0 => "0".into(),
        power if (-3..digits as i32).contains(&power) => {
            trimmed(&format!("{number:.*}", (digits as i32 - 1 - power) as usize))
        }
        _ => format!("{}e{exponent}", trimmed(mantissa)),
    }
}
