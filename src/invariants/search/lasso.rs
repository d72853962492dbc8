//! One letter: every skeleton is a tail and a cycle, and only a few of those can be optimal.

use crate::algebra::{DenseSpace, Modular};
use crate::budget::Stop;
use crate::invariants::effort::Effort;
use crate::invariants::skeleton::Skeleton;

#[derive(Clone, Copy)]
pub struct Lasso {
    tail: usize,
    cycle: usize,
    /// The largest dimension of a state's span, modulo the prime.
    pub dimension: usize,
}

impl Lasso {
    pub fn length(&self) -> usize {
        self.tail + self.cycle
    }

    pub fn skeleton(&self) -> Skeleton {
        Skeleton::explore(self.length(), 1, 0, |state, _| {
            if state + 1 < self.length() {
                state + 1
            } else {
                self.tail
            }
        })
        .0
    }
}

/// The lassos that no other beats modulo the prime, by rising length.
///
/// The nilpotent part of the start dies within ν steps, one more than the hull's tail. So a longer tail gains nothing,
/// and the span of a cycle of length c ≥ ν depends only on the greatest common divisor of c and the hull's period.
/// That leaves the divisors of the period and the lengths below 2ν.
pub fn best_lassos(
    hull: &Skeleton,
    start: Vec<u64>,
    modular: &Modular,
    effort: &mut Effort,
) -> Result<Vec<Lasso>, Stop> {
    let hull_tail = hull.target(hull.states() - 1, 0);
    let (delay, period) = (hull_tail + 1, hull.states() - hull_tail);
    let cycles: Vec<_> = (1..=hull.states())
        .filter(|cycle| period % cycle == 0 || *cycle < 2 * delay)
        .collect();
    let (mut lassos, mut entry) = (Vec::new(), start);
    for tail in 0..=delay {
        for &cycle in cycles
            .iter()
            .filter(|cycle| tail + **cycle <= hull.states())
        {
            // The states of the tail hold lines, and those of the cycle hold images of the span at its entry.
            let (mut span, mut vector) = (DenseSpace::zero(modular.dimension), entry.clone());
            while span.insert(modular.field(), vector.clone()) {
                effort.spend(span.dimension() * modular.dimension)?;
                for _ in 0..cycle {
                    effort.spend(modular.cost(0))?;
                    vector = modular.apply(&vector, 0);
                }
            }
            lassos.push(Lasso {
                tail,
                cycle,
                dimension: span.dimension().max(1),
            });
        }
        entry = modular.apply(&entry, 0);
    }
    lassos.sort_by_key(|lasso| (lasso.length(), lasso.dimension));
    lassos.dedup_by(|longer, kept| longer.dimension >= kept.dimension);
    Ok(lassos)
}
