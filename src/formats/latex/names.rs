//! Names and formulas. Whatever a user's name holds stays text.

/// The commands for α to ω.
const GREEK: &str = "\\alpha \\beta \\gamma \\delta \\varepsilon \\zeta \\eta \\theta \\iota \\kappa \\lambda \\mu \\nu \\xi o \\pi \
                     \\rho \\varsigma \\sigma \\tau \\upsilon \\varphi \\chi \\psi \\omega";
/// The commands for Α to Ω. Unicode leaves a gap where the final sigma would be.
const CAPITAL_GREEK: &str = "A B \\Gamma \\Delta E Z H \\Theta I K \\Lambda M N \\Xi O \\Pi P \\Sigma \\Sigma T \\Upsilon \\Phi X \\Psi \\Omega";

/// A name, for text mode.
pub fn name(name: &str) -> String {
    as_math(name).map_or_else(|| text(name), |math| format!("${math}$"))
}

/// A name, for math mode: `q12` and `-1` as mathematics, and anything longer as text.
pub fn symbol_or_text(name: &str) -> String {
    as_math(name).unwrap_or_else(|| text(name))
}

fn as_math(name: &str) -> Option<String> {
    let numeric = |c: char| c.is_ascii_digit() || "-(), ".contains(c);
    symbol(name).or_else(|| (!name.is_empty() && name.chars().all(numeric)).then(|| name.into()))
}

/// One letter, with any digits after it as a subscript.
fn symbol(name: &str) -> Option<String> {
    let mut characters = name.chars();
    let first = characters.next()?;
    let base = if first.is_ascii_alphabetic() {
        first.to_string()
    } else {
        greek(first)?.to_owned()
    };
    match characters.as_str() {
        "" => Some(base),
        index => index
            .bytes()
            .all(|byte| byte.is_ascii_digit())
            .then(|| format!("{base}_{{{index}}}")),
    }
}

fn greek(character: char) -> Option<&'static str> {
    let command = |first: char, commands: &'static str| {
        commands
            .split(' ')
            .nth((character as usize).checked_sub(first as usize)?)
    };
    command('α', GREEK).or_else(|| command('Α', CAPITAL_GREEK))
}

fn text(name: &str) -> String {
    let escape = |character: char| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        // Only the typewriter font has these in their ASCII places.
        '\\' | '^' | '~' | '"' | '<' | '>' | '|' | '`' => {
            format!("\\texttt{{\\symbol{{{}}}}}", character as u32)
        }
        // The braces stop ligatures, and keep `\\` from taking an argument.
        '-' | '[' | '*' | '\'' => format!("{{{character}}}"),
        'Ð' | 'Þ' | 'ð' | 'þ' => code_point(character),
        ' '..='~' | 'À'..='ÿ' => character.to_string(),
        _ => {
            greek(character).map_or_else(|| code_point(character), |command| format!("${command}$"))
        }
    };
    format!("\\mbox{{{}}}", name.chars().map(escape).collect::<String>())
}

fn code_point(character: char) -> String {
    format!("\\texttt{{U+{:04X}}}", character as u32)
}

/// A weight or an update in `.wa` syntax, such as `X := 2*r^2*Y - 1/2`.
pub fn formula(source: &str) -> String {
    format!("${}$", math(source))
}

/// The same, for math mode.
pub fn math(source: &str) -> String {
    let (mut out, mut rest) = (String::new(), source);
    while let Some(first) = rest.chars().next() {
        if let Some((numerator, denominator, after)) = fraction(rest) {
            out += &format!("\\frac{{{numerator}}}{{{denominator}}}");
            rest = after;
            continue;
        }
        let word = rest
            .find(|c: char| " +-*/^():=".contains(c))
            .unwrap_or(rest.len());
        let (token, after) = rest.split_at(word.max(first.len_utf8()));
        out += &match token {
            "*" => "\\,".to_owned(),
            _ if out.ends_with('^') => format!("{{{token}}}"),
            _ if word == 0 || first.is_ascii_digit() => token.to_owned(),
            _ => symbol(token).unwrap_or_else(|| text(token)),
        };
        rest = after;
    }
    out
}

/// The two integers of a `1/3` that starts `text`, and what follows. On one line, `1/3 r` would
/// read as a third of 1/r.
fn fraction(text: &str) -> Option<(&str, &str, &str)> {
    let integer = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let (numerator, rest) = text.split_at(integer(text));
    let rest = rest.strip_prefix('/').filter(|_| !numerator.is_empty())?;
    let (denominator, after) = rest.split_at(integer(rest));
    Some((numerator, denominator, after))
}
