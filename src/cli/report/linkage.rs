//! The report on a linkage.

use serde_json::json;

use super::{Commands, FRAMES, Report, balance_verdict};
use crate::balance::{Balance, Mode};
use crate::cli::failure::warn;
use crate::cli::moving::assembled;
use crate::cli::proving::BudgetFlag;
use crate::cli::{Failure, Status};
use crate::inertia::PlanarInertia;
use crate::input::{CounterweightSection, LinkageFile};
use crate::linkage::Motion;
use crate::poly::Expr;
use crate::render::balance::{label, title};
use crate::render::{Animation, Document, Mark, Scene, Text, load_plots, loads, rounded, text};
use crate::study::{self, Derivation, VerifiedMode, VerifyRequest};

/// The samples from which peaks and RMS values are found.
const SAMPLES: u64 = 360;

pub(super) fn report(
    file: &LinkageFile,
    budget: &BudgetFlag,
    commands: &Commands,
) -> Result<Report, Failure> {
    let linkage = file.linkage();
    file.warnings().for_each(|warning| warn(&warning));
    let derivation = budget.spend(|budget| study::derive(file, &Default::default(), budget))?;
    let modes = &derivation.modes.iter().filter_map(|entry| entry.mode.clone()).collect::<Vec<_>>();
    let inertias = file.static_inertias().unwrap_or_default();
    let request = VerifyRequest { require: Balance::Static, ..Default::default() };
    let judgement = budget.spend(|budget| study::verify(file, &request, budget)).ok();
    let verdicts = judgement.as_ref().map_or(&[][..], |judgement| &judgement.modes);
    let findings = Findings { file, modes, derivation: &derivation, verdicts };

    let assembly = linkage.geometry_symbols().is_empty().then(|| assembled(file).ok()).flatten();
    let motion = assembly.as_ref().and_then(|assembly| Motion::tour(linkage, assembly).ok());
    let mut details = Document::new();
    if let Some(judgement) = &judgement {
        details.chapter("This design", judgement.findings());
    }
    details.chapter("Conditions for balance", derivation.document());
    if let Some(motion) = &motion {
        CounterweightSection::read(file)?;
        details.append(findings.loads(motion).unwrap_or_default());
        details.append(findings.counterweights().unwrap_or_default());
    }
    let kind = title(linkage, modes.first());
    let is_open = derivation.modes.iter().any(|entry| entry.necessary.is_some());
    Ok(Report {
        title: file.name().map_or_else(|| kind.clone(), |name| text![name, ": ", &kind]),
        verdict: findings.verdict(),
        animation: motion.as_ref().and_then(|motion| findings.animation(motion, &inertias)),
        details,
        next_steps: findings.next_steps(commands),
        data: json!({
            "derive": *derivation,
            "verify": judgement.as_deref(),
        }),
        status: if is_open { Status::Undecided } else { Status::Yes },
    })
}

/// What has been proved. Without masses in the file there are no verdicts.
struct Findings<'a> {
    file: &'a LinkageFile,
    modes: &'a [Mode],
    derivation: &'a Derivation,
    verdicts: &'a [VerifiedMode],
}

