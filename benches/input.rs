//! Reading an outline of 100,000 vertices exactly, from CSV, and from TOML with its mass properties.

use counterpoise::exact::Rational;
use counterpoise::input::{Column, Csv, Dialect, LaminaFile, Source};
use counterpoise::poly::Expr;
use counterpoise::units::Dimension;

const VERTICES: i64 = 100_000;

fn main() {
    divan::main();
}

/// The sum of the x coordinates, which are 0.25 mm, 1.25 mm and so on.
fn expected() -> Expr {
    Rational::new(2 * VERTICES * (VERTICES - 1) + VERTICES, 4000).into()
}

#[divan::bench(sample_count = 5)]
fn csv(bencher: divan::Bencher) {
    let rows: String = (0..VERTICES).map(|k| format!("{k},25;-{k},5\r\n")).collect();
    let text = format!("X (mm);Y (mm)\r\n{rows}");
    let columns = ["x", "y"].map(|name| Column::number(name, Dimension::LENGTH));
    bencher.bench(|| {
        let source = Source::from_reader("outline.csv", text.as_bytes()).unwrap();
        let rows = Csv::new(&source, &columns, Dialect::default()).unwrap().map(Result::unwrap);
        let points = rows.map(|row| ["x", "y"].map(|name| row.number(name).unwrap()));
        assert_eq!(points.map(|[x, _]| x).sum::<Expr>(), expected());
    });
}

#[divan::bench(sample_count = 5)]
fn toml(bencher: divan::Bencher) {
    let rows: String = (0..VERTICES).map(|k| format!("[{k}.25, -{k}.5],\n")).collect();
    let text = format!("[lamina]\noutline = [\n{rows}[0, 5]]\n[units]\nlength = 'mm'");
    bencher.bench(|| {
        let source = Source::from_reader("outline.toml", text.as_bytes()).unwrap();
        let file = LaminaFile::read(&source).unwrap();
        let outline = file.lamina().outline().iter();
        assert_eq!(outline.map(|vertex| vertex.re.clone()).sum::<Expr>(), expected());
    });
}
