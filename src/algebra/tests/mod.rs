mod closure;
mod factor;
mod gcd;
mod number_field;
mod prime;
mod quotient;
mod scalar;
mod subspace;
