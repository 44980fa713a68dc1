//! What may import what. Tests may import anything.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};

/// A module may use those of an earlier rank, and itself.
const RANKS: [&[&str]; 13] = [
    &["host"],
    &["source"],
    &["lang"],
    &["vm"],
    &["engine"],
    &["boolshit", "judge"],
    &["repair"],
    &["debugger"],
    &["console"],
    &["launch"],
    &["process"],
    &["tui", "batch", "dap"],
    &["cli"],
];

/// The modules that alone may know a crate.
const OWNERS: [(&str, &[&str]); 6] = [
    ("wasm_bindgen", &["tui", "cli"]),
    ("web_sys", &["tui"]),
    ("tempfile", &["process"]),
    ("ratatui", &["tui"]),
    ("clap", &["cli"]),
    ("serde_json", &["console", "dap"]),
];

/// A path such as `tui::keys::Key`, with no `crate::`.
type Name = Vec<String>;

/// What one file mentions, as it is written there.
#[derive(Default)]
struct File {
    paths: Vec<Name>,
    /// What its `pub use` passes on, by the name that it gets.
    exports: BTreeMap<String, Name>,
    strings: Vec<String>,
    methods: Vec<String>,
}

fn is_for_tests(attributes: &[syn::Attribute]) -> bool {
    let names_test = |list: &syn::MetaList| {
        list.path.is_ident("cfg") && list.tokens.to_string().contains("test")
    };
    attributes.iter().any(|attribute| attribute.meta.require_list().is_ok_and(names_test))
}

/// Each path of a `use`, and the name that it gets.
fn leaves(tree: &syn::UseTree, prefix: &Name) -> Vec<(String, Name)> {
    let with =
        |name: &syn::Ident| prefix.iter().cloned().chain([name.to_string()]).collect::<Name>();
    match tree {
        syn::UseTree::Path(path) => leaves(&path.tree, &with(&path.ident)),
        syn::UseTree::Name(name) => vec![(name.ident.to_string(), with(&name.ident))],
        syn::UseTree::Rename(name) => vec![(name.rename.to_string(), with(&name.ident))],
        syn::UseTree::Glob(_) => vec![("*".to_owned(), prefix.clone())],
        syn::UseTree::Group(group) => {
            group.items.iter().flat_map(|tree| leaves(tree, prefix)).collect()
        }
    }
}

impl Visit<'_> for File {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        let leaves = leaves(&item.tree, &Name::new());
        match item.vis {
            syn::Visibility::Inherited => self.paths.extend(leaves.into_iter().map(|leaf| leaf.1)),
            _ => self.exports.extend(leaves),
        }
    }

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        if !is_for_tests(&item.attrs) {
            visit::visit_item_mod(self, item);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths
                .push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        self.methods.push(call.method.to_string());
        visit::visit_expr_method_call(self, call);
    }

    fn visit_lit_str(&mut self, text: &syn::LitStr) {
        self.strings.push(text.value());
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.strings.push(call.tokens.to_string());
        self.paths
            .push(call.path.segments.iter().map(|segment| segment.ident.to_string()).collect());
    }

    // Comments may say anything.
    fn visit_attribute(&mut self, _: &syn::Attribute) {}
}

struct Sources(BTreeMap<Name, File>);

impl Sources {
    fn read() -> Self {
        let mut sources = Self(BTreeMap::new());
        sources.add_folder(Path::new("src"), &Name::new());
        assert!(sources.0.len() > 100);
        sources
    }

    fn add_folder(&mut self, folder: &Path, module: &Name) {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let stem = path.file_stem().unwrap().to_string_lossy().into_owned();
            let name: Name =
                module.iter().cloned().chain((stem != "mod").then(|| stem.clone())).collect();
            if ["tests", "testing", "fuzzing", "lib", "main"].contains(&&*stem) {
                continue;
            } else if path.is_dir() {
                self.add_folder(&path, &name);
            } else if path.extension().is_some_and(|ending| ending == "rs") {
                let mut file = File::default();
                file.visit_file(&syn::parse_file(&std::fs::read_to_string(path).unwrap()).unwrap());
                self.0.insert(name, file);
            }
        }
    }

    /// The file that defines what a path in `from` names, if it is the project's.
    fn resolve(&self, from: &Name, path: &[String]) -> Option<Name> {
        let mut module = from.clone();
        for (index, segment) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(segment)].concat();
            match segment.as_str() {
                "crate" => module.clear(),
                "super" => _ = module.pop(),
                "self" => {}
                _ if self.0.contains_key(&child) => module = child,
                _ if index == 0 => return None,
                _ => {
                    let export = self.0.get(&module)?.exports.get(segment);
                    let onwards = export.map(|export| [&export[..], &path[index + 1..]].concat());
                    return onwards.and_then(|path| self.resolve(&module, &path)).or(Some(module));
                }
            }
        }
        Some(module)
    }

    fn imports(&self, from: &Name) -> BTreeSet<Name> {
        let targets = self.0[from].paths.iter().filter_map(|path| self.resolve(from, path));
        targets.filter(|target| target != from && self.0.contains_key(target)).collect()
    }

    /// A ring that goes on from the last file of `trail`, through none that are `cleared`.
    fn ring(&self, trail: &mut Vec<Name>, cleared: &mut BTreeSet<Name>) -> Option<Vec<String>> {
        let here = trail.last()?.clone();
        for next in self.imports(&here).into_iter().filter(|next| next[0] == here[0]) {
            if let Some(start) = trail.iter().position(|file| *file == next) {
                return Some(trail[start..].iter().map(|file| file.join("::")).collect());
            }
            if !cleared.contains(&next) {
                trail.push(next);
                if let ring @ Some(_) = self.ring(trail, cleared) {
                    return ring;
                }
                trail.pop();
            }
        }
        cleared.insert(here);
        None
    }
}

