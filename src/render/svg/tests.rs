use super::axes::{multiples, round_step, tick_label};
use super::*;

#[test]
fn ticks_are_round_numbers() {
    let ticks = multiples(-0.13, 0.31, round_step(0.44, 5.0));
    assert_eq!(
        ticks.into_iter().map(tick_label).collect::<Vec<_>>(),
        ["−0.1", "0", "0.1", "0.2", "0.3"]
    );
}

#[test]
fn any_data_and_any_name_give_well_formed_svg() {
    let name = "</text><script>&\0";
    for value in [0.0, 1.0, -1e-200, 1e200, f64::MAX, f64::INFINITY, f64::NAN] {
        let kinds = [
            Canvas::drawing(name),
            Canvas::lattice(name),
            Canvas::polar(name, name),
            Canvas::plot(name, name, name),
            Canvas::plot("", "", "")
                .heat(0.0..=1.0, 0.0..=1.0, vec![vec![value, 0.0]; 2], name)
                .clone(),
        ];
        let panels = kinds.map(|mut canvas| {
            canvas.polyline([(0.0, value), (value, value)], Colour::Blue).legend(name);
            canvas.marker((value, 0.0), Marker::Pivot, Colour::Ink).circle(
                (0.0, 0.0),
                value,
                Colour::Red,
            );
            canvas.arrow((0.0, 0.0), (0.0, value), Colour::Red).label(
                (value, 0.0),
                name,
                Colour::Ink,
            );
            canvas.finish()
        });
        let svg = Svg::grid(panels, 2).to_string();
        let picture = roxmltree::Document::parse(&svg).unwrap();
        assert!(picture.descendants().all(|node| !node.has_tag_name("script")));
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{value:e}");
    }
}

#[test]
fn an_animation_repeats_only_what_moves() {
    let frame = |x: f64| {
        let mut canvas = Canvas::drawing("");
        canvas.line((0.0, 0.0), (1.0, 1.0), Colour::Ink).marker((x, 0.0), Marker::Dot, Colour::Red);
        (x.to_string(), canvas)
    };
    let svg = Animation::new([0.0, 1.0, 2.0].map(frame)).unwrap().picture.to_string();
    let counts = ["<path", "<circle", "display=\"none\""].map(|part| svg.matches(part).count());
    assert_eq!(counts, [1, 3, 2]);
}
