//! The hull when it is a finite set of lines through small integer vectors: a breadth-first search
//! in exact word arithmetic, on all cores. A line costs one sparse product with all the letters.

use rayon::prelude::*;

use super::Class;
use super::dynamics::Dynamics;
use super::effort::{Effort, MILLISECOND};
use super::invariant::Invariant;
use super::lines::{LARGEST_ENTRY, LineSet, Lines, SmallEntry, pack, unpack};
use super::skeleton::Skeleton;
use crate::algebra::{Scalar, SparseMatrix, SparseVec};
use crate::budget::{Budget, Stop};

/// Entries that double every other letter outgrow `LARGEST_ENTRY` within a walk this long. Giving up
/// the orbit at once then halves the time for a dense automaton.
const TRIAL_WALK: usize = 64;

/// The work of one batch of lines, and the least that is worth handing to other threads.
const BATCH_WORK: usize = 4 * MILLISECOND as usize;
const PARALLEL_WORK: usize = BATCH_WORK / 8;

/// The work for each product, for each entry of an image, and for looking an image up.
const PRODUCT_WORK: usize = 2;
const ENTRY_WORK: usize = 8;
const LOOKUP_WORK: usize = 60;

/// Stands for a target that was not known when its batch began.
const FRESH: u32 = u32::MAX;

/// The bits of one word of `Images::written`.
const WORD: usize = u64::BITS as usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OrbitStatus {
    Open,
    Closed,
    /// An entry or the memory has grown too large.
    Abandoned,
}

/// The letters' matrices side by side, each padded to `width` columns.
struct IntegerMatrices {
    matrix: SparseMatrix<i32>,
    letters: usize,
    width: usize,
}

impl IntegerMatrices {
    /// `None` unless the weights are integers, so small that no sum of products overflows.
    fn new(dynamics: &Dynamics) -> Option<Self> {
        let (letters, width) = (
            dynamics.letters(),
            dynamics.dimension.next_multiple_of(WORD),
        );
        let columns = u32::try_from(letters.checked_mul(width)?).ok()? as usize;
        let (mut rows, mut sizes) = (Vec::new(), vec![0; columns]);
        for row in 0..dynamics.dimension {
            let mut entries = Vec::new();
            for (letter, matrix) in dynamics.matrices.iter().enumerate() {
                for (column, weight) in matrix.row(row) {
                    let (column, weight) = (letter * width + column, weight.to_i64()?);
                    sizes[column] += weight.unsigned_abs();
                    if sizes[column] > LARGEST_ENTRY {
                        return None;
                    }
                    entries.push((column as u32, weight as i32));
                }
            }
            rows.push(SparseVec::from_sorted(entries));
        }
        Some(Self {
            matrix: SparseMatrix::from_rows(columns, rows),
            letters,
            width,
        })
    }
}

/// One thread's part of a batch.
#[derive(Default)]
struct Images {
    /// A dense row of `IntegerMatrices::matrix`, zero between lines, and the columns written in it.
    sums: Vec<i64>,
    written: Vec<u64>,
    entries: Vec<SmallEntry>,
    packed: Vec<u8>,
    /// By line, then by letter. Each `FRESH` one has its image in `fresh`.
    targets: Vec<u32>,
    fresh: Lines,
    work: usize,
}

impl Images {
    fn multiply(&mut self, matrices: &IntegerMatrices, line: &[u8]) {
        self.sums.resize(matrices.matrix.columns(), 0);
        self.written.resize(matrices.matrix.columns() / WORD, 0);
        for (row, x) in unpack(line) {
            let entries = matrices.matrix.row_entries(row);
            self.work += PRODUCT_WORK * entries.len();
            for &(column, weight) in entries {
                let column = column as usize;
                self.sums[column] += x * i64::from(weight);
                self.written[column / WORD] |= 1 << (column % WORD);
            }
        }
    }

    /// Moves one letter's image from the sums to `entries`.
    fn take(&mut self, matrices: &IntegerMatrices, letter: usize) {
        let (first, words) = (letter * matrices.width, matrices.width / WORD);
        self.entries.clear();
        for (index, word) in self.written[first / WORD..][..words].iter_mut().enumerate() {
            while *word != 0 {
                let column = index * WORD + word.trailing_zeros() as usize;
                *word &= *word - 1;
                let sum = std::mem::take(&mut self.sums[first + column]);
                if sum != 0 {
                    self.entries.push((column, sum));
                }
            }
        }
        self.work += LOOKUP_WORK + words + ENTRY_WORK * self.entries.len();
    }

    /// Finds the targets of some lines. `None` if an entry gets too large.
    fn expand(
        &mut self,
        matrices: &IntegerMatrices,
        set: &LineSet,
        sources: std::ops::Range<usize>,
    ) -> Option<()> {
        for source in sources {
            self.multiply(matrices, set.lines.get(source));
            for letter in 0..matrices.letters {
                self.take(matrices, letter);
                // Every line holds the zero vector.
                if self.entries.is_empty() {
                    self.targets.push(source as u32);
                    continue;
                }
                pack(&self.entries, &mut self.packed)?;
                let known = set.find(&self.packed);
                if known.is_none() {
                    self.fresh.push(&self.packed);
                }
                self.targets.push(known.unwrap_or(FRESH));
            }
        }
        Some(())
    }

    /// Follows a random word, and starts again where it would reach zero. `None` if an entry gets
    /// too large, which tells of exponential growth long before a breadth-first search would.
    fn walk(&mut self, matrices: &IntegerMatrices, start: &[u8]) -> Option<()> {
        let (mut rng, mut line) = (fastrand::Rng::with_seed(6), start.to_vec());
        for _ in 0..TRIAL_WALK {
            self.multiply(matrices, &line);
            start.clone_into(&mut line);
            let mut choices = 0;
            for letter in 0..matrices.letters {
                self.take(matrices, letter);
                choices += usize::from(!self.entries.is_empty());
                if !self.entries.is_empty() && rng.usize(..choices) == 0 {
                    pack(&self.entries, &mut line)?;
                }
            }
        }
        Some(())
    }
}

