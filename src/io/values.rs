//! Numbers of the formats that come both as text and as binary data, so that one reader serves for both.

use super::faults::{invalid, truncated};
use super::scanner::{Line, Scanner, whole};
use crate::fault::Fault;

/// How a binary number is stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Scalar {
    /// The type that PLY or VTK calls so, in any case.
    pub(super) fn named(name: &[u8]) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        Some(match name.strip_prefix(b"vtktype").unwrap_or(&name) {
            b"int8" | b"char" | b"signed_char" => Self::I8,
            b"uint8" | b"uchar" | b"unsigned_char" => Self::U8,
            b"int16" | b"short" => Self::I16,
            b"uint16" | b"ushort" | b"unsigned_short" => Self::U16,
            b"int32" | b"int" | b"vtkidtype" => Self::I32,
            b"uint32" | b"uint" | b"unsigned_int" => Self::U32,
            b"int64" | b"long" => Self::I64,
            b"uint64" | b"ulong" | b"unsigned_long" => Self::U64,
            b"float32" | b"float" => Self::F32,
            b"float64" | b"double" => Self::F64,
            _ => return None,
        })
    }

    /// The type that the following word of a header names.
    pub(super) fn from_word(scanner: &mut Scanner) -> Result<Self, Fault> {
        let start = scanner.clone();
        Self::named(scanner.word()).ok_or_else(|| start.expected("a type of number, such as `float`"))
    }

    pub(super) fn is_whole(self) -> bool {
        !matches!(self, Self::F32 | Self::F64)
    }

    pub(super) fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    /// Appends each number that `bytes` hold in full.
    pub(super) fn read_all(self, bytes: &[u8], order: ByteOrder, numbers: &mut Vec<f64>) {
        // The commonest kinds each get a loop without branches.
        macro_rules! read {
            ($scalar:expr, $order:expr) => {
                numbers.extend(bytes.chunks_exact($scalar.size()).map(|one| $scalar.read(one, $order).unwrap_or(0.0)))
            };
        }
        match (self, order) {
            (Self::U8, _) => read!(Self::U8, ByteOrder::Little),
            (Self::F32, ByteOrder::Little) => read!(Self::F32, ByteOrder::Little),
            (Self::I32, ByteOrder::Little) => read!(Self::I32, ByteOrder::Little),
            (Self::I64, ByteOrder::Little) => read!(Self::I64, ByteOrder::Little),
            (Self::F64, ByteOrder::Little) => read!(Self::F64, ByteOrder::Little),
            _ => read!(self, order),
        }
    }

    /// The number at the start of `bytes`, if it is all there. Integers are exact up to 2⁵³.
    #[inline]
    pub(super) fn read(self, bytes: &[u8], order: ByteOrder) -> Option<f64> {
        Some(match self {
            Self::I8 => i8::from_le_bytes(order.little(bytes)?).into(),
            Self::U8 => u8::from_le_bytes(order.little(bytes)?).into(),
            Self::I16 => i16::from_le_bytes(order.little(bytes)?).into(),
            Self::U16 => u16::from_le_bytes(order.little(bytes)?).into(),
            Self::I32 => i32::from_le_bytes(order.little(bytes)?).into(),
            Self::U32 => u32::from_le_bytes(order.little(bytes)?).into(),
            Self::I64 => i64::from_le_bytes(order.little(bytes)?) as f64,
            Self::U64 => u64::from_le_bytes(order.little(bytes)?) as f64,
            Self::F32 => f32::from_le_bytes(order.little(bytes)?).into(),
            Self::F64 => f64::from_le_bytes(order.little(bytes)?),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    /// The first `N` bytes, the least significant first.
    #[inline]
    fn little<const N: usize>(self, bytes: &[u8]) -> Option<[u8; N]> {
        let mut word = *bytes.first_chunk()?;
        if self == Self::Big {
            word.reverse();
        }
        Some(word)
    }
}

/// A position among numbers, which are binary if they have a byte order and text otherwise.
#[derive(Clone)]
pub(super) struct Values<'a> {
    pub scanner: Scanner<'a>,
    pub binary: Option<ByteOrder>,
}

impl Values<'_> {
    /// The current line, unless the numbers are binary.
    pub(super) fn line(&self) -> Option<Line> {
        self.binary.is_none().then_some(self.scanner.line)
    }

    /// The fault with the current line in front, if there are lines.
    pub(super) fn locate(&self, fault: Fault) -> Fault {
        self.line().into_iter().fold(fault, Fault::at)
    }

    #[inline]
    pub(super) fn number(&mut self, scalar: Scalar) -> Result<f64, Fault> {
        let Some(order) = self.binary else { return self.scanner.next_number() };
        let value = scalar.read(self.scanner.rest, order).ok_or_else(|| truncated("within its binary data"))?;
        self.scanner.rest = &self.scanner.rest[scalar.size()..];
        Ok(value)
    }

    pub(super) fn point(&mut self, scalar: Scalar) -> Result<[f64; 3], Fault> {
        Ok([self.number(scalar)?, self.number(scalar)?, self.number(scalar)?])
    }

    #[inline]
    pub(super) fn integer(&mut self, scalar: Scalar) -> Result<i64, Fault> {
        if self.binary.is_none() {
            return self.scanner.next_integer();
        }
        let value = self.number(scalar)?;
        whole(value).ok_or_else(|| invalid(format!("expected a whole number, found {value:e}")))
    }

    /// The number of some things that follow, each of at least one byte.
    pub(super) fn count(&mut self, scalar: Scalar, what: &str) -> Result<usize, Fault> {
        let count = self.integer(scalar)?;
        let count =
            usize::try_from(count).map_err(|_| self.locate(invalid(format!("there cannot be {count} {what}"))))?;
        self.scanner.has_room(count, 1, what).map_err(|fault| self.locate(fault))?;
        Ok(count)
    }

    pub(super) fn skip(&mut self, count: usize, scalar: Scalar) -> Result<(), Fault> {
        (0..count).try_for_each(|_| self.number(scalar).map(drop))
    }

    /// Goes from a line of text to the numbers after it.
    pub(super) fn end_heading(&mut self) {
        if self.binary.is_some() {
            self.scanner.next_line();
        }
    }
}
