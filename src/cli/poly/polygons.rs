//! `poly newton` and `poly minkowski`.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{Answer, AnyOutput, Args, Operands, integer};
use crate::cli::Outcome;
use crate::poly::Formula;
use crate::render::toric::{algebra, pictures};
use crate::render::{Document, Svg, Table, text};
use crate::toric::Polygon;

/// The Newton polygon: the convex hull of the exponents
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  counterpoise poly newton 'x^2*y + y^2 + 1/x + 3' -o polygon.svg"
)]
pub(super) struct NewtonArgs {
    /// The polynomial
    #[arg(allow_hyphen_values = true)]
    polynomial: String,

    #[command(flatten)]
    output: AnyOutput,
}

/// All Minkowski decompositions of a Newton polygon, or the sum of two
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise poly minkowski 'x + y + x/y + 1/x + 1/y + y/x'
  counterpoise poly minkowski '1 + x + y' '1 + x*y'

--count prints the number of decompositions, or of the lattice points of a sum.")]
pub(super) struct MinkowskiArgs {
    /// The polynomial whose polygon is decomposed
    #[arg(allow_hyphen_values = true)]
    polynomial: String,

    /// A second polynomial, whose polygon is added to that of the first
    #[arg(allow_hyphen_values = true)]
    other: Option<String>,

    #[command(flatten)]
    output: AnyOutput,
}

pub(super) fn newton(args: &NewtonArgs, shared: &Args) -> Outcome {
    let operands = Operands::read(&[&args.polynomial], &shared.vars)?;
    Newton { polygon: operands.polys[0].newton_polygon(), operands }.deliver(&args.output, shared)
}

pub(super) fn minkowski(args: &MinkowskiArgs, shared: &Args) -> Outcome {
    let arguments = std::iter::once(&args.polynomial).chain(&args.other).collect_vec();
    let operands = Operands::read(&arguments, &shared.vars)?;
    let polygons = operands.polys.iter().map(|poly| poly.newton_polygon()).collect_vec();
    let (whole, sums) = match &polygons[..] {
        [a, b] => (a + b, vec![polygons]),
        _ => (polygons[0].clone(), polygons[0].decompositions()?),
    };
    Minkowski { operands, whole, sums }.deliver(&args.output, shared)
}

fn facts(polygon: &Polygon) -> Table {
    let mut table = Table::default();
    table
        .row([algebra::shape(polygon), polygon.to_string()])
        .row(["area".to_owned(), area(polygon)])
        .row(["lattice points".to_owned(), polygon.lattice_point_count().to_string()]);
    table
}

fn area(polygon: &Polygon) -> String {
    let double = polygon.double_area();
    if double.is_multiple_of(2) { (double / 2).to_string() } else { format!("{double}/2") }
}

fn titled(title: &str, operands: &Operands) -> Document {
    let [x, y] = operands.vars.each_ref().map(Formula::from);
    let mut document = Document::new();
    document.title(text![title, " in ", x, " and ", y]);
    document
}

struct Newton {
    operands: Operands,
    polygon: Polygon,
}

impl Answer for Newton {
    const COLUMNS: &[&str] = &["i", "j", "is_vertex", "coefficient"];

    fn count(&self) -> String {
        self.operands.polys[0].terms().len().to_string()
    }

    fn document(&self) -> Document {
        let support =
            self.operands.polys[0].support().map(|[i, j]| format!("({i}, {j})")).join(" ");
        let (mut document, mut table) =
            (titled("Newton polygon", &self.operands), facts(&self.polygon));
        table.row(["support", &support]);
        document.table(table);
        document
    }

    fn json(&self) -> Value {
        json!({
            "vars": self.operands.names(),
            "vertices": self.polygon.vertices(),
            "support": self.operands.polys[0].support().collect_vec(),
            "area": area(&self.polygon),
            "lattice_points": u64::try_from(self.polygon.lattice_point_count()).ok(),
        })
    }

    fn rows(&self) -> Vec<Vec<Formula>> {
        let rows = self.operands.polys[0].terms().map(|(at, coefficient)| {
            let is_vertex = self.polygon.vertices().contains(&at);
            vec![integer(at[0]), integer(at[1]), integer(is_vertex.into()), coefficient.into()]
        });
        rows.collect()
    }

    fn picture(&self) -> Svg {
        let [x, y] = &self.operands.vars;
        pictures::newton_polygons([(
            format!("Newton polygon in {x} and {y}"),
            &self.operands.polys[0],
        )])
    }
}

struct Minkowski {
    operands: Operands,
    whole: Polygon,
    sums: Vec<Vec<Polygon>>,
}

impl Minkowski {
    fn is_sum(&self) -> bool {
        self.operands.polys.len() > 1
    }

    fn title(&self) -> &'static str {
        if self.is_sum() { "Minkowski sum" } else { "Newton polygon" }
    }
}

impl Answer for Minkowski {
    const COLUMNS: &[&str] = &["decomposition", "summand", "i", "j"];

    fn count(&self) -> String {
        if self.is_sum() {
            self.whole.lattice_point_count().to_string()
        } else {
            self.sums.len().to_string()
        }
    }

    fn document(&self) -> Document {
        let mut document = titled(self.title(), &self.operands);
        document.table(facts(&self.whole));
        match (self.whole.vertices().len(), self.sums.len()) {
            (0 | 1, 0) => document.paragraph("It has no decomposition."),
            (_, 0) => document.paragraph(
                "It has no decomposition, so every polynomial with this polygon is irreducible.",
            ),
            _ => document.table(algebra::decompositions(&self.sums)),
        };
        document
    }

    fn json(&self) -> Value {
        let sums = self.sums.iter().map(|parts| parts.iter().map(Polygon::vertices).collect_vec());
        json!({
            "vars": self.operands.names(),
            "vertices": self.whole.vertices(),
            "decompositions": sums.collect_vec(),
        })
    }

    /// Decomposition 0 is the whole polygon.
    fn rows(&self) -> Vec<Vec<Formula>> {
        let sums = std::iter::once(std::slice::from_ref(&self.whole))
            .chain(self.sums.iter().map(Vec::as_slice));
        let parts =
            (0..).zip(sums).flat_map(|(sum, parts)| (1..).zip(parts).map(move |part| (sum, part)));
        let rows = parts.flat_map(|(sum, (index, part))| {
            part.vertices().iter().map(move |&[i, j]| [sum, index, i, j].map(integer).into())
        });
        rows.collect()
    }

    fn picture(&self) -> Svg {
        pictures::decompositions(self.title(), &self.whole, &self.sums)
    }
}