pub struct Orbit {
    class: Class,
    matrices: IntegerMatrices,
    set: LineSet,
    /// The lines before this one have their targets.
    expanded: usize,
    targets: Vec<u32>,
    parts: Vec<Images>,
    /// The work for each line in the last batch.
    line_work: usize,
}

impl Orbit {
    /// `None` if the numbers are not small integers, or soon stop being so.
    pub fn new(dynamics: &Dynamics) -> Option<Self> {
        let matrices = IntegerMatrices::new(dynamics)?;
        let small = |(column, x): (usize, &Scalar)| Some((column, x.to_i64()?));
        let entries: Vec<_> = dynamics.start.iter().map(small).collect::<Option<_>>()?;
        let (mut start, mut images, mut set) = (Vec::new(), Images::default(), LineSet::new());
        pack(&entries, &mut start)?;
        images.walk(&matrices, &start)?;
        set.insert(&start);
        Some(Self {
            class: dynamics.class,
            matrices,
            set,
            expanded: 0,
            targets: Vec::new(),
            line_work: 1 + std::mem::take(&mut images.work) / TRIAL_WALK,
            parts: vec![images],
        })
    }

    /// Works for about `work`. After an error, or once abandoned, it must not run again.
    pub fn run(&mut self, work: u64, memory: usize, budget: &Budget) -> Result<OrbitStatus, Stop> {
        let mut effort = Effort::unlimited(budget);
        while self.expanded < self.set.lines.len() {
            if effort.spent() >= work {
                let noun = match self.class {
                    Class::Linear => "lines",
                    Class::Affine => "points",
                };
                let (class, count) = (self.class, self.set.lines.len());
                budget.announce(format!("{class} hull: {count} {noun} so far"));
                return Ok(OrbitStatus::Open);
            }
            let bytes = self.set.heap_size() + size_of_val(&self.targets[..]);
            if bytes > memory || self.set.lines.len() > LineSet::CAPACITY {
                return Ok(OrbitStatus::Abandoned);
            }
            match self.expand_batch() {
                Some(work) => effort.spend(work)?,
                None => return Ok(OrbitStatus::Abandoned),
            }
        }
        Ok(OrbitStatus::Closed)
    }

    /// Threads compute images and look them up. The new ones are then numbered in order, so the
    /// result does not depend on the threads. Returns the work, or `None` if an entry is too large.
    fn expand_batch(&mut self) -> Option<usize> {
        let (first, waiting) = (self.expanded, self.set.lines.len() - self.expanded);
        let count = waiting.min(1 + BATCH_WORK / self.line_work);
        let expand = |images: &mut Images, lines| images.expand(&self.matrices, &self.set, lines);
        if count * self.line_work < PARALLEL_WORK {
            expand(&mut self.parts[0], first..first + count)?;
        } else {
            let threads = rayon::current_num_threads();
            let boundary = |part: usize| first + count * part / threads;
            self.parts.resize_with(threads, Images::default);
            let parts = self.parts.par_iter_mut().enumerate();
            parts.try_for_each(|(part, images)| {
                expand(images, boundary(part)..boundary(part + 1))
            })?;
        }
        let mut work = 0;
        for images in &mut self.parts {
            let mut taken = 0;
            for mut target in images.targets.drain(..) {
                if target == FRESH {
                    target = self.set.insert(images.fresh.get(taken));
                    taken += 1;
                }
                self.targets.push(target);
            }
            images.fresh.clear();
            work += std::mem::take(&mut images.work);
        }
        self.expanded += count;
        self.line_work = 1 + work / count;
        Some(work)
    }

    /// Only once it is closed.
    pub fn into_hull(self) -> Invariant {
        let skeleton = Skeleton::new(self.expanded, self.matrices.letters, self.targets);
        Invariant::of_lines(self.class, self.set.lines, skeleton)
    }
}

/// The linear hull, when the affine one is a set of points: the lines through them.
pub fn lines_through(
    points: &Lines,
    skeleton: &Skeleton,
    budget: &Budget,
) -> Result<Invariant, Stop> {
    let (mut set, mut effort) = (LineSet::new(), Effort::unlimited(budget));
    let (mut entries, mut packed) = (Vec::new(), Vec::new());
    // The line of each point but the origin, and the first point on each line.
    let (mut lines, mut firsts) = (Vec::with_capacity(points.len()), Vec::new());
    for point in 0..points.len() {
        entries.clear();
        let coordinates = unpack(points.get(point)).skip(1);
        entries.extend(coordinates.map(|(column, x)| (column - 1, x)));
        effort.spend(LOOKUP_WORK + ENTRY_WORK * entries.len())?;
        if entries.is_empty() {
            lines.push(None);
            continue;
        }
        pack(&entries, &mut packed).expect("the entries were packed before");
        lines.push(Some(set.insert(&packed)));
        if set.lines.len() > firsts.len() {
            firsts.push(point);
        }
    }
    let mut targets = Vec::with_capacity(firsts.len() * skeleton.letters());
    for (line, point) in firsts.iter().enumerate() {
        let target = |letter| lines[skeleton.target(*point, letter)].unwrap_or(line as u32);
        targets.extend((0..skeleton.letters()).map(target));
    }
    let skeleton = Skeleton::new(firsts.len(), skeleton.letters(), targets);
    Ok(Invariant::of_lines(Class::Linear, set.lines, skeleton))
}
