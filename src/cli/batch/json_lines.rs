//! Any designs, each a linkage file written as one line of JSON.

use itertools::Itertools;

use super::judge::{Judge, look_up};
use super::verdict::{Answer, Entry};
use crate::balance::{Balance, FourBarTable};
use crate::cli::Failure;
use crate::cli::proving::explain;
use crate::inertia::PlanarInertia;
use crate::input::{InputError, LinkageFile, Source, Tree};
use crate::linkage::Linkage;
use crate::poly::{Expr, Var};

pub(super) struct JsonLines<'a> {
    name: &'a str,
    judge: &'a Judge,
    /// In the parameters m, qx, qy and J of each link.
    table: Option<FourBarTable>,
}

impl<'a> JsonLines<'a> {
    pub fn new(name: &'a str, judge: &'a Judge) -> Result<Self, Failure> {
        let symbols = (0..12).map(|k| Var::new(&format!("p{k}"))).collect_vec();
        let body =
            |symbols: &[Var; 4]| PlanarInertia::from_parameters(symbols.each_ref().map(Expr::from));
        let inertias = symbols.as_chunks().0.iter().map(body).collect_vec();
        Ok(Self { name, judge, table: judge.table(&symbols, &inertias)? })
    }

    pub fn entry(&self, text: &Result<String, InputError>, line: usize) -> Entry<'_> {
        let tree =
            text.clone().and_then(|text| Tree::json(&Source::excerpt(self.name, text, line)));
        let file = tree.and_then(LinkageFile::from_tree);
        let name = file.as_ref().ok().and_then(LinkageFile::name).map(str::to_owned);
        let answer = file.map_err(Failure::from).and_then(|file| self.answer(&file));
        Entry { line: Some(line), name, answer }
    }

    fn answer(&self, file: &LinkageFile) -> Result<Answer<'_>, Failure> {
        match (file.inertias(), self.judge.require) {
            (Err(_), Balance::Static) => {
                Ok(self.judged(file, &file.static_inertias()?)?.static_only())
            }
            (inertias, _) => self.judged(file, &inertias?),
        }
    }

    fn judged(
        &self,
        file: &LinkageFile,
        inertias: &[PlanarInertia<Expr>],
    ) -> Result<Answer<'_>, Failure> {
        match self.tabled(file.linkage(), inertias) {
            Some(answer) => Ok(answer),
            None => {
                self.judge.answer(file.linkage(), inertias).map_err(|error| explain(file, &error))
            }
        }
    }

    /// The answer for a four-bar in rational numbers that needs no pose to pick its mode.
    fn tabled(&self, linkage: &Linkage, inertias: &[PlanarInertia<Expr>]) -> Option<Answer<'_>> {
        let lengths = linkage.four_bar().filter(|_| linkage.pose().len() == 0)?.lengths();
        let values =
            lengths.iter().cloned().chain(inertias.iter().flat_map(PlanarInertia::parameters));
        let values = values.map(|value| value.as_rational().map(Into::into));
        look_up(self.table.as_ref()?, &values.collect::<Option<Vec<_>>>()?, linkage.mode())
    }
}
