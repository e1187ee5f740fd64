//! The source keeps the layout that `docs/development.md` describes.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::repository;

type Module = Vec<String>;
type Imports = BTreeMap<Module, BTreeSet<Module>>;

/// Reads the source of every module apart from its tests.
fn read_modules(folder: &Path, parent: &Module, sources: &mut BTreeMap<Module, String>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut module = parent.clone();
        if name != "mod" {
            module.push(name.to_owned());
        }
        if name == "tests" {
            continue;
        } else if path.is_dir() {
            read_modules(&path, &module, sources);
        } else if path.extension().is_some_and(|it| it == "rs") {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            sources.insert(module, code.to_owned());
        }
    }
}

/// Returns the paths that the `use` statements of `source` name, with their braces multiplied out.
fn used_paths(source: &str) -> Vec<String> {
    let mut paths = Vec::new();
    for statement in source.split("\nuse ").chain(source.split("\npub use ")) {
        let tree = statement.split(';').next().unwrap();
        match tree.split_once('{') {
            Some((prefix, names)) => {
                let names = names.split([',', '}']).map(str::trim);
                let names = names.filter(|name| !name.is_empty());
                paths.extend(names.map(|name| format!("{prefix}{name}")));
            }
            None => paths.push(tree.to_owned()),
        }
    }
    paths
}

/// Returns, for each module, the other modules that it imports from.
fn imports() -> Imports {
    let mut sources = BTreeMap::new();
    read_modules(&repository("src"), &Module::new(), &mut sources);

    let mut imports = Imports::new();
    for (module, source) in &sources {
        let imported = imports.entry(module.clone()).or_default();
        for path in used_paths(source) {
            let mut target = module.clone();
            for name in path.split("::") {
                match name {
                    "crate" => target.clear(),
                    "super" => _ = target.pop(),
                    "self" => {}
                    _ => target.push(name.to_owned()),
                }
            }
            while !target.is_empty() && !sources.contains_key(&target) {
                target.pop();
            }
            if !target.is_empty() && target != *module {
                imported.insert(target);
            }
        }
    }
    imports
}

fn reachable<'a>(imports: &'a Imports, start: &'a Module) -> BTreeSet<&'a Module> {
    let mut reached = BTreeSet::new();
    let mut waiting = vec![start];
    while let Some(module) = waiting.pop() {
        waiting.extend(imports[module].iter().filter(|&it| reached.insert(it)));
    }
    reached
}

#[test]
fn each_module_imports_only_from_those_before_it() {
    let lib = std::fs::read_to_string(repository("src/lib.rs")).unwrap();
    let names = lib.lines().filter_map(|line| line.strip_prefix("mod "));
    let order: Vec<&str> = names.map(|name| name.trim_end_matches(';')).collect();
    let rank = |module: &Module| order.iter().position(|&name| name == module[0]);

    let mut import_count = 0;
    for (module, imported) in imports().iter().filter(|it| rank(it.0).is_some()) {
        for other in imported {
            assert!(rank(other) <= rank(module), "{module:?} imports {other:?}");
            import_count += 1;
        }
    }
    assert!(
        import_count > 1000,
        "only {import_count} imports were found"
    );
}

#[test]
fn no_file_of_run_or_cli_is_in_a_circle_of_more_than_three() {
    let imports = imports();
    for module in imports.keys().filter(|it| it[0] == "run" || it[0] == "cli") {
        let mut circle = reachable(&imports, module);
        circle.retain(|other| reachable(&imports, other).contains(module));
        assert!(circle.len() <= 3, "{circle:?}");
    }
}
