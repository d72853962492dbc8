//! The files of `ide` and of `lsp` import one another in one direction only.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A module's path from the crate's root.
type Module = Vec<String>;

/// The code of each module in `folder`, without its comments and its tests.
fn read_modules(folder: &Path, module: &Module, found: &mut BTreeMap<Module, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut inner = module.clone();
        inner.extend((name != "mod").then(|| name.to_owned()));
        if name == "tests" {
            continue;
        }
        if path.is_dir() {
            read_modules(&path, &inner, found);
        } else {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines();
            let code = lines.filter(|line| !line.trim_start().starts_with("//"));
            found.insert(inner, code.collect::<Vec<_>>().join(" "));
        }
    }
}

/// The paths that `text` starts with, where braces stand for several.
fn paths(text: &str) -> Vec<Module> {
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    let text = text.trim_start();
    let Some(group) = text.strip_prefix('{') else {
        let rest = text.trim_start_matches(is_name);
        let head = vec![text[..text.len() - rest.len()].to_owned()];
        let tails = rest.strip_prefix("::").map_or(vec![Vec::new()], paths);
        return Vec::from_iter(tails.into_iter().map(|tail| [head.clone(), tail].concat()));
    };
    let (mut found, mut depth) = (paths(group), 0);
    for (at, character) in group.char_indices() {
        match character {
            '{' => depth += 1,
            '}' if depth == 0 => break,
            '}' => depth -= 1,
            ',' if depth == 0 => found.extend(paths(&group[at + 1..])),
            _ => {}
        }
    }
    found.retain(|path| !path[0].is_empty());
    found
}

/// The modules whose files define or pass on what `module` names.
fn imports(module: &Module, all: &BTreeMap<Module, String>) -> BTreeSet<Module> {
    let (code, mut found) = (&all[module], BTreeSet::new());
    let children = all
        .keys()
        .filter(|other| other[..other.len() - 1] == module[..]);
    let starts = [
        ("crate", &[][..]),
        ("super", &module[..module.len() - 1]),
        ("self", &module[..]),
    ];
    let children = children.map(|child| (child.last().unwrap().as_str(), &child[..]));
    for (word, base) in starts.into_iter().chain(children) {
        for rest in code.split(&format!("{word}::")).skip(1) {
            for path in paths(rest) {
                let mut full = [base, &path].concat();
                while !full.is_empty() && !all.contains_key(&full) {
                    full.pop();
                }
                found.extend((!full.is_empty() && full != *module).then_some(full));
            }
        }
    }
    found
}

/// The modules that lie on a cycle of imports, or lead to one.
fn tangled(all: &BTreeMap<Module, String>) -> Vec<String> {
    let with_imports = |module: &Module| (module.clone(), imports(module, all));
    let mut left: BTreeMap<_, _> = all.keys().map(with_imports).collect();
    loop {
        let is_free = |used: &BTreeSet<Module>| used.iter().all(|used| !left.contains_key(used));
        match left.iter().find(|(_, used)| is_free(used)) {
            Some((free, _)) => left.remove(&free.clone()),
            None => return left.keys().map(|module| module.join("::")).collect(),
        };
    }
}

#[test]
fn no_file_imports_one_that_leads_back_to_it() {
    let mut all = BTreeMap::new();
    for part in ["ide", "lsp"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(part);
        read_modules(&folder, &vec![part.to_owned()], &mut all);
    }
    assert_eq!(tangled(&all), [""; 0]);

    let cached_item = ["ide", "cached_item"].map(String::from).to_vec();
    for import in ["use super::{lock::lock, file::File};", "crate::ide::File"] {
        let mut spoiled = all.clone();
        spoiled.get_mut(&cached_item).unwrap().push_str(import);
        assert!(
            tangled(&spoiled).contains(&"ide::cached_item".into()),
            "{import}"
        );
    }
}
