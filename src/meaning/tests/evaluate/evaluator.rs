use super::*;
use crate::syntax::limits;

#[test]
fn long_chains_are_evaluated_or_refused_without_recursion() {
    let chain = |length: usize| {
        (0..length)
            .map(|n| format!("let f{n} = f{}\n", n + 1))
            .collect::<String>()
            + &format!("let f{length} = even\nassert f0 == even")
    };
    holds(&chain(limits::LET_DEPTH.get() - 2));
    fails(&chain(limits::LET_DEPTH.get() + 1), Code::Limit, "chain");
    let document = parse(chain(50_000));
    assert!(
        document
            .diagnostics
            .iter()
            .any(|diagnostic| diagnostic.message.contains("at most 5000"))
    );
    assert_eq!(document.dependencies(0).len(), limits::DEFINITIONS);
}
