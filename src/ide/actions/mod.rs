//! The code actions for a span: quick fixes, and the conversions of the automaton there.

use std::sync::Arc;

use super::cached_analysis::Model;
use super::conversion::{self, CraSize};
use super::edit::Edit;
use super::file::File;
use super::{quick_fixes, replaceable};
use crate::api::{FORMS, Form};
use crate::budget::Budget;
use crate::invariants::{Analysis, Class, counted};
use crate::report;
use crate::syntax::{Code, ItemKind, Span};

pub struct EditorAction {
    pub title: String,
    pub is_refactoring: bool,
    /// The diagnostic that it removes.
    #[cfg_attr(not(feature = "lsp"), expect(dead_code))]
    pub fixes: Option<Code>,
    #[cfg_attr(not(feature = "lsp"), expect(dead_code))]
    pub preferred: bool,
    recipe: Recipe,
}

enum Recipe {
    Edits(Vec<Edit>),
    /// The analysis is the one that the title came from, so the result has the size that it states.
    Convert {
        item: usize,
        form: Form,
        analysis: Option<Arc<Analysis>>,
    },
}

impl EditorAction {
    pub fn edits(&self, file: &File, budget: &Budget) -> Result<Vec<Edit>, String> {
        match &self.recipe {
            Recipe::Edits(edits) => conversion::within_limit(edits.clone()),
            Recipe::Convert {
                item,
                form,
                analysis,
            } => conversion::rewrite(file, *item, *form, analysis.as_deref().cloned(), budget),
        }
    }

    #[cfg(feature = "lsp")]
    pub fn is_same(&self, other: &Self) -> bool {
        self.title == other.title
            && match (&self.recipe, &other.recipe) {
                (Recipe::Edits(left), Recipe::Edits(right)) => left == right,
                (Recipe::Convert { item: left, .. }, Recipe::Convert { item: right, .. }) => {
                    left == right
                }
                _ => false,
            }
    }
}

/// Works from the analysis so far, with a short search for the optimal sizes.
pub fn actions(file: &File, span: Span, budget: &Budget) -> Vec<EditorAction> {
    let fixes = quick_fixes::all(file, span, budget)
        .into_iter()
        .map(|fix| EditorAction {
            title: fix.title,
            is_refactoring: fix.fixes.is_none(),
            fixes: fix.fixes,
            preferred: fix.preferred,
            recipe: Recipe::Edits(fix.edits),
        });
    let (restylings, mut all): (Vec<_>, Vec<_>) = fixes.partition(|action| action.is_refactoring);
    if let Some(item) = file.item_in(span) {
        all.extend(conversions(file, item, budget));
    }
    all.extend(restylings);
    all
}

fn conversions(file: &File, item: usize, budget: &Budget) -> Vec<EditorAction> {
    let Some(series) = file.cached[item].series() else {
        return Vec::new();
    };
    let (model, kind) = (&series.model, file.document.items[item].kind);
    if replaceable::check(file, item, model, budget).is_err() {
        return Vec::new();
    }
    let analysis = series.analysis.explored(budget).map(Arc::new);
    let report = analysis.as_ref().map(|analysis| analysis.report());
    let mut offers = Vec::new();
    if let Some(analysis) = &analysis {
        offers.extend(cras(analysis, model));
    }
    let possible = FORMS
        .iter()
        .filter(|row| row.form.is_possible(&model.automaton, report.as_ref()));
    for row in possible {
        let (size, fixes) = match (row.form, report) {
            // These have one offer for each optimal size, above.
            (Form::Cra { .. }, _) => continue,
            (Form::AdditiveCra, _) if !offers_additive(analysis.as_deref(), model, budget) => {
                continue;
            }
            (Form::MinimalWa, Some(report)) => {
                let noun = if kind == ItemKind::Wa { "" } else { "WA with " };
                let states = counted(report.minimal_dimension, "state");
                (format!(" ({noun}{states})"), Some(Code::NotMinimal))
            }
            (Form::Wa, _) => {
                let states = counted(model.wa().states.len(), "state");
                (format!(" ({states})"), None)
            }
            _ => (String::new(), None),
        };
        offers.push((format!("{}{size}", row.title), row.form, fixes));
    }

    let changing = offers
        .into_iter()
        .filter(|(_, form, _)| !form.is_met_by(kind, &model.automaton, budget));
    let action = |(title, form, fixes)| EditorAction {
        title,
        is_refactoring: true,
        fixes,
        preferred: false,
        recipe: Recipe::Convert {
            item,
            form,
            analysis: analysis.clone(),
        },
    };
    changing.map(action).collect()
}

/// Whether an additive CRA is known that is neither the minimal affine CRA nor what the item is already.
fn offers_additive(analysis: Option<&Analysis>, model: &Model, budget: &Budget) -> bool {
    let count = |analysis: &Analysis| {
        analysis
            .distinct_additive_registers(&*model.automaton, budget)
            .ok()?
    };
    analysis.and_then(count).is_some_and(|registers| {
        !model
            .cra()
            .is_some_and(|cra| cra.is_additive() && cra.registers.len() == registers)
    })
}

type Offer = (String, Form, Option<Code>);

fn cras(analysis: &Analysis, model: &Model) -> Vec<Offer> {
    let titled = |class, (states, registers): CraSize, fixes| {
        let title = Form::minimal_cra(class).row().title;
        let form = Form::cra_within(class, (states, registers));
        (
            format!("{title} ({})", report::size(states, registers)),
            form,
            fixes,
        )
    };
    let bounds = analysis.report().linear.registers;
    let is_affine = model.cra().is_some_and(|cra| !cra.is_linear());
    let linear = conversion::minimal_size(analysis, Class::Linear);
    let affine = conversion::minimal_size(analysis, Class::Affine);
    let is_smaller = |&(states, registers): &CraSize| match linear {
        Some((linear_states, linear_registers)) => {
            (registers, states) < (linear_registers, linear_states)
        }
        None => registers < bounds.min,
    };
    let affine = affine.filter(is_smaller);
    let mut offers = Vec::new();
    let wasteful = Some(Code::FewerRegisters);
    offers.extend(linear.map(|size| {
        titled(
            Class::Linear,
            size,
            wasteful.filter(|_| !is_affine || affine.is_none()),
        )
    }));
    let saving = if is_affine {
        wasteful
    } else {
        Some(Code::AffineSavesRegister)
    };
    offers.extend(affine.map(|size| titled(Class::Affine, size, saving)));

    let mut listed: Vec<CraSize> = linear.into_iter().collect();
    for class in [Class::Linear, Class::Affine] {
        for size in analysis.front(class).pairs {
            if listed.contains(&size) || (class == Class::Affine && affine == Some(size)) {
                continue;
            }
            listed.push(size);
            let note = if class == Class::Affine {
                " (affine)"
            } else {
                ""
            };
            let title = format!("Convert to CRA with {}{note}", report::size(size.0, size.1));
            offers.push((title, Form::cra_within(class, size), None));
        }
    }
    offers
}
