//! Bytes to text and back: the one place that knows about encodings.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::WINDOWS_1252;

use super::ReadError;

/// A file's text, with its line endings as they were saved.
#[derive(Debug)]
pub struct Decoded {
    pub text: String,
    #[cfg_attr(not(any(test, feature = "cli")), expect(dead_code))]
    pub encoding: Encoding,
}

/// How a file was saved, so that it can be saved the same way again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    pub(super) charset: Charset,
    pub(super) byte_order_mark: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Charset {
    Utf8,
    Utf16 { big_endian: bool },
    Utf32 { big_endian: bool },
    CodePage(&'static encoding_rs::Encoding),
}

/// UTF-32 comes before UTF-16, whose little-endian mark is a prefix of its own.
pub(super) const MARKS: [(&[u8], Charset); 5] = [
    (b"\xEF\xBB\xBF", Charset::Utf8),
    (b"\xFF\xFE\0\0", Charset::Utf32 { big_endian: false }),
    (b"\0\0\xFE\xFF", Charset::Utf32 { big_endian: true }),
    (b"\xFF\xFE", Charset::Utf16 { big_endian: false }),
    (b"\xFE\xFF", Charset::Utf16 { big_endian: true }),
];

const NOT_TEXT: [(&[u8], &str); 3] = [
    (b"\x1F\x8B", "this is a gzip archive: unpack it first"),
    (b"PK\x03\x04", "this is a zip archive: unpack it first"),
    (b"{\\rtf", "this is rich text: save it as plain text"),
];

/// Decodes UTF-8, UTF-16 and UTF-32, and takes anything else for a legacy code page.
pub fn decode(mut bytes: Vec<u8>) -> Result<Decoded, ReadError> {
    if let Some((_, message)) = NOT_TEXT.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(ReadError::new(*message));
    }
    let marked = MARKS.iter().find(|(mark, _)| bytes.starts_with(mark));
    let mut charset = match marked {
        Some((mark, charset)) => {
            bytes.drain(..mark.len());
            *charset
        }
        None => unmarked_utf16(&bytes).unwrap_or(Charset::Utf8),
    };
    let text = match charset {
        Charset::Utf16 { big_endian } => {
            let units = code_units(&bytes, 2, big_endian)?.map(|unit| unit as u16);
            collect(char::decode_utf16(units).map(Result::ok), "UTF-16")?
        }
        Charset::Utf32 { big_endian } => collect(
            code_units(&bytes, 4, big_endian)?.map(char::from_u32),
            "UTF-32",
        )?,
        Charset::Utf8 | Charset::CodePage(_) => match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) if marked.is_some() => {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                return Err(damaged(&String::from_utf8_lossy(valid), "UTF-8"));
            }
            Err(error) => {
                let page = code_page(error.as_bytes());
                charset = Charset::CodePage(page);
                page.decode_without_bom_handling(error.as_bytes())
                    .0
                    .into_owned()
            }
        },
    };
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(ReadError::new(
            "this is not a text file: it holds zero bytes",
        ));
    }
    let encoding = Encoding {
        charset,
        byte_order_mark: marked.is_some(),
    };
    Ok(Decoded { text, encoding })
}

/// Every format is mostly ASCII, so in UTF-16 one byte of most pairs is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<Charset> {
    let head = &bytes[..bytes.len().min(1024)];
    let zeros = |parity| {
        head.iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let (even, odd) = (zeros(0), zeros(1));
    (even.abs_diff(odd) * 8 > head.len()).then_some(Charset::Utf16 {
        big_endian: even > odd,
    })
}

/// Windows-1252, unless the file has words in another script. Only names and comments depend on the
/// choice, and the page that is chosen always writes the same bytes back.
fn code_page(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    // A detector would take a few no-break spaces, `·`, `×`, curly quotes or dashes for another script.
    let is_foreign = |byte: &u8| !matches!(byte, ..0x80 | 0x91..=0x97 | 0xA0 | 0xB7 | 0xD7);
    let Some(start) = bytes.windows(3).position(|run| run.iter().all(is_foreign)) else {
        return WINDOWS_1252;
    };
    let line = memchr::memrchr2(b'\n', b'\r', &bytes[..start]).unwrap_or(0);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[line..bytes.len().min(line + (1 << 16))], false);
    let page = detector.guess(None, Utf8Detection::Deny);
    if page.encode(&page.decode_without_bom_handling(bytes).0).0 == bytes {
        page
    } else {
        WINDOWS_1252
    }
}

fn code_units(
    bytes: &[u8],
    width: usize,
    big_endian: bool,
) -> Result<impl Iterator<Item = u32>, ReadError> {
    if !bytes.len().is_multiple_of(width) {
        let bits = 8 * width;
        return Err(ReadError::new(format!(
            "this UTF-{bits} file ends in the middle of a character"
        )));
    }
    let push = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
    Ok(bytes.chunks_exact(width).map(move |unit| match big_endian {
        true => unit.iter().fold(0, push),
        false => unit.iter().rev().fold(0, push),
    }))
}

fn collect(
    characters: impl Iterator<Item = Option<char>>,
    charset: &str,
) -> Result<String, ReadError> {
    let mut text = String::new();
    for character in characters {
        text.push(character.ok_or_else(|| damaged(&text, charset))?);
    }
    Ok(text)
}

fn damaged(valid: &str, charset: &str) -> ReadError {
    let message = format!("the file starts as {charset}, but what follows here is not {charset}");
    ReadError::at(valid, valid.len()..valid.len(), message)
}

impl Encoding {
    /// The bytes of `text`, or `None` if the code page lacks one of its characters.
    #[cfg(any(test, feature = "cli"))]
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mark = MARKS
            .iter()
            .find(|(_, charset)| self.byte_order_mark && *charset == self.charset);
        let mut bytes = mark.map_or_else(Vec::new, |(mark, _)| mark.to_vec());
        let (utf16, utf32) = (text.encode_utf16(), text.chars().map(u32::from));
        match self.charset {
            Charset::Utf8 => bytes.extend(text.as_bytes()),
            Charset::Utf16 { big_endian: true } => bytes.extend(utf16.flat_map(u16::to_be_bytes)),
            Charset::Utf16 { big_endian: false } => bytes.extend(utf16.flat_map(u16::to_le_bytes)),
            Charset::Utf32 { big_endian: true } => bytes.extend(utf32.flat_map(u32::to_be_bytes)),
            Charset::Utf32 { big_endian: false } => bytes.extend(utf32.flat_map(u32::to_le_bytes)),
            Charset::CodePage(page) => match page.encode(text) {
                (encoded, _, false) => bytes.extend(encoded.iter()),
                (_, _, true) => return None,
            },
        }
        Some(bytes)
    }
}
