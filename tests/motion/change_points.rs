//! Loops that miss a change point by any rounding error, against closed forms.

use std::f64::consts::PI;

use counterpoise::exact::Budget;
use counterpoise::input::{LinkageFile, Source};
use counterpoise::study::{self, ShakeRequest};
use num_complex::Complex64 as Xy;

use crate::support::run_on;

/// The exponents of the errors. Up to 1e-9 a miss is closed, and from 1e-7 it is left.
const CLOSED: [i32; 4] = [-17, -15, -12, -9];
const LEFT: [i32; 3] = [-7, -5, -3];
const MASSLESS: &str = "mass = 0\n";
const BOB: &str = "mass = 1\ncom = [0, 0]\ninertia = 1\n";

/// The crank's angle and the shaking force at each sample, and the warnings.
fn shake(text: &str, samples: u64) -> (Vec<(f64, Xy)>, String) {
    let file = LinkageFile::read(&Source::new("loop.toml", text)).unwrap();
    let mut request = ShakeRequest::default();
    (request.samples, request.summary) = (Some(samples), false);
    let study = study::shake(&file, &request, &Budget::default()).unwrap();
    let rows =
        study.samples.rows().map(Result::unwrap).map(|row| (row[1], Xy::new(row[2], row[3])));
    (rows.collect(), study.diagnostics().iter().map(|own| own.cause()).collect())
}

/// A crank at 1 rad/s from the upright, and a dyad whose joint C carries the only mass.
#[derive(Clone, Copy, Debug)]
struct Loop {
    /// Crank, coupler, rocker and ground; or crank, rod and the offset of a slider's line.
    sizes: &'static [f64],
    /// The side to which the dyad bends at the start.
    elbow: f64,
}

impl Loop {
    fn file(&self, which: usize, error: &str) -> String {
        let size =
            |k: usize| format!("'{} + {}'", self.sizes[k], if k == which { error } else { "0" });
        let (at, _) = joint(self.sizes, PI / 2.0, self.elbow);
        let (ground, follower) = match self.sizes.len() {
            4 => (format!(", D = [{}, 0]", size(3)), format!(", D = [{}, 0] }}\n{BOB}", size(2))),
            _ => {
                let line = format!("through = [0, {}]\ndirection = [1, 0]", size(2));
                let slider = "[[sliders]]\nlink = 'follower'\non = 'ground'\npoint = 'C'";
                (String::new(), format!(" }}\n{BOB}{slider}\n{line}\n"))
            }
        };
        format!(
            "[links.ground]\npoints = {{ A = [0, 0]{ground} }}\n\
             [links.crank]\npoints = {{ A = [0, 0], B = [{}, 0] }}\n{MASSLESS}\
             [links.coupler]\npoints = {{ B = [0, 0], C = [{}, 0] }}\n{MASSLESS}\
             [links.follower]\npoints = {{ C = [0, 0]{follower}\
             [pose]\nB = [0, {}]\nC = [{}, {}]\n\
             [[drives]]\nlink = 'crank'\nangle = 'pi/2 + t rad'\n",
            size(0),
            size(1),
            self.sizes[0],
            at.re,
            at.im
        )
    }

    /// Every size takes its turn to be wrong, in both directions.
    fn errors(&self, exponents: &[i32]) -> Vec<(usize, String)> {
        let signed = exponents.iter().flat_map(|k| [format!("1e{k}"), format!("-1e{k}")]);
        (0..self.sizes.len()).chain([1]).cycle().zip(signed).collect()
    }

