//! The complete model of tables, which SQL, diagrams and migrations read.
//!
//! Nothing in it is absent or invented. Reading stops at a key or a value that the model has no
//! place for, so a version whose schemas allow more gets a refusal, and never SQL that lacks a part.

use spec_document::Node;

use super::column_type::{ColumnType, DefaultKind, Measure};
use super::constraint_kind::ConstraintKind;
use super::name_index::NameIndex;
use crate::check::{Finding, Located};
use crate::code;

pub(crate) type Name<'d> = Located<'d, &'d str>;
pub(crate) type Integer<'d> = Located<'d, i64>;

/// A key or a value that the model has no place for, or a map that lacks a key.
pub(crate) struct Unsupported<'d>(pub Node<'d>);

type Result<'d, T> = std::result::Result<T, Unsupported<'d>>;

/// What tables, columns and constraints have in common.
#[derive(Clone, Copy)]
pub(crate) struct Object<'d> {
    pub node: Node<'d>,
    pub id: Integer<'d>,
    pub name: Name<'d>,
    pub description: Option<&'d str>,
}

pub(crate) struct Table<'d> {
    pub object: Object<'d>,
    pub columns: Vec<Column<'d>>,
    pub constraints: Vec<Constraint<'d>>,
    index: NameIndex<'d>,
}

pub(crate) struct Column<'d> {
    pub object: Object<'d>,
    pub ty: Located<'d, ColumnType>,
    pub default: Option<DefaultValue<'d>>,
    /// The node of its `nullable: false`, if it has one.
    pub not_null: Option<Node<'d>>,
    /// The minimum and the maximum.
    pub bounds: [Option<Bound<'d>>; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DefaultValue<'d> {
    Null,
    Boolean(bool),
    Integer(i64),
    Text(&'d str),
    /// The keyword of [`DefaultKind::Clock`].
    Clock(&'static str),
}

#[derive(Clone, Copy)]
pub(crate) struct Bound<'d> {
    pub measure: Measure,
    pub is_minimum: bool,
    pub name: &'d str,
    pub limit: Integer<'d>,
}

pub(crate) struct Constraint<'d> {
    pub object: Object<'d>,
    pub kind: ConstraintKind,
    pub columns: Vec<&'d str>,
    /// What a foreign key refers to. No other kind has this.
    pub target: Option<Reference<'d>>,
}

pub(crate) struct Reference<'d> {
    pub table: &'d str,
    pub columns: Vec<&'d str>,
    /// Its `on_delete` and its `on_update`.
    pub actions: [ReferentialAction; 2],
}

/// What happens to a row when the row that it refers to goes or changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ReferentialAction {
    Cascade,
    SetNull,
    SetDefault,
    Restrict,
    NoAction,
}

impl From<Unsupported<'_>> for Finding {
    fn from(Unsupported(node): Unsupported<'_>) -> Self {
        let what = if node.is_collection() { "this".to_owned() } else { node.quoted() };
        let message =
            format!("the schema allows {what}, but SQL, diagrams and changes do not support it");
        Self::new(&code::NO_SNAPSHOT, node, message)
    }
}

impl<'d> Object<'d> {
    fn read(node: Node<'d>, [id, name, description]: [Option<Node<'d>>; 3]) -> Result<'d, Self> {
        Ok(Self {
            node,
            id: required(node, id, Node::as_i64)?,
            name: required(node, name, Node::as_str)?,
            description: description.map(|text| read(text, Node::as_str)).transpose()?,
        })
    }

    pub(crate) fn name(self) -> &'d str {
        self.name.value
    }

    /// Returns the description as PostgreSQL keeps it, to which an empty one is none.
    pub(crate) fn comment(self) -> Option<&'d str> {
        self.description.filter(|text| !text.is_empty())
    }
}

impl<'d> Table<'d> {
    pub(crate) fn read(node: Node<'d>) -> Result<'d, Self> {
        let [id, name, description, columns, constraints] =
            only_fields(node, ["id", "name", "description", "columns", "constraints"])?;
        let columns = items(columns.ok_or(Unsupported(node))?, Column::read)?;
        Ok(Self {
            object: Object::read(node, [id, name, description])?,
            index: NameIndex::new(columns.iter().map(|column| Some(column.object.name)), true),
            columns,
            constraints: constraints
                .map_or(Ok(Vec::new()), |list| items(list, Constraint::read))?,
        })
    }

    pub(crate) fn name(&self) -> &'d str {
        self.object.name()
    }

