//! What is known of a value, in terms of the pixel that is being drawn.

/// `(slope * u + offset) * side^power`, where `u` runs from 0 to 1 along `axis`, and `side` is the
/// size in pixels along it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Term {
    /// It is `None` for a plain number.
    axis: Option<usize>,
    slope: f64,
    offset: f64,
    power: i32,
}

impl Term {
    pub fn number(offset: f64) -> Self {
        Self {
            axis: None,
            slope: 0.0,
            offset,
            power: 0,
        }
    }

    pub fn uv(axis: usize) -> Self {
        Self {
            axis: Some(axis),
            slope: 1.0,
            ..Self::number(0.0)
        }
    }

    /// The position along an axis, which runs from -1 to 1.
    pub fn position(axis: usize) -> Self {
        Self {
            slope: 2.0,
            offset: -1.0,
            ..Self::uv(axis)
        }
    }

    /// The position in pixels, as `gl_FragCoord` has it.
    pub fn pixel(axis: usize) -> Self {
        Self {
            power: 1,
            ..Self::uv(axis)
        }
    }

    pub fn side(axis: usize) -> Self {
        Self {
            slope: 0.0,
            offset: 1.0,
            ..Self::pixel(axis)
        }
    }

    /// Applies an operator. It gives `None` if the result cannot be written as a term.
    pub fn apply(self, operator: &str, other: Self) -> Option<Self> {
        if self.axis.zip(other.axis).is_some_and(|(a, b)| a != b) {
            return None;
        }
        let sign = if operator == "-" { -1.0 } else { 1.0 };
        let (slope, offset, power) = match operator {
            "+" | "-" if self.power == other.power => (
                self.slope + sign * other.slope,
                self.offset + sign * other.offset,
                self.power,
            ),
            "*" if self.slope == 0.0 || other.slope == 0.0 => (
                self.slope * other.offset + self.offset * other.slope,
                self.offset * other.offset,
                self.power + other.power,
            ),
            "/" if other.slope == 0.0 && other.offset != 0.0 => (
                self.slope / other.offset,
                self.offset / other.offset,
                self.power - other.power,
            ),
            _ => return None,
        };
        let axis = self
            .axis
            .or(other.axis)
            .filter(|_| slope != 0.0 || power != 0);
        // Beyond this, a float on the way would have lost the pixel.
        let is_tame = |part: f64| part == 0.0 || (1.0 / 16.0..=16.0).contains(&part.abs());
        let is_tame = is_tame(slope) && is_tame(offset) && power.abs() <= 1;
        is_tame.then_some(Self {
            axis,
            slope,
            offset,
            power,
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Known {
    /// Nothing is known of the value, except that reading it has no effect.
    Nothing,
    /// The sampler of the input.
    Input,
    /// The input's colour at this pixel.
    OwnColor,
    /// A float scalar or vector, as far as each component is known.
    Floats(Vec<Option<Term>>),
    /// A scalar or vector of integers, which divide differently. A [`Term::pixel`] here is rounded down.
    Integers(Vec<Option<Term>>),
}

impl Known {
    /// A term for x and for y, then plain numbers.
    pub fn pair(term: fn(usize) -> Term, rest: &[f64]) -> Vec<Option<Term>> {
        let rest = rest.iter().copied().map(Term::number);
        [term(0), term(1)]
            .into_iter()
            .chain(rest)
            .map(Some)
            .collect()
    }

    pub fn is_pair(&self, term: fn(usize) -> Term) -> bool {
        self.as_floats() == Some(Self::pair(term, &[]))
    }

    pub fn is_number(&self, number: f64) -> bool {
        self.as_floats() == Some(vec![Some(Term::number(number))])
    }

    pub fn len(&self) -> Option<usize> {
        self.as_floats().map(|terms| terms.len())
    }

    /// The components once they are converted to floats.
    pub fn as_floats(&self) -> Option<Vec<Option<Term>>> {
        match self {
            Self::Floats(terms) => Some(terms.clone()),
            Self::Integers(terms) => Some(
                terms
                    .iter()
                    .map(|term| term.filter(|term| term.slope == 0.0))
                    .collect(),
            ),
            _ => None,
        }
    }

    /// The components once they are converted to integers.
    pub fn as_integers(&self) -> Option<Vec<Option<Term>>> {
        let (Self::Floats(terms) | Self::Integers(terms)) = self else {
            return None;
        };
        let survives = |term: &Term| match term.axis {
            Some(axis) => [Term::pixel(axis), Term::side(axis)].contains(term),
            None => term.offset.fract() == 0.0,
        };
        Some(terms.iter().map(|term| term.filter(survives)).collect())
    }

    pub fn apply(&self, operator: &str, other: &Self) -> Self {
        let are_integers = matches!((self, other), (Self::Integers(_), Self::Integers(_)));
        let Some((a, b)) = self
            .as_floats()
            .zip(other.as_floats())
            .filter(|_| !are_integers)
        else {
            return Self::Nothing;
        };
        // A scalar goes with each component.
        let term = |i: usize| a[i % a.len()]?.apply(operator, b[i % b.len()]?);
        Self::Floats((0..a.len().max(b.len())).map(term).collect())
    }

    pub fn swizzle(&self, letters: &str) -> Self {
        let pick = |terms: &[Option<Term>]| {
            let index = |letter| Some("xyzwrgbastpq".find(letter)? % 4);
            letters
                .chars()
                .map(|letter| *terms.get(index(letter)?)?)
                .collect()
        };
        match self {
            Self::Floats(terms) => Self::Floats(pick(terms)),
            Self::Integers(terms) => Self::Integers(pick(terms)),
            _ => Self::Nothing,
        }
    }
}
