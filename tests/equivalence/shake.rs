//! Newton-Euler dynamics in floats, as an independent check of the exact results.

use crate::{run, support};

/// The shaking force in x and y and the shaking moment at each sample, with `link` turned by `angle`.
fn loads(design: &str, link: &str, angle: &str) -> Vec<f64> {
    let driven = format!("{design}\n[[drives]]\nlink = '{link}'\nangle = '{angle} rad'\n");
    let csv = run(&driven, "shake - --format csv --samples 50").exits(0).stdout;
    let header: Vec<_> = csv.lines().next().unwrap().split(',').collect();
    let columns =
        ["fx", "fy", "moment"].map(|name| header.iter().position(|own| *own == name).unwrap());
    let cells =
        |line: &str| columns.map(|k| line.split(',').nth(k).unwrap().parse::<f64>().unwrap());
    csv.lines().skip(1).flat_map(cells).collect()
}

fn peak(loads: impl IntoIterator<Item = f64>) -> f64 {
    loads.into_iter().map(f64::abs).fold(0.0, f64::max)
}

#[test]
fn the_mechanisms_of_table_2_shake_alike_at_the_papers_loads() {
    let [first, second] = ["de-jong-1", "de-jong-2"]
        .map(|name| loads(&support::design(name), "1", "(0.1*sin(100*t))"));
    assert!(peak(first.clone()) > 126.4);
    assert!(peak(first.iter().zip(second).map(|(a, b)| a - b)) < 5.1e-11);
}

#[test]
fn random_designs_of_every_feasible_case_do_not_shake() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut geometries = vec![(support::design("isosceles-slider-crank"), "crank", "rod")];
    for pattern in ["lldd", "dlld", "ldld"] {
        let (l, d) = (rng.u32(10..20), rng.u32(30..90));
        let lengths = ["l1", "l2", "l3", "d"].into_iter().zip(pattern.chars());
        let lines = lengths
            .map(|(key, length)| format!("{key} = '{} cm'\n", if length == 'l' { l } else { d }));
        geometries.push((
            format!("[fourbar]\n{}", lines.collect::<String>()),
            if pattern == "dlld" { "2" } else { "1" },
            "3",
        ));
    }
    for (geometry, driven, coupler) in geometries {
        let mass = format!("--mass {coupler}={}", rng.u32(1..9));
        let [balanced, spoilt] = ["dynamic", "static"].map(|balance| {
            let design =
                run(&geometry, &format!("design - --require {balance} {mass}")).exits(0).stdout;
            peak(loads(&design, driven, "(5*t + 0.3*sin(7*t))"))
        });
        assert!(balanced < 1e-10 * spoilt, "{balanced} against {spoilt} for\n{geometry}");
    }
}