impl Findings<'_> {
    fn feasible(&self) -> impl Iterator<Item = [Option<bool>; 2]> {
        let modes = self.derivation.modes.iter();
        modes.map(|mode| Balance::BOTH.map(|b| mode.feasible[b].as_ref()?.as_bool()))
    }

    /// A line for each mode.
    fn verdict(&self) -> Text {
        let sentence = |verdict: &VerifiedMode| balance_verdict(verdict.r#static, verdict.dynamic);
        let sentences: Vec<_> = match self.verdicts {
            [] => self.feasible().map(prospects).collect(),
            verdicts => verdicts.iter().map(sentence).collect(),
        };
        if self.modes.len() < 2 {
            return Text::lines(sentences);
        }
        let modes = self.modes.iter().map(|mode| label(Some(mode)));
        Text::lines(modes.zip(sentences).map(|(mode, sentence)| text!["In ", mode, ": ", sentence]))
    }

    fn animation(
        &self,
        motion: &Motion,
        inertias: &[PlanarInertia<Expr>],
    ) -> Option<(Animation, Text)> {
        let frames: Vec<_> = motion.placements(FRAMES.into()).collect::<Result<_, _>>().ok()?;
        let scene = Scene::new(self.file.linkage(), frames, inertias, self.file.units());
        let frame = |index: u32| {
            let time = motion.duration() * f64::from(index) / f64::from(FRAMES);
            (format!("t ≈ {} s", rounded(time, 3)), scene.canvas("", index as usize))
        };
        Some((Animation::new((0..FRAMES).map(frame))?, self.describe(motion)))
    }

    fn describe(&self, motion: &Motion) -> Text {
        let remark = match self.file.linkage().drives() {
            own if own == motion.drives() => "",
            [] => " The file has no drives, so this motion is an example.",
            _ => " The file's drives do not give a whole cycle, so this motion is an example.",
        };
        text![loads::drives(motion, self.file.units()), ".", remark]
    }

    /// The summary and the plots, if all mass properties are numbers.
    fn loads(&self, motion: &Motion) -> Option<Document> {
        let (inertias, units) = (self.file.inertias().ok()?, self.file.units());
        let summary = motion.shake(SAMPLES).ok()?.finish().ok()?;
        let mut document = Document::new();
        document.heading("Loads").append(loads::summary(motion, &summary, units));
        for plot in load_plots(motion, &[&inertias], units).ok()? {
            document.figure(plot, "");
        }
        Some(document)
    }

    /// The weights for static balance and what they change, if the design needs any and has any.
    fn counterweights(&self) -> Option<Document> {
        let modes = Some(self.modes).filter(|modes| !modes.is_empty());
        let request = study::CounterweightsRequest { picture: true, ..Default::default() };
        let budget = Default::default();
        let job =
            |notes: &mut _| study::Counterweights::new(self.file, &request, modes, &budget, notes);
        let found = modes
            .and_then(|_| study::conduct(job).ok())
            .filter(|found| !found.counterweights.is_empty())?;
        let mut document = Document::new();
        document.chapter("Counterweights", found.findings());
        for figure in found.figures("With counterweights") {
            document.figure(figure, "");
        }
        Some(document)
    }

    fn next_steps(&self, commands: &Commands) -> Vec<Text> {
        let verdicts = self.verdicts;
        let [is_static, is_dynamic] = Balance::BOTH.map(|balance| {
            let holds = |verdict: &VerifiedMode| verdict.is_balanced(balance) == Some(true);
            !verdicts.is_empty() && verdicts.iter().all(holds)
        });
        let [may_be_static, may_be_dynamic] =
            [0, 1].map(|kind| self.feasible().all(|both| both[kind] == Some(true)));
        let is_numeric = self.file.linkage().geometry_symbols().is_empty();
        let (has_masses, is_one_mode) = (!verdicts.is_empty(), self.modes.len() < 2);
        let section = CounterweightSection::read(self.file);
        let optimize = match section.is_ok_and(|section| section.goal(self.file).is_ok()) {
            true => "--optimize",
            false => "--optimize --total-mass MASS --reach LENGTH",
        };
        #[rustfmt::skip]
        let steps = [
            (has_masses && !is_static && may_be_static, "counterweights", "-o balanced.toml", "finds the weights that cancel the shaking force."),
            (has_masses && !is_dynamic, "counterweights", optimize, "finds the weights that shake least within a budget."),
            (!is_dynamic && may_be_dynamic, "design", "", "chooses masses that give dynamic balance."),
            (!has_masses && may_be_static, "design", "--require static", "chooses masses that give static balance."),
            (is_dynamic, "verify", "--certificate proof.json", "writes a proof that anyone can check."),
            (is_static && !is_dynamic, "verify", "--require static --certificate proof.json", "writes a proof of the static balance."),
            (is_static, "recompose", "", "shows how mass can be moved between the links without changing the loads."),
            (has_masses, "shake", "-o loads.csv", "tabulates the loads over the motion."),
        ];
        let commands_apply = steps.into_iter().filter(|(applies, ..)| *applies && is_numeric);
        let mut steps: Vec<_> = commands_apply
            .map(|(_, name, flags, effect)| commands.step(name, flags, effect))
            .collect();
        let advice = [
            (!is_one_mode, "Add a [pose] or a mode to the file, to study one motion."),
            (!is_numeric, "Give the lengths as numbers, to see the motion and to get designs."),
        ];
        steps.extend(
            advice.into_iter().filter(|(applies, _)| *applies).map(|(_, words)| words.into()),
        );
        steps.push(commands.step("derive", "--steps", "shows how the conditions are derived."));
        steps
    }
}

/// What can be said of a geometry alone, given whether each kind of balance can be built.
fn prospects(feasible: [Option<bool>; 2]) -> Text {
    let (mark, words) = match feasible {
        [_, Some(true)] => (Mark::Yes, "Real bodies can balance it dynamically."),
        [Some(false), _] => (Mark::No, "No real bodies can balance it."),
        [Some(true), Some(false)] => {
            (Mark::Maybe, "Real bodies can balance it statically, but never dynamically.")
        }
        [Some(true), None] => (
            Mark::Maybe,
            "Real bodies can balance it statically; for dynamic balance, see the conditions.",
        ),
        [None, _] => {
            (Mark::Maybe, "Whether real bodies can balance it is open: see the conditions.")
        }
    };
    text![
        Text::verdict(mark, words),
        " Not every link has a mass and a centre, so no design is judged."
    ]
}
