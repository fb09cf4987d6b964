//! The report on a rotor.

use super::{FRAMES, Report, balance_verdict};
use crate::cli::failure::warn;
use crate::cli::{Failure, Status};
use crate::exact::{Complex, Scalar, Zero};
use crate::input::RotorFile;
use crate::poly::Expr;
use crate::render::rotor::RotorReport;
use crate::render::{Animation, Canvas, Colour, Document, Mark, Marker, Style, Text, text};
use crate::rotor::study::{Analysis, Study};
use crate::units::{Dimension, Units};

/// Up to this many parts are drawn in each frame, evenly picked, and named if a tenth as many.
const MOST_DRAWN: usize = 120;

pub(super) fn report(file: &RotorFile) -> Result<Report, Failure> {
    file.warnings().iter().for_each(warn);
    let (study, units) = (file.study(), file.units());
    let analysis = study.analyse(false)?;
    let results = RotorReport::new(study, &analysis, units);

    let mut details = Document::new();
    details.chapter("Results", results.document());
    details.list(results.doubts());
    for (picture, caption) in results.pictures() {
        details.figure(picture, caption);
    }
    if analysis.design.is_some() {
        details.heading("Conditions for balance").append(conditions());
    }
    let mut next_steps = results.next_steps();
    next_steps.push(text![
        Text::code("counterpoise rotor FILE --format json"),
        " gives every figure to a script."
    ]);
    let turning = end_view(study, &analysis, units)
        .and_then(|view| Animation::turning(&view, Complex::zero(), FRAMES));
    let caption = "The centres of the parts, seen from +z. The area of a dot shows its mass.";
    Ok(Report {
        title: results.title(),
        verdict: verdict(&analysis),
        animation: turning.map(|animation| (animation, caption.into())),
        details,
        next_steps,
        data: results.json(),
        status: Status::Yes,
    })
}

fn verdict(analysis: &Analysis) -> Text {
    let design = analysis.design.as_ref().map(|design| {
        let totals = &design.totals;
        match (totals.is_statically_balanced(), totals.is_dynamically_balanced()) {
            (None, None) => Text::verdict(Mark::Maybe, "Its balance depends on the symbols."),
            (statically, dynamically) => balance_verdict(statically, dynamically),
        }
    });
    let measured = analysis
        .measured
        .as_ref()
        .map(|_| Text::verdict(Mark::Maybe, "The trial runs call for the corrections below."));
    let grade = analysis.grade.as_ref().map(|grade| match grade.passes() {
        Some(true) => Text::verdict(Mark::Yes, "It meets its balance grade."),
        Some(false) => Text::verdict(Mark::No, "It fails its balance grade."),
        None => Text::verdict(Mark::Maybe, "The permissible unbalance for its grade is below."),
    });
    Text::lines([design, measured, grade].into_iter().flatten())
}

fn conditions() -> Document {
    let (unbalance, height) = (Expr::symbol("m") * Expr::symbol("r"), Expr::symbol("z"));
    let (cos, sin) = Expr::symbol("phi").cos_sin();
    let vanish = |size: &Expr| [&cos, &sin].map(|part| text!["Σ ", size * part, " = 0"]);
    let mut document = Document::new();
    document
        .paragraph("Static balance needs, summed over all the mass:")
        .equations(vanish(&unbalance));
    document.paragraph("Dynamic balance needs, besides:").equations(vanish(&(&unbalance * height)));
    document
}

/// The parts and the direction of the resultant, unless there are symbols or no parts.
fn end_view(study: &Study, analysis: &Analysis, units: &Units) -> Option<Canvas> {
    let (rotor, unbalance) = (study.rounded_rotor()?, &analysis.design.as_ref()?.unbalance);
    let (parts, unit) = (rotor.parts(), units.display(Dimension::LENGTH));
    let heaviest = parts.iter().map(|part| part.inertia().mass().abs()).fold(0.0, f64::max);
    let mut canvas = Canvas::polar("", &format!("radius ({unit})"));
    let mut reach = 0.0_f64;
    for (index, part) in parts.iter().enumerate().step_by(parts.len().div_ceil(MOST_DRAWN).max(1)) {
        let body = part.inertia();
        let Some([x, y, _]) = body.centre() else { continue };
        let at = Complex::new(x, y) * unit.express(1.0);
        let (marker, name) =
            if *body.mass() < 0.0 { (Marker::Ring, "removed") } else { (Marker::Dot, "part") };
        if parts.len() <= MOST_DRAWN / 10 {
            canvas.line(Complex::zero(), at, Style::line(Colour::Muted).width(1.0));
            canvas.label(at, &study.name(index), Colour::Ink);
        }
        let size = 2.0 + 7.0 * (body.mass().abs() / heaviest).sqrt();
        canvas.sized_marker(at, marker, Colour::Blue, size).legend(name);
        reach = reach.max(at.norm());
    }
    if let Some(sum) = unbalance.value().filter(|_| !unbalance.components.is_zero()) {
        let (tip, style) = (sum / sum.norm() * 0.7 * reach, Style::line(Colour::Red).width(2.5));
        canvas.arrow(Complex::zero(), tip, style).legend("direction of the shaking force");
    }
    Some(canvas)
}
