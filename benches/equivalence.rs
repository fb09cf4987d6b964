//! Exact laminae with many vertices, their point masses, ranges of joint masses, and designs.

use counterpoise::balance::{Balance, Brief, derive, design};
use counterpoise::equivalence::{Bound, decompose};
use counterpoise::exact::{Complex, Field, Rational, Zero};
use counterpoise::inertia::{Lamina, PlanarInertia, PointMass, PointModel, VertexRule};
use counterpoise::input::{LinkageFile, Source};
use counterpoise::linkage::Linkage;
use counterpoise::poly::Expr;

fn main() {
    divan::main();
}

/// A star with random spokes and six decimals. Its long edges lie side by side, which is the hard
/// case for finding crossings.
fn star(vertices: u32) -> Vec<Complex<Expr>> {
    let mut rng = fastrand::Rng::with_seed(1);
    let decimal = |x: f64| Expr::from(Rational::new((x * 1e6).round() as i64, 1_000_000));
    let vertex = |k| {
        Complex::from_polar(
            1.0 + 9.0 * rng.f64(),
            std::f64::consts::TAU * f64::from(k) / f64::from(vertices),
        )
    };
    (0..vertices).map(vertex).map(|p| Complex::new(decimal(p.re), decimal(p.im))).collect()
}

fn linkage(text: &str) -> Linkage {
    LinkageFile::read(&Source::new("design.toml", text)).unwrap().linkage().clone()
}

#[divan::bench(args = [1000, 100_000], sample_count = 5)]
fn mass_properties(bencher: divan::Bencher, vertices: u32) {
    let outline = star(vertices);
    let floats = outline
        .iter()
        .map(|p| Complex::new(p.re.approximate().unwrap(), p.im.approximate().unwrap()));
    let expected = Lamina::new(floats, []).unwrap().polar_inertia();
    bencher.bench(|| {
        let lamina = Lamina::new(outline.clone(), []).unwrap();
        let inertia = lamina.polar_inertia().as_rational().unwrap().to_f64();
        assert!(lamina.crossing().is_none() && (inertia / expected - 1.0).abs() < 1e-10);
    });
}

#[divan::bench(args = ["vertices", "goessner"], sample_count = 5)]
fn exact_model_of_1000_vertices(bencher: divan::Bencher, name: &str) {
    let lamina = Lamina::new(star(1000), []).unwrap();
    let model = if name == "goessner" {
        PointModel::Goessner(VertexRule::EqualInertias)
    } else {
        PointModel::default()
    };
    bencher.bench(|| {
        let points = lamina.point_masses(&model).unwrap();
        let inertia = |point: &PointMass<Expr>| point.inertia().inertia_about(lamina.centroid());
        assert_eq!(points.iter().map(inertia).sum::<Expr>(), lamina.polar_inertia());
    });
}

#[divan::bench(sample_count = 5)]
fn ranges_of_jansens_leg(bencher: divan::Bencher) {
    let body = PlanarInertia::from_centre(1.into(), Complex::new(20.into(), 3.into()), 200.into());
    let leg = linkage(include_str!("../examples/designs/jansen.toml"))
        .with_inertias(std::iter::repeat(body));
    bencher.bench(|| {
        let ranges = decompose(&leg, &[]).unwrap().ranges(&[]).unwrap();
        assert!(
            ranges
                .iter()
                .all(|range| matches!(range.lower, Bound::Exact(_) | Bound::Between { .. }))
        );
    });
}

#[divan::bench(sample_count = 20)]
fn design_of_a_crossed_four_bar(bencher: divan::Bencher) {
    let crossed = linkage(include_str!("../examples/designs/crossed-four-bar.toml"));
    let modes = derive(&crossed).unwrap();
    let conditions = modes[0].conditions(Balance::Dynamic);
    bencher.bench(|| {
        let bodies = design(&crossed, conditions, &Brief::default()).unwrap();
        assert!(conditions.iter().all(|condition| condition.residual(&bodies).is_zero()));
    });
}