    fn check(&self) {
        // Two of these samples fall on the flat positions themselves.
        let (exact, warnings) = shake(&self.file(0, "0"), 12);
        assert!(exact.len() == 12 && !warnings.contains("misses"), "{self:?}: {warnings}");
        let mut elbow = self.elbow;
        let mut previous = [-2e-3, -1e-3].map(|by| joint(self.sizes, PI / 2.0 + by, elbow).0);
        for step in 0..6000 {
            // The smooth branch is the one that goes straight on.
            let angle = PI / 2.0 + f64::from(step) * PI / 3000.0;
            let ahead = 2.0 * previous[1] - previous[0];
            let swerve = |elbow| (joint(self.sizes, angle, elbow).0 - ahead).norm();
            elbow = if swerve(-elbow) < swerve(elbow) { -elbow } else { elbow };
            let (at, force) = joint(self.sizes, angle, elbow);
            let is_flat = step % 1500 == 0 && step > 0;
            previous = [previous[1], if is_flat { ahead } else { at }];
            if step % 500 == 0 && !is_flat {
                let found = exact[step as usize / 500].1;
                assert!((found - force).norm() < 1e-9, "{self:?} at {angle}: {found}, {force}");
            }
        }
        for (which, error) in self.errors(&CLOSED) {
            let (loads, warnings) = shake(&self.file(which, &error), 12);
            let agree = loads.iter().zip(&exact).all(|(a, b)| (a.1 - b.1).norm() < 1e-6);
            assert!(loads.len() == 12 && agree, "{self:?}, {error} in {which}: {loads:?}");
            assert!(warnings.contains("as if it had one"), "{self:?}, {error}: {warnings}");
        }
        for (which, error) in self.errors(&LEFT) {
            let (loads, warnings) = shake(&self.file(which, &error), 13);
            let mut sizes = self.sizes.to_vec();
            sizes[which] += error.parse::<f64>().unwrap();
            let closes = |k| joint(&sizes, f64::from(k) * PI / 2.0, 1.0).0.is_finite();
            let case = format!("{self:?}, {error} in {which}: {warnings}");
            assert!(warnings.contains("moved as written"), "{case}");
            assert_eq!(warnings.contains("limit"), !(0..4).all(closes), "{case}");
            for (angle, found) in loads {
                let force = joint(&sizes, angle, self.elbow).1;
                assert!((found - force).norm() < 1e-8 * force.norm().max(1.0), "{case} at {angle}");
            }
        }
    }
}

/// The position of C, and minus its acceleration. It keeps its distance from B, and either that
/// from D or its height.
fn joint(sizes: &[f64], angle: f64, elbow: f64) -> (Xy, Xy) {
    let (b, coupler) = (Xy::from_polar(sizes[0], angle), sizes[1]);
    let (at, normal, bend) = if let [_, _, rocker, ground] = *sizes {
        let (span, way) = ((ground - b).norm(), (ground - b) / (ground - b).norm());
        let along = (span * span + (coupler - rocker) * (coupler + rocker)) / (2.0 * span);
        let at = b + way * Xy::new(along, elbow * (coupler * coupler - along * along).sqrt());
        (at, at - ground, 1.0)
    } else {
        let reach = (coupler * coupler - (sizes[2] - b.im).powi(2)).sqrt();
        (Xy::new(b.re + elbow * reach, sizes[2]), Xy::i(), 0.0)
    };
    let (rod, dot) = (at - b, |a: Xy, b: Xy| (a * b.conj()).re);
    let solve = |p: f64, q: f64| Xy::i() * (rod * q - normal * p) / (rod.conj() * normal).im;
    let velocity = solve(dot(rod, Xy::i() * b), 0.0);
    let relative = (velocity - Xy::i() * b).norm_sqr();
    (at, -solve(-dot(rod, b) - relative, -bend * velocity.norm_sqr()))
}

macro_rules! loops {
    ($($name:ident: $sizes:expr, $elbow:expr;)*) => {$(
        #[test]
        fn $name() {
            Loop { sizes: &$sizes, elbow: $elbow }.check();
        }
    )*};
}

loops! {
    parallelogram: [1.0, 2.0, 1.0, 2.0], 1.0;
    crossed: [1.0, 2.0, 1.0, 2.0], -1.0;
    kite: [1.0, 2.0, 2.0, 1.0], 1.0;
    folding_kite: [1.0, 1.0, 2.0, 2.0], 1.0;
    rhombus: [1.0, 1.0, 1.0, 1.0], 1.0;
    stretched_flat: [1.0, 3.0, 2.0, 4.0], 1.0;
    folded_flat: [1.0, 4.0, 2.0, 3.0], -1.0;
    offset_slider_crank: [1.0, 1.5, 0.5], 1.0;
}

