//! The folder `Custom Bases` that stands beside a program, in Walnut's format.

use wa::MemoryFiles;

use crate::plain::numerals::System;

/// Every binary word but the empty one.
const BITS: &str = "{0,1}
0 0
0 -> 1
1 -> 1
1 1
0 -> 1
1 -> 1
";

/// The triples (x, y, x + y). State 1 waits for a carry from the digits that follow.
const BITS_ADDITION: &str = "{0,1} {0,1} {0,1}
0 1
0 0 0 -> 0
0 1 1 -> 0
1 0 1 -> 0
0 0 1 -> 1
1 0
1 1 0 -> 0
0 1 0 -> 1
1 0 0 -> 1
1 1 1 -> 1
";

/// The words 2ᵇ1ᵃ0ᶜ.
const RISING: &str = "{0,1,2}
0 1
2 -> 0
1 -> 1
0 -> 2
1 1
1 -> 1
0 -> 2
2 1
0 -> 2
";

/// At least two zeros stand between two ones.
const OWN_TRIBONACCI: &str = "{0,1}
0 1
0 -> 0
1 -> 1
1 1
0 -> 2
2 1
0 -> 0
";

/// The files for a program in this system.
pub fn files(system: System) -> MemoryFiles {
    let files = MemoryFiles::default();
    files.insert("Custom Bases/msd_bits.txt", BITS);
    files.insert("Custom Bases/msd_bits_addition.txt", BITS_ADDITION);
    files.insert("Custom Bases/lsd_rising.txt", RISING);
    if system == System::OwnTribonacci {
        files.insert("Custom Bases/msd_trib.txt", OWN_TRIBONACCI);
    }
    files
}
