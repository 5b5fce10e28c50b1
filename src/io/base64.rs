//! Base64 as files hold it: with blanks, and with padding in the middle where two pieces were encoded apart.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurposeConfig};

use super::faults::invalid;
use crate::fault::Fault;

const LENIENT: GeneralPurposeConfig = GeneralPurposeConfig::new()
    .with_decode_allow_trailing_bits(true)
    .with_decode_padding_mode(DecodePaddingMode::Indifferent);

pub(super) fn decode(text: &[u8]) -> Result<Vec<u8>, Fault> {
    #[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon")))]
    let engine = base64::engine::Simd::standard(LENIENT);
    #[cfg(not(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon"))))]
    let engine = base64::engine::GeneralPurpose::new(&base64::alphabet::STANDARD, LENIENT);
    let mut letters = Cow::from(text.trim_ascii());
    if letters.iter().fold(u8::MAX, |least, &byte| least.min(byte)) <= b' ' {
        letters.to_mut().retain(|&byte| byte > b' ');
    }
    let mut bytes = Vec::new();
    let mut start = 0;
    for end in memchr::memchr_iter(b'=', &letters).chain([letters.len()]) {
        let piece = &letters[start..end];
        start = end + 1;
        engine
            .decode_vec(piece, &mut bytes)
            .map_err(|_| invalid("the base64 data is damaged; export the file again"))?;
    }
    Ok(bytes)
}
