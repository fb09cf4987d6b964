//! The owned and assigning forms of arithmetic, derived from the forms on references.

/// Given `&T + &T`, `&T - &T`, `&T * &T` and `-&T`, derives the other forms.
macro_rules! ring_operators {
    ($type:ty) => {
        $crate::exact::ring_operators!(@binary $type, Add add AddAssign add_assign);
        $crate::exact::ring_operators!(@binary $type, Sub sub SubAssign sub_assign);
        $crate::exact::ring_operators!(@binary $type, Mul mul MulAssign mul_assign);

        impl std::ops::Neg for $type {
            type Output = $type;
            fn neg(self) -> $type {
                -&self
            }
        }
    };
    (@binary $type:ty, $Op:ident $op:ident $Assign:ident $assign:ident) => {
        impl std::ops::$Op for $type {
            type Output = $type;
            fn $op(self, other: $type) -> $type {
                std::ops::$Op::$op(&self, &other)
            }
        }
        impl std::ops::$Op<&$type> for $type {
            type Output = $type;
            fn $op(self, other: &$type) -> $type {
                std::ops::$Op::$op(&self, other)
            }
        }
        impl std::ops::$Op<$type> for &$type {
            type Output = $type;
            fn $op(self, other: $type) -> $type {
                std::ops::$Op::$op(self, &other)
            }
        }
        impl std::ops::$Assign for $type {
            fn $assign(&mut self, other: $type) {
                *self = std::ops::$Op::$op(&*self, &other);
            }
        }
        impl std::ops::$Assign<&$type> for $type {
            fn $assign(&mut self, other: &$type) {
                *self = std::ops::$Op::$op(&*self, other);
            }
        }
    };
}

/// As `ring_operators`, given `&T / &T` too. Adds what `num_complex` asks of a component.
macro_rules! field_operators {
    ($type:ty) => {
        $crate::exact::ring_operators!($type);
        $crate::exact::ring_operators!(@binary $type, Div div DivAssign div_assign);

        /// Division in a field leaves nothing over.
        impl std::ops::Rem for $type {
            type Output = $type;
            fn rem(self, _: $type) -> $type {
                num_traits::Zero::zero()
            }
        }

        /// Reads an integer or a quotient of integers.
        impl num_traits::Num for $type {
            type FromStrRadixErr = num_rational::ParseRatioError;
            fn from_str_radix(text: &str, radix: u32) -> Result<$type, Self::FromStrRadixErr> {
                let quotient = if text.contains('/') { text.to_owned() } else { format!("{text}/1") };
                let value = num_rational::BigRational::from_str_radix(&quotient, radix)?;
                Ok($crate::exact::Field::from_rational(&value.into()))
            }
        }
    };
}

pub(crate) use {field_operators, ring_operators};