    /// Returns the position of the column `name`.
    pub(crate) fn column_position(&self, name: &str) -> Option<usize> {
        self.index.position(name).one()
    }

    /// Returns its primary key and its unique constraints.
    pub(crate) fn keys(&self) -> impl Iterator<Item = &Constraint<'d>> {
        self.constraints.iter().filter(|constraint| constraint.is_key())
    }

    pub(crate) fn foreign_keys(&self) -> impl Iterator<Item = (&Constraint<'d>, &Reference<'d>)> {
        self.constraints
            .iter()
            .filter_map(|constraint| Some((constraint, constraint.target.as_ref()?)))
    }
}

impl<'d> Column<'d> {
    fn read(node: Node<'d>) -> Result<'d, Self> {
        let [id, name, description, ty, default, constraints] =
            only_fields(node, ["id", "name", "description", "type", "default", "constraints"])?;
        let ty = required(node, ty, |ty| ColumnType::from_name(ty.as_str()?))?;
        let mut column = Self {
            object: Object::read(node, [id, name, description])?,
            ty,
            default: default.map_or(Ok(None), |node| DefaultValue::read(node, ty.value))?,
            not_null: None,
            bounds: [None; 2],
        };
        for (key, value) in constraints.into_iter().flat_map(Node::members) {
            if key.text() == "nullable" {
                column.not_null = (!read(value, Node::as_bool)?).then_some(value);
            } else {
                let bound = Bound::read(key, ty.value)?;
                column.bounds[usize::from(!bound.is_minimum)] = Some(bound);
            }
        }
        Ok(column)
    }

    pub(crate) fn name(&self) -> &'d str {
        self.object.name()
    }

    pub(crate) fn ty(&self) -> ColumnType {
        self.ty.value
    }

    pub(crate) fn is_serial(&self) -> bool {
        self.ty().is_serial()
    }

    /// Returns whether it can hold null, which a serial column never does.
    pub(crate) fn is_nullable(&self) -> bool {
        self.not_null.is_none() && !self.is_serial()
    }

    /// Returns the default, unless that is null, which means the same as none.
    pub(crate) fn non_null_default(&self) -> Option<DefaultValue<'d>> {
        self.default.filter(|&default| default != DefaultValue::Null)
    }
}

impl<'d> DefaultValue<'d> {
    /// Returns `None` for the `default: false` of a serial column, which stands for no default.
    fn read(node: Node<'d>, ty: ColumnType) -> Result<'d, Option<Self>> {
        let value = match ty.properties().default {
            DefaultKind::Sequence if node.as_bool() == Some(false) => return Ok(None),
            DefaultKind::Sequence => None,
            _ if node.is_null() => Some(Self::Null),
            DefaultKind::Text => node.as_str().map(Self::Text),
            DefaultKind::Integer => node.as_i64().map(Self::Integer),
            DefaultKind::Boolean => node.as_bool().map(Self::Boolean),
            DefaultKind::Clock(keyword) => (node.text() == keyword).then_some(Self::Clock(keyword)),
        };
        value.map(Some).ok_or(Unsupported(node))
    }
}

impl<'d> Bound<'d> {
    fn read(key: Node<'d>, ty: ColumnType) -> Result<'d, Self> {
        let measure =
            ty.properties().measure.filter(|measure| measure.keys().contains(&key.text()));
        let (measure, map) = (measure.ok_or(Unsupported(key))?, key.value());
        let [name, limit] = only_fields(map, ["name", "value"])?;
        Ok(Self {
            measure,
            is_minimum: key.text() == measure.keys()[0],
            name: required(map, name, Node::as_str)?.value,
            limit: required(map, limit, Node::as_i64)?,
        })
    }

    /// Returns its key in a file, such as `max_length`.
    pub(crate) fn key(&self) -> &'static str {
        self.measure.keys()[usize::from(!self.is_minimum)]
    }
}

impl<'d> Constraint<'d> {
    fn read(node: Node<'d>) -> Result<'d, Self> {
        let [id, name, description, kind, columns, references, on_delete, on_update] = only_fields(
            node,
            [
                "id",
                "name",
                "description",
                "type",
                "columns",
                "references",
                "on_delete",
                "on_update",
            ],
        )?;
        let kind = required(node, kind, |kind| ConstraintKind::from_name(kind.as_str()?))?.value;
        let reference = || {
            let map = references.ok_or(Unsupported(node))?;
            let [table, columns] = only_fields(map, ["table", "columns"])?;
            let action =
                |value| required(node, value, |word| ReferentialAction::from_name(word.as_str()?));
            Ok(Reference {
                table: required(map, table, Node::as_str)?.value,
                columns: names(map, columns)?,
                actions: [action(on_delete)?.value, action(on_update)?.value],
            })
        };
        Ok(Self {
            object: Object::read(node, [id, name, description])?,
            kind,
            columns: names(node, columns)?,
            target: (kind == ConstraintKind::ForeignKey).then(reference).transpose()?,
        })
    }

    pub(crate) fn name(&self) -> &'d str {
        self.object.name()
    }

