//! Whether two designs are of one linkage.

use itertools::Itertools;

use super::CompareError;
use crate::exact::{One, Zero};
use crate::inertia::PlanarInertia;
use crate::linkage::{Link, Linkage, Point, Slider};
use crate::poly::Expr;

/// The bodies of `other`, in the order and the frames of the links of `linkage`.
///
/// Links and joints are matched by name. Points that are no joints do not count.
pub(super) fn matched_bodies(
    linkage: &Linkage,
    other: &Linkage,
) -> Result<Vec<PlanarInertia<Expr>>, CompareError> {
    let differs = |link: &str, how: &str| CompareError::Geometry {
        link: link.into(),
        difference: how.into(),
    };
    for (one, another) in [(linkage, other), (other, linkage)] {
        if let Some(link) =
            one.links().iter().find(|link| another.link_index(link.name()).is_none())
        {
            return Err(differs(link.name(), "is in only one of them"));
        }
        let is_shared = |slider: &&Slider| {
            another.sliders().iter().any(|twin| is_same_slider((one, slider), (another, twin)))
        };
        if let Some(slider) = one.sliders().iter().find(|slider| !is_shared(slider)) {
            return Err(differs(
                one.links()[slider.link].name(),
                "does not have the same line and frame for sliding in both",
            ));
        }
    }

    let mut bodies = Vec::new();
    for (index, link) in linkage.links().iter().enumerate() {
        let twin = &other.links()[other.link_index(link.name()).unwrap_or(index)];
        let (to, from) = (joints(linkage, link), joints(other, twin));
        if !to.iter().map(|(name, _)| name).eq(from.iter().map(|(name, _)| name)) {
            return Err(differs(link.name(), "has other joints"));
        }
        let is_guided =
            linkage.sliders().iter().any(|slider| [slider.link, slider.on].contains(&index));
        let pairs = from.iter().zip(&to).map(|((_, from), (_, to))| (*from, *to)).collect_vec();
        let (turn, offset) =
            if index == 0 || is_guided { (Point::one(), Point::zero()) } else { motion(&pairs) };
        if turn.norm_sqr() != Expr::one()
            || pairs.iter().any(|&(from, to)| from * &turn + &offset != *to)
        {
            return Err(differs(link.name(), "has its joints in other places"));
        }
        if index > 0 {
            let body = twin
                .inertia()
                .ok_or_else(|| CompareError::NoInertia { link: link.name().into() })?;
            bodies.push(body.rotated(&turn).translated(&offset));
        }
    }
    Ok(bodies)
}

/// The points of a link that another link shares, by name.
fn joints<'a>(linkage: &Linkage, link: &'a Link) -> Vec<(&'a str, &'a Point)> {
    let is_shared =
        |name: &str| linkage.links().iter().filter(|link| link.point(name).is_some()).count() > 1;
    link.points().filter(|(name, _)| is_shared(name)).sorted_by_key(|(name, _)| *name).collect()
}

/// The similarity z ↦ turn·z + offset that takes the first two distinct points to their partners.
fn motion(pairs: &[(&Point, &Point)]) -> (Point, Point) {
    let Some(&(from, to)) = pairs.first() else {
        return (Point::one(), Point::zero());
    };
    let second = pairs.iter().find(|(other, _)| *other != from);
    let turn = second.map_or_else(Point::one, |&(other, partner)| (partner - to) / (other - from));
    (turn.clone(), to - from * turn)
}

fn is_same_slider((one, a): (&Linkage, &Slider), (another, b): (&Linkage, &Slider)) -> bool {
    let is_along = |vector: Point| (vector * a.direction.conj()).im.is_zero();
    [a.link, a.on].map(|link| one.links()[link].name())
        == [b.link, b.on].map(|link| another.links()[link].name())
        && is_along(b.direction.clone())
        && is_along((&a.through - &a.at) - (&b.through - &b.at))
}
