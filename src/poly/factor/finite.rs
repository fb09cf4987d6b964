//! Factoring in one variable modulo a prime, by the method of Cantor and Zassenhaus.

use fastrand::Rng;

use crate::poly::modular::{Prime, Residues};

/// A monic square-free polynomial, split into the products of its factors of each degree.
pub(super) struct DegreeSplit {
    pub prime: Prime,
    modulus: Residues,
    /// The p-th power of each power of the variable: the matrix of the Frobenius map.
    frobenius: Vec<Residues>,
    products: Vec<(usize, Residues)>,
}

impl DegreeSplit {
    /// `None` if `f` has a repeated factor.
    pub fn new(prime: Prime, f: &[u64]) -> Option<Self> {
        let slope = prime.reduce(f.iter().zip(0..).skip(1).map(|(c, k)| c * k).collect());
        if prime.gcd(f, &slope).len() > 1 {
            return None;
        }
        let modulus = prime.monic(f);
        let image = prime.pow_mod(&[0, 1], prime.get(), &modulus);
        let powers =
            std::iter::successors(Some(vec![1]), |g| Some(prime.mul_mod(g, &image, &modulus)));
        let frobenius = powers.take(f.len() - 1).collect();
        let (mut rest, mut power) = (modulus.clone(), vec![0, 1]);
        let mut split = Self { prime, modulus, frobenius, products: Vec::new() };
        // x^(p^d) − x is the product of all irreducible polynomials whose degree divides d.
        for degree in 1..f.len() {
            if rest.len() <= 2 * degree {
                break;
            }
            power = split.pth_power(&power);
            let product = prime.gcd(&rest, &prime.sub(&power, &[0, 1]));
            if product.len() > 1 {
                rest = prime.div_rem(&rest, &product).0;
                split.products.push((degree, product));
            }
        }
        if rest.len() > 1 {
            split.products.push((rest.len() - 1, rest));
        }
        Some(split)
    }

    /// The degree of each irreducible factor.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.products
            .iter()
            .flat_map(|(d, product)| std::iter::repeat_n(*d, (product.len() - 1) / d))
    }

    /// The monic irreducible factors.
    pub fn factors(&self) -> Vec<Residues> {
        let (prime, mut random) = (self.prime, Rng::with_seed(0));
        let (mut pending, mut factors) = (self.products.clone(), Vec::new());
        while let Some((degree, product)) = pending.pop() {
            if product.len() == degree + 1 {
                factors.push(product);
                continue;
            }
            // Modulo each factor, the trace of a random polynomial is a number: a square or not.
            let start = prime.reduce((1..self.modulus.len()).map(|_| random.u64(..)).collect());
            let conjugates = std::iter::successors(Some(start), |g| Some(self.pth_power(g)));
            let conjugates: Vec<_> = conjugates.take(degree).collect();
            let trace = prime.combination(conjugates.iter().map(|g| (1, 0, g.as_slice())));
            pending.extend(separate(prime, &product, &trace).map(|part| (degree, part)));
        }
        factors
    }

    fn pth_power(&self, g: &[u64]) -> Residues {
        self.prime
            .combination(g.iter().zip(&self.frobenius).map(|(&c, row)| (c, 0, row.as_slice())))
    }
}

/// The roots of a monic polynomial, if it is a product of distinct linear factors.
pub(super) fn roots(prime: Prime, f: &[u64]) -> Option<Vec<u64>> {
    if f.len() > 2 && prime.pow_mod(&[0, 1], prime.get(), f) != [0, 1] {
        return None;
    }
    let mut random = Rng::with_seed(0);
    let (mut pending, mut roots) = (vec![f.to_vec()], Vec::new());
    while let Some(f) = pending.pop() {
        match f[..] {
            [_] => {}
            [constant, _] => roots.push((prime.get() - constant) % prime.get()),
            _ => pending.extend(separate(prime, &f, &[random.u64(..prime.get()), 1])),
        }
    }
    Some(roots)
}

/// Splits `f` by whether `g`, which is a number modulo each factor, is a square there.
fn separate(prime: Prime, f: &[u64], g: &[u64]) -> impl Iterator<Item = Residues> + use<> {
    let sign = prime.pow_mod(&prime.div_rem(g, f).1, prime.get() / 2, f);
    let squares = prime.gcd(f, &prime.sub(&sign, &[1]));
    let others = prime.div_rem(f, &squares).0;
    [squares, others].into_iter().filter(|part| part.len() > 1)
}
