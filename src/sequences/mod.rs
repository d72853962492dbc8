//! Sequences f[n] as plain values: numerals, indexed operations, recurrences, formulas and guessing.
