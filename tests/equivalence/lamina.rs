use crate::{exact, run};

const TRIANGLE: &str = "[lamina]\noutline = [[0, 0], [4, 0], [0, 3]]\n";

fn masses(input: &str, flags: &str) -> Vec<String> {
    let json = run(input, &format!("lamina - --format json {flags}")).exits(0).json();
    let points = json["point_masses"].as_array().unwrap();
    points.iter().map(|point| exact(point).join(" ")).collect()
}

#[test]
fn a_triangle_has_its_mass_properties_and_every_model() {
    let json = run(TRIANGLE, "lamina - --format json").exits(0).json();
    let keys = ["area", "mass", "centroid", "inertia", "second_moments"];
    assert_eq!(
        keys.map(|key| exact(&json[key]).join(" ")),
        ["6", "6", "4/3 1", "25/3", "3 16/3 -2"]
    );
    assert_eq!(
        masses(TRIANGLE, "--model vertices"),
        ["1/2 0 0", "1/2 4 0", "1/2 0 3", "9/2 4/3 1"]
    );
    assert_eq!(masses(TRIANGLE, "--model midpoints"), ["2 2 0", "2 2 3/2", "2 0 3/2"]);
    assert_eq!(masses(TRIANGLE, "--ratio 2"), ["2 3 1", "4 1/2 1"]);
    assert_eq!(masses(TRIANGLE, "--distances 2,-1"), ["25/18 10/3 1", "25/9 1/3 1", "11/6 4/3 1"]);
    run(TRIANGLE, "lamina - --model goessner").exits(0).prints("off by (-1007/5694, -241/3796)");
    run(TRIANGLE, "lamina - --distances 1,2").exits(0).prints("negative");
}

#[test]
fn csv_symbols_and_units_are_read() {
    let csv = "Bracket\nX (mm);Y (mm)\n0;0\n40,5;0\n0;20\n";
    let json = run(csv, "lamina - --format json --density 8000 --thickness 2").exits(0).json();
    assert_eq!(exact(&json["area"]), ["81/200000"]);
    let json =
        run("[lamina]\noutline = [[0, 0], [0, 'b'], ['a', 0]]", "lamina - --format json").json();
    assert_eq!(exact(&json["area"]), ["a*b/2"]);
}

#[test]
fn a_crossing_is_a_warning_and_a_stray_hole_an_error() {
    let crossed = "[lamina]\noutline = [[0, 0], [4, 3], [4, -2], [0, 1]]";
    run(crossed, "lamina -").exits(0).says("crosses itself").prints("8 m²");
    run("[lamina]\noutline = [[0, 0], [1, 1], [2, 2]]", "lamina -").exits(2).says("zero area");
    let stray = format!("{TRIANGLE}holes = [{{ centre = [3, 3], radius = 0.1 }}]");
    run(&stray, "lamina -").exits(2).says("hole 1 lies outside").says(":3:");
    run("[lamina]\noutline = [[0, 0], [5, 0], [4, 3], [0, 2]]", "lamina - --second-moments")
        .exits(1);
}

#[test]
fn many_vertices_keep_exact_mass_properties_and_get_rounded_point_masses() {
    let parabola: String = (0..=1200).map(|k| format!("{k} {}\n", k * k)).collect();
    let json = run(&parabola, "lamina - --format json").exits(0).json();
    assert_eq!(exact(&json["area"]), [((1200_i64.pow(3) - 1200) / 6).to_string()]);
    let points = json["point_masses"].as_array().unwrap();
    let masses = points.iter().map(|point| point["mass"]["value"].as_f64().unwrap());
    assert!(points[0]["mass"]["exact"].is_null() && masses.clone().all(|mass| mass >= 0.0));
    assert!((masses.sum::<f64>() / json["mass"]["value"].as_f64().unwrap() - 1.0).abs() < 1e-9);
}

#[test]
fn many_angles_or_symbols_do_not_hold_up_the_mass_properties() {
    let corners = [0, 47, 163, 251].map(|angle| format!("{{ r = 2, angle = '{angle} deg' }}"));
    let json =
        run(&format!("[lamina]\noutline = [{}]", corners.join(", ")), "lamina - --format json")
            .json();
    assert!(
        json["area"]["exact"].is_string() && json["point_masses"][0]["mass"]["exact"].is_null()
    );
    let holed = "[lamina]\noutline = [[20, 0], [20, 9], [10, 20], { r = 1, angle = '20 deg' }]\n\
                 holes = [{ centre = [8, 3], radius = 1 }]";
    let json = run(holed, "lamina - --format json").exits(0).json();
    let masses = json["point_masses"].as_array().unwrap().iter();
    let total: f64 = masses.map(|point| point["mass"]["value"].as_f64().unwrap()).sum();
    assert!((total / json["mass"]["value"].as_f64().unwrap() - 1.0).abs() < 1e-9);
    let general = "[lamina]\noutline = [[0, 0], ['a', 'b'], ['c', 'd'], ['e', 'f'], ['g', 'h']]";
    run(general, "lamina -").exits(0).prints("left out");
}

#[test]
fn a_shape_gives_a_link_its_mass_properties() {
    let arm = "[links.ground]\npoints = { A = [0, 0] }\n[links.arm]\npoints = { A = [0, 0] }\n";
    let shape = "shape = { outline = [[-2, -1], [2, -1], [2, 1], [-2, 1]], density = 3 }\n";
    run(&format!("{arm}{shape}"), "verify - --require static").exits(0);
    run(&format!("{arm}{shape}"), "decompose -").exits(0).prints("only an inertia of 40 kg·m²");
    run(&format!("{arm}{shape}mass = 1"), "decompose -").exits(2).says("shape");
}

#[test]
fn the_picture_has_a_marker_for_each_point_mass() {
    let picture = run(TRIANGLE, "lamina - --format svg").exits(0).stdout;
    let svg = roxmltree::Document::parse(&picture).unwrap();
    assert_eq!(
        svg.descendants().filter(|node| node.is_text() && node.text() == Some("0.5 kg")).count(),
        3
    );
}

#[test]
fn a_second_block_of_rows_is_not_silently_joined_to_the_first() {
    let outline = "0,0\n40,0\n40,30\n0,30\n\n# hole\n10,10\n10,20\n20,20\n";
    run(outline, "lamina -").exits(0).says("from line 7 on");
}