/// A parallelogram as a drawing gives it: turned, with so many decimals, and C off in the last.
fn drawn(decimals: usize, turn: f64, with_dyad: bool) -> String {
    let point = |name: &str, at: Xy| {
        let at = at * Xy::cis(turn);
        format!("{name} = [{:.decimals$}, {:.decimals$}]", at.re, at.im)
    };
    let b = Xy::cis(0.6 * PI);
    let places = [
        ("A", Xy::ZERO),
        ("B", b),
        ("C", b + 2.0 + 3.0 * 0.1_f64.powi(decimals as i32)),
        ("D", 2.0.into()),
        ("E", b + Xy::new(1.0, 1.0)),
        ("F", Xy::new(4.0, 4.0)),
        ("G", 6.0.into()),
    ];
    let link = |(name, points): &(&str, &str)| {
        let own = places.iter().filter(|(point, _)| points.contains(point));
        let own: Vec<_> = own.map(|(name, at)| point(name, *at)).collect();
        let mass = match *name {
            "ground" => "",
            "coupler" => BOB,
            _ => MASSLESS,
        };
        format!("[links.{name}]\npoints = {{ {} }}\n{mass}", own.join(", "))
    };
    let links = [
        ("ground", "ADG"),
        ("crank", "AB"),
        ("coupler", "BCE"),
        ("rocker", "DC"),
        ("e", "EF"),
        ("f", "FG"),
    ];
    let links: String = links[..if with_dyad { 6 } else { 4 }].iter().map(link).collect();
    links + "[[drives]]\nlink = 'crank'\nspeed = 1\n"
}

/// The coupler translates on a unit circle, so the force has size 1.
#[test]
fn a_drawn_parallelogram_keeps_its_loads_also_within_a_six_bar() {
    for (decimals, turn, with_dyad) in [(15, 0.4, false), (12, 2.0, true), (10, -1.0, true)] {
        let (loads, warnings) = shake(&drawn(decimals, turn, with_dyad), 20);
        assert!(loads.iter().all(|(_, force)| (force.norm() - 1.0).abs() < 1e-8), "{loads:?}");
        assert!(loads.len() == 20 && warnings.contains("as if it had one"), "{warnings}");
    }
}

#[test]
fn an_isosceles_slider_crank_keeps_its_stroke() {
    for (rod, offset) in
        [("1", "0"), ("'1 + 1e-15'", "0"), ("1", "-1e-12"), ("'1 - 1e-10'", "1e-13")]
    {
        let file = Loop { sizes: &[1.0, 1.0, 0.0], elbow: 1.0 }.file(0, "0");
        let file = file.replace("C = ['1 + 0'", &format!("C = [{rod}")).replace("'0 + 0'", offset);
        let (links, _) = file.split_once("[pose]").unwrap();
        let posed = format!("{links}[pose]\nB = [1, 0]\nC = [2, 0]");
        let (loads, _) = shake(&crate::driven(&posed, "crank", "t"), 8);
        assert_eq!(loads.len(), 8);
        assert!(loads.iter().all(|(angle, force)| (force - 2.0 * angle.cos()).norm() < 1e-8));
    }
}

