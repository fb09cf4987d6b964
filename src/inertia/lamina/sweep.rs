//! Whether polygons bound a plate with holes, by one sweep from left to right.
//!
//! Until two edges cross, those that the sweep line cuts keep their order, and the first pair to
//! cross are neighbours (Shamos and Hoey). Edges may touch and run along each other, so the sweep
//! also counts how often each region between them is covered. That finds a crossing at a vertex, and
//! a polygon that lies wholly where it should not.

use itertools::Itertools;

use super::predicates::Site;
use crate::exact::{Field, Sign};

/// A closed polygon without an edge of length zero.
pub(super) struct Ring<'a, T> {
    pub vertices: Vec<Site<'a, T>>,
    pub is_clockwise: bool,
}

/// The first thing that is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fault {
    /// The two rings concerned, the lower first; ring 0 twice if it crosses itself.
    pub rings: [usize; 2],
    /// A ring and a vertex of it, at or next to the fault.
    pub near: (usize, usize),
}

struct Edge<'a, T> {
    ring: usize,
    vertex: usize,
    /// The left end, then the right end.
    ends: [&'a Site<'a, T>; 2],
    /// The place of the right end in the order of the sweep.
    last_stop: usize,
    /// 1 if the ring's inside is above the edge, and -1 if it is below.
    entry: isize,
    above: Cover,
}

impl<T: Field> Edge<'_, T> {
    fn side_of(&self, point: &Site<T>) -> Sign {
        if self.ends.iter().any(|end| std::ptr::eq(end.exact(), point.exact())) {
            return Sign::Zero;
        }
        point.side(self.ends[0], self.ends[1])
    }

    fn crosses(&self, other: &Self) -> bool {
        let parts =
            |a: &Self, b: &Self| a.side_of(b.ends[0]) * a.side_of(b.ends[1]) == Sign::Negative;
        parts(self, other) && parts(other, self)
    }

    fn fault(&self, [a, b]: [usize; 2]) -> Fault {
        Fault { rings: [a.min(b), a.max(b)], near: (self.ring, self.vertex) }
    }
}

/// How often the rings wind round a region.
#[derive(Clone, Copy, Default)]
struct Cover {
    outline: isize,
    holes: isize,
    /// The sum of the numbers of those holes, which names the hole if there is just one.
    label: isize,
}

impl Cover {
    fn past<T>(self, edge: &Edge<T>) -> Self {
        match edge.ring {
            0 => Self { outline: self.outline + edge.entry, ..self },
            ring => Self {
                holes: self.holes + edge.entry,
                label: self.label + edge.entry * ring as isize,
                ..self
            },
        }
    }

    fn is_sound(self) -> bool {
        0 <= self.holes && self.holes <= self.outline && self.outline <= 1
    }
}

/// Checks that ring 0 does not cross itself, and that the others lie inside it and apart.
pub(super) fn first_fault<T: Field>(rings: &[Ring<T>]) -> Option<Fault> {
    let (stops, mut edges, starting) = prepare(rings);
    // The edges that the sweep line cuts, from the bottom up.
    let mut cut: Vec<usize> = Vec::new();
    for (stop, (point, mut leaving)) in stops.into_iter().zip(starting).enumerate() {
        let side = |&edge: &usize| match &edges[edge] {
            edge if edge.last_stop == stop => Sign::Zero,
            edge => edge.side_of(point),
        };
        let low = cut.partition_point(|edge| side(edge) == Sign::Positive);
        let high = low + cut[low..].iter().take_while(|edge| side(edge) == Sign::Zero).count();
        leaving.extend(cut[low..high].iter().filter(|&&edge| edges[edge].last_stop != stop));

        let turn = |a: &Edge<T>, b: &Edge<T>| b.ends[1].side(point, a.ends[1]);
        let mut fan: Vec<usize> = Vec::new();
        for edge in leaving {
            let is_below = |&other: &usize| turn(&edges[other], &edges[edge]) == Sign::Positive;
            fan.insert(fan.partition_point(is_below), edge);
        }
        let mut cover = low.checked_sub(1).map(|k| edges[cut[k]].above).unwrap_or_default();
        for (k, &edge) in fan.iter().enumerate() {
            cover = cover.past(&edges[edge]);
            edges[edge].above = cover;
            let has_width = |&next: &usize| turn(&edges[edge], &edges[next]) != Sign::Zero;
            if !cover.is_sound() && fan.get(k + 1).is_none_or(has_width) {
                let entered = fan[..=k].iter().map(|&e| &edges[e]).filter(|e| e.entry > 0);
                let hole = entered.map(|edge| edge.ring).rfind(|&ring| ring > 0).unwrap_or(0);
                let first = if cover.holes > 1 { hole } else { 0 };
                let second = cover.label.unsigned_abs().saturating_sub(first).min(rings.len() - 1);
                return Some(edges[edge].fault([first, second]));
            }
        }

        let top = low + fan.len();
        cut.splice(low..high, fan);
        for upper in [low, top].into_iter().dedup().filter(|&k| 0 < k && k < cut.len()) {
            let (a, b) = (&edges[cut[upper - 1]], &edges[cut[upper]]);
            if a.crosses(b) {
                return Some(a.fault([a.ring, b.ring]));
            }
        }
    }
    None
}

/// The distinct vertices from left to right, the edges, and the edges that start at each vertex.
type Prepared<'a, T> = (Vec<&'a Site<'a, T>>, Vec<Edge<'a, T>>, Vec<Vec<usize>>);

fn prepare<'a, T: Field>(rings: &'a [Ring<'a, T>]) -> Prepared<'a, T> {
    let site = |(ring, vertex): (usize, usize)| &rings[ring].vertices[vertex];
    let mut places: Vec<Vec<usize>> = rings.iter().map(|r| vec![0; r.vertices.len()]).collect();
    let all = rings
        .iter()
        .enumerate()
        .flat_map(|(r, ring)| (0..ring.vertices.len()).map(move |v| (r, v)));
    let mut stops: Vec<&Site<T>> = Vec::new();
    for at in all.sorted_by(|&a, &b| site(a).order(site(b))) {
        if stops.last().is_none_or(|last| last.order(site(at)).is_ne()) {
            stops.push(site(at));
        }
        places[at.0][at.1] = stops.len() - 1;
    }

    let (mut edges, mut starting) = (Vec::new(), vec![Vec::new(); stops.len()]);
    for (ring, places) in places.iter().enumerate() {
        for (vertex, (&from, &to)) in places.iter().circular_tuple_windows().enumerate() {
            let (first_stop, last_stop) = (from.min(to), from.max(to));
            let entry = if (from < to) == rings[ring].is_clockwise { -1 } else { 1 };
            let ends = [stops[first_stop], stops[last_stop]];
            starting[first_stop].push(edges.len());
            edges.push(Edge { ring, vertex, ends, last_stop, entry, above: Cover::default() });
        }
    }
    (stops, edges, starting)
}
