//! From bytes to text: byte-order marks, UTF-16, UTF-32, Latin-1 and line ends.

use std::borrow::Cow;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Characters that editors and joined files leave between words and in numbers, and what they stand for.
const LOOKALIKES: [(char, &str); 4] = [('\u{feff}', ""), ('\u{a0}', " "), ('\u{202f}', " "), ('\u{2212}', "-")];

/// The text of a file, in which every line ends with `\n`. A `\r` may still stand before it.
///
/// Plain ASCII is borrowed. What is not Unicode is read as Latin-1, a guess that can alter names but not numbers.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    // DOS marks the end of a text with Ctrl-Z, and some writers pad it with zeros.
    let mut text = to_unicode(bytes);
    let length = text.trim_end_matches(['\0', '\x1a']).len();
    match &mut text {
        Cow::Borrowed(text) => *text = &text[..length],
        Cow::Owned(text) => text.truncate(length),
    }
    if !text.is_ascii() {
        for (odd, plain) in LOOKALIKES {
            if text.contains(odd) {
                text = text.replace(odd, plain).into();
            }
        }
    }
    if has_lone_return(text.as_bytes()) {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into();
    }
    text
}

/// The bytes as they are if they hold binary data, and otherwise those of their [decoded](decode) text.
pub(super) fn decode_unless(binary: bool, bytes: &[u8]) -> Cow<'_, [u8]> {
    if binary {
        return bytes.into();
    }
    match decode(bytes) {
        Cow::Borrowed(text) => text.as_bytes().into(),
        Cow::Owned(text) => text.into_bytes().into(),
    }
}

/// Whether [`decode`] has to fall back on Latin-1.
pub(super) fn is_latin_1(bytes: &[u8]) -> bool {
    from_wide(bytes).is_none() && str::from_utf8(bytes).is_err()
}

/// A name or other short piece of a file, without the blanks around it.
pub(super) fn name(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).trim_matches(|letter| letter <= ' ').to_owned()
}

fn has_lone_return(bytes: &[u8]) -> bool {
    let Some(first) = memchr::memchr(b'\r', bytes) else { return false };
    // Without an early exit this compiles to vector code, which beats stopping at every line of a file from Windows.
    let pairs = bytes[first..].iter().zip(&bytes[first + 1..]);
    pairs.fold(bytes.ends_with(b"\r"), |found, (&byte, &next)| found | (byte == b'\r') & (next != b'\n'))
}

fn to_unicode(bytes: &[u8]) -> Cow<'_, str> {
    from_wide(bytes).unwrap_or_else(|| {
        let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
        str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
    })
}

/// The text, if it is UTF-16 or UTF-32.
fn from_wide(bytes: &[u8]) -> Option<Cow<'_, str>> {
    // Every format starts with ASCII, so even without a mark the zero bytes show the width and the byte order.
    Some(match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, 1..=255, 0, 0, 0, ..] => from_utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, 0, 0, 0, 1..=255, ..] => from_utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => UTF_16LE.decode_with_bom_removal(bytes).0,
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => UTF_16BE.decode_with_bom_removal(bytes).0,
        _ => return None,
    })
}

fn from_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'_, str> {
    bytes.as_chunks().0.iter().map(|&four| char::from_u32(unit(four)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
