use std::time::Duration;

use expect_test::expect;
use fastrand::Rng;

use super::support::{self, Editor, lines};
use crate::api::{FileLoader, Findings};
use crate::budget::Budget;
use crate::ide::cache_table::Keep;
use crate::ide::findings::diagnostics;
use crate::ide::pass::{Pass, Policy};
use crate::ide::schedule::{Event, Instruction, Task};
use crate::syntax::{Code, Span};

const F: &str = "wa f {\n  initial p\n  final p\n  p -> p on a : 2\n}\n";
const G: &str = "wa g {\n  initial q\n  final q\n  q -> q on a : 3\n}\n";

/// The instructions that are waiting. No task is run.
fn instructions(editor: &mut Editor) -> (Vec<String>, Vec<Task>) {
    let (mut shown, mut tasks) = (Vec::new(), Vec::new());
    while let Some(instruction) = editor.schedule.next_instruction() {
        match instruction {
            Instruction::Cancel(pass) => shown.push(format!("{pass:?}: cancel")),
            Instruction::Start(task) => {
                shown.push(format!("{:?}: {}", task.pass, task.title()));
                tasks.push(task);
            }
        }
    }
    (shown, tasks)
}

/// Ends the task as if its time had not been enough.
fn time_out(editor: &mut Editor, task: &Task) {
    task.work.history().record(task.pass, task.allowance);
    editor.schedule.handle(Event::Finished(task.pass));
}

/// Lets each task time out until only those of the last pass are left, and returns their
/// instructions.
fn reach_the_last_pass(editor: &mut Editor) -> Vec<String> {
    let mut last = Vec::new();
    loop {
        let (shown, mut tasks) = instructions(editor);
        last.extend(
            shown
                .into_iter()
                .filter(|instruction| instruction.starts_with("Save")),
        );
        tasks.retain(|task| task.pass != Pass::Save);
        if tasks.is_empty() {
            return last;
        }
        tasks.iter().for_each(|task| time_out(editor, task));
    }
}

/// An editor whose last pass is busy with the first item of `text`.
fn busy_with(text: &str) -> Editor {
    let mut editor = Editor::new(None);
    editor.write(text);
    editor.save();
    assert_eq!(reach_the_last_pass(&mut editor), ["Save: Analyzing f"]);
    editor
}

/// The work of typing `text`. On a slow machine a task takes two passes, which count as one here.
fn typed(editor: &mut Editor, text: &str) -> Vec<String> {
    editor.write(text);
    let mut titles = indexmap::IndexSet::new();
    titles.extend(editor.work(usize::MAX));
    Vec::from_iter(titles)
}

