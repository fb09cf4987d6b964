use super::*;
use crate::linkage::LinkageBuilder;
use crate::linkage::samples::{self, links, number as expr, posed};
use crate::poly::Var;

fn four_bar(lengths: &str) -> LinkageBuilder {
    samples::four_bar(lengths, "")
}

/// A four-bar through the points A, B, C and D, with the coupler listed first.
fn drawn([a, b, c, d]: [&str; 4]) -> LinkageBuilder {
    links(&format!(
        "top: C {c}, B {b}; right: D {d}, C {c}; ground: A {a}, D {d}; left: B {b}, A {a}"
    ))
}

fn single(builder: LinkageBuilder) -> SingleLoop {
    SingleLoop::of(&builder.build().unwrap()).unwrap()
}

fn member(family: Family, sizes: &str) -> SingleLoop {
    family
        .member(&family.dimensions().into_iter().zip(sizes.split(' ').map(expr)).collect_vec())
        .unwrap()
}

fn names(single: &SingleLoop) -> Result<String, ModeError> {
    Ok(single.chosen_modes()?.iter().map(Curve::name).join(" "))
}

fn chosen(builder: LinkageBuilder) -> Result<String, ModeError> {
    names(&single(builder))
}

#[test]
fn the_curve_is_equation_3_of_the_paper() {
    let printed = expr("(-l1*z1 + l2*z2 + d)*(-l1/z1 + l2/z2 + d) - l3^2");
    let curve = Family::FourBar.member(&[]).unwrap().equation();
    assert_eq!(curve.to_expr(&["z1", "z2"].map(Var::new)), printed);
}

#[test]
fn modes_are_named_from_their_factors() {
    for (lengths, expected) in [
        ("1 3 3.5 4", "I"),
        ("1 2 3 4", "I"),
        ("1 1.000000000000000000000000000001 4 4", "I"),
        ("l l d d", "II-A II-B"),
        ("sqrt(8) 2*sqrt(2) pi pi", "II-A II-B"),
        ("2 1 1 2", "III-A III-B"),
        ("cos(1) 5 cos(1) 5", "IV-A IV-B"),
        ("a a a a", "V-A V-B V-C"),
    ] {
        assert_eq!(chosen(four_bar(lengths)).unwrap(), expected, "{lengths}");
    }
    let rhombus = single(four_bar("1 1 1 1")).modes().unwrap();
    let written = rhombus.iter().map(|mode| mode.formula().to_string()).collect_vec();
    assert_eq!(written, ["z2 + 1", "z1 - 1", "z1 - z2"]);
    for family in [Family::SliderCrank, Family::InvertedSliderCrank] {
        assert_eq!(names(&member(family, "2 2 0")).unwrap(), "II-A II-B");
        assert_eq!(names(&member(family, "2 2 1")).unwrap(), "I");
    }
}

#[test]
fn a_loop_that_cannot_move_is_told_from_one_that_cannot_close() {
    let side = || "link `3`".to_owned();
    assert_eq!(chosen(four_bar("1 2 7 3")), Err(ModeError::CannotAssemble { side: side() }));
    assert_eq!(chosen(four_bar("a b a+b+1 1")), Err(ModeError::CannotMove { side: side() }));
    assert_eq!(chosen(posed(four_bar("1 1 1 2.9999999"), "B 1.0 0.0")).unwrap(), "I");
    let slider = |sizes| names(&member(Family::SliderCrank, sizes));
    assert!(matches!(slider("1 2 -3"), Err(ModeError::CannotMove { .. })));
    assert!(matches!(slider("1 2 4"), Err(ModeError::CannotAssemble { .. })));
    assert!(slider("9 1 0").is_ok());
}

#[test]
fn a_name_or_a_pose_picks_the_mode() {
    let crossed = || four_bar("1 1 4 4");
    let with = |points| chosen(posed(crossed(), points));
    assert_eq!(chosen(crossed().mode("b")).unwrap(), "II-B");
    assert!(matches!(chosen(crossed().mode("III-A")), Err(ModeError::UnknownMode { .. })));
    assert_eq!(with("B 0.0 1.0, C 3.5 -0.9").unwrap(), "II-A");
    assert_eq!(with("B 0.1 1.0, C 4.0 1.1").unwrap(), "II-B");
    assert_eq!(with("B 0.0 1.0, C 4.0 4.0"), Err(ModeError::PoseFitsNone));
    for points in ["B 0.3 0.9", "B 1.0 0.0, C 5.0 0.0"] {
        assert!(matches!(with(points), Err(ModeError::PoseFitsTwo { .. })));
    }
    let contradiction = posed(crossed().mode("A"), "B 0.0 1.0, C 4.0 1.0");
    assert!(matches!(chosen(contradiction), Err(ModeError::PoseInOtherMode { .. })));
}