    /// Returns whether it is a primary key or a unique constraint.
    pub(crate) fn is_key(&self) -> bool {
        self.kind != ConstraintKind::ForeignKey
    }
}

impl ReferentialAction {
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        [Self::Cascade, Self::SetNull, Self::SetDefault, Self::Restrict, Self::NoAction]
            .into_iter()
            .find(|action| action.as_str() == name)
    }

    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Cascade => "cascade",
            Self::SetNull => "set_null",
            Self::SetDefault => "set_default",
            Self::Restrict => "restrict",
            Self::NoAction => "no_action",
        }
    }
}

/// Reads the tables of `list`.
pub(crate) fn tables(list: Node<'_>) -> Result<'_, Vec<Table<'_>>> {
    items(list, Table::read)
}

fn read<'d, T>(node: Node<'d>, convert: impl FnOnce(Node<'d>) -> Option<T>) -> Result<'d, T> {
    convert(node).ok_or(Unsupported(node))
}

/// Reads `field`, which `map` must have.
fn required<'d, T>(
    map: Node<'d>,
    field: Option<Node<'d>>,
    convert: impl FnOnce(Node<'d>) -> Option<T>,
) -> Result<'d, Located<'d, T>> {
    let node = field.ok_or(Unsupported(map))?;
    Ok(Located { value: read(node, convert)?, node })
}

/// Reads the names in `list`, which `map` must have.
fn names<'d>(map: Node<'d>, list: Option<Node<'d>>) -> Result<'d, Vec<&'d str>> {
    items(list.ok_or(Unsupported(map))?, |name| read(name, Node::as_str))
}

/// Reads each item of `list`. The vector is sized first, since the results are large to move.
fn items<'d, T>(list: Node<'d>, read: impl Fn(Node<'d>) -> Result<'d, T>) -> Result<'d, Vec<T>> {
    if !list.is_list() {
        return Err(Unsupported(list));
    }
    let mut all = Vec::with_capacity(list.items().count());
    for item in list.items() {
        all.push(read(item)?);
    }
    Ok(all)
}

/// Returns the values of `keys` in `map`, which may have no other key.
fn only_fields<'d, const N: usize>(
    map: Node<'d>,
    keys: [&str; N],
) -> Result<'d, [Option<Node<'d>>; N]> {
    let mut values = [None; N];
    for (key, value) in map.members() {
        let position = keys.iter().position(|known| known.as_bytes() == key.bytes());
        values[position.ok_or(Unsupported(key))?] = Some(value);
    }
    Ok(values)
}

#[cfg(test)]
mod tests {
    use spec_document::{Document, Options};

    use super::*;

    #[test]
    fn reading_stops_at_what_the_model_has_no_place_for() {
        let table = "[{id: 1, name: t, columns: [{id: 1, name: a, type: date, default: null}], \
                     constraints: [{id: 1, name: f, type: foreign_key, columns: [a], \
                     references: {table: t, columns: [a]}, on_delete: cascade, on_update: restrict}]}]";
        let stop = |text: &str| {
            let (document, _) = Document::read(text.as_bytes(), Options::default());
            tables(document.root().unwrap()).err().map(|Unsupported(node)| node.pointer())
        };
        assert_eq!(stop(table), None);
        for (old, new, pointer) in [
            ("name: t", "name: t, triggers: []", "/0/triggers"),
            ("id: 1, name: t", "name: t", "/0"),
            ("date", "money", "/0/columns/0/type"),
            ("null", "tomorrow", "/0/columns/0/default"),
            (
                "default: null",
                "constraints: {max_value: {name: m, value: 1}}",
                "/0/columns/0/constraints/max_value",
            ),
            ("foreign_key", "exclusion", "/0/constraints/0/type"),
            ("table: t", "table: t, match: full", "/0/constraints/0/references/match"),
            ("restrict", "ignore", "/0/constraints/0/on_update"),
        ] {
            assert_eq!(stop(&table.replace(old, new)).as_deref(), Some(pointer), "{new}");
        }
    }
}