#[test]
fn an_edit_costs_only_what_it_changes() {
    let text = format!("{F}{G}let h = f + f\n");
    let edits = [
        ("wa f", "# above\nwa f"),
        (": 2", ": 2 # inside"),
        ("q", "renamed"),
        (" a ", " b "),
        (": 3", ": 5"),
        (": 2", ": 7"),
    ];
    let costs = edits.map(|(old, new)| {
        let mut editor = Editor::new(None);
        typed(&mut editor, &text);
        let mut titles = typed(&mut editor, &text.replace(old, new));
        titles.sort();
        format!("{new:?}: {titles:?}")
    });
    expect![[r##"
        "# above\nwa f": []
        ": 2 # inside": []
        "renamed": []
        " b ": ["Evaluating h"]
        ": 5": ["Analyzing g"]
        ": 7": ["Analyzing f", "Analyzing h", "Evaluating h"]
    "##]]
    .assert_eq(&lines(costs));
}

#[test]
fn claims_go_first_and_then_the_edited_block() {
    let mut editor = Editor::new(None);
    let text = format!("{F}let idle = f\n{G}let h = 2 * f\nassert h == f\n");
    editor.write(&text);
    editor.write(&text.replace(": 3", ": 5"));
    editor.save();
    let mut first_passes = Vec::new();
    while let Some(Instruction::Start(task)) = editor.schedule.next_instruction()
        && task.pass == Pass::First
    {
        first_passes.push(task.title());
        time_out(&mut editor, &task);
    }
    expect![[r#"
        Evaluating h
        Checking a claim
        Analyzing g
        Evaluating idle
        Analyzing f
    "#]]
    .assert_eq(&lines(first_passes));
}

#[test]
fn an_easy_claim_needs_no_busy_pass() {
    let mut editor = busy_with(F);
    editor.write(&format!("{F}assert 1 == 2\n"));
    assert_eq!(editor.work(usize::MAX), [""; 0]);
    let file = editor.save();
    assert_eq!(editor.work(1), ["Checking a claim"]);
    assert!(
        diagnostics(&file)
            .iter()
            .any(|d| d.code == Code::FalseClaim)
    );
    assert_eq!(editor.schedule.take_news(), [()]);
}

#[test]
fn a_hard_claim_or_an_edited_block_takes_over_a_busy_lane() {
    for (added, title) in [
        ("assert f == f\n", "Save: Checking a claim"),
        (G, "Save: Analyzing g"),
    ] {
        let mut editor = busy_with(&format!("{F}\n"));
        editor.write(&format!("{F}\n{added}"));
        editor.save();
        assert_eq!(reach_the_last_pass(&mut editor), ["Save: cancel"]);
        editor.schedule.handle(Event::Cancelled(Pass::Save));
        let (shown, tasks) = instructions(&mut editor);
        assert_eq!(shown, [title]);
        time_out(&mut editor, &tasks[0]);
        assert_eq!(instructions(&mut editor).0, ["Save: Analyzing f"]);
    }
}

#[test]
fn a_task_runs_on_until_its_series_changes() {
    let text = format!("{F}{G}");
    let mut editor = busy_with(&text);
    for (old, new) in [(": 3", ": 5"), ("p", "renamed"), (": 2", ": 2 # why")] {
        editor.write(&text.replace(old, new));
        assert_eq!(reach_the_last_pass(&mut editor), [""; 0], "{new}");
    }
    editor.write(&text.replace(": 2", ": 7"));
    assert_eq!(reach_the_last_pass(&mut editor), ["Save: cancel"]);
}

#[test]
fn the_analysis_of_a_definition_outlives_an_edit_that_keeps_its_series() {
    for (edited, expected) in [
        ("let f = 'a' # why\n", &[][..]),
        ("let f = ('a')\n", &[]),
        ("let f = 'a a'\n", &["Save: cancel"]),
    ] {
        let mut editor = Editor::new(None);
        editor
            .write("let f = 'a'\n")
            .evaluate(0, &Budget::unlimited());
        editor.save();
        assert_eq!(reach_the_last_pass(&mut editor), ["Save: Analyzing f"]);
        let file = editor.write(edited);
        let (shown, tasks) = instructions(&mut editor);
        assert!(
            shown
                .iter()
                .all(|instruction| instruction == "First: Evaluating f")
        );
        file.evaluate(0, &Budget::unlimited());
        tasks.iter().for_each(|task| time_out(&mut editor, task));
        assert_eq!(reach_the_last_pass(&mut editor), expected, "{edited}");
    }
}

#[test]
fn a_series_that_comes_late_gets_its_first_pass() {
    let mut editor = Editor::new(None);
    editor.write("let f = 'a'\n");
    let run_first_passes = instructions(&mut editor).1.remove(0);
    time_out(&mut editor, &run_first_passes);
    assert_eq!(editor.work(1), ["Evaluating f"]);
    assert_eq!(instructions(&mut editor).0, ["First: Analyzing f"]);
}

#[test]
fn the_users_cancellation_pauses_a_document_until_it_changes() {
    let mut editor = busy_with(&format!("{F}{G}"));
    let whole = Span::new(0, usize::MAX);
    assert!(editor.schedule.is_behind(&(), whole, Pass::Save));
    editor.schedule.handle(Event::Cancelled(Pass::Save));
    assert_eq!(instructions(&mut editor).0, [""; 0]);
    assert!(!editor.schedule.is_behind(&(), whole, Pass::Save));
    editor.save();
    assert_eq!(instructions(&mut editor).0, ["Save: Analyzing f"]);
}

#[test]
fn less_time_stops_a_task_and_more_memory_repeats_it() {
    let mut editor = busy_with(F);
    let mut policy = Policy::default();
    editor.schedule.handle(Event::Configured(policy));
    assert_eq!(instructions(&mut editor).0, ["Save: cancel"]);
    editor.schedule.handle(Event::Cancelled(Pass::Save));
    let task = instructions(&mut editor).1.remove(0);
    assert_eq!(task.allowance.time, Duration::from_secs(10));
    time_out(&mut editor, &task);
    assert_eq!(instructions(&mut editor).0, [""; 0]);
    policy.memory = Some(1 << 30);
    editor.schedule.handle(Event::Configured(policy));
    let task = instructions(&mut editor).1.remove(0);
    let budget = task.allowance.within(&Budget::unlimited());
    assert_eq!(budget.memory(), Some(1 << 30));
}

#[test]
fn closing_cancels_the_work_and_frees_the_cache() {
    let mut editor = busy_with(&format!("{F}{G}"));
    editor.schedule.handle(Event::Closed(()));
    assert_eq!(instructions(&mut editor).0, ["Save: cancel"]);
    editor.schedule.handle(Event::Cancelled(Pass::Save));
    let cache = &editor.cache;
    assert_eq!((cache.items.len(), cache.analyses.len()), (2, 2));
    cache.sweep(Keep::Nothing);
    assert_eq!((cache.items.len(), cache.analyses.len()), (0, 0));
}

/// Its numbers fit the share of a file of up to 16 items, and no smaller one.
fn large_numbers() -> String {
    let entries = vec!["2^100000"; 16].join(", ");
    format!("wa large {{\n  initial [{entries}]\n}}\n")
}

fn padding(items: usize) -> String {
    lines((0..items).map(|item| format!("wa pad{item} {{}}")))
}

#[test]
fn a_limit_comes_and_goes_with_the_other_items() {
    let mut editor = Editor::new(None);
    let limited = [40, 0, 40].map(|others| {
        let file = editor.write(&(large_numbers() + &padding(others)));
        diagnostics(&file).iter().any(|d| d.code == Code::Limit)
    });
    assert_eq!(limited, [true, false, true]);
}

#[test]
fn a_verdict_needs_no_new_save_when_items_are_added() {
    let (mut editor, text) = (Editor::new(None), format!("{F}let h = f\nassert h == 0\n"));
    editor.settle(&text);
    let file = editor.write(&(text + &padding(20)));
    editor.work(usize::MAX);
    assert!(
        diagnostics(&file)
            .iter()
            .any(|d| d.code == Code::FalseClaim)
    );
}

/// Items that use, shadow and break one another. None takes long to analyze.
fn pieces() -> Vec<String> {
    let small = [
        F,
        G,
        "wa f {\n  initial p, r\n  final p\n  p -> p on b\n}\n",
        "wa g { initial }\n",
        "wa h {\n  field Q(r) where r^2 = 2\n  initial p : r\n  final p\n}\n",
        "wa k {\n  field Q(r) where r^2 = 3\n  initial p : r\n  final p\n}\n",
        support::WASTEFUL,
        "let h = f + g\n",
        "let g = h\n",
        "let r = 2\n",
        "let m = r * h\n",
        "let n = import \"other.wa\"\n",
        "let sum = 2^100000 + 2^100001 + 2^100002 + 2^100003 + 2^100004 + 2^100005 + 2^100006\n",
        "assert f == g\n",
        "assert h(a) == 5\n",
        "assert m() == 2\n",
        "assert n == f\n",
        "assert sum != 0\n",
        support::DIGITS,
        "let own[n] = digits[n]\n",
        "let reverse = 'a'\n",
        "assert reverse(f) == f\n",
        "assert digits(10) == 4\n",
        "wa custom {\n  numeration msd_own\n  initial p\n  final p\n  p -> p on 0, 1 : 2\n}\nassert custom[3] == 8\n",
        "# a comment\n",
    ];
    let large = format!(
        "wa large {{\n  final p : {}\n}}\n",
        ["0 * 2^100000"; 8].join(" + ")
    );
    let mut pieces = Vec::from(small.map(String::from));
    pieces.extend([large, padding(16)]);
    pieces
}

#[test]
fn after_any_edits_the_diagnostics_are_those_of_a_fresh_check() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("main.wa");
    let (mut rng, pieces) = (Rng::with_seed(11), pieces());
    let mut editor = Editor::new(Some(&path));
    let all_words = "{0, 1}\n\n0 1\n0 -> 0\n1 -> 0\n";
    let bases = [all_words, support::WITHOUT_TWO_ONES, ""];
    let (mut chosen, mut codes) = (Vec::new(), Vec::new());
    for round in 0..150 {
        for _ in 0..rng.usize(1..4) {
            if chosen.len() > rng.usize(4..14) {
                chosen.remove(rng.usize(..chosen.len()));
            } else {
                let piece = rng.choice(&pieces).unwrap().as_str();
                chosen.insert(rng.usize(..=chosen.len()), piece);
            }
            editor.write(&chosen.concat());
            editor.work(rng.usize(..6));
        }
        if rng.u8(..5) == 0 {
            // Each version has its own size, so that its stamp differs whatever the clock says.
            let other = rng.choice([F, G, "wa {"]).unwrap().to_owned() + &" ".repeat(100 * round);
            std::fs::write(folder.path().join("other.wa"), other).unwrap();
            let base = rng.choice(bases).unwrap().to_owned() + &" ".repeat(100 * round);
            std::fs::create_dir_all(folder.path().join("Custom Bases")).unwrap();
            std::fs::write(folder.path().join("Custom Bases/msd_own.txt"), base).unwrap();
        }
        let text = chosen.concat();
        let shown = diagnostics(&editor.settle(&text));
        let loader = FileLoader::new(std::sync::Arc::new(crate::formats::Disk), Some(&path));
        let document = crate::syntax::parse(text.as_str());
        let fresh = Findings::of(
            &document,
            crate::meaning::Evaluator::new(&document, &loader),
            &Budget::unlimited(),
        );
        assert_eq!(shown, fresh.diagnostics, "in\n{text}");
        codes.extend(shown.iter().map(|found| found.code));
    }
    for code in [
        Code::Limit,
        Code::Cycle,
        Code::Import,
        Code::FalseClaim,
        Code::NotMinimal,
        Code::LeadingZeros,
    ] {
        assert!(codes.contains(&code), "no text had {code:?}");
    }
}
