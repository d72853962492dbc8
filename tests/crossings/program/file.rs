//! The text of a program and of its blocks.

use std::fmt::{self, Display};

use super::print::{joined, letter, series};
use super::*;

impl Program {
    /// `item`, below every definition whose name occurs in it or in another of those. A name that
    /// occurs only as a variable counts too, so that the clash stays in the text.
    pub fn text_around(&self, item: &str) -> String {
        let mut left: Vec<(Name, String)> = (self.definitions.iter())
            .map(|definition| (definition.name, self.text_of(definition)))
            .filter(|(_, text)| text != item)
            .collect();
        let mut kept = vec![item.to_owned()];
        let occurs = |name: Name, text: &String| {
            let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
            words.any(|word| word == name)
        };
        while let Some(next) =
            (left.iter()).rposition(|(name, _)| kept.iter().any(|text| occurs(name, text)))
        {
            kept.push(left.remove(next).1);
        }
        if !self.is_top_down {
            kept.reverse();
        }
        kept.join("\n") + "\n"
    }

    pub fn text_of(&self, definition: &Definition) -> String {
        let Definition {
            name, signature, ..
        } = definition;
        let (keyword, has_field, lines) = match &definition.body {
            Body::Wa(wa) => ("wa", signature.has_field, wa_lines(wa, signature)),
            Body::Cra(cra) => ("cra", signature.has_field, cra_lines(cra, signature)),
            Body::Sequence(block) => ("sequence", block.declares_field, rule_lines(name, block)),
            Body::Words(words) => return format!("let {name} = {words}"),
            Body::Indexed {
                variables,
                term,
                stated,
            } => {
                let stated = stated.map_or(String::new(), |system| format!(" as {system}"));
                return format!("let {name}[{}] = {term}{stated}", variables.join(", "));
            }
        };
        let mut header = Vec::new();
        if let Some(field) = self.field.filter(|_| has_field) {
            header.push(format!("field {field}"));
        }
        if !signature.systems.is_empty() {
            let system = |track: &Option<Numeration>| {
                track.map_or("none".into(), |system| system.to_string())
            };
            let systems = joined(signature.systems.iter().map(system), ", ");
            header.push(format!("numeration {systems}"));
        }
        let lines = joined(header.iter().chain(&lines), "\n  ");
        format!("{keyword} {name} {{\n  {lines}\n}}")
    }
}

fn declarations(signature: &Signature, states: &[Name]) -> Vec<String> {
    let letters = joined(signature.alphabet.iter().map(letter), ", ");
    vec![
        format!("alphabet {letters}"),
        format!("states {}", states.join(", ")),
    ]
}

fn wa_lines(wa: &Wa, signature: &Signature) -> Vec<String> {
    let mut lines = declarations(signature, &wa.states);
    let vector = |entries: &Vec<Number>| format!("[{}]", joined(entries, ", "));
    let weighted = |entries: &[Number]| {
        let all = wa.states.iter().copied().zip(entries.to_vec());
        all.filter(|(_, weight)| !weight.is_zero())
    };
    for (keyword, entries) in [("initial", &wa.initial), ("final", &wa.terminal)] {
        if wa.is_graph {
            let line = |(state, weight)| format!("{keyword} {state} : {weight}");
            lines.extend(weighted(entries).map(line));
        } else {
            lines.push(format!("{keyword} {}", vector(entries)));
        }
    }
    for (label, matrix) in signature.alphabet.iter().map(letter).zip(&wa.matrices) {
        if wa.is_graph {
            for (source, row) in wa.states.iter().zip(matrix) {
                let line = |(target, weight)| format!("{source} -> {target} on {label} : {weight}");
                lines.extend(weighted(row).map(line));
            }
        } else {
            let rows = joined(matrix.iter().map(vector), ", ");
            lines.push(format!("matrix {label} [{rows}]"));
        }
    }
    lines
}

fn cra_lines(cra: &Cra, signature: &Signature) -> Vec<String> {
    let affine = |coefficients: &Affine| {
        let parts = coefficients.iter().zip(&cra.registers);
        let parts = parts.map(|(factor, register)| format!("({factor})*{register}"));
        let constant = format!("({})", coefficients[cra.registers.len()]);
        joined(parts.chain([constant]), " + ")
    };
    let assignments = |values: Vec<Option<String>>| {
        let assigned = cra.registers.iter().zip(values);
        let assigned = assigned.filter_map(|(name, value)| Some(format!("{name} := {}", value?)));
        match joined(assigned, ", ") {
            none if none.is_empty() => none,
            some => format!(" : {some}"),
        }
    };
    let mut lines = declarations(signature, &cra.states);
    if !cra.registers.is_empty() {
        lines.push(format!("registers {}", cra.registers.join(", ")));
    }
    let start = |value: &Number| (!value.is_zero()).then(|| value.to_string());
    let starts = assignments(cra.initial.iter().map(start).collect());
    lines.push(format!("initial {}{starts}", cra.states[0]));
    for ((source, steps), output) in cra.states.iter().zip(&cra.steps).zip(&cra.outputs) {
        for (label, step) in signature.alphabet.iter().map(letter).zip(steps) {
            let updates = step.updates.iter().map(|x| x.as_ref().map(affine));
            let (target, updates) = (cra.states[step.target], assignments(updates.collect()));
            lines.push(format!("{source} -> {target} on {label}{updates}"));
        }
        if let Some(output) = output {
            lines.push(format!("output {source} : {}", affine(output)));
        }
    }
    lines
}

fn rule_lines(name: Name, block: &Sequence) -> Vec<String> {
    let value = |(index, value): &(i64, Term)| format!("{}[{index}] = {value}", series(name));
    let rule = |rule: &Rule| {
        let index = Index::number(rule.residue).plus(rule.modulus, block.variable);
        let line = format!("{}[{index}] = {}", series(name), rule.right);
        match rule.from {
            0 => line,
            from => format!("{line} for {} >= {from}", block.variable),
        }
    };
    let values = block.values.iter().map(value);
    values.chain(block.rules.iter().map(rule)).collect()
}

impl Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let definitions = self.definitions.iter().map(|x| self.text_of(x));
        let claims = self.claims.iter().map(|x| x.statement.to_string());
        writeln!(f, "{}", joined(definitions.chain(claims), "\n"))
    }
}
