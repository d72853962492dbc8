//! The bounds that a user can meet, past which `wa` refuses, stops or cuts something.
//!
//! Each part lists its own in a file `limits.rs`. A test checks `docs/reference/limits.md` against
//! those tables.

use std::cmp::Ordering;
use std::fmt;

pub const MEGABYTE: usize = 1 << 20;

/// A number of bytes as a message gives it, such as `400 MB`.
pub fn memory_text(bytes: usize) -> String {
    let (shift, unit) = match bytes {
        _ if bytes < MEGABYTE => (10, "kB"),
        _ if bytes.is_multiple_of(1 << 30) => (30, "GB"),
        _ => (20, "MB"),
    };
    format!("{} {unit}", bytes >> shift)
}

/// The most that is allowed of something. Integers compare with it, as in `states > limits::STATES`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Count(usize),
    Bits(usize),
    Megabytes(usize),
}

impl Limit {
    /// The limit as a number of things, of bits or of bytes.
    pub const fn get(self) -> usize {
        match self {
            Self::Count(most) | Self::Bits(most) => most,
            Self::Megabytes(most) => most * MEGABYTE,
        }
    }
}

/// The bare number for a count or for bits, and `320 MB` for memory.
impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count(most) | Self::Bits(most) => write!(f, "{most}"),
            Self::Megabytes(most) => write!(f, "{most} MB"),
        }
    }
}

macro_rules! compare_with_limits {
    ($($integer:ty),*) => {$(
        impl PartialEq<Limit> for $integer {
            fn eq(&self, limit: &Limit) -> bool {
                *self == limit.get() as $integer
            }
        }

        impl PartialOrd<Limit> for $integer {
            fn partial_cmp(&self, limit: &Limit) -> Option<Ordering> {
                self.partial_cmp(&(limit.get() as $integer))
            }
        }
    )*};
}

compare_with_limits!(usize, u64);

/// Declares the limits of one part. The comment on each is its row in the manual.
///
/// ```text
/// limits! {
///     /// States in the result of one operation, such as a product
///     STATES = Count(1_000_000);
/// }
/// ```
macro_rules! limits {
    ($($(#[doc = $row:literal])+ $name:ident = $unit:ident($most:expr);)+) => {
        $(
            $(#[doc = $row])+
            pub const $name: $crate::limit::Limit = $crate::limit::Limit::$unit($most);
        )+

        #[cfg(test)]
        pub const TABLE: &[(&str, $crate::limit::Limit)] = &[$((concat!($($row),+), $name)),+];
    };
}

pub(crate) use limits;
