//! The objects of a [catalog](super::Catalog).

use foldhash::{HashMap, HashMapExt};
use spec::import::{ObjectName, codes};
use spec_document::Span;
use spec_document::words::quote;

use super::{DataType, Expression, QualifiedName};
use crate::error::{Error, Result};
use crate::syntax::{Name, Node};

/// What all objects have in common.
pub(crate) struct Object {
    pub name: Name,
    /// Where a diagnostic points. No other object of its kind has the same.
    pub span: Span,
    /// All the text that defines it.
    pub definition: Span,
    pub comment: Option<Spanned<String>>,
    /// Why no snapshot can hold it, if its definition alone shows that.
    pub unsupported: Option<String>,
    /// The clauses that no snapshot has, and without which the object is still the same one.
    pub clauses: Vec<Spanned<String>>,
}

#[derive(Clone)]
pub(crate) struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

pub(crate) struct Enum {
    pub object: Object,
    pub schema: Name,
    pub values: Vec<Spanned<String>>,
}

pub(crate) struct Table {
    pub object: Object,
    pub schema: Name,
    pub columns: Vec<Column>,
    pub constraints: Vec<Constraint>,
    pub indexes: Vec<Index>,
    /// The tables whose columns it inherits.
    pub parents: Vec<usize>,
    pub(super) primary_key_position: Option<usize>,
    pub(super) column_positions: HashMap<Name, usize>,
    pub(super) constraint_positions: HashMap<Name, usize>,
}

pub(crate) struct Column {
    pub object: Object,
    /// It is `None` for a type that no snapshot has, and the object is then unsupported.
    pub ty: Option<DataType>,
    pub is_not_null: bool,
    pub default: Option<Spanned<Expression>>,
    pub identity: Option<Spanned<Identity>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Identity {
    pub is_always: bool,
    pub sequence: usize,
}

pub(crate) struct Constraint {
    pub object: Object,
    pub kind: ConstraintKind,
    /// The columns of a key, or those that the expressions of another constraint name.
    pub columns: Vec<Name>,
    /// Whether it is `NOT VALID`, so that old rows may break it.
    pub is_unchecked: bool,
}

pub(crate) enum ConstraintKind {
    PrimaryKey,
    Unique,
    ForeignKey(Box<Reference>),
    Check(Expression),
    Exclusion,
}

pub(crate) struct Reference {
    pub table: QualifiedName,
    /// There are none if it refers to the primary key.
    pub columns: Vec<Name>,
    /// These three are the words of a file.
    pub on_delete: &'static str,
    pub on_update: &'static str,
    pub deferrable: Option<&'static str>,
}

pub(crate) struct Index {
    pub object: Object,
    pub is_unique: bool,
    pub method: Option<Name>,
    pub columns: Vec<IndexColumn>,
    pub predicate: Option<Expression>,
}

#[derive(Default)]
pub(crate) struct IndexColumn {
    pub name: Name,
    pub is_descending: bool,
    pub has_nulls_first: bool,
    pub operator_class: Option<Name>,
}

pub(crate) struct Sequence {
    pub object: Object,
    pub schema: Name,
    /// The positions of the table and of the column that own it.
    pub owner: Option<(usize, usize)>,
    /// Its largest value, with the clause that sets it, if one does.
    pub limit: Option<(i64, Spanned<String>)>,
}

/// An object of a kind that no snapshot has, such as a view.
pub(crate) struct OtherObject {
    /// What a message calls it, such as "the view `totals`".
    pub label: String,
    pub span: Span,
    pub definition: Span,
    pub names: Vec<ObjectName>,
    /// Whether its strings are code, as the body of a function is.
    pub has_code: bool,
}

impl Object {
    /// Returns the object that `definition` defines, at whose `place` a diagnostic points.
    pub(super) fn new(name: Name, place: Node<'_>, definition: Node<'_>) -> Self {
        let (span, definition) = (place.span(), definition.span());
        Self { name, span, definition, comment: None, unsupported: None, clauses: Vec::new() }
    }

    /// Records why no snapshot can hold it, unless a reason is known already.
    pub(super) fn refuse(&mut self, reason: impl Into<String>) {
        self.unsupported.get_or_insert_with(|| reason.into());
    }

    /// Records that no snapshot can hold it, because of `clause`.
    pub(super) fn refuse_for(&mut self, clause: Node<'_>) {
        self.refuse(format!("a snapshot cannot say {}", clause.quoted()));
    }

    pub(super) fn add_clause(&mut self, clause: Node<'_>) {
        self.clauses.push(Spanned::clause(clause));
    }
}

impl Spanned<String> {
    /// Returns `node` with what a message calls it.
    pub(super) fn clause(node: Node<'_>) -> Self {
        Self { value: node.quoted(), span: node.span() }
    }
}

impl Table {
    pub(super) fn new(object: Object, schema: Name) -> Self {
        Self {
            object,
            schema,
            columns: Vec::new(),
            constraints: Vec::new(),
            indexes: Vec::new(),
            parents: Vec::new(),
            primary_key_position: None,
            column_positions: HashMap::new(),
            constraint_positions: HashMap::new(),
        }
    }

    pub(crate) fn name(&self) -> &str {
        &self.object.name
    }

    pub(crate) fn column_position(&self, name: &str) -> Option<usize> {
        self.column_positions.get(name).copied()
    }

    /// Returns the position of the column `name`, or else an error at `span`. An unsupported table
    /// may have columns that its statement does not list, and gives `None` for those.
    pub(super) fn require_column(&self, name: &str, span: Span) -> Result<Option<usize>> {
        match self.column_position(name) {
            None if self.object.unsupported.is_none() => {
                let message =
                    format!("the table {} has no column {}", quote(self.name()), quote(name));
                Err(Error::new(codes::UNKNOWN_COLUMN, span, message))
            }
            position => Ok(position),
        }
    }

    pub(crate) fn primary_key(&self) -> Option<&Constraint> {
        self.primary_key_position.map(|position| &self.constraints[position])
    }
}

impl Constraint {
    /// Returns whether it is an index too, whose name no other relation may have.
    pub(crate) fn has_index(&self) -> bool {
        use ConstraintKind::{Exclusion, PrimaryKey, Unique};
        matches!(self.kind, PrimaryKey | Unique | Exclusion)
    }
}
