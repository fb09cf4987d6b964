//! Conditions for symbolic geometry in general position.
//!
//! Relations that are proved with symbolic coefficients give sufficient conditions. They are also
//! necessary in general if they are for one choice of the lengths, because a rank can only drop in
//! special position. With a pose, that choice is assembled in the pose's mode, and rigid triangles
//! lie to the side that it shows. Without one, the conditions are those for balance in all modes at
//! once.

use itertools::Itertools;

use super::{Bound, Effort, FIRST_DEGREE, Knowledge, Prover, scopes};
use crate::balance::{Balance, BalanceError, Conditions, PartialProof};
use crate::exact::{Budget, Spent, Zero};
use crate::linkage::{Equations, Instance, Linkage};
use crate::poly::ideal::{Graded, Monomial};

/// How many choices of the lengths are compared.
const COMPARISONS: usize = 3;

/// For each kind of balance.
type Bounds = [Bound; 2];

/// The dynamic conditions of several loops are too long to be of use, and are not derived.
pub(in crate::balance) fn derive_symbolic(
    linkage: &Linkage,
    budget: &Budget,
) -> Result<[Conditions; 2], BalanceError> {
    let several_loops = linkage.loops().closures.len() > 1;
    let kinds = &Balance::BOTH[..if several_loops { 1 } else { 2 }];
    let mut attempts = linkage.instances().take_while(|_| !budget.is_cancelled()).peekable();
    let fault = std::iter::from_fn(|| attempts.next_if(Result::is_err)?.err()).last();
    let general = General { linkage, equations: Equations::new(linkage), kinds, budget };
    let mut known = general.equations.clone();
    if let Some(Ok(first)) = attempts.peek().filter(|_| linkage.picks_a_mode()) {
        let triangles = linkage.triangles(&general.equations, &first.assembly);
        known.polynomials.extend(triangles.into_iter().flat_map(|triangle| triangle.laws));
    }
    let used =
        known.polynomials.iter().positions(|equation| !several_loops || equation.degree() < 2);
    let knowledge = Knowledge::new(&known, used, budget);
    let mut bounds = knowledge.map(|knowledge| general.sufficient(&knowledge)).unwrap_or_default();

    let mut instances = Vec::new();
    for instance in attempts.flatten() {
        if let Ok(mut prover) = Prover::new(&instance.linkage, &instance.assembly, budget)
            && general.has_no_spare_equation(&prover)
            && prover.squeeze().is_ok()
        {
            raise(&mut bounds, &prover);
        }
        instances.push(instance);
        if is_settled(&bounds) || instances.len() == COMPARISONS {
            break;
        }
    }
    if linkage.picks_a_mode() && !is_settled(&bounds) {
        match (&instances[..], fault) {
            ([], Some(fault)) if !budget.is_cancelled() => return Err(fault.into()),
            ([first, second, ..], _) => {
                bounds = general.in_mode_of([first, second]).ok().flatten().unwrap_or(bounds);
            }
            _ => {}
        }
    }

    let proof = PartialProof::new(bounds);
    match Balance::BOTH.map(|balance| proof.complete(balance).cloned()) {
        [Some(a), Some(b)] => Ok([a, b]),
        [Some(a), None] if several_loops => Err(BalanceError::StaticOnly(a)),
        _ => Err(proof.into()),
    }
}

/// The linkage in its symbols.
struct General<'a> {
    linkage: &'a Linkage,
    equations: Equations,
    kinds: &'a [Balance],
    budget: &'a Budget,
}

impl<'a> General<'a> {
    fn sufficient(&self, knowledge: &Knowledge) -> Bounds {
        Balance::BOTH.map(|balance| {
            self.kinds.contains(&balance).then_some(())?;
            let components = self.equations.components(balance.quantities());
            Some((knowledge.sufficient(self.linkage, &components, self.budget).ok()?, 0))
        })
    }

    /// Whether an instance's pose is regular, so that it persists as the lengths vary. Whatever the
    /// lengths, parallel frames have more equations on their axes than they lose freedoms.
    fn has_no_spare_equation(&self, prover: &Prover<'_>) -> bool {
        let (links, loops) = (self.linkage.links().len(), self.linkage.loops());
        prover.chart.redundant.len() + links == 2 * loops.parallel.len() + loops.angles()
    }

    /// The bounds with the relations that hold in one mode whatever the lengths, as those of a
    /// parallelogram do. They are found in two instances, and then proved in symbols.
    fn in_mode_of(&self, instances: [&'a Instance; 2]) -> Result<Option<Bounds>, Spent> {
        let finished = instances.map(|Instance { linkage, assembly, .. }| {
            let mut prover = Prover::new(linkage, assembly, self.budget).ok()?;
            prover.finish().is_ok().then_some(prover)
        });
        let [Some(mut prover), Some(other)] = finished else { return Ok(None) };
        let (mut goals, others) = (prover.relations(), other.relations());
        goals.retain(|goal| others.contains(goal));

        let used = prover.chart.pivots.iter().map(|(equation, _)| *equation);
        prover.knowledge = Knowledge::new(&self.equations, used, self.budget)?;
        prover.values = instances[0].values.clone();
        let whole = (0..self.equations.coordinate_count()).collect_vec();
        let scopes = [scopes::scopes(self.linkage, &self.equations).concat(), vec![whole]].concat();
        for goal in goals {
            let variables = goal.terms().flat_map(|(monomial, _)| monomial.variables());
            let holds_goal = |scope: &&Vec<usize>| {
                variables.clone().all(|variable| scope.contains(&(variable % Monomial::RATE)))
            };
            for scope in scopes.iter().filter(holds_goal).take(2) {
                prover.prove_all(vec![goal.clone()], scope, Effort::unrationed(FIRST_DEGREE))?;
            }
        }
        let mut persists = true;
        for &redundant in &prover.chart.redundant {
            let equation = &self.equations.polynomials[redundant];
            persists &= prover.knowledge.simplify(equation, self.budget)?.is_zero();
        }
        let mut bounds = self.sufficient(&prover.knowledge);
        if persists || self.has_no_spare_equation(&prover) {
            raise(&mut bounds, &prover);
        }
        Ok(Some(bounds))
    }
}

impl Prover<'_> {
    /// The relations that special proportions have added.
    fn relations(&self) -> Vec<Graded> {
        self.discovered.iter().map(|&fact| self.knowledge.proof.polynomial(fact).clone()).collect()
    }
}

/// Takes over the ranks of an instance.
fn raise(bounds: &mut Bounds, prover: &Prover<'_>) {
    for ((_, known), (_, rank)) in
        bounds.iter_mut().zip(&prover.bounds).filter_map(|(a, b)| a.as_mut().zip(b.as_ref()))
    {
        *known = (*known).max(*rank);
    }
}

fn is_settled(bounds: &Bounds) -> bool {
    bounds.iter().flatten().all(|(conditions, rank)| conditions.len() == *rank)
}
