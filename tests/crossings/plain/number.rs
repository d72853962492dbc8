//! Exact arithmetic in Q and in small number fields, on polynomials in the generator.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

use num_rational::BigRational;
use num_traits::Zero;

#[derive(Clone, Copy)]
pub struct Field {
    pub generator: &'static str,
    /// The generator to the power of the degree, in lower powers from the constant up.
    pub top_power: &'static [i64],
}

impl Field {
    pub fn degree(self) -> usize {
        self.top_power.len()
    }

    pub fn root(self) -> Number {
        Number::new(vec![whole(0), whole(1)], Some(self))
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, degree) = (self.generator, self.degree());
        let value = Number::from_integers(self.top_power, Some(*self));
        write!(f, "Q({name}) where {name}^{degree} = {value}")
    }
}

#[derive(Clone, Default)]
pub struct Number {
    /// From the constant up. The last is not 0.
    coefficients: Vec<BigRational>,
    field: Option<Field>,
}

fn whole(number: i64) -> BigRational {
    BigRational::from_integer(number.into())
}

/// Most numbers are integers, and then there is no fraction to reduce.
fn rational_sum(x: &BigRational, y: &BigRational) -> BigRational {
    if x.is_integer() && y.is_integer() {
        BigRational::from_integer(x.numer() + y.numer())
    } else {
        x + y
    }
}

fn rational_product(x: &BigRational, y: &BigRational) -> BigRational {
    if x.is_integer() && y.is_integer() {
        BigRational::from_integer(x.numer() * y.numer())
    } else {
        x * y
    }
}

impl Number {
    pub fn new(mut coefficients: Vec<BigRational>, field: Option<Field>) -> Self {
        while coefficients.last().is_some_and(Zero::is_zero) {
            coefficients.pop();
        }
        Self {
            coefficients,
            field,
        }
    }

    pub fn from_integers(coefficients: &[i64], field: Option<Field>) -> Self {
        Self::new(coefficients.iter().copied().map(whole).collect(), field)
    }

    pub fn fraction(numerator: i64, denominator: i64) -> Self {
        (whole(numerator) / whole(denominator)).into()
    }

    pub fn coefficients(&self) -> &[BigRational] {
        &self.coefficients
    }

    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// How it compares with 0, if it is rational.
    pub fn sign(&self) -> Option<Ordering> {
        match &self.coefficients[..] {
            [] => Some(Ordering::Equal),
            [rational] => Some(rational.cmp(&whole(0))),
            _ => None,
        }
    }

    pub fn to_integer(&self) -> Option<i64> {
        match &self.coefficients[..] {
            [] => Some(0),
            [rational] if rational.is_integer() => rational.numer().try_into().ok(),
            _ => None,
        }
    }

    pub fn power(&self, exponent: u32) -> Self {
        (0..exponent).fold(1.into(), |product, _| &product * self)
    }
}

impl From<i64> for Number {
    fn from(number: i64) -> Self {
        whole(number).into()
    }
}

impl From<BigRational> for Number {
    fn from(number: BigRational) -> Self {
        Self::new(vec![number], None)
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.coefficients == other.coefficients
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: Self) -> Number {
        let mut total = self.coefficients.clone();
        for (power, coefficient) in other.coefficients.iter().enumerate() {
            match total.get_mut(power) {
                Some(own) => *own = rational_sum(own, coefficient),
                None => total.push(coefficient.clone()),
            }
        }
        Number::new(total, self.field.or(other.field))
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        Number::new(self.coefficients.iter().map(|x| -x).collect(), self.field)
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: Self) -> Number {
        self + &-other
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        if self.is_zero() || other.is_zero() {
            return Number::default();
        }
        let field = self.field.or(other.field);
        let mut product = vec![whole(0); self.coefficients.len() + other.coefficients.len() - 1];
        for (i, x) in self.coefficients.iter().enumerate() {
            for (j, y) in other.coefficients.iter().enumerate() {
                product[i + j] = rational_sum(&product[i + j], &rational_product(x, y));
            }
        }
        while let Some(field) = field.filter(|field| product.len() > field.degree()) {
            let leading = product.pop().expect("the degree is positive");
            let lowest = product.len() - field.degree();
            for (lower, &factor) in product[lowest..].iter_mut().zip(field.top_power) {
                *lower = rational_sum(lower, &rational_product(&leading, &whole(factor)));
            }
        }
        Number::new(product, field)
    }
}

impl Sum for Number {
    fn sum<I: Iterator<Item = Self>>(numbers: I) -> Self {
        numbers.fold(Self::default(), |total, number| &total + &number)
    }
}

/// As a weight of a block.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.field.map_or("?", |field| field.generator);
        let part = |(power, coefficient): (usize, &BigRational)| match power {
            _ if coefficient.is_zero() => None,
            0 => Some(coefficient.to_string()),
            1 => Some(format!("{coefficient}*{name}")),
            _ => Some(format!("{coefficient}*{name}^{power}")),
        };
        let powers = self.coefficients.iter().enumerate();
        let parts: Vec<String> = powers.filter_map(part).collect();
        if parts.is_empty() {
            return f.write_str("0");
        }
        f.write_str(&parts.join(" + ").replace("+ -", "- "))
    }
}
