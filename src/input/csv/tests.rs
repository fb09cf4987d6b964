use itertools::Itertools;

use super::*;
use crate::units::Dimension;

fn outline(text: &str, decimal: Option<DecimalMark>) -> Result<String, InputError> {
    let columns = ["x", "y"].map(|name| Column::number(name, Dimension::LENGTH).positional());
    let source = Source::new("a.csv", text);
    let rows = Csv::new(&source, &columns, Dialect { delimiter: None, decimal })?;
    let points = rows.map(|row| {
        let row = row?;
        Ok(format!("({}, {})", row.number("x")?, row.number("y")?))
    });
    points.process_results(|mut points| points.join(" "))
}

#[test]
fn every_dialect_gives_the_same_points() {
    for text in [
        "x,y\n0,-1.5\n1234,2",
        "0,-1.5\n1234,2",
        "0, -3/2\n1234, 2\n",
        "0;-1,5\n1234;2",
        "0\t-1,5\n1234\t2",
        "  0   -1.5\n1234  2",
        "Plate 7, side view, 2026\n\nY;X;\n;;\n−1,5;0;\n\n2;1.234,0;\n",
        "Plate 7\n0,-1.5\n1234,2",
        "Plate 7, side view\n０,-1.5\n1234,2",
        "x （m）,y\n-,-\n0,-1.5\n1234,2",
        "sep=|\nx|y\n0|-1.5\n1 234|2",
        "\"X (mm)\",\"Y [cm]\"\n0,\"-150,0\"\n1234000,200",
        "x_km,y in mm\n0,-1500\n1.234,2e3",
        "x (mm);y\nmm;[mm]\n0;-1500\n1234000;2000",
        "# x, y\n0, -1.5\n# a remark\n1234 m, 200 cm",
        "n,x,y\n#1,0,-1.5\n# old,7,7\n#####\n5\" bolt,1234,2",
        "x,y,n\n0,-1.5,\"two\nlines\"\n1234,2,\"a \"\"b\"\", c\"",
        ",x,y\n0,0,-1.5\n,x,y\n1,1234,2",
    ] {
        assert_eq!(outline(text, None).unwrap(), "(0, -3/2) (1234, 2)", "{text}");
    }
}

#[test]
fn an_ambiguous_number_names_the_flag_that_settles_it() {
    let text = "x;y\n\n0;0\n1,234;2";
    let error = outline(text, None).unwrap_err();
    assert!(error.to_string().starts_with("a.csv:4:1: `1,234` is ambiguous"), "{error}");
    assert!(error.remedy().unwrap().contains("--decimal comma"));
    assert_eq!(outline(text, Some(DecimalMark::Comma)).unwrap(), "(0, 0) (617/500, 2)");
    assert_eq!(outline(text, Some(DecimalMark::Point)).unwrap(), "(0, 0) (1234, 2)");
    assert_eq!(outline("1,234;0,5", None).unwrap(), "(617/500, 1/2)");
}

#[test]
fn nothing_is_dropped_or_misread() {
    for (text, cause) in [
        ("x,y\n1,5,2", "3 cells"),
        ("x,y\n1,", "no value for `y`"),
        ("x;y\n0,5;0.5", "decimal comma"),
        ("x;y\n0,5;1.234", "ambiguous"),
        ("x (kg),y\n1,2", "unit of a mass"),
        ("x,yy\n1,2", "no column `y`"),
        ("x,y,X\n1,2,3", "two columns"),
        ("1,2\nx,y\n3,4", "neither a title"),
        ("1,\n3,4", "neither a title"),
        ("O,2\n3,4", "neither a title"),
        ("u (mm),v (mm)\n3,4", "headings are not known"),
        ("x,y,name\n1,2,\"a\n3,4,b", "not closed"),
        ("x,y\n1,2\nend,2", "symbol"),
        ("name,x,y\na,1,2\nTotal:,1,2", "row of totals"),
        ("x (m),y (m)\nmm,mm\n1,2", "symbol"),
        ("x,y\n(1.5),2", "negative"),
        ("x,y\nN/A,2", "not a value"),
        ("x,y\n#REF!,#REF!", "not a value"),
        ("x,y\n#N/A,#N/A", "not a value"),
        ("x,y\n####,####", "not a value"),
        ("name,x,y\n#old,1,2", "a comment or a row"),
        ("a,1,2\nname,x,y\nb,3,4", "neither a title"),
        ("x,y\n3/4/2024,2", "a date"),
        ("x,y\n2024-03-04,2", "a date"),
        ("x,y\n2024-03,2", "a date"),
        ("x,y\n4-Mar,2", "a date"),
        ("x,y\n1O,2", "no number"),
        ("", "no header"),
    ] {
        let error = outline(text, None).expect_err(text);
        assert!(error.cause().contains(cause), "{text}: {error}");
    }
}

#[test]
fn an_unused_column_and_a_missing_unit_are_pointed_out() {
    let columns = ["x", "y"].map(|name| Column::number(name, Dimension::LENGTH));
    let csv = Csv::stream("a", &b"x (mm),y,colour\n1,2,red"[..], &columns, Dialect::default());
    let causes = csv.unwrap().warnings().iter().map(|w| w.cause().to_owned()).collect_vec();
    assert_eq!(
        causes,
        ["column not used: `colour`", "`y` has no unit, so its bare numbers are in m"]
    );
}

#[test]
fn a_unit_in_the_title_is_pointed_out() {
    let columns = [Column::number("x", Dimension::LENGTH)];
    let source = Source::new("a.csv", "Plate, in mm\nx\n1");
    let csv = Csv::new(&source, &columns, Dialect::default()).unwrap();
    assert_eq!(csv.warnings()[0].remedy(), Some("head it `x (mm)` if that is meant"));
}
