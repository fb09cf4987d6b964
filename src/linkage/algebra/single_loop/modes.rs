//! The modes of a single loop: the irreducible factors of its curve, and their names.

use std::sync::Arc;

use itertools::Itertools;

use super::{Curve, Family, ModeError, SingleLoop};
use crate::exact::{Ranked, Sign};
use crate::poly::Expr;
use crate::toric::{Factors, Laurent};

/// The case in which the curve is irreducible.
const GENERAL: &str = "I";

/// How the two angles move on a factor, in the order in which modes get their letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Motion {
    Unlocked,
    SecondStands,
    FirstStands,
    Together,
}

impl Motion {
    /// A factor whose polygon is a segment keeps one monomial constant.
    fn of(factor: &Laurent) -> Self {
        match factor.newton_polygon().vertices() {
            [a, b] => match [b[0] - a[0], b[1] - a[1]] {
                [0, 1] => Self::SecondStands,
                [1, 0] => Self::FirstStands,
                [1, -1] => Self::Together,
                _ => Self::Unlocked,
            },
            _ => Self::Unlocked,
        }
    }
}

impl Family {
    /// The number of the case in which the curve has these factors, as in the paper's Table 4.
    pub(crate) fn case_of(self, factors: &Factors) -> &'static str {
        let motions = factors.factors().iter().map(|factor| Motion::of(&factor.polynomial));
        match (self, &motions.ranked().collect_vec()[..]) {
            (_, [] | [_]) => GENERAL,
            (Self::FourBar, [_, Motion::FirstStands]) => "III",
            (Self::FourBar, [_, Motion::SecondStands]) => "IV",
            (_, [_, _]) => "II",
            _ => "V",
        }
    }
}

impl SingleLoop {
    /// Every mode: the factors of G in the most special of the family's cases that the linkage is in.
    ///
    /// A loop that can move at all moves on each factor of G. For if there are several, the sides
    /// are equal in pairs, and either bar at the ground can then be turned to any angle.
    ///
    /// # Errors
    ///
    /// If the loop cannot be closed or cannot move.
    pub fn modes(&self) -> Result<Vec<Curve>, ModeError> {
        self.check_mobility()?;
        let owner = Arc::new(self.clone());
        let mut cases = self.family.special_cases().iter().rev();
        let Some(special) = cases.find(|special| self.equations_for(special).is_empty()) else {
            return Ok(vec![Curve::new(
                owner,
                GENERAL,
                None,
                "general".to_owned(),
                self.equation(),
            )]);
        };
        let (case, standard) =
            (self.family.case_of(special.factors()), self.standard(&special.locus));
        let curve = |(factor, letter): (&Laurent, char)| {
            let own = self.in_own_frames(factor, standard.as_ref()?)?;
            let own = if self.has_plain_frames() { own.normalised() } else { own };
            let description = self.describe(case, Motion::of(factor));
            Some(Curve::new(owner.clone(), case, Some(letter), description, own))
        };
        let factors = special.factors().factors().iter().map(|factor| &factor.polynomial);
        let curves = factors.ranked_by_key(|factor| Motion::of(factor)).zip('A'..).map(curve);
        curves.collect::<Option<_>>().ok_or(ModeError::TooLarge)
    }

    fn describe(&self, case: &str, motion: Motion) -> String {
        let at_rest =
            |angle: usize| format!("folded, link {} at rest", self.link_of(self.angles[angle]));
        match (self.family, motion) {
            (_, Motion::FirstStands) => at_rest(0),
            (_, Motion::SecondStands) => at_rest(1),
            (Family::FourBar, Motion::Together) => "parallelogram".to_owned(),
            (Family::FourBar, _) => if case == "II" { "crossed" } else { "kite" }.to_owned(),
            (_, Motion::Together) => "folded, slider at rest".to_owned(),
            (_, Motion::Unlocked) => "isosceles".to_owned(),
        }
    }

    /// A polygon flexes exactly when each side is shorter than the others together. With a slider
    /// that concerns the offset alone. Symbols are taken to allow it unless they evidently do not.
    fn check_mobility(&self) -> Result<(), ModeError> {
        let lengths = self.dimensions();
        let perimeter: Expr = lengths.iter().cloned().sum();
        for (vector, length) in self.sides().into_iter().zip(&lengths) {
            let side = match self.guide() {
                None => format!("link `{}`", self.link_of(vector)),
                Some((guide, _)) if guide == vector => "the slider's offset".to_owned(),
                Some(_) => continue,
            };
            match (&perimeter - length - length).sign_for_positive_symbols() {
                Some(Sign::Negative) => return Err(ModeError::CannotAssemble { side }),
                Some(Sign::Zero) => return Err(ModeError::CannotMove { side }),
                _ => {}
            }
        }
        Ok(())
    }
}
