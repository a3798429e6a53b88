//! [`ConstraintKind`]: the `type` of a table's constraint.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ConstraintKind {
    PrimaryKey,
    Unique,
    ForeignKey,
}

impl ConstraintKind {
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        [Self::PrimaryKey, Self::Unique, Self::ForeignKey]
            .into_iter()
            .find(|kind| kind.as_str() == name)
    }

    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::PrimaryKey => "primary_key",
            Self::Unique => "unique",
            Self::ForeignKey => "foreign_key",
        }
    }
}
