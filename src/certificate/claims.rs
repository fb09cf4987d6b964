//! The claims about one kind of balance on one mode.

use std::collections::BTreeSet;

use super::format::Claims;
use super::interval::has_full_rank;
use super::model::Model;
use super::polynomial::Polynomial;
use super::pose::Motion;
use super::ring::Ring;
use super::{Checked, invalid, require};

/// One number for each unknown.
type Vector = Vec<Polynomial>;

pub(super) struct Setting<'a> {
    pub ring: &'a Ring,
    pub model: &'a Model,
    pub motion: &'a Motion<'a>,
    pub facts: &'a BTreeSet<Polynomial>,
}

impl Setting<'_> {
    /// Checks the claims on the vanishing of the first `components` components of momentum.
    pub fn check(&self, claims: &Claims, components: usize) -> Checked {
        let (ring, model) = (self.ring, self.model);
        let conditions = claims
            .conditions
            .iter()
            .map(|c| model.read(ring, &c.terms))
            .collect::<Checked<Vec<_>>>()?;
        let subjects = claims
            .conditions
            .iter()
            .map(|c| model.unknown(&c.solved_for))
            .collect::<Checked<Vec<_>>>()?;
        let solutions = self.solutions(&conditions, &subjects)?;
        self.check_sufficient(&solutions, components)?;
        self.check_necessary(&subjects, components)?;

        let witness =
            claims.witness.as_ref().map(|witness| model.read(ring, witness)).transpose()?;
        match (claims.feasible, witness) {
            (Some(true), Some(design)) => self.check_design(&conditions, &design)?,
            (Some(false), Some(form)) => self.check_obstruction(&solutions, &form)?,
            (None, None) => {}
            _ => return Err(invalid("feasibility and its witness must come together")),
        }
        let Some(balanced) = claims.balanced else { return Ok(()) };
        let residuals = self.products(
            &conditions,
            model.masses.as_ref().ok_or(invalid("there are no masses to judge"))?,
        )?;
        if balanced {
            require(
                residuals.iter().all(Polynomial::is_zero),
                "the masses do not meet the conditions",
            )
        } else {
            require(
                residuals.iter().any(|r| ring.enclose(r).excludes_zero()),
                "the masses fail no condition",
            )
        }
    }

    /// A basis of the solutions: one for each unknown that no condition is solved for. That the
    /// conditions are in solved form also shows that they are independent.
    fn solutions(&self, conditions: &[Vector], subjects: &[usize]) -> Checked<Vec<Vector>> {
        let zero = Polynomial::default();
        let scale = conditions
            .first()
            .map_or(Polynomial::product_of(&[]), |first| first[subjects[0]].clone());
        let is_solved = |(i, condition): (usize, &Vector)| {
            subjects
                .iter()
                .enumerate()
                .all(|(j, &k)| condition[k] == *if i == j { &scale } else { &zero })
        };
        let solved = self.ring.enclose(&scale).excludes_zero()
            && conditions.iter().enumerate().all(is_solved);
        require(solved, "the conditions are not in solved form")?;
        let solution = |free: usize| {
            let mut solution = vec![zero.clone(); self.model.unknowns.len()];
            solution[free] = scale.clone();
            for (condition, &subject) in conditions.iter().zip(subjects) {
                solution[subject] = zero.clone() - condition[free].clone();
            }
            solution
        };
        Ok((0..self.model.unknowns.len()).filter(|k| !subjects.contains(k)).map(solution).collect())
    }

    /// Every solution has no momentum.
    fn check_sufficient(&self, solutions: &[Vector], components: usize) -> Checked {
        for solution in solutions {
            for k in 0..components {
                let momentum = self
                    .ring
                    .dot(solution.iter().zip(self.model.momenta.iter().map(|all| &all[k])))?;
                require(
                    self.facts.contains(&momentum),
                    "the conditions are not shown to be sufficient",
                )?;
            }
        }
        Ok(())
    }

    /// No design made of the subjects alone has no momentum.
    fn check_necessary(&self, subjects: &[usize], components: usize) -> Checked {
        let mut rows = Vec::new();
        for k in 0..components {
            let columns =
                subjects.iter().map(|&subject| self.motion.expand(&self.model.momenta[subject][k]));
            let columns = columns.collect::<Checked<Vec<_>>>()?;
            rows.extend(
                (0..self.motion.orders)
                    .map(|order| columns.iter().map(|c| c[order].clone()).collect()),
            );
        }
        self.ring.spend_on_intervals(&[rows.len(), subjects.len().pow(2) / 2])?;
        require(has_full_rank(rows, subjects.len()), "the conditions are not shown to be necessary")
    }

    fn check_design(&self, conditions: &[Vector], design: &Vector) -> Checked {
        require(
            self.products(conditions, design)?.iter().all(Polynomial::is_zero),
            "the witness is not balanced",
        )?;
        for body in design.chunks(4) {
            let spread =
                self.ring.dot([(&body[0], &body[3])])? - self.squared_length(&body[1..3])?;
            require(
                self.is_positive(&body[0]) && self.is_positive(&spread),
                "the witness is not physical",
            )?;
        }
        Ok(())
    }

    /// With a + c > 0 and 4ac ≥ |b|², the form a·m + b·q + c·J is positive for a real body.
    fn check_obstruction(&self, solutions: &[Vector], form: &Vector) -> Checked {
        let follows = self.products(solutions, form)?.iter().all(Polynomial::is_zero);
        require(
            follows && !form.iter().all(Polynomial::is_zero),
            "the witness is no combination of the conditions",
        )?;
        for part in form.chunks(4).filter(|part| !part.iter().all(Polynomial::is_zero)) {
            let margin =
                self.ring.dot([(&part[0], &part[3]); 4])? - self.squared_length(&part[1..3])?;
            let positive = self.is_positive(&(part[0].clone() + part[3].clone()));
            require(
                positive && (margin.is_zero() || self.is_positive(&margin)),
                "the witness is not positive",
            )?;
        }
        Ok(())
    }

    fn products(&self, rows: &[Vector], vector: &Vector) -> Checked<Vector> {
        rows.iter().map(|row| self.ring.dot(row.iter().zip(vector))).collect()
    }

    fn squared_length(&self, vector: &[Polynomial]) -> Checked<Polynomial> {
        self.ring.dot(vector.iter().zip(vector))
    }

    fn is_positive(&self, number: &Polynomial) -> bool {
        self.ring.enclose(number).is_positive()
    }
}
