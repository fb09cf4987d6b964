//! The parts of a linkage in which special proportions are sought: its shortest loops, then pairs
//! of loops that share a link.

use std::collections::{BTreeSet, VecDeque};

use itertools::Itertools;

use crate::linkage::{Equations, Linkage};
use crate::poly::Expr;

/// Coordinates, ascending.
pub(super) type Scope = Vec<usize>;

/// The single loops and the pairs, each list with the smallest first.
pub(super) fn scopes(linkage: &Linkage, equations: &Equations) -> [Vec<Scope>; 2] {
    let pinned =
        linkage.pins().into_iter().map(|pin| pin.on.iter().map(|(link, _)| *link).collect_vec());
    let joints = pinned
        .chain(linkage.sliders().iter().map(|slider| vec![slider.link, slider.on]))
        .collect_vec();
    let ends = joints.iter().enumerate().flat_map(|(joint, links)| {
        links.iter().array_combinations().map(move |[&from, &to]| (joint, from, to))
    });
    let loops = ends
        .filter_map(|(joint, from, to)| detour(&joints, joint, from, to))
        .unique()
        .collect_vec();
    let touching =
        loops.iter().array_combinations().filter(|[a, b]| a.intersection(b).any(|&link| link != 0));
    let pairs =
        touching.map(|[a, b]| a | b).unique().filter(|pair| !loops.contains(pair)).collect_vec();

    let scope = |links: BTreeSet<usize>| {
        let sliders = linkage.sliders().iter().map(|slider| [slider.link, slider.on]);
        let sliding = sliders.filter(|pair| pair.iter().all(|link| links.contains(link))).flatten();
        let origins =
            sliding.filter(|&link| link != 0).flat_map(|link| equations.origin_coordinates(link));
        let axes = links
            .iter()
            .filter(|&&link| link != 0)
            .flat_map(|&link| equations.axis_coordinates(link));
        axes.chain(origins).sorted().dedup().collect_vec()
    };
    [loops, pairs].map(|sets| sets.into_iter().map(scope).sorted_by_key(Vec::len).collect())
}

/// The links of a shortest way between two links that does not use their joint.
fn detour(
    joints: &[Vec<usize>],
    avoided: usize,
    from: usize,
    to: usize,
) -> Option<BTreeSet<usize>> {
    let (mut seen, mut queue) =
        (BTreeSet::from([from]), VecDeque::from([(from, BTreeSet::from([from]))]));
    while let Some((link, way)) = queue.pop_front() {
        if link == to {
            return Some(way);
        }
        let open = joints
            .iter()
            .enumerate()
            .filter(|(joint, links)| *joint != avoided && links.contains(&link));
        for &next in open.flat_map(|(_, links)| links).filter(|&&next| seen.insert(next)) {
            queue.push_back((next, &way | &BTreeSet::from([next])));
        }
    }
    None
}

/// The coordinates of the joints that the ground and the links of a scope have with each other.
pub(super) fn geometry<'a>(
    linkage: &'a Linkage,
    equations: &Equations,
    scope: &[usize],
) -> Vec<&'a Expr> {
    let links: BTreeSet<_> = scope.iter().map(|&k| equations.meaning(k).1).chain([0]).collect();
    let pins = linkage.pins().into_iter().map(|pin| {
        pin.on.into_iter().filter(|(link, _)| links.contains(link)).map(|(_, at)| at).collect_vec()
    });
    let sliders = linkage.sliders().iter();
    let lines = sliders
        .filter(|slider| links.contains(&slider.link) && links.contains(&slider.on))
        .flat_map(|slider| [&slider.at, &slider.through, &slider.direction]);
    let points = pins.filter(|ends| ends.len() > 1).flatten().chain(lines);
    points.flat_map(|at| [&at.re, &at.im]).collect()
}
