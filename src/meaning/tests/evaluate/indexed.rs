use expect_test::expect;

use super::*;
use crate::syntax::format;

#[test]
fn a_false_claim_shows_the_least_index() {
    says(
        "assert f[2*n] == f[n]^2 for n >= 2
         assert f[m + n] == f[m] * f[n] + m + n
         assert f(1 0^k) == 1 + k
         assert f is bounded
         assert f[n] - f[n - 1] is not bounded
         assert f == f + '0'",
        expect![[r#"
            false-claim at assert f[2*n] == f[n]^2 for n >= 2: this claim is false: at n = 3, the left side is 6 and the right side is 9
            false-claim at assert f[m + n] == f[m] * f[n] + m + n: this claim is false: at m = 1, n = 1, the left side is 2 and the right side is 3
            false-claim at assert f(1 0^k) == 1 + k: this claim is false: at k = 2, the left side is 4 and the right side is 3
            false-claim at assert f is bounded: this claim is false: `f` is not bounded: along the digits `1 0^k` it takes 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, …
            false-claim at assert f[n] - f[n - 1] is not bounded: this claim is false: `f[n] - f[n - 1]` is bounded: it takes the values 0, 1
            false-claim at assert f == f + '0': this claim is false: on the word 0, the left side is 0 and the right side is 1. The sequences are equal, though: compare them by index, as in `f[n] == g[n]`
        "#]],
    );
}

#[test]
fn round_brackets_point_to_square_ones() {
    says(
        "assert f(10) == 10
         assert f(10) == 2
         assert f(12) == 12
         let a[n] = f(n + 1)
         let b[n] = f(n - 1)
         let c(n) = f(n)
         let d = f[n + 1]
         let e[n] = f + n",
        expect![[r#"
            false-claim at assert f(10) == 10: this claim is false: the left side is 2 and the right side is 10
            word-for-number at (10) => [10]: `f(10)` is the value on a word; the value at a number is written `f[10]`
            invalid-operation at (12) => [12]: `12` is not a word over the alphabet {0, 1}; the value at a number is written `f[12]`
            syntax at (n + 1) => [n + 1]: round brackets take a word; the value at a number is written `f[n + 1]`
            invalid-operation at (n - 1) => [n - 1]: `n` is not a word over the alphabet {0, 1}; the value at a number is written `f[n - 1]`
            syntax at (: a sequence is defined with square brackets, as in `let d[n] = f[n + 1]`
            invalid-operation at f[n + 1]: this depends on an index, where a series is needed; name the sequence first, as in `let d[n] = …`
            invalid-operation at f + n: among indexed values every series needs an index, as in `f[n]`
        "#]],
    );
}

#[test]
fn an_index_has_a_form_and_a_scope() {
    says(
        "let a[n] = f[n^2]
         let b[n] = f[n/2]
         let c[n] = f[m]
         let d[n] = sum(i < n, f[i]) + i
         let e[n] = sum(i, f[i])
         let g[n] = 2^n
         let h[n] = n
         let three[n] = n as msd_3
         let k[n] = f[n] + three[n]
         let l[n, n] = f[n]
         assert f[2^k] == 2^k
         assert f[n] == n for m >= 1
         assert ('0' + '1')[2] == 0",
        expect![[r#"
            invalid-operation at n^2: an index is a sum of whole multiples of variables, plus a constant
            invalid-operation at n/2: an index is a sum of whole multiples of variables, plus a constant
            unknown-name at m: `m` is not a variable of this definition, nor of a sum around it
            unknown-name at i: the variable `i` ends with its sum
            invalid-operation at sum(i, f[i]): the sum has infinitely many terms that are not 0
            invalid-operation at n: an exponent cannot vary with an index; along a pattern it can, as in `assert f(1 0^k) == 2^k`
            invalid-numeration at n: a number needs a numeration system here: state one with `as msd_2`, or with `numeration msd_2` in a block
            invalid-numeration at three[n]: msd_2 and msd_3 write numbers in different ways, so they cannot be combined
            duplicate at n: this variable is declared twice
            invalid-operation at 2^k: an index is a sum of whole multiples of variables, plus a constant; powers of the base are a pattern of digits, as in `f(1 0^k)`
            hidden-name at k: `k` stands in an index, so it is a variable that takes every value, and hides the definition of that name
            unknown-name at m: neither side has a free variable `m`
            invalid-numeration at ('0' + '1')[2]: a number needs a numeration system here: state one with `as msd_2`, or with `numeration msd_2` in a block
        "#]],
    );
}

#[test]
fn rules_name_the_term_at_fault() {
    says(
        "sequence open { numeration msd_2\n open[0] = 0\n open[2*n] = open[n]\n open[2*n + 1] = open[n] + open[n + 1] }
         sequence clash { numeration msd_2\n clash[0] = 1\n clash[2*n] = 2*clash[n]\n clash[2*n + 1] = f[n] }
         sequence bare { bare[0] = 1 }
         sequence other { numeration msd_2\n f[n] = 1 }",
        expect![[r#"
            invalid-rules at open: the lines leave open[1] open
            invalid-rules at clash[2*n] = 2*clash[n]: the lines contradict each other at clash[0]
            invalid-numeration at bare: a `sequence` needs one system, as in `numeration msd_2`
            invalid-operation at f[n]: the left side of a rule is one term of the block's own sequence
        "#]],
    );
}

#[test]
fn text_that_is_unlikely_to_be_meant_gets_a_warning() {
    says(
        "assert f & '10' * '0'^* == 0
         assert f & '\"10\"' == 0
         assert f & '2' == 0
         let longer = ('a' + 'b')^* * 'c'
         let digits = '1' + '0' + '9' + '10'
         let optional = 'a' + 'ε'
         let letters = 'a' as msd_2
         wa loop { initial p\n final p\n p -> p on ε : 1/2 }
         wa root { initial p : sqrt(2) }
         wa pair { p -> p on [0,1] }",
        expect![[r#"
            absent-letter at 10 => 1 0: `'10'` is one letter, which the other operands lack; the word is written `'1 0'`
            absent-letter at 2: the other operands lack the letter `'2'`, so they are 0 on every word with it
            epsilon-letter at ε => : `'ε'` is a letter; the empty word is written `''`
            numeration-mismatch at msd_2: no numeral in msd_2 holds the letter `a`, so no number uses it
            epsilon-letter at ε => "ε": this is an ordinary letter, and not the empty word: no transition reads the empty word. In quotes it gets no warning
            syntax at (: a root needs a field: declare `field Q(r) where r^2 = 2` in the block, and write `r`
            syntax at [0,1] => (0, 1): expected a letter; a tuple is written `(0, 1)`
        "#]],
    );
}

#[test]
fn a_files_own_names_win_over_later_functions_and_words() {
    says(
        "let sum = 3 * 'i a'
         let rank = 2 * 'a'
         let reverse = 'f'
         let sequence = hadamard
         wa hadamard { initial as\n final for\n as -> for on numeration, sequence\n as -> for on sqrt }
         wa sqrt { initial p\n final p\n p -> p on 5 }
         let as = sequence
         assert sum(i, a) + rank(a) + reverse(f) + sqrt(5) == 7
         assert sum() + 1 == 1
         assert as(
           sequence numeration) == 0
         assert sum(i < n, 1) == f[n]",
        expect![[""]],
    );
}

#[test]
fn the_formatter_writes_indices_as_a_paper_does() {
    let text = "let d [ n ]=p[2 * n+1]-2 * p [n]*q[n]\nsequence s{numeration msd_2\ns[2*n]=sum( i+j==n,s[i] )for n>=1}\n\
                assert r(1(1 0)^k)==2 / 3+(-2)^k / 12 for k>=0\nlet e=(2*f as msd_2,lsd_2)\n";
    let formatted = format(&parse(text)).unwrap();
    expect![[r#"
        let d[n] = p[2*n + 1] - 2*p[n] * q[n]

        sequence s {
          numeration msd_2
          s[2*n] = sum(i + j == n, s[i]) for n >= 1
        }

        assert r(1 (1 0)^k) == 2/3 + (-2)^k/12 for k >= 0
        let e = (2 * f as msd_2, lsd_2)
    "#]]
    .assert_eq(&formatted);
    assert_eq!(format(&parse(formatted.clone())), Some(formatted));
}

#[test]
fn rules_that_may_have_one_solution_are_not_settled() {
    says(
        "sequence far { numeration msd_2\n far[2*n] = far[n]\n far[2*n + 1] = far[n]\n far[100000] = 7 }
         sequence back { numeration msd_2\n back[0] = 0\n back[2*n] = back[n]\n back[2*n] = back[2*n - 1] for n >= 1 }
         sequence two { numeration msd_2\n two[2*n] = two[n]\n two[4*n] = two[n]\n two[2*n + 1] = two[n] }
         sequence half { numeration msd_2\n half[2*n] = half[n]\n half[100001] = 1 }",
        expect![[r#"
            unsettled at far: the first 64 terms do not determine far[0], and it is not known whether the later ones do
            unsettled at back: the first 64 terms do not determine back[1], and it is not known whether the later ones do
            invalid-rules at two: the lines leave two[0] open
            invalid-rules at half: the lines leave infinitely many terms half[2*n + 1] open
        "#]],
    );
}

#[test]
fn no_weight_hides_growth_and_only_numerals_give_values() {
    let prime = crate::algebra::PrimeField::descending(crate::algebra::PrimeField::LARGE);
    let prime = prime.map(|field| field.prime()).next().unwrap();
    says(
        &format!(
            "wa c {{ field Q(i) where i^2 = -1\n numeration msd_2\n initial p\n final p\n p -> p on 0\n p -> p on 1 : i }}
             assert n * {prime} + 0*f[n] is not bounded
             assert f[n] / {prime} is not bounded
             assert i*n + c[n] is not bounded
             assert c is not bounded
             assert (('0' + '1' + '2')^* as msd_2) is not bounded"
        ),
        expect![[r#"
            false-claim at assert c is not bounded: this claim is false: `c` is bounded: it takes the values -1, 1, -i, i
            false-claim at assert (('0' + '1' + '2')^* as msd_2) is not bounded: this claim is false: `(('0' + '1' + '2')^* as msd_2)` is bounded: it takes the values 1
            numeration-mismatch at msd_2: no numeral in msd_2 holds the letter `2`, so no number uses it
        "#]],
    );
}

#[test]
fn a_product_of_many_roots_meets_a_limit() {
    let primes = (2..110).filter(|n| (2..*n).all(|divisor| n % divisor != 0));
    let factors = Vec::from_iter(primes.map(|prime| format!("(1 + sqrt({prime}))")));
    let document = parse(format!("{NUMBER}assert f(1^k) == {}", factors.join(" * ")));
    let loader = FileLoader::new(std::sync::Arc::new(NoFiles), None);
    let mut evaluator = crate::meaning::Evaluator::new(&document, &loader);
    let failure = evaluator.settle(1, &Budget::unlimited()).unwrap_err();
    assert!(failure.code.is_unsettled() && failure.message.contains("past the limit"));
}
