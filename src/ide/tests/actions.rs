use expect_test::expect;
use fastrand::Rng;

use super::support::{
    DIGITS, EVEN_POWERS, Editor, LENGTH, STERN, WASTEFUL, analyzed, at_cursor, lines, table,
};
use crate::api::{Form, Series};
use crate::budget::Budget;
use crate::ide::actions::actions;
use crate::ide::cached_item::Standing;
use crate::ide::conversion;
use crate::ide::edit::{Edit, apply};
use crate::ide::file::File;
use crate::ide::findings::diagnostics;
use crate::syntax::{Code, ItemKind, Span};

fn titles(source: &str) -> String {
    let (file, offset) = at_cursor(source);
    let offered = actions(&file, Span::at(offset), &Budget::unlimited());
    lines(offered.iter().map(|action| match action.fixes {
        Some(code) => format!("{} [{}]", action.title, code.as_str()),
        None => action.title.clone(),
    }))
}

fn applied(source: &str, title: &str) -> String {
    let ((file, offset), budget) = (at_cursor(source), Budget::unlimited());
    let offered = actions(&file, Span::at(offset), &budget);
    let action = offered
        .iter()
        .find(|action| action.title.starts_with(title));
    apply(
        &file.document.text,
        &action.unwrap().edits(&file, &budget).unwrap(),
    )
}

