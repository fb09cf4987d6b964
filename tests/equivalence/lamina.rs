use counterpoise::exact::Budget;
use counterpoise::input::{Dialect, LaminaFile, LaminaSettings, Source};
use counterpoise::poly::Expr;
use counterpoise::render::{Format, Render};
use counterpoise::study::{self, Kind, LaminaRequest};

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

#[test]
fn an_airfoil_is_read_in_either_format_under_any_name() {
    let directory = tempfile::tempdir().unwrap();
    let read = |text: &str| {
        std::fs::write(directory.path().join("foil.dat"), text).unwrap();
        crate::support::run_in(directory.path(), "", &["lamina", "foil.dat", "--format", "json"])
    };
    let (upper, lower) = ("0 0\n0.3 0.08\n1 0\n", "0.3 -0.04\n1 0\n");
    let selig = "1.0 0.0\n0.3 0.08\n0.0 0.0\n0.3 -0.04\n1.0 0.0\n";
    let names = ["NACA 2412", "E 387", "63-215 MOD", "0012", "NACA 63-215", "S1223 12%"];
    let lednicer = [
        format!("NACA 2412\n 3.  3.\n\n{upper}\n0 0\n{lower}"),
        format!("SECTION\n3 3\n{upper}0 0\n{lower}"),
        format!("3.0 2.0\n{upper}{lower}"),
        "FROM THE TAIL\n3 3\n\n1 0\n0.3 0.08\n0 0\n\n1 0\n0.3 -0.04\n0 0\n".to_owned(),
        format!("ROUND\n3. 3.\n{upper}1 0\n0.3 -0.04\n0 0\n"),
    ];
    for text in names.map(|name| format!("{name}\n{selig}")).iter().chain(&lednicer) {
        let found = read(text).exits(0);
        assert_eq!((exact(&found.json()["area"]), &*found.stderr), (vec!["3/50"], ""), "{text}");
    }
    read(&lednicer[0].replace("3.  3.", "3.  4.")).exits(2).says("foil.dat:2:").says("3 and 3");
    read(&format!("63 412\n{selig}")).exits(2).says("line 1 is far outside");
    read(&format!("# 63 412\n{selig}")).exits(0);
    read("COARSE\n1 0\n0.2 0.06\n0.1 0.05\n0 0\n0.2 -0.04\n1 0\n").exits(0);
    let flap = "999.0 999.0\n1.3 -0.1\n1.1 0\n1.05 -0.05\n";
    read(&format!("FLAPS\n{selig}{flap}{flap}")).exits(2).says("line 7 is far outside");
    for row in ["1O 0", "nan 0", "O 0"] {
        read(&format!("{row}\n{selig}")).exits(2).says("foil.dat:1:");
    }
    run(&format!("NACA 2412\n{selig}"), "lamina -").exits(0).prints("0.06 m²");
    run("2,2\n0,1\n0,0\n1,-1\n3,0\n", "lamina -").exits(0).prints("5 vertices");
}

#[test]
fn a_density_that_no_material_has_is_a_warning_wherever_it_is_given() {
    let plate = |units: &str, keys: &str| format!("{TRIANGLE}{keys}\n[units]\nlength = '{units}'");
    for (units, density, meant) in [
        ("mm", "7850", "7850 kg/m^3"),
        ("m", "2.7", "2.7 g/cm^3"),
        ("m", "19.3", "19.3 g/cm^3"),
        ("m", "0.283", "0.283 lb/in^3"),
        ("mm", "7.85e-9", "7.85e-9 tonne/mm^3"),
    ] {
        let text = plate(units, &format!("density = {density}"));
        for command in ["lamina -", "decompose -", "report - --format json"] {
            run(&text, command).exits(0).says(meant);
        }
        run(&plate(units, ""), &format!("lamina - --density {density}")).exits(0).says(meant);
        assert_eq!(run(&text, "lamina - --density 7.85g/cc").exits(0).stderr, "");
    }
    for keys in ["", "density = 1", "density = 7.85e-6", "density = 'rho'", "mass = 3"] {
        assert_eq!(run(&plate("mm", keys), "lamina -").exits(0).stderr, "", "{keys}");
    }
    run("x (mm),y (mm)\n0,0\n4,0\n0,3", "lamina - --density 7850").says("7850 kg/m^3");
    run(&plate("mm", "mass = 3\nthickness = 2"), "lamina -").says("no material is so dense");
    let link = "[links.ground]\npoints = { A = [0, 0] }\n[links.arm]\npoints = { A = [0, 0] }\n\
        shape = { outline = [[0, 0], [4, 0], [0, 3]], density = 7.85 }";
    run(link, "derive -").exits(0).says("7.85 g/cm^3");
}

#[test]
fn a_weighed_plate_keeps_its_mass() {
    let weighed = format!("{TRIANGLE}mass = 18");
    for (text, flags) in [(&*weighed, "--thickness 2"), ("0,0\n4,0\n0,3", "--mass 18")] {
        let json = run(text, &format!("lamina - --format json {flags}")).exits(0).json();
        assert_eq!([exact(&json["mass"]), exact(&json["inertia"])], [["18"], ["25"]]);
    }
    run(&format!("{weighed}\ndensity = 1"), "lamina -").exits(2).says("exclude each other");
    // About its corner the triangle has m·(1 + 1)/6, and the drive accelerates by at most 1.
    let bar = "[links.ground]\npoints = { A = [0, 0] }\n[links.bar]\npoints = { A = [0, 0] }\n\
        mass = 3\nshape = { outline = [[0, 0], [1, 0], [0, 1]] }\n\
        [[drives]]\nlink = 'bar'\nangle = 'sin(t) rad'";
    run(bar, "shake -").exits(0).prints("drive torque on link bar  ≈ 1 N·m");
}

#[test]
fn the_library_gives_what_the_command_prints() {
    let mut settings = LaminaSettings::default();
    settings.density = Some(Expr::from(2700).into());
    let file = LaminaFile::read_with(&Source::new("-", TRIANGLE), &settings, Dialect::default());
    let (file, mut request, budget) = (file.unwrap(), LaminaRequest::default(), Budget::default());
    request.exact = true;
    let found = study::lamina(&file, &request, &budget).unwrap();
    assert_eq!(found.point_masses[0].mass.exact(), Some(&Expr::from(1350)));
    for format in [Format::Json, Format::Text, Format::Csv, Format::Svg] {
        let printed = run(TRIANGLE, &format!("lamina - --density 2700 --format {format}")).stdout;
        assert_eq!(found.render(format).unwrap(), printed, "{format}");
    }
    budget.canceller().cancel();
    assert_eq!(study::lamina(&file, &request, &budget).unwrap_err().kind(), Kind::Undecided);
}

#[test]
fn no_model_for_general_symbols_is_no_proof_for_all_values() {
    let plate = |corner: &str| format!("[lamina]\noutline = [[0, 0], [4, 0], {corner}, [0, 3]]\n");
    let command = "lamina - --second-moments";
    run(&plate("['b', 'c']"), command).exits(3).says("general values of the symbols");
    run(&plate("[4, 3]"), command).exits(0);
    run(&plate("[5, 4]"), command).exits(1);
}
