//! Lines through small integer vectors, packed at about two bytes for each non-zero entry.

use std::hash::BuildHasher;

use num_integer::Integer;
use rustc_hash::FxBuildHasher;

use crate::algebra::{Exact, SparseVec, Subspace};

/// The largest size of an entry. Its products with a column whose sizes add up to no more than
/// this add up within an `i64`.
pub const LARGEST_ENTRY: u64 = i32::MAX as u64;

/// A column, and the non-zero value in it.
pub type SmallEntry = (usize, i64);

/// Writes seven bits to a byte, the low ones first. The top bit says that more follow.
#[inline]
fn write(mut number: u64, bytes: &mut Vec<u8>) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

#[inline]
fn read(bytes: &mut std::slice::Iter<u8>) -> Option<u64> {
    let (mut number, mut shift) = (0, 0);
    loop {
        let byte = *bytes.next()?;
        number |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(number);
        }
        shift += 7;
    }
}

/// Packs the line through a non-zero vector, so that equal lines get equal bytes: the multiple
/// with coprime entries and a positive first one, as gaps between columns and values. `None` if
/// an entry of that multiple exceeds `LARGEST_ENTRY`.
pub fn pack(entries: &[SmallEntry], bytes: &mut Vec<u8>) -> Option<()> {
    let mut content = 0;
    for (_, value) in entries {
        content = value.unsigned_abs().gcd(&content);
        if content == 1 {
            break;
        }
    }
    let (flip, mut last) = (entries[0].1 < 0, 0);
    bytes.clear();
    for &(column, value) in entries {
        let mut size = value.unsigned_abs();
        if content > 1 {
            size /= content;
        }
        if size > LARGEST_ENTRY {
            return None;
        }
        write((column - last) as u64, bytes);
        write(size << 1 | u64::from((value < 0) != flip), bytes);
        last = column;
    }
    Some(())
}

pub fn unpack(bytes: &[u8]) -> impl Iterator<Item = SmallEntry> {
    let (mut bytes, mut column) = (bytes.iter(), 0);
    std::iter::from_fn(move || {
        column += read(&mut bytes)? as usize;
        let code = read(&mut bytes)?;
        let size = (code >> 1) as i64;
        Some((column, if code & 1 == 1 { -size } else { size }))
    })
}

/// A list of packed lines.
#[derive(Clone, Debug, Default)]
pub struct Lines {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Lines {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, index: usize) -> &[u8] {
        let start = index.checked_sub(1).map_or(0, |last| self.ends[last]);
        &self.bytes[start..self.ends[index]]
    }

    pub fn push(&mut self, line: &[u8]) {
        self.bytes.extend_from_slice(line);
        self.ends.push(self.bytes.len());
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
    }

    pub fn subspace(&self, index: usize) -> Subspace {
        let entries = unpack(self.get(index)).map(|(column, x)| (column as u32, x.into()));
        Subspace::from_echelon(Exact, [SparseVec::from_sorted(entries.collect())])
    }
}

/// Distinct lines, numbered as they come. A hash table with linear probing finds them.
pub struct LineSet {
    pub lines: Lines,
    /// A line's hash and number, or `FREE`. At most half are taken.
    slots: Vec<(u32, u32)>,
}

const FREE: (u32, u32) = (0, u32::MAX);

impl LineSet {
    /// With more lines, a hash would not reach every slot.
    pub const CAPACITY: usize = 1 << 30;

    pub fn new() -> Self {
        Self {
            lines: Lines::default(),
            slots: vec![FREE; 2],
        }
    }

    /// The first slot, from that of `hash` on, that is free or holds a wanted line with that hash.
    #[inline]
    fn probe(&self, hash: u32, is_wanted: impl Fn(usize) -> bool) -> usize {
        let mask = self.slots.len() - 1;
        let mut index = hash as usize & mask;
        loop {
            let slot = self.slots[index];
            if slot == FREE || (slot.0 == hash && is_wanted(slot.1 as usize)) {
                return index;
            }
            index = (index + 1) & mask;
        }
    }

    /// A line's hash, and its slot or the one that it would take.
    #[inline]
    fn locate(&self, line: &[u8]) -> (u32, usize) {
        let hash = FxBuildHasher.hash_one(line) as u32;
        (hash, self.probe(hash, |old| self.lines.get(old) == line))
    }

    pub fn find(&self, line: &[u8]) -> Option<u32> {
        let slot = self.slots[self.locate(line).1];
        (slot != FREE).then_some(slot.1)
    }

    /// The number of a line, which is added if it is new.
    pub fn insert(&mut self, line: &[u8]) -> u32 {
        if 2 * self.lines.len() >= self.slots.len() {
            self.grow();
        }
        let (hash, index) = self.locate(line);
        if self.slots[index] == FREE {
            self.slots[index] = (hash, self.lines.len() as u32);
            self.lines.push(line);
        }
        self.slots[index].1
    }

    fn grow(&mut self) {
        let larger = vec![FREE; 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot != FREE {
                let index = self.probe(slot.0, |_| false);
                self.slots[index] = slot;
            }
        }
    }

    pub fn heap_size(&self) -> usize {
        let Lines { bytes, ends } = &self.lines;
        bytes.len() + size_of_val(&ends[..]) + size_of_val(&self.slots[..])
    }
}
