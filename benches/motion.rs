//! Assembly, the loads over a motion, and counterweights.

use counterpoise::balance::{
    CounterweightGoal, Measure, counterweights, derive, optimal_counterweights,
};
use counterpoise::input::{LinkageFile, Source};
use counterpoise::linkage::{Link, Linkage, Motion, Point, assemble};
use divan::Bencher;
use divan::counter::ItemsCount;

fn main() {
    divan::main();
}

fn design(name: &str) -> Linkage {
    let text = match name {
        "four-bar" => include_str!("../src/study/templates/crank-rocker.toml"),
        "crossed four-bar" => include_str!("../src/study/templates/four-bar.toml"),
        _ => include_str!("../examples/designs/driven-watt.toml"),
    };
    LinkageFile::read(&Source::new(name, text)).unwrap().linkage().clone()
}

/// A hundred turns of a thousand samples. The crossed four-bar passes two change points in each.
#[divan::bench(args = ["four-bar", "six-bar", "crossed four-bar"], sample_count = 20)]
fn shake(bencher: Bencher, name: &str) {
    let linkage = design(name);
    let assembly = assemble(&linkage).unwrap();
    let turn = Motion::new(&linkage, &assembly).unwrap();
    let torque = |motion: &Motion, samples| {
        motion.shake(samples).unwrap().finish().unwrap().torques[0].rms()
    };
    let (expected, turns) = (
        torque(&turn, 1000),
        Motion::lasting(&linkage, &assembly, 100.0 * turn.duration()).unwrap(),
    );
    bencher
        .counter(ItemsCount::new(100_000_u32))
        .bench(|| assert!((torque(&turns, 100_000) / expected - 1.0).abs() < 1e-9));
}

/// Levers in a row, each joined to the next by a rod, from a rough pose.
#[divan::bench(args = [2, 20], sample_count = 10)]
fn assemble_chain(bencher: Bencher, loops: i64) {
    let ground = (0..=loops)
        .fold(Link::new("ground"), |ground, i| ground.with_point(format!("G{i}"), 50 * i, 0));
    let mut builder = Linkage::builder().link(ground);
    for i in 0..=loops {
        let (tip, length) = (format!("P{i}"), 20 + 10 * (i % 2));
        let lever = Link::new(format!("lever {i}")).with_point(format!("G{i}"), 0, 0);
        builder = builder.link(lever.with_point(&tip, length, 0));
        builder = builder.pose(&tip, Point::new((50 * i + 1).into(), length.into()));
        if i > 0 {
            let rod = Link::new(format!("rod {i}")).with_point(format!("P{}", i - 1), 0, 0);
            builder = builder.link(rod.with_point(tip, 51, 0));
        }
    }
    let linkage = builder.build().unwrap();
    bencher.bench(|| assert_eq!(assemble(&linkage).unwrap().freedoms(), 1));
}

#[divan::bench(sample_count = 20)]
fn static_weights(bencher: Bencher) {
    let linkage = design("six-bar");
    let modes = derive(&linkage).unwrap();
    bencher.bench(|| {
        assert_eq!(counterweights(&linkage, &modes, &Default::default()).unwrap().weights.len(), 3)
    });
}

#[divan::bench(args = [Measure::Rms, Measure::Peak], sample_count = 5)]
fn optimal_weights(bencher: Bencher, measure: Measure) {
    let linkage = design("six-bar");
    let assembly = assemble(&linkage).unwrap();
    let (motion, mut goal) =
        (Motion::new(&linkage, &assembly).unwrap(), CounterweightGoal::new(1.0, 0.08));
    goal.measure = measure;
    bencher.bench(|| {
        let optimum = optimal_counterweights(&motion, &[], &goal, &Default::default()).unwrap();
        assert!(optimum.objective < 1.0 && optimum.duality_gap() < 1e-5);
    });
}
