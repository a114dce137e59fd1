//! Which parts of a value its type in the source hides. The engines print those as `<abstr>`.

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Veil {
    #[default]
    Clear,
    Hidden,
    /// An index into [`Veils::cases`].
    Partly(usize),
}

/// What is hidden of one value.
#[derive(Clone, Default)]
pub struct Veils {
    pub whole: Veil,
    /// For each part that is partly hidden, the veils of the declared fields of each constructor.
    pub cases: Vec<Vec<Vec<Veil>>>,
}

impl Veils {
    /// A tuple and a record have one case, and so has an array, whose one field is its element.
    pub fn part(&self, whole: Veil, case: usize, field: usize) -> Veil {
        match whole {
            Veil::Partly(index) => self.cases[index]
                .get(case)
                .and_then(|it| it.get(field))
                .copied()
                .unwrap_or_default(),
            _ => whole,
        }
    }
}
