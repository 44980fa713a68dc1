//! Idioms that make a reader stop and decode, and that clippy has no lint for.

use std::path::{Path, PathBuf};

use syn::visit::{self, Visit};
use syn::{Expr, Pat};

/// What is wrong in one file, each with the function that it is in.
#[derive(Default)]
struct Offences {
    function: String,
    found: Vec<String>,
}

impl Offences {
    fn in_code(code: &str) -> Vec<String> {
        let mut offences = Self::default();
        offences.visit_file(&syn::parse_file(code).unwrap());
        offences.found
    }

    fn add(&mut self, advice: &str) {
        self.found.push(format!("in `{}`: {advice}", self.function));
    }
}

fn is_tuple(expression: &Expr) -> bool {
    matches!(expression, Expr::Tuple(_))
}

impl Visit<'_> for Offences {
    fn visit_signature(&mut self, signature: &syn::Signature) {
        self.function = signature.ident.to_string();
    }

    fn visit_local(&mut self, local: &syn::Local) {
        if let (Pat::Tuple(_), Some(value)) = (&local.pat, &local.init)
            && is_tuple(&value.expr)
            && value.diverge.is_none()
        {
            self.add("give each name its own `let`");
        }
        visit::visit_local(self, local);
    }

    fn visit_expr_assign(&mut self, assignment: &syn::ExprAssign) {
        if is_tuple(&assignment.left) && is_tuple(&assignment.right) {
            self.add("assign one thing at a time");
        }
        visit::visit_expr_assign(self, assignment);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        match (call.method.to_string().as_str(), call.args.first()) {
            ("then_some", Some(Expr::Tuple(unit))) if unit.elems.is_empty() => {
                self.add("write `if`, not `then_some(())`");
            }
            ("filter" | "take_if" | "take_while", Some(Expr::Closure(closure)))
                if matches!(closure.inputs.first(), Some(Pat::Wild(_))) =>
            {
                self.add("write `if`, not a filter that ignores its item");
            }
            _ => {}
        }
        visit::visit_expr_method_call(self, call);
    }
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() && !path.ends_with("target") {
            files.extend(rust_files(&path));
        } else if path.extension() == Some("rs".as_ref()) {
            files.push(path);
        }
    }
    files
}

#[test]
fn one_let_names_one_thing_and_a_condition_is_an_if() {
    let mut report = String::new();
    for path in ["src", "tests", "benches"].map(Path::new).into_iter().flat_map(rust_files) {
        for offence in Offences::in_code(&std::fs::read_to_string(&path).unwrap()) {
            report += &format!("{}, {offence}\n", path.display());
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn each_idiom_is_recognised() {
    let offences = |body: &str| Offences::in_code(&format!("fn f() {{ {body} }}")).len();
    for body in
        ["let (a, b) = (1, 2);", "(a, b) = (1, 2);", "c.then_some(())?;", "a.filter(|_| c);"]
    {
        assert_eq!(offences(body), 1, "{body}");
    }
    assert_eq!(offences("let (a, b) = pair(); c.then_some(1); a.filter(|n| n > 0);"), 0);
}
