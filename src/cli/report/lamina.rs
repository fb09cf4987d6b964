//! The report on a lamina.

use super::{Commands, FRAMES, Report};
use crate::cli::failure::warn;
use crate::cli::lamina::failure;
use crate::cli::{Failure, Status};
use crate::exact::{Complex, Field};
use crate::inertia::programme::float_point;
use crate::inertia::{Matching, PointModel};
use crate::input::LaminaFile;
use crate::poly::{Expr, Formula};
use crate::render::lamina::LaminaResult;
use crate::render::{Animation, Document, Mark, Number, Text, point, quantity, text};
use crate::units::{Dimension, Units};

/// Each frame repeats the outline, so one with more vertices than this is shown still.
const MOST_MOVING_VERTICES: usize = 2000;

pub(super) fn report(file: &LaminaFile, commands: &Commands) -> Result<Report, Failure> {
    let (lamina, units) = (file.lamina(), file.units());
    file.warnings().iter().for_each(warn);
    let model = PointModel::Vertices(Matching::PolarInertia);
    let result = LaminaResult::new(lamina, &model, false).map_err(failure)?;

    let (mut details, mut animation) = (Document::new(), None);
    if let Some(canvas) = result.canvas(units) {
        let caption =
            "The plate and its point masses have the same momentum in every planar motion.";
        let centroid =
            float_point(lamina.centroid()) * units.display(Dimension::LENGTH).express(1.0);
        if lamina.polygons().map(|(vertices, _)| vertices.len()).sum::<usize>()
            > MOST_MOVING_VERTICES
        {
            details.figure(canvas.finish(), caption);
        } else {
            animation =
                Animation::turning(&canvas, centroid, FRAMES).map(|turn| (turn, caption.into()));
        }
    }
    details.chapter("Mass properties", result.document(None, units));
    details.heading("Conditions for an equivalent model");
    details.paragraph(
        "Point masses move like the plate exactly when, with x and y measured from its centroid,",
    );
    details.equations(conditions());

    let caveat = result.caveat();
    let (mark, words) = match &caveat {
        None => (Mark::Yes, "Point masses, none of them negative, stand in for this plate."),
        Some(caveat) => (Mark::Maybe, caveat.as_str()),
    };
    let (mass, inertia) = (lamina.mass(), lamina.polar_inertia());
    let is_numeric = lamina.centroid().norm_sqr().is_constant();
    let properties = match mass.approximate().zip(inertia.approximate()).filter(|_| is_numeric) {
        Some((mass, inertia)) => {
            properties(&mass, &float_point(lamina.centroid()), &inertia, units)
        }
        None => properties(&mass, lamina.centroid(), &inertia, units),
    };
    Ok(Report {
        title: file.name().unwrap_or("Lamina").into(),
        verdict: Text::lines([Text::verdict(mark, words), properties]),
        animation,
        details,
        next_steps: vec![
            commands.step("lamina", "--model two-points", "gives a model of only two masses."),
            commands.step(
                "lamina",
                "--second-moments",
                "gives one that also holds out of the plane.",
            ),
            text![
                "The same keys under ",
                Text::code("[links.NAME.shape]"),
                " make the plate a link of a linkage."
            ],
        ],
        data: result.json(),
        status: Status::Yes,
    })
}

fn properties<T: Number>(mass: &T, centroid: &Complex<T>, inertia: &T, units: &Units) -> Text {
    text![
        "Mass ",
        quantity(mass, Dimension::MASS, units),
        ", centroid ",
        point(centroid, Dimension::LENGTH, units),
        ", inertia ",
        quantity(inertia, Dimension::INERTIA, units),
        ".",
    ]
}

fn conditions() -> [Text; 4] {
    let [m, x, y] = ["m_k", "x_k", "y_k"].map(Expr::symbol);
    let sum = |term: Formula, total: Expr| text!["Σ ", term, " = ", total];
    let inertia = Formula::product([&m, &(x.pow(2) + y.pow(2))].map(Formula::from));
    [
        sum((&m).into(), Expr::symbol("m")),
        sum((&(&m * x)).into(), 0.into()),
        sum((&(&m * y)).into(), 0.into()),
        sum(inertia, Expr::symbol("J")),
    ]
}
