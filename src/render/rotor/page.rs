//! A rotor's page in a report.

use crate::exact::{Complex, Scalar, Zero};
use crate::poly::Expr;
use crate::render::report::{Commands, Page, balance_verdict};
use crate::render::{Animation, Document};
use crate::study::FRAMES;
use crate::study::RotorAnalysis;
use crate::words::{Mark, Text, text};

impl RotorAnalysis {
    /// It has pictures if the request asked for them.
    pub(crate) fn page(&self, commands: &Commands) -> Page {
        let mut details = Document::new();
        details.chapter("Results", self.document());
        for (picture, caption) in self.pictures() {
            details.figure(picture, caption);
        }
        if self.setup.has_parts() {
            details.heading("Conditions for balance").append(conditions());
        }
        let turning =
            self.end_view().and_then(|view| Animation::turning(&view, Complex::zero(), FRAMES));
        let caption = "The centres of the parts, seen from +z. The area of a dot shows its mass.";
        Page {
            title: self.title(),
            verdict: self.verdict(),
            animation: turning.map(|animation| (animation, caption.into())),
            details,
            next_steps: self.next_steps(commands),
        }
    }

    fn verdict(&self) -> Text {
        let parts =
            self.setup.has_parts().then(|| match (self.balanced.r#static, self.balanced.dynamic) {
                (None, None) => Text::verdict(Mark::Maybe, "Its balance depends on the symbols."),
                (statically, dynamically) => balance_verdict(statically, dynamically),
            });
        let parts = parts.map(|verdict| match self.trials {
            Some(_) => text!["For the listed parts only: ", verdict],
            None => verdict,
        });
        let runs = Text::verdict(Mark::Maybe, "The trial runs call for the corrections below.");
        let grade = self.grade.as_ref().map(|grade| match grade.pass {
            Some(true) if self.leaves_couple_untested() => Text::verdict(Mark::Maybe, "Its unbalance in one plane is within its balance grade, but the couple is not tested."),
            Some(passes) if grade.assumes_equal_shares => {
                let verb = if passes { "meets" } else { "fails" };
                let words = format!("It {verb} its balance grade if the planes have equal shares, which depends on its centre of mass.");
                Text::verdict(Mark::Maybe, words)
            }
            None if grade.lacks.is_some() => Text::verdict(Mark::Maybe, "The trial runs do not decide its balance grade."),
            Some(true) => Text::verdict(Mark::Yes, "It meets its balance grade."),
            Some(false) => Text::verdict(Mark::No, "It fails its balance grade."),
            None => Text::verdict(Mark::Maybe, "The permissible unbalance for its grade is below."),
        });
        Text::lines([parts, self.trials.as_ref().and(Some(runs)), grade].into_iter().flatten())
    }

    fn next_steps(&self, commands: &Commands) -> Vec<Text> {
        let (setup, has_parts) = (&self.setup, self.setup.has_parts());
        let is_off = has_parts && self.balanced.dynamic != Some(true);
        let key = |line: &str, effect: &str| text![Text::code(line), " ", effect];
        let steps = [
            (is_off && setup.planes.len() < 2).then(|| {
                key("planes = [z1, z2]", "under [rotor] gives corrections for dynamic balance.")
            }),
            (is_off && !setup.planes.is_empty())
                .then(|| commands.step("rotor", "--balanced OUT", "writes the corrected rotor.")),
            (has_parts && setup.bearings.is_none())
                .then(|| key("bearings = [z1, z2]", "gives the load on each bearing.")),
            (setup.grade.is_none())
                .then(|| key("grade = 6.3", "tests the rotor against a balance grade.")),
            (has_parts && setup.tolerances.is_empty()).then(|| {
                key(
                    "tolerance = { mass = \"1 %\" }",
                    "shows how far a built rotor may be from this one.",
                )
            }),
            Some(commands.step("rotor", "--format json", "gives every figure to a script.")),
        ];
        steps.into_iter().flatten().collect()
    }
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