fn rank(name: &Name) -> usize {
    let rank = RANKS.iter().position(|rank| rank.contains(&name[0].as_str()));
    rank.unwrap_or_else(|| panic!("give {} a rank", name[0]))
}

fn rank_of(module: &str) -> usize {
    rank(&vec![module.to_owned()])
}

#[test]
fn a_module_uses_only_those_to_its_left() {
    let sources = Sources::read();
    for from in sources.0.keys() {
        for to in sources.imports(from) {
            assert!(to[0] == from[0] || rank(&to) < rank(from), "{from:?} uses {to:?}");
        }
    }
}

#[test]
fn from_the_judge_on_no_files_import_each_other_in_a_ring() {
    let sources = Sources::read();
    let mut cleared = BTreeSet::new();
    let is_checked = |file: &&Name| file[0] == "judge" || rank(file) >= rank_of("repair");
    for file in sources.0.keys().filter(is_checked) {
        assert_eq!(sources.ring(&mut vec![file.clone()], &mut cleared), None);
    }
}

#[test]
fn the_terminal_arguments_and_json_each_have_their_module() {
    for (name, file) in Sources::read().0 {
        for (library, owners) in OWNERS {
            let knows_it = file.paths.iter().any(|path| path[0] == library);
            assert!(!knows_it || owners.contains(&name[0].as_str()), "{name:?} uses {library}");
        }
    }
}

#[test]
fn left_of_the_process_only_the_host_reaches_files_threads_and_standard_streams() {
    let names =
        "fs thread env net process stdin stdout stderr println eprintln print eprint rustix libc";
    let methods =
        "exists try_exists metadata symlink_metadata canonicalize is_dir read_link read_dir";
    for (name, file) in Sources::read().0.iter().filter(|(name, _)| rank(name) < rank_of("process"))
    {
        let is_outside =
            |path: &&Name| path.iter().any(|part| names.split(' ').any(|name| name == part));
        assert_eq!(file.paths.iter().find(is_outside), None, "{name:?}");
        let is_on_disk = |method: &&String| methods.split(' ').any(|name| name == *method);
        assert_eq!(file.methods.iter().find(is_on_disk), None, "{name:?}");
    }
}

#[test]
fn the_time_comes_from_the_clock_module() {
    for (name, file) in Sources::read().0 {
        let is_clock = |path: &&Name| {
            path.starts_with(&["std".into(), "time".into()])
                && path.get(2).is_none_or(|item| item != "Duration")
        };
        assert_eq!(file.paths.iter().find(is_clock), None, "{name:?}");
    }
}

#[test]
fn nothing_left_of_the_console_names_a_flag() {
    let has_flag =
        |text: &&String| text.split("--").skip(1).any(|rest| rest.starts_with(char::is_alphabetic));
    for (name, file) in Sources::read().0.iter().filter(|(name, _)| rank(name) < rank_of("console"))
    {
        assert_eq!(file.strings.iter().find(has_flag), None, "{name:?}");
    }
}

#[test]
fn crossterm_stays_in_the_terminal_and_the_app_in_two_files() {
    // Read as text, so that tests, macros and other crates' back ends count too.
    fn files_with(folder: &Path, is_wanted: &dyn Fn(&str) -> bool) -> Vec<std::path::PathBuf> {
        let has_wanted_code = |path: &Path| {
            let text = std::fs::read_to_string(path).unwrap();
            text.lines().map(str::trim).any(|line| !line.starts_with("//") && is_wanted(line))
        };
        let mut found = Vec::new();
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                found.extend(files_with(&path, is_wanted));
            } else if path.extension() == Some("rs".as_ref()) && has_wanted_code(&path) {
                found.push(path);
            }
        }
        found
    }

    let knows_crossterm = |line: &str| {
        // ratatui has shortcuts that open a crossterm terminal without naming it.
        ["crossterm", "Crossterm", "DefaultTerminal", "ratatui::init", "ratatui::run"]
            .iter()
            .any(|name| line.contains(name))
    };
    let files = files_with(Path::new("src"), &knows_crossterm);
    assert!(!files.is_empty());
    assert!(files.iter().all(|file| file.starts_with("src/tui/terminal")), "{files:?}");

    // A function that takes `&mut App` is a method in all but name.
    let extends_app = |line: &str| line.starts_with("impl App ") || line.contains("&mut App");
    let files = files_with(Path::new("src/tui"), &extends_app);
    assert!((1..=2).contains(&files.len()), "{files:?}");
}
