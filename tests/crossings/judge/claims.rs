//! Verdicts. A claim that brute force refutes must not pass, and a counterexample must be one.

use wa::{Message, Severity};

use super::{Fault, Findings, fault, refusals};
use crate::engine;
use crate::plain::Plain;
use crate::plain::claims::{domain, holds};
use crate::plain::number::Number;
use crate::plain::scope::{hiding_variable, is_sound_claim};
use crate::plain::signature::{of_words, union};
use crate::program::{Claim, Comparison, Letter, Name, Program, Relation, Statement, Word, Words};

/// The search for a counterexample to a true inequality takes all the time that it gets.
const TICKS_FOR_AN_INEQUALITY: u32 = 4_000;

enum Verdict {
    Proved,
    /// With the reason.
    Refuted(String),
    Refused(String),
    /// It is not settled, or a series that it needs is not computed.
    Open,
}

pub fn judge(program: &Program, findings: &mut Findings) {
    let referee = Referee {
        program,
        plain: Plain::new(program),
    };
    for claim in &program.claims {
        let text = program.text_around(&claim.statement.to_string());
        let outcome = verdict(program, claim, &text).and_then(|(verdict, warns)| {
            let outcome = referee.review(claim, &verdict)?;
            referee.review_warning(claim, &verdict, warns)?;
            Ok(outcome)
        });
        match outcome {
            Ok(outcome) => findings.count(format!("{}: {outcome}", claim.kind)),
            Err(fault) => findings.report(fault, &text),
        }
    }
}

/// The verdict, and whether a warning says that a variable hides a name.
fn verdict(program: &Program, claim: &Claim, text: &str) -> Result<(Verdict, bool), Fault> {
    let ticks = match &claim.statement {
        Statement::Terms(sides) if sides.relation != Relation::Equal => TICKS_FOR_AN_INEQUALITY,
        _ => engine::USUAL_TICKS,
    };
    let input = engine::input(program, text, "wa");
    let checked = input.and_then(|input| input.check(engine::budget(ticks)));
    let checked = checked.or_else(|error| fault("a program cannot be checked", error))?;
    let line = text
        .lines()
        .position(|line| line.starts_with("assert "))
        .map(|x| x + 1);
    let is_on_line = |message: &Message| message.position().map(|at| at.line) == line;
    let is_about_claim = |x: &&Message| is_on_line(x) && x.severity == Severity::Error;
    let verdict = match checked.messages.iter().find(is_about_claim) {
        None if checked.passes() => Verdict::Proved,
        None => Verdict::Open,
        Some(message) => match message.code {
            Some("false-claim") => Verdict::Refuted(message.text.clone()),
            Some("unsettled-claim") => Verdict::Open,
            _ => Verdict::Refused(message.text.clone()),
        },
    };
    let warns = |x: &Message| is_on_line(x) && x.code == Some("hidden-name");
    Ok((verdict, checked.messages.iter().any(warns)))
}

struct Referee<'a> {
    program: &'a Program,
    plain: Plain<'a>,
}

