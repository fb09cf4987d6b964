//! The `poly` command.

use counterpoise::exact::Budget;
use counterpoise::input::Source;
use counterpoise::poly::{Expr, Formula};
use counterpoise::study;
use serde_json::{Value, json, to_value};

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

#[test]
fn a_case_that_no_real_value_meets_is_no_case() {
    let cases = |extra: &str| {
        let found = answer(&["factor", &format!("x*y + x + y + 1 + {extra}")]);
        found["cases"].as_array().unwrap().len()
    };
    for never in [
        "exp(I*t)",
        "exp(I*t) + 2",
        "cos(t) + sin(t) + 2",
        "a^2 + b^2 + 1",
        "a^4 + a + 1",
        "sqrt(a) + 1",
    ] {
        assert_eq!(cases(never), 0, "{never}");
    }
    for sometimes in [
        "exp(I*t) + 1",
        "cos(t) + sin(t) + 1",
        "a^2 + b^2 - 1",
        "a^4 + a - 1",
        "sqrt(a)*sqrt(b) + 1",
    ] {
        assert!(cases(sometimes) > 0, "{sometimes}");
    }
}

#[test]
fn a_third_name_is_said_to_be_a_coefficient_and_its_factors_are_listed() {
    run(&["poly", "newton", "x*y*z + x + y + z + 1"]).exits(0).says("`z` is a coefficient");
    assert_eq!(run(&["poly", "newton", "x*y*z + 1", "--vars", "x,y"]).stderr, "");
    for (text, count) in [("(z1+z2+z3)*(z3+1)", 2), ("a*(a^2-b^2)*(c+1)^2*(x+y)/(d+1)", 4)] {
        let found = answer(&["factor", text]);
        let factors = found["factors"].as_array().unwrap();
        let power = |f: &Value| value(&f["factor"]).pow(f["multiplicity"].as_u64().unwrap() as u32);
        assert_eq!(factors.len(), count);
        assert_eq!(value(&found["unit"]) * factors.iter().map(power).product::<Expr>(), expr(text));
    }
}

#[test]
fn long_dense_products_are_within_the_limits_and_right() {
    for text in ["(1+x)^2500*(3+2*x)^2500", "(x+y)^2500*(3*x-2*y)^2500"] {
        assert_eq!(run(&["poly", "expand", text, "--count"]).exits(0).stdout, "5001\n");
    }
    // A power is found by a recurrence, and so checks the product.
    let expanded = |text: String| Formula::parse(&text).unwrap().expand().unwrap();
    for (a, b) in [("1 - x", "1 + x"), ("3 - 2/x^7", "x^7 - 5"), ("2*x - y", "-x - 9*y")] {
        let product = expanded(format!("({a})^301*({b})^301"));
        assert!(product.numerator() == expanded(format!("(({a})*({b}))^301")).numerator());
    }
}

#[test]
fn a_cell_of_csv_has_names_as_they_are_written() {
    run(&["poly", "newton", "lambda*x + y", "--format", "csv"]).exits(0).prints(",lambda\n");
    assert_eq!(answer(&["expand", "lambda"])["expression"], "Symbol('lambda')");
}

#[test]
fn the_library_gives_the_answers_of_the_command_until_it_is_cancelled() {
    let (text, request, budget) = ("x*y + a*x + b*y + c", &Default::default(), &Budget::default());
    let (f, g) = (&Source::new("f", text), &Source::new("g", "x + b"));
    let same =
        |args: &[&str], found: serde_json::Result<Value>| assert_eq!(answer(args), found.unwrap());
    same(&["expand", text], to_value(study::expand(f, request, budget).unwrap()));
    same(&["newton", text], to_value(study::newton(f, request, budget).unwrap()));
    same(&["minkowski", text], to_value(study::minkowski(f, None, request, budget).unwrap()));
    same(&["divide", text, "x + b"], to_value(study::divide(f, g, request, budget).unwrap()));
    same(&["factor", text], to_value(study::factor(f, request, budget).unwrap()));
    budget.canceller().cancel();
    assert_eq!(study::factor(f, request, budget).unwrap_err().kind(), study::Kind::Undecided);
}
