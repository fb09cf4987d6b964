//! The general route: conditions with their proof and feasibility, and certificates.

use counterpoise::balance::{Balance, certify, derive, feasibility};
use counterpoise::exact::Budget;
use counterpoise::input::{LinkageFile, Source};
use counterpoise::linkage::{Link, Linkage};
use divan::Bencher;

const NAMES: [&str; 6] =
    ["five-bar", "watt", "stephenson", "crossed-six-bar", "peaucellier", "jansen"];
/// The number of dynamic conditions of each, and whether real bodies can meet them.
const ANSWERS: [(usize, bool); 6] =
    [(11, false), (13, false), (13, false), (11, true), (13, true), (18, false)];

fn main() {
    divan::main();
}

fn example(name: &str) -> Linkage {
    let source =
        Source::open(format!("{}/examples/designs/{name}.toml", env!("CARGO_MANIFEST_DIR")))
            .unwrap();
    LinkageFile::read(&source).unwrap().linkage().clone()
}

fn answer(linkage: &Linkage) -> (usize, bool) {
    let modes = derive(linkage).unwrap();
    let [linear, all] = Balance::BOTH.map(|balance| modes[0].conditions(balance));
    assert_eq!(feasibility(linkage, linear).as_bool(), Some(true));
    (all.len(), feasibility(linkage, all).as_bool().unwrap())
}

#[divan::bench(args = NAMES, sample_count = 5)]
fn decide(bencher: Bencher, name: &str) {
    let (linkage, place) = (example(name), NAMES.iter().position(|known| *known == name).unwrap());
    bencher.bench(|| assert_eq!(answer(&linkage), ANSWERS[place]));
}

#[divan::bench(args = NAMES, sample_count = 5)]
fn check(bencher: Bencher, name: &str) {
    let linkage = example(name);
    let certificate = certify(&linkage, &derive(&linkage).unwrap(), &Budget::default()).unwrap();
    bencher.bench(|| certificate.check().unwrap());
}

/// Rockers in a row, each driving the next through a coupler. Each loop adds five conditions,
/// but the eleventh, which is a kite, only four.
#[divan::bench(args = [2, 5, 10, 15, 20], sample_count = 3)]
fn chain(bencher: Bencher, loops: i64) {
    let pivot = |link: Link, k: i64| link.with_point(format!("G{k}"), 4 * k, k % 2);
    let front = |link: Link, k: i64| link.with_point(format!("A{k}"), 4 * k + 1, 3 + k % 3);
    let back = |link: Link, k: i64| link.with_point(format!("B{k}"), 4 * k - 1, 2 + k * k % 5);
    let rockers = (0..=loops).map(|k| back(front(pivot(Link::new(format!("r{k}")), k), k), k));
    let couplers = (1..=loops).map(|k| back(front(Link::new(format!("c{k}")), k - 1), k));
    let links = rockers.chain(couplers).chain([(0..=loops).fold(Link::new("ground"), pivot)]);
    let linkage =
        links.fold(Linkage::builder(), |builder, link| builder.link(link)).build().unwrap();
    bencher.bench(|| assert_eq!(answer(&linkage).0 as i64, 3 + 5 * loops - i64::from(loops >= 11)));
}
