use crate::algebra::Scalar;
use crate::algebra::number_field::*;
use crate::algebra::{Field, PrimeField, Residues};
use crate::budget::Budget;
use num_rational::BigRational;
use std::sync::Arc;

fn field(coefficients: &[i64]) -> Result<Arc<NumberField>, FieldError> {
    NumberField::new(
        "r",
        &coefficients
            .iter()
            .map(|x| BigRational::from_integer((*x).into()))
            .collect::<Vec<_>>(),
        &Budget::unlimited(),
    )
}

#[test]
fn computes_with_the_golden_ratio() {
    let golden = field(&[-1, -1, 1]).unwrap();
    let r = golden.generator();
    assert_eq!(golden.to_string(), "Q(r) where r^2 = r + 1");
    assert_eq!(r.pow(10).to_string(), "55*r + 34");
    assert_eq!(&r - &r.inverse().unwrap(), Scalar::ONE);
    assert_eq!((-r.over(&2.into())).to_string(), "-1/2*r");
}

#[test]
fn reduction_respects_products_and_inverses() {
    let numbers = field(&[1, 1, 1, 1, 1]).unwrap();
    let x = &numbers.generator().pow(3) + &7.into();
    let residues = Residues::descending(PrimeField::LARGE, Some(&numbers))
        .next()
        .unwrap();
    let [a, b] = [&x, &x.inverse().unwrap()].map(|x| residues.scalar(x).unwrap());
    assert_eq!(residues.field.mul(&a, &b), 1);
}

#[test]
fn refuses_what_is_no_field() {
    assert!(matches!(
        field(&[4, 0, 0, 0, 1]),
        Err(FieldError::Reducible(..))
    ));
    assert!(matches!(field(&[0, 0, 1]), Err(FieldError::Reducible(..))));
    assert_eq!(field(&[3]), Err(FieldError::Constant("r".into())));
    assert_eq!(field(&[1; 26]), Err(FieldError::Degree(25)));
}
