//! Decodes a file's bytes to plain text, keeping its line numbers.

/// Decodes UTF-8, UTF-16 or UTF-32. Bytes that are none of these are taken as Latin-1: only
/// comments can hold them, so the true code page does not matter.
pub fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    let text = match bytes {
        [0x89, b'H', b'D', b'F', ..] | [b'C', b'D', b'F', 1..=5, ..] => {
            return Err("this is a NetCDF file, not a TOML configuration");
        }
        [0xFF, 0xFE, 0, 0, ..] | [1..=0xFF, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, _, 1..=0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => utf16(bytes, u16::from_be_bytes),
        _ => Some(utf8_or_latin1(bytes)),
    };
    text.filter(|text| !text.contains('\0'))
        .map(|text| plain(&text))
        .ok_or("this is not a text file, or it is cut short; save it as UTF-8")
}

/// Undoes what word processors, web pages and other systems' line ends do to typed text.
pub(super) fn plain(text: &str) -> String {
    let replace = |c| match c {
        '\r' => Some('\n'),
        '“' | '”' | '„' | '\u{93}' | '\u{94}' => Some('"'),
        '‘' | '’' | '\u{91}' | '\u{92}' => Some('\''),
        '−' | '–' | '‐' | '‑' => Some('-'),
        '\u{feff}' | '\u{200b}' | '\u{1a}' => None,
        '\n' | '\t' => Some(c),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    };
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").chars().filter_map(replace).collect()
}

fn utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().copied().map(unit).map(char::from_u32).collect()
}
