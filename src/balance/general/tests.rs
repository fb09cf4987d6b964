use super::*;
use crate::balance::feasibility;
use crate::linkage::samples::*;
use crate::linkage::{LinkageBuilder, assemble};

fn prove(linkage: &Linkage, budget: &Budget) -> Result<[Conditions; 2], BalanceError> {
    Prover::new(linkage, &assemble(linkage)?, budget)?.finish()
}

/// The numbers of static and dynamic conditions, and whether dynamic balance can be built.
fn summary(builder: LinkageBuilder) -> (usize, usize, bool) {
    let linkage = builder.build().unwrap();
    let [linear, all] = prove(&linkage, &Budget::default()).unwrap();
    assert!(linear.iter().all(|condition| all.imply(condition.coefficients())));
    (linear.len(), all.len(), feasibility(&linkage, &all).as_bool().unwrap())
}

#[test]
fn counts_agree_with_the_reference_values() {
    assert_eq!(summary(four_bar("1 3 7/2 4", "B 0 1, C 3 2.8")), (4, 8, false));
    assert_eq!(summary(four_bar("1 1 4 4", "B 0 1, C 3.53 -0.88")), (4, 7, true));
    assert_eq!(summary(four_bar("1 1 4 4", "B 0 1, C 4 1")), (2, 5, false));
    assert_eq!(summary(slider_crank("3", "B 0.6 0.8, C 3.5 0")), (4, 7, false));
    assert_eq!(summary(slider_crank("1", "B 0.6 0.8, C 1.2 0")), (4, 6, true));
    assert_eq!(summary(five_bar()), (6, 11, false));
    assert_eq!(summary(jansen()), (8, 18, false));
}

#[test]
fn a_small_budget_leaves_a_partial_proof() {
    let linkage = jansen().build().unwrap();
    let undecided = |steps| match prove(&linkage, &Budget::new(steps)) {
        Err(BalanceError::Undecided(proof)) => Some(proof),
        _ => None,
    };
    let proofs = (0..8).filter_map(|k| undecided(k * 12_000)).collect_vec();
    for (balance, count) in Balance::BOTH.into_iter().zip([8, 18]) {
        assert!(proofs.iter().all(|proof| proof.necessary(balance) <= count));
        assert!(
            proofs.iter().filter_map(|proof| proof.sufficient(balance)).all(|c| c.len() >= count)
        );
    }
    assert!(proofs.iter().any(|proof| proof.necessary(Balance::Static) == 8));
}

#[test]
fn an_overconstrained_linkage_must_move_exactly() {
    let text =
        "ground: A 0 0, D 4 0, E 2 -1; a: A 0 0, B 0 1; b: D 4 0, C 4 1; c: E 2 -1, F 2 1e-30;
                coupler: B 0 1, C 4 1, F 2 1e-30";
    let outcome = prove(&links(text).build().unwrap(), &Budget::default());
    assert!(matches!(outcome, Err(BalanceError::AlmostMoves)), "{outcome:?}");
    assert_eq!(summary(double_parallelogram()), (2, 5, false));
}