#[test]
fn offers_the_conversions_that_exist_and_change_something() {
    expect![[r#"
        Convert to minimal CRA (2 states, 1 register) [fewer-registers]
        Convert to CRA with 1 state, 2 registers
        Rewrite as matrices
    "#]]
    .assert_eq(&titles(&format!("|{EVEN_POWERS}")));
    expect![[r#"
        Convert to minimal CRA (1 state, 2 registers) [fewer-registers]
        Convert to minimal affine CRA (1 state, 1 register) [affine-saves-register]
        Rewrite as matrices
    "#]]
    .assert_eq(&titles(&format!("|{LENGTH}")));
    expect![[r#"
        Convert to minimal CRA (1 state, 1 register) [fewer-registers]
        Minimize (WA with 1 state) [not-minimal]
        Determinize
        Disambiguate
        Convert to WA (2 states)
    "#]]
    .assert_eq(&titles(&format!("|{WASTEFUL}")));
    assert_eq!(titles(&format!("{LENGTH}\n|\n")), "");
}

#[test]
fn an_additive_cra_is_offered_where_it_is_not_the_affine_one() {
    let title = "Convert to additive CRA";
    let signed = "|cra f {\nregisters n\ninitial q\nq -> q on a : n := n + 1\nq -> q on b : n := -n\noutput q : n\n}\n";
    let additive = applied(signed, title);
    assert!(
        additive.contains("q -> q on b : n := X, X := n"),
        "{additive}"
    );
    for source in [additive.as_str(), LENGTH, EVEN_POWERS] {
        assert!(!titles(&format!("|{source}")).contains(title));
    }
}

#[test]
fn a_conversion_replaces_its_block_alone() {
    let source = format!(
        "# above\n|{}let g = length\n",
        LENGTH.replace("final t", "final t # inside")
    );
    expect![[r#"
        # above
        # inside
        cra length {
          alphabet a
          states q0
          registers X
          initial q0

          # q0: reached by ε
          q0 -> q0 on a : X := X + 1
          output q0 : X
        }
        let g = length
    "#]]
    .assert_eq(&applied(&source, "Convert to minimal affine CRA"));
}

#[test]
fn recurrences_replace_a_sequence_and_go_below_any_other_series() {
    let title = "Convert to recurrences";
    expect![[r#"
        sequence f {
          numeration msd_2
          f[0] = 0
          f[2*n] = 2*f[n]
          f[2*n + 1] = 2*f[n] + 1
        } # why
    "#]]
    .assert_eq(&applied("let |f[n] = n as msd_2 # why\n", title));
    expect![[r#"
        cra digits {
          numeration lsd_2
          registers X
          initial q
          q -> q on 0, 1 : X := X + 1
          output q : X
        }

        sequence digits_sequence {
          numeration lsd_2
          digits_sequence[0] = 0
          digits_sequence[2*n] = digits_sequence[n] + 1 for n >= 1
          digits_sequence[2*n + 1] = digits_sequence[n] + 1
        }
        assert digits(1 0) == 2
    "#]]
    .assert_eq(&applied(
        &format!("|{DIGITS}assert digits(1 0) == 2\n"),
        title,
    ));
    for source in [&format!("|{STERN}"), "let |f = 1 as msd_fib", "let |f = 1"] {
        assert!(!titles(source).contains(title), "{source}");
    }
}

#[test]
fn a_warning_has_the_fix_that_its_message_names() {
    let sources = [
        "let f = ('0' + '1')^*\nassert f & '1|0' == 0",
        "let f = 'a' + '|ε'",
        "wa f { p -> q on |ε }",
        "wa f { p -> q on |[0,1] }",
        "let f[n] = n as msd_2\nassert f(1|0) == 10",
        "let f[n] = n as msd_2\nlet g[n] = f(n| + 1)",
        "sequence s { numer|aton msd_2 }",
    ];
    let fixed = |source: &str| {
        applied(
            source,
            titles(source)
                .lines()
                .next()
                .unwrap()
                .split(" [")
                .next()
                .unwrap(),
        )
    };
    expect![[r#"
        let f = ('0' + '1')^*⏎assert f & '1|0' == 0  ⇒  let f = ('0' + '1')^*⏎assert f & '1 0' == 0
        let f = 'a' + '|ε'  ⇒  let f = 'a' + ''
        wa f { p -> q on |ε }  ⇒  wa f { p -> q on "ε" }
        wa f { p -> q on |[0,1] }  ⇒  wa f { p -> q on (0, 1) }
        let f[n] = n as msd_2⏎assert f(1|0) == 10  ⇒  let f[n] = n as msd_2⏎assert f[10] == 10
        let f[n] = n as msd_2⏎let g[n] = f(n| + 1)  ⇒  let f[n] = n as msd_2⏎let g[n] = f[n + 1]
        sequence s { numer|aton msd_2 }  ⇒  sequence s { numeration msd_2 }
    "#]]
    .assert_eq(&table(&sources, fixed));
}

#[test]
fn the_fix_for_leading_zeros_defines_the_sequence() {
    let finds = |text: &str| {
        diagnostics(&analyzed(text))
            .iter()
            .any(|d| d.code == Code::LeadingZeros)
    };
    let fixed = applied(&DIGITS.replace("cra d", "cra |d"), "Define");
    expect![[r#"
        cra digits {
          numeration lsd_2
          registers X
          initial q
          q -> q on 0, 1 : X := X + 1
          output q : X
        }
        let digits_sequence[n] = digits[n]
    "#]]
    .assert_eq(&fixed);
    assert!(finds(DIGITS) && !finds(&fixed));
    expect![[r#"
        let f = '(0, 0)' as msd_2 # why
        let f_sequence_[m, n] = f[m, n]
        let f_sequence = 1"#]]
    .assert_eq(&applied(
        "let |f = '(0, 0)' as msd_2 # why\nlet f_sequence = 1",
        "Define",
    ));
}

/// A Walnut automaton of two tracks that is 1 when the first number is the smaller.
fn less_than(system: &str) -> String {
    let (on_larger, after_smaller) = match system.starts_with("lsd") {
        true => ("1 0 -> 0\n", 0),
        false => ("", 1),
    };
    let not_less = format!("0 0\n0 0 -> 0\n1 1 -> 0\n0 1 -> 1\n{on_larger}");
    let less = format!("1 1\n0 0 -> 1\n0 1 -> 1\n1 1 -> 1\n1 0 -> {after_smaller}\n");
    format!("{system} {system}\n\n{not_less}\n{less}")
}

/// Walnut's matrices, with its loop for leading zeros.
const PADDED: &str = "\
v := Vector[row]([1,0]);
M_n_0 := Matrix([[0,1],[0,1]]);
M_n_1 := Matrix([[2,0],[1,1]]);
w := Vector[column]([1,3]);
for i from 1 to Size(v)[2] do v := v.M_n_0; od;
";

fn random_block(rng: &mut Rng, system: &str) -> String {
    let mut text = format!("wa d {{\n  numeration {system}\n  initial p\n  final p, q\n");
    for letter in ["(0, 0)", "(0, 1)", "(1, 0)", "(1, 1)", "(0, 0)"] {
        let [source, target] = [(); 2].map(|()| rng.choice(["p", "q"]).unwrap());
        text += &format!("  {source} -> {target} on {letter}\n");
    }
    text + "}\n"
}

/// A series `d` that comes from a block or an import, with series and claims that use it.
fn random_file(rng: &mut Rng, kind: usize) -> String {
    let system = rng
        .choice(["msd_2", "lsd_2", "lsd_2", "msd_fib", "lsd_fib"])
        .unwrap();
    let counted = "let c = count(d, 1)\n";
    let start = match kind % 6 {
        0 => random_block(rng, system) + counted,
        1 => {
            random_block(rng, system) + &format!("let c = count(d & import \"{system}.txt\", 1)\n")
        }
        2 => format!("let d = import \"{system}.txt\"\n{counted}"),
        3 => format!(
            "let d = import \"padded.mpl\"\nlet e = d\nlet c = e as {}\n",
            ["lsd_2", "msd_2"][kind / 6 % 2]
        ),
        4 => format!("let d = import \"far/away/own.txt\"\n{counted}"),
        _ => format!("{STERN}let d[n] = stern[n + 1]\nlet c = mirror(d)\n"),
    };
    let (n, value) = (rng.usize(..8), rng.usize(..3));
    format!(
        "{start}let twice = 2 * c\nassert c[{n}] == {value}\nassert c(0 1) == c(1)\nassert c(1 0) == c(1)\n"
    )
}

/// Fails unless each item of `before` has the same series or verdict in `after`.
fn assert_alike(before: &File, after: &File, title: &str) {
    let (old, new) = (&before.document.text, &after.document.text);
    let (context, budget) = (
        format!("{title} turned\n{old}\ninto\n{new}"),
        Budget::unlimited(),
    );
    for item in before.automata() {
        let series = |file: &File| {
            let item = file.document.find(&before.name(item))?;
            Some(Series::new(
                String::new(),
                file.cached[item].series()?.model.automaton,
            ))
        };
        let (f, g) = match (series(before), series(after)) {
            (Some(f), Some(g)) => (f, g),
            (None, None) => continue,
            _ => panic!("{context}"),
        };
        assert_eq!(
            f.automaton.signature().numeration,
            g.automaton.signature().numeration,
            "{context}"
        );
        assert!(
            f.compare(&g, &budget).unwrap().difference.is_none(),
            "{context}"
        );
    }
    let verdicts = |file: &File| {
        let items = file.document.items.iter().zip(&file.cached);
        let claims = items.filter(|(item, _)| item.kind == ItemKind::Assert);
        Vec::from_iter(claims.map(|(_, cached)| matches!(cached.standing(), Standing::Holds)))
    };
    assert_eq!(verdicts(before), verdicts(after), "{context}");
}

/// The edits of each action on the item, and of each conversion that a command can ask for.
fn all_edits(file: &File, item: usize) -> Vec<(String, Vec<Edit>)> {
    let budget = Budget::unlimited();
    let offered = actions(file, file.document.items[item].header, &budget).into_iter();
    let mut all: Vec<_> = offered
        .map(|action| (action.title.clone(), action.edits(file, &budget).unwrap()))
        .collect();
    for form in [Form::Wa, Form::MinimalWa, Form::Recurrences] {
        let edits = conversion::convert(file, item, form, &budget);
        all.extend(edits.map(|edits| (form.row().title.into(), edits)));
    }
    all
}

#[test]
fn no_action_or_conversion_changes_a_series_or_a_claim() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    };
    for system in ["msd_2", "lsd_2", "msd_fib", "lsd_fib"] {
        write(&format!("{system}.txt"), &less_than(system));
    }
    write("padded.mpl", PADDED);
    write("far/away/own.txt", &less_than("msd_own"));
    write(
        "far/away/Custom Bases/msd_own.txt",
        super::support::WITHOUT_TWO_ONES,
    );

    let mut editor = Editor::new(Some(&folder.path().join("main.wa")));
    let (mut rng, mut seen) = (Rng::with_seed(10), String::new());
    for kind in 0..12 {
        let before = editor.settle(&random_file(&mut rng, kind));
        // Only the count of a random block can be infinite.
        let has_series = |item: usize| before.cached[item].series().is_some();
        assert!(
            kind % 6 == 0 || before.automata().all(has_series),
            "{:?}",
            diagnostics(&before)
        );
        // These import with Walnut's loop for an `lsd_` user, or with a custom base from afar.
        let refused = conversion::convert(&before, 0, Form::MinimalWa, &Budget::unlimited());
        let is_irreplaceable = refused.is_err_and(|reason| reason.contains("its import"));
        assert_eq!(is_irreplaceable, [3, 4, 10].contains(&kind), "{kind}");
        let mut results = std::collections::BTreeMap::new();
        for (title, edits) in before.automata().flat_map(|item| all_edits(&before, item)) {
            seen += &title;
            results.insert(apply(&before.document.text, &edits), title);
        }
        for (text, title) in results {
            let after = editor.write(&text);
            after
                .definitions
                .iter()
                .for_each(|&item| after.evaluate(item, &Budget::unlimited()));
            assert_alike(&before, &after, &title);
        }
    }
    for title in [
        "minimal CRA",
        "affine",
        "Minimize",
        "to WA",
        "Determinize",
        "recurrences",
        "matrices",
        "Define",
    ] {
        assert!(seen.contains(title), "no case offered {title}");
    }
}

#[test]
fn recurrences_keep_a_number_field() {
    let source = "wa |f { field Q(r) where r^2 = 2\n numeration msd_2\n initial p\n final p\n \
                  p -> p on 0\n p -> p on 1 : r }\nassert f[3] == r^2";
    let text = applied(source, "Convert to recurrences");
    assert!(text.starts_with("sequence f {\n  field Q(r)"), "{text}");
    let file = super::support::analyzed(&text);
    assert_eq!(crate::ide::findings::diagnostics(&file), []);
}
