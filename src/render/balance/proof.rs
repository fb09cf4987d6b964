//! The steps of the general route, to follow or to teach from.

use crate::render::Document;
use crate::render::conditions::shortened;
use crate::study::steps::{Count, General, Vanishing};
use crate::words::{counted, text};

pub(super) fn steps(steps: &General) -> Document {
    let vanishes = |polynomial: &Vanishing| {
        let equation = text![polynomial.formula(shortened), " = 0"];
        match polynomial.factor {
            0 => equation,
            degree => equation.then(format!(", with a factor of degree {degree}")),
        }
    };
    let mut document = Document::new();
    document.title("Derivation").heading("1. The equations");
    document.paragraph("Each link's frame has its origin at (x, y) and its x axis along (c, s). A leading d marks a rate of change. In SI:");
    document.equations(steps.equations.iter().map(vanishes));
    document.paragraph(format!(
        "An interval Newton step proves that {} of these have a regular solution at the pose, which leaves {}.",
        steps.regular,
        counted(steps.freedoms, "freedom"),
    ));
    if steps.regular < steps.equations.len() {
        document.paragraph("The others are proved to follow from them on this mode.");
    }

    document.heading("2. Special relations");
    if steps.relations.is_empty() {
        document.paragraph("None is needed: the equations and their rates of change are enough.");
    } else {
        document.paragraph(
            "The proportions make more hold on this mode. Each relation, times a factor that is not zero at the pose, \
             is a combination of the equations and of the relations before it.",
        );
        document.equations(steps.relations.iter().map(vanishes));
    }

    document.heading("3. The squeeze");
    document.paragraph(
        "Momentum is linear in each link's m, qx, qy and J. Divided by all of the above, it leaves a remainder whose \
         coefficients are sufficient conditions. Its Taylor coefficients along the mode, in intervals, are necessary ones.",
    );
    let counts = steps.counts.iter().map(|Count { balance, sufficient, necessary }| {
        format!("{balance} balance: {sufficient} sufficient, and a rank of at least {necessary}")
    });
    document
        .list(counts)
        .paragraph("The counts meet, so the conditions are complete and independent.");
    document
}
