//! Automata that several tests share.

pub const EVEN_POWERS: &str = "\
# Powers of two at even lengths.
wa even_powers {
  alphabet a
  initial p
  final p
  p -> q on a : 2
  q -> p on a : 2
}
";
pub const EVEN_POWERS_HINT: &str = "minimal 2 · registers 1 (affine 1) · hull dim 1, length 2";

/// The length of the word. An affine update saves a register.
pub const LENGTH: &str = "\
wa length {
  initial s
  final t
  s -> s on a
  s -> t on a
  t -> t on a
}
";
pub const LENGTH_HINT: &str = "minimal 2 · registers 2 (affine 1) · hull dim 2, length 1";

/// 2 * 3^n on two parallel paths, and a state that leads nowhere.
pub const REDUNDANT: &str = "\
wa redundant {
  initial u, v
  final u, v
  u -> u on a : 3
  v -> v on a : 3
  v -> dead on a
}
";

/// 2 * 2^n, with two registers that are always equal.
pub const WASTEFUL: &str = "\
cra wasteful {
  alphabet a
  registers X, Y
  initial only : X := 1, Y := 1
  only -> only on a : X := 2*X, Y := X + Y
  output only : X + Y
}
";

pub const STERN: &str = "\
sequence stern {
  numeration msd_2
  stern[0] = 0
  stern[1] = 1
  stern[2*n] = stern[n]
  stern[2*n + 1] = stern[n] + stern[n + 1]
}
let total[n] = sum(i < n, stern[i])
";

/// The symmetric group on 14 points. Its hull of 14! lines cannot be listed, so its analysis uses
/// up any budget.
pub fn endless() -> String {
    const POINTS: usize = 14;
    let mut text = String::from("wa endless {\n  final s0\n");
    for point in 0..POINTS {
        let (turned, swapped) = (
            (point + 1) % POINTS,
            if point < 2 { 1 - point } else { point },
        );
        text += &format!("  initial s{point} : {}\n", 1 << point);
        text += &format!("  s{point} -> s{turned} on a\n  s{point} -> s{swapped} on b\n");
    }
    text + "}\n"
}