#[test]
fn a_drawing_picks_its_mode_exactly() {
    let mode = |corners| chosen(drawn(corners));
    assert_eq!(mode(["0 0", "1 2", "6 3", "5 1"]).unwrap(), "II-B");
    assert_eq!(mode(["0 0", "a b", "a+c b", "c 0"]).unwrap(), "II-B");
    assert_eq!(mode(["0 0", "1 2", "6 0", "5 2"]).unwrap(), "II-A");
    assert_eq!(mode(["0 0", "1 2", "7 0", "1 -2"]).unwrap(), "III-A");
    let flat = mode(["0 0", "1 1", "4 4", "3 3"]);
    assert!(matches!(flat, Err(ModeError::SingularPose { .. })));
}

#[test]
fn a_regular_configuration_is_on_its_own_mode_alone() {
    let loops =
        ["1 1 4 4", "2 1 1 2", "1 3 1 3", "1 1 1 1"].map(|sizes| member(Family::FourBar, sizes));
    let sliders = Family::ALL[1..].iter().map(|&family| member(family, "2 2 0"));
    for single in loops.into_iter().chain(sliders) {
        let modes = single.modes().unwrap();
        let traces = modes.iter().map(|mode| mode.trace().unwrap()).collect_vec();
        for (k, trace) in traces.iter().enumerate() {
            let vectors = trace.regular_configuration().unwrap();
            assert_eq!(traces.iter().positions(|t| t.contains(&vectors)).collect_vec(), [k]);
            assert!(
                single.closure().evaluate(&vectors, |x| x.approximate().unwrap()).norm() < 1e-9
            );
        }
    }
}

#[test]
fn a_nearly_special_geometry_is_snapped_onto_its_case() {
    let snapped = |single: SingleLoop| {
        let near = single.near_case(1e-3)?;
        Some(names(&SingleLoop::of(&near.snapped).unwrap()).unwrap())
    };
    assert_eq!(snapped(single(four_bar("1 1.0001 4 3.999").mode("A"))).unwrap(), "II-A");
    assert_eq!(snapped(single(four_bar("1 1 1.0001 1.0001"))).unwrap(), "V-A V-B V-C");
    assert_eq!(snapped(single(four_bar("1 1.01 4 4"))), None);
    assert_eq!(snapped(single(four_bar("1 1 4 4"))), None);
    let rounded = drawn(["0 0", "0 1", "3.529 -0.882", "4 0"]);
    assert_eq!(snapped(single(rounded)).unwrap(), "II-A");
    for family in [Family::SliderCrank, Family::InvertedSliderCrank] {
        assert_eq!(snapped(member(family, "2 2.001 -0.001")).unwrap(), "II-A II-B");
    }
}

#[test]
fn symbolic_geometry_says_where_it_becomes_special() {
    let further = |lengths| {
        let cases = single(four_bar(lengths)).further_cases().into_iter();
        cases
            .map(|(case, locus)| format!("{case}: {}", locus.vanishing().iter().join(", ")))
            .join("; ")
    };
    assert_eq!(further("l l 4 d"), "II: d - 4; V: d - 4, l - 4");
    assert_eq!(further("l l d d"), "V: l - d");
    assert_eq!(further("a 1 2 a"), "");
}

#[test]
fn the_search_for_special_cases_is_complete_in_every_family() {
    for &family in Family::ALL {
        let found =
            family.member(&[]).unwrap().equation().special_cases(&family.lengths().collect());
        assert!(found.is_complete && found.general.factors().len() == 1);
        for special in &found.cases {
            let is_length_or_zero = |value: &Expr| {
                value.is_zero() || value.vars().iter().any(|var| Expr::from(var) == *value)
            };
            assert!(
                special.equations().is_empty()
                    && special.values().iter().all(|(_, value)| is_length_or_zero(value))
            );
        }
    }
}

#[test]
fn the_modes_of_a_drawing_multiply_to_its_curve() {
    let turned = "cos(1)*2-sin(1) sin(1)*2+cos(1)";
    for corners in [
        ["0 0", "a b", "c 0", "c-a b"],
        ["0 0", turned, "5*cos(1) 5*sin(1)", "cos(1)*2+sin(1) sin(1)*2-cos(1)"],
    ] {
        let single = single(drawn(corners));
        let (whole, modes) = (single.equation(), single.modes().unwrap());
        let product = modes[0].equation() * modes[1].equation();
        let [a, b] = [&whole, &product].map(|poly| poly.terms().next().unwrap().1.clone());
        assert!(
            whole.scaled(&b).terms().map(|(_, c)| c).eq(product.scaled(&a).terms().map(|(_, c)| c))
        );
    }
}