impl Referee<'_> {
    /// The outcome, in a word.
    fn review(&self, claim: &Claim, verdict: &Verdict) -> Result<&'static str, Fault> {
        let is_sound = match &claim.statement {
            Statement::Terms(comparison) => is_sound_claim(self.program, comparison),
            _ => true,
        };
        let need = refusals::need_of_claim(&claim.statement);
        match verdict {
            Verdict::Open => Ok("open"),
            // The plain evaluator cannot read such a claim, whose truth is known by construction.
            Verdict::Proved if !is_sound && claim.truth == Some(true) => Ok("proved"),
            Verdict::Refuted(_) if !is_sound && claim.truth == Some(false) => Ok("refuted"),
            Verdict::Proved | Verdict::Refuted(_) if !is_sound => fault(
                "a name is read outside its scope",
                "expected the other verdict",
            ),
            Verdict::Refused(why) if refusals::is_documented(self.program, need, why) => {
                Ok("refused")
            }
            Verdict::Refused(why) => fault("a claim is refused", why),
            Verdict::Proved => match self.objection(claim) {
                Some(why) => fault("a false claim passes", why),
                None => Ok("proved"),
            },
            Verdict::Refuted(reason) if claim.truth == Some(true) => {
                fault("a true claim is refuted", reason)
            }
            Verdict::Refuted(reason) => {
                let confirmed = match &claim.statement {
                    Statement::Terms(comparison) => self.confirms_numbers(comparison, reason),
                    Statement::Series(f, Relation::Equal, g) => self.confirms_word(f, g, reason),
                    _ => Ok(claim.truth.is_some()),
                };
                match confirmed {
                    Ok(true) => Ok("refuted"),
                    Ok(false) => Ok("refuted out of reach"),
                    Err(why) => fault("a counterexample is wrong", format!("{reason}\nBut {why}")),
                }
            }
        }
    }

    fn review_warning(&self, claim: &Claim, verdict: &Verdict, warns: bool) -> Result<(), Fault> {
        if let (Statement::Terms(comparison), Verdict::Proved | Verdict::Refuted(_)) =
            (&claim.statement, verdict)
            && let Some(name) = hiding_variable(self.program, comparison)
            && !warns
        {
            return fault("a variable hides a name with no warning", name);
        }
        Ok(())
    }

    /// Why the claim is false, if that is known.
    fn objection(&self, claim: &Claim) -> Option<String> {
        let found = match &claim.statement {
            Statement::Terms(comparison) => {
                (self.plain.counterexample(comparison)).map(|at| format!("it fails at {at:?}"))
            }
            Statement::Series(f, Relation::Equal, g) => {
                (self.plain.difference(f, g)).map(|word| format!("it fails on {word:?}"))
            }
            _ => None,
        };
        found.or((claim.truth == Some(false)).then(|| "it is false by construction".into()))
    }

    /// Reads `PLACE, the left side is … and the right side is …`.
    fn read_reason<'a>(&self, reason: &'a str) -> Result<(&'a str, [Number; 2]), String> {
        let read = || {
            let (place, values) = reason.split_once(": ")?.1.split_once("the left side is ")?;
            let values = values.split(". ").next()?;
            let (left, right) = values.split_once(" and the right side is ")?;
            let number = |text| engine::read_number(self.program, text).ok();
            Some((
                place.trim_end_matches(", "),
                [number(left)?, number(right)?],
            ))
        };
        read().ok_or("it shows no place with both values".into())
    }

    /// Whether the counterexample is within the reach of the plain evaluator, or why it is wrong.
    fn confirms_numbers(&self, comparison: &Comparison, reason: &str) -> Result<bool, String> {
        let (place, shown) = self.read_reason(reason)?;
        let domain = domain(comparison);
        let mut values: Vec<(Name, i64)> = Vec::new();
        for part in place.strip_prefix("at ").iter().flat_map(|x| x.split(", ")) {
            let (name, number) = part.split_once(" = ").ok_or("it is unreadable")?;
            let Ok(number) = number.parse::<i32>() else {
                return Ok(false);
            };
            match domain.iter().find(|variable| variable.0 == name) {
                Some(&(name, least)) if i64::from(number) >= least => {
                    values.push((name, number.into()));
                }
                _ => return Err(format!("the variables and their bounds are {domain:?}")),
            }
        }
        if values.len() != domain.len() {
            return Err(format!("the variables are {domain:?}"));
        }
        let Some(sides) = self.plain.sides(comparison, &values) else {
            return Ok(false);
        };
        let [left, right] = &sides;
        if sides != shown || holds(left, comparison.relation, right) {
            return Err(format!("the sides are {left} and {right} there"));
        }
        let promises_least = comparison.relation == Relation::Equal && values.len() == 1;
        match self.plain.counterexample(comparison) {
            Some(least) if promises_least && least != values => Err(format!("{least:?} is less")),
            _ => Ok(true),
        }
    }

    fn confirms_word(&self, f: &Words, g: &Words, reason: &str) -> Result<bool, String> {
        let (place, shown) = self.read_reason(reason)?;
        let alphabet = union(of_words(self.program, f), of_words(self.program, g)).alphabet;
        let word = read_word(place, &alphabet).ok_or("the word is not over their letters")?;
        let Some((left, right)) = self.plain.on(f, &word).zip(self.plain.on(g, &word)) else {
            return Ok(false);
        };
        if left == right || left != shown[0] || right != shown[1] {
            return Err(format!("the sides are {left} and {right} there"));
        }
        match self.plain.difference(f, g) {
            Some(other) if other.len() < word.len() => Err(format!("{other:?} is shorter")),
            _ => Ok(true),
        }
    }
}

/// Reads `on the empty word`, or `on the word` and then `abba`, `a^12 b` or `(0, 1) (1, 1)`.
fn read_word(place: &str, alphabet: &[Letter]) -> Option<Word> {
    if place == "on the empty word" {
        return Some(Word::new());
    }
    let (mut word, mut rest) = (Word::new(), place.strip_prefix("on the word ")?);
    while !rest.is_empty() {
        let (letter, after) = alphabet.iter().find_map(|letter| {
            let after = rest.strip_prefix(&format!("({})", letter.join(", ")));
            Some((letter, after.or(rest.strip_prefix(letter[0]))?))
        })?;
        let (times, after) = match after.strip_prefix('^') {
            Some(power) => power.split_once(' ').unwrap_or((power, "")),
            None => ("1", after),
        };
        word.extend(vec![letter.clone(); times.parse().ok()?]);
        rest = after.trim_start();
    }
    Some(word)
}
