//! The parts of a linkage in which special proportions are sought: its shortest loops, then pairs
//! of loops that share a link.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::exact::Ranked;
use crate::linkage::{Connection, Equations, Linkage};
use crate::poly::Expr;

/// Coordinates, ascending.
pub(super) type Scope = Vec<usize>;

/// The single loops and the pairs, each list with the smallest first.
pub(super) fn scopes(linkage: &Linkage, equations: &Equations) -> [Vec<Scope>; 2] {
    let graph = linkage.graph();
    let connections = graph.joints.iter().enumerate().flat_map(|(by, links)| {
        links.iter().copied().array_combinations().map(move |links| Connection { links, by })
    });
    let loops = connections.filter_map(|through| graph.shortest_loop(through));
    let loops = loops.map(BTreeSet::from_iter).unique().collect_vec();
    let touching =
        loops.iter().array_combinations().filter(|[a, b]| a.intersection(b).any(|&link| link != 0));
    let pairs =
        touching.map(|[a, b]| a | b).unique().filter(|pair| !loops.contains(pair)).collect_vec();

    let scope = |links: BTreeSet<usize>| {
        let guided = linkage.loops().guides.iter().map(|guide| [guide.link, guide.carrier]);
        let sliding = guided.filter(|pair| pair.iter().all(|link| links.contains(link))).flatten();
        let origins =
            sliding.filter(|&link| link != 0).flat_map(|link| equations.origin_coordinates(link));
        let axes = links
            .iter()
            .filter(|&&link| link != 0)
            .flat_map(|&link| equations.axis_coordinates(link));
        axes.chain(origins).ranked().dedup().collect_vec()
    };
    [loops, pairs].map(|sets| sets.into_iter().map(scope).ranked_by_key(Vec::len).collect())
}

/// The coordinates of the joints that the ground and the links of a scope have with each other.
pub(super) fn geometry<'a>(
    linkage: &'a Linkage,
    equations: &Equations,
    scope: &[usize],
) -> Vec<&'a Expr> {
    let links: BTreeSet<_> = scope.iter().map(|&k| equations.meaning(k).1).chain([0]).collect();
    let mut numbers = Vec::new();
    for joint in linkage.joints() {
        if joint.links().iter().filter(|link| links.contains(link)).count() > 1 {
            let seats = joint.seats().into_iter().filter(|(link, _)| links.contains(link));
            numbers.extend(seats.flat_map(|(_, at)| [&at.re, &at.im]).chain(joint.dimensions()));
        }
    }
    numbers
}
