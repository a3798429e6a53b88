//! The indexes of the model that the rules read.

use spec_document::Node;

use super::{ColumnList, fields, items, under_known_key};
use crate::check::InvalidNodes;
use crate::engine::index_method::IndexMethod;
use crate::engine::model::{Integer, Name};

pub(crate) struct PartialIndex<'d> {
    pub id: Option<Integer<'d>>,
    pub name: Option<Name<'d>>,
    /// The method, which is the default if the index has none and no mistake can be hiding it.
    pub method: Option<IndexMethod>,
    pub columns: Option<ColumnList<'d>>,
    /// The operator class of each of the names in `columns`.
    pub operator_classes: Vec<Option<Name<'d>>>,
    /// The column and the value of each condition.
    pub conditions: Vec<(Option<Name<'d>>, Option<Node<'d>>)>,
    /// Whether it is unique and has all rows.
    pub is_key: bool,
    /// Whether the index has no error, so that an absent key is really meant to be absent.
    pub is_valid: bool,
}

impl<'d> PartialIndex<'d> {
    pub(super) fn read(node: Node<'d>, invalid: &InvalidNodes) -> Self {
        let [id, name, unique, method, columns, conditions] =
            fields(node, ["id", "name", "unique", "method", "columns", "where"]);
        let (names, operator_classes) = columns
            .into_iter()
            .flat_map(Node::items)
            .filter_map(|item| {
                let [name, class] = fields(item, ["name", "operator_class"]);
                Some((invalid.text(name.or(Some(item)))?, invalid.text(class)))
            })
            .unzip();
        let conditions = items(conditions, |item| {
            let [column, value] = fields(item, ["column", "value"]);
            (invalid.text(column), under_known_key(value, invalid))
        });
        Self {
            id: invalid.read(id, Node::as_i64),
            name: invalid.text(name),
            method: match method {
                Some(word) => IndexMethod::from_name(word.text()),
                None => (!invalid.affects_keys(node)).then(IndexMethod::default),
            },
            columns: columns.map(|node| ColumnList {
                node,
                names,
                is_valid: !invalid.within(node),
            }),
            operator_classes,
            is_key: unique.and_then(Node::as_bool) == Some(true) && conditions.is_empty(),
            conditions,
            is_valid: !invalid.within(node),
        }
    }
}
