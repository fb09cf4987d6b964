//! The `poly` command.

use counterpoise::poly::Expr;
use serde_json::{Value, json};

use crate::support::{run, run_on};

const G: &str = "(d + l2*z2 - l1*z1)*(d + l2/z2 - l1/z1)/l3^2 - 1";

fn expr(text: &str) -> Expr {
    text.trim().parse().unwrap()
}

fn value(json: &Value) -> Expr {
    expr(json.as_str().unwrap())
}

fn answer(args: &[&str]) -> Value {
    run(&[&["poly"], args, &["--format", "json"]].concat()).exits(0).json()
}

#[test]
fn expand_divides_exactly_and_counts_terms() {
    let printed = |args: &[&str]| run(&[&["poly", "expand"], args].concat()).exits(0).stdout;
    assert_eq!(printed(&["-(x^3 - y^3)/(x - y)"]), "-x**2 - x*y - y**2\n");
    assert_eq!(printed(&["--count", "(1 + x + y + 1/z)^10"]), "286\n");
    assert_eq!(printed(&["(x + I*y + 1 + I)^2", "--count"]), "6\n");
    assert_eq!(printed(&["(a*x + b)*(x + c)", "--vars", "x", "--count"]), "3\n");
    assert_eq!(printed(&["(sin(x) + x)/(1 + pi)", "--count"]), "2\n");
    assert_eq!(printed(&["x - x", "--count"]), "0\n");
    assert_eq!(printed(&["-x + 1/y", "--format", "csv"]), "x,y,coefficient\n1,0,-1\n0,-1,1\n");
    run_on("(x + 1)^2\n", &["poly", "expand", "-"]).exits(0).prints("x**2 + 2*x + 1");
    run(&["poly", "expand", "(x^2 + 1)/(x + 1)"]).exits(2).says("remainder");
}

#[test]
fn divide_gives_the_conditions_for_divisibility() {
    let (f, g) = ("-u^2 + a*u*v + v^2/(a + b)", "-u + b*v");
    let division = answer(&["divide", f, g, "--vars", "u,v", "--steps"]);
    assert_eq!(value(&division["quotient"]) * expr(g) + value(&division["remainder"]), expr(f));
    assert_eq!(value(&division["conditions"][0]) * expr("b^2"), expr("a*b - b^2 + 1/(a + b)"));
    assert_eq!(division["steps"].as_array().unwrap().len(), 3);
    assert_eq!(answer(&["divide", "x^2 - 1/y^2", "x + 1/y"])["conditions"], json!([]));
}

#[test]
fn polygons_are_listed_and_decomposed() {
    assert_eq!(
        answer(&["newton", "x^2 + y^2 + x*y + 1/x"])["vertices"],
        json!([[-1, 0], [2, 0], [0, 2]])
    );
    assert_eq!(answer(&["minkowski", G])["decompositions"].as_array().unwrap().len(), 5);
    assert_eq!(
        answer(&["minkowski", "1 + x", "-1 - y"])["vertices"],
        json!([[0, 0], [1, 0], [1, 1], [0, 1]])
    );
    run(&["poly", "minkowski", "x^2 + y^3 + 1"]).exits(0).prints("no decomposition");
}

#[test]
fn factor_finds_the_special_four_bars() {
    let found = answer(&["factor", G, "--positive"]);
    let cases = found["cases"].as_array().unwrap().iter();
    let counts: Vec<_> = cases.map(|case| case["factors"].as_array().unwrap().len()).collect();
    assert_eq!(counts, [2, 2, 2, 3]);
    assert_eq!(value(&found["product"]), expr(G));
    run(&["poly", "factor", "x^3 - 2*y^3"]).exits(0).prints("over the rationals");
    run(&["poly", "factor", "x^600 + y^600 + x*y + 1"]).exits(3).prints("not proved");
}

#[test]
fn every_job_has_every_format_even_for_the_smallest_polynomials() {
    for polynomial in ["0", "-3", "x", "a*x^2 - y^2"] {
        for job in [&["newton"][..], &["minkowski"], &["factor"], &["divide", "x*y + 1"]] {
            let status = if polynomial == "0" && job[0] == "divide" { 2 } else { 0 };
            for format in ["text", "json", "latex", "csv", "sympy", "svg"] {
                let done = run(&[&["poly"], job, &[polynomial, "--format", format]].concat())
                    .exits(status);
                if format == "svg" && status == 0 {
                    roxmltree::Document::parse(&done.stdout).unwrap();
                }
            }
        }
    }
}

#[test]
fn bad_input_is_explained() {
    for (args, status, message) in [
        (&["newton", "a + b + c"][..], 2, "--vars"),
        (&["newton", "1/(x + y)"], 2, "not a Laurent polynomial"),
        (&["newton", "x + ", "--vars", "x,y"], 2, "polynomial:1"),
        (&["newton", "x", "--vars", "x,x"], 2, "twice"),
        (&["newton", "x", "--vars", "x,pi"], 2, "`pi`"),
        (&["minkowski", "x", "--stpes"], 2, "no option"),
        (&["divide", "-", "-"], 2, "standard input"),
        (&["divide", "x^999999999 + 1", "x - 3"], 3, "too long"),
        (&["minkowski", "x^999999999 + y^999999999 + 1"], 3, "too many"),
    ] {
        run(&[&["poly"], args].concat()).exits(status).says(message);
    }
}
