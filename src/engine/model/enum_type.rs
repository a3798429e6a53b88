//! [`EnumType`]: an enum of the complete model.

use spec_document::Node;

use super::fields::{items, only_fields};
use super::{Object, Result, Unsupported};
use crate::engine::name_index::NameIndex;
use crate::engine::sizes::Sizes;

pub(crate) struct EnumType<'d> {
    pub object: Object<'d>,
    /// The values, in the order in which they sort.
    pub values: Vec<Object<'d>>,
    /// The lengths of the values' names.
    pub lengths: Sizes,
    /// Whether the name of a value ends in a space.
    pub has_trailing_space: bool,
    value_positions: NameIndex<'d>,
}

impl<'d> EnumType<'d> {
    pub(super) fn read(node: Node<'d>) -> Result<'d, Self> {
        let [id, name, description, values] =
            only_fields(node, ["id", "name", "description", "values"])?;
        let values = items(values.ok_or(Unsupported(node))?, |value| {
            let [id, name] = only_fields(value, ["id", "name"])?;
            Object::read(value, [id, name, None])
        })?;
        let lengths = || values.iter().map(|value| value.name().chars().count() as u64);
        Ok(Self {
            object: Object::read(node, [id, name, description])?,
            lengths: Sizes::between(lengths().min().unwrap_or(0), lengths().max().unwrap_or(0)),
            has_trailing_space: values.iter().any(|value| value.name().ends_with(' ')),
            value_positions: NameIndex::new(values.iter().map(|value| Some(value.name)), true),
            values,
        })
    }

    pub(crate) fn name(&self) -> &'d str {
        self.object.name()
    }

    /// Returns the position of the value `name`.
    pub(crate) fn value_position(&self, name: &str) -> Option<usize> {
        self.value_positions.position(name).one()
    }
}
