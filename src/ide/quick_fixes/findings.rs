//! The fixes that a diagnostic names itself, and the one for leading zeros.

use super::fix::{Fix, fixable, item_in};
use crate::ide::edit::{Edit, add_item, sequence_name};
use crate::ide::file::File;
use crate::ide::findings::of_item;
use crate::syntax::{Code, Diagnostic, Span, quote, show_name, show_series};

pub(super) fn fixes(file: &File, range: Span) -> Vec<Fix> {
    let item = item_in(&file.document, range);
    let own = item.map_or_else(Vec::new, |item| of_item(file, item));
    let here = fixable(file.document.diagnostics.iter().chain(&own), range);
    let fix = |diagnostic: &Diagnostic| match diagnostic.code {
        Code::LeadingZeros => define_sequence(file, item?),
        _ => replace(file, diagnostic),
    };
    here.filter_map(fix).map(Fix::preferred).collect()
}

fn replace(file: &File, diagnostic: &Diagnostic) -> Option<Fix> {
    let (span, text) = (diagnostic.span, diagnostic.replacement.clone()?);
    if !text.is_empty() {
        return Some(Fix::change(diagnostic.code, span, text));
    }
    let title = format!("Remove {}", quote(file.document.slice(span)));
    Some(Fix::new(diagnostic.code, title, vec![Edit { span, text }]))
}

/// It leaves the series as it is, since other lines may depend on its words.
fn define_sequence(file: &File, item: usize) -> Option<Fix> {
    let variables = match file.cached[item].series()?.model.systems().len() {
        1 => "n".into(),
        2 => "m, n".into(),
        tracks => Vec::from_iter((1..=tracks).map(|track| format!("n{track}"))).join(", "),
    };
    let name = file.name(item);
    let fresh = sequence_name(&file.document, &name);
    let (left, right) = (show_name(&fresh), show_series(&name));
    let line = format!("let {left}[{variables}] = {right}[{variables}]");
    let title = format!("Define {}, which ignores leading zeros", quote(&fresh));
    let edit = add_item(&file.document, item, &line);
    Some(Fix::new(Code::LeadingZeros, title, vec![edit]))
}