/// The dyad on a parallelogram's coupler just stretches, in a loop of five bars.
#[test]
fn a_near_miss_of_another_kind_is_followed_as_written_unless_it_is_rounding() {
    let six_bar = |error: &str| {
        format!(
            "links.ground.points = {{ A = [0, 0], D = [2, 0], G = [1, 6] }}
            links.a = {{ points = {{ A = [0, 0], B = [1, 0] }}, mass = 0 }}
            links.b = {{ points = {{ B = [0, 0], C = [2, 0], E = [1, 1] }}, mass = 0 }}
            links.c = {{ points = {{ D = [0, 0], C = [1, 0] }}, mass = 0 }}
            links.e = {{ points = {{ E = [0, 0], F = [3, 0] }}, mass = 1, com = [3, 0], inertia = 1 }}
            links.f = {{ points = {{ G = [0, 0], F = ['3 + {error}', 0] }}, mass = 0 }}
            pose = {{ B = [0, 1], C = [2, 1], F = [3.2, 4] }}
            drives = [{{ link = 'a', angle = 'pi/2 + t rad' }}]"
        )
    };
    let (exact, _) = shake(&six_bar("0"), 3);
    for error in ["1e-15", "-1e-15", "1e-10"] {
        let (loads, warnings) = shake(&six_bar(error), 3);
        assert!((loads[2].1 - exact[2].1).norm() < 1e-8 && warnings.contains("by a hair"));
    }
    let runs = ["1e-7", "1e-6"].map(|error| shake(&six_bar(error), 3));
    for (loads, warnings) in &runs {
        // It is the same before the stretched pose, and bends the other way after it.
        let [before, after] = [1, 2].map(|k| (loads[k].1 - exact[k].1).norm());
        assert!(before < 1e-4 && after > 0.1 && warnings.contains("comes within"), "{loads:?}");
    }
    assert!(shake(&six_bar("-1e-7"), 3).1.contains("limit"));
}

/// With both errors alike, one change point remains, in the middle of a sudden swing.
#[test]
fn a_kite_with_two_errors_is_warned_of() {
    let file = Loop { sizes: &[1.0, 2.0, 2.000001, 1.000001], elbow: 1.0 }.file(0, "0");
    let (loads, warnings) = shake(&file, 13);
    assert!(loads.len() == 13 && warnings.contains("moved as written"), "{warnings}");
}

#[test]
fn every_command_that_moves_a_near_miss_warns() {
    let file = Loop { sizes: &[1.0, 3.0, 2.0, 4.0], elbow: 1.0 }.file(1, "1e-3");
    let file = file.replace(MASSLESS, BOB);
    for command in ["shake -", "export -", "verify - --format svg", "counterweights -"] {
        let args: Vec<_> = command.split(' ').collect();
        run_on(&file, &args).says("misses a change point by 0.00025");
    }
}

/// Two cranks keep B and D at most 5 apart, which is as far as the dyad between them reaches.
#[test]
fn a_long_loop_passes_a_change_point_that_rounding_spoils() {
    let five_bar = |error: &str| {
        format!(
            "[links.ground]\npoints = {{ A = [0, 0], E = [4, 0] }}\n\
             [links.a]\npoints = {{ A = [0, 0], B = [1.5, 0] }}\n{MASSLESS}\
             [links.b]\npoints = {{ C = [0, 0], B = ['2.25 + {error}', 0] }}\n{BOB}\
             [links.d]\npoints = {{ D = [0, 0], C = [2.75, 0] }}\n{MASSLESS}\
             [links.e]\npoints = {{ E = [0, 0], D = [0.5, 0] }}\n{MASSLESS}\
             [pose]\nB = [0, 1.5]\nC = [2.1, 2.4]\nD = [4, 0.5]\n\
             [[drives]]\nlink = 'a'\nangle = 'pi/2 + t rad'\n\
             [[drives]]\nlink = 'e'\nangle = 'pi/2 + t rad'\n"
        )
    };
    let (exact, _) = shake(&five_bar("0"), 360);
    for error in ["-1e-16", "1e-14", "-1e-14", "-1e-12", "1e-10", "-1e-10"] {
        let (rows, warnings) = shake(&five_bar(error), 360);
        assert!(rows.len() == 360 && warnings.contains("as if it had one"), "{error}: {warnings}");
        let worst = rows.iter().zip(&exact).map(|(a, b)| (a.1 - b.1).norm()).fold(0.0, f64::max);
        assert!(worst < 2e-3, "{error}: {worst}");
    }
    run_on(five_bar("-1e-6"), &["shake", "-"]).exits(3).says("rounded lengths may be its cause");
    assert!(!run_on(five_bar("-0.1"), &["shake", "-"]).exits(3).stderr.contains("rounded"));
}
