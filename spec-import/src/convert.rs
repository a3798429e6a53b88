//! Makes a snapshot of a catalog, and lists all that it leaves out.
//!
//! The converter refuses only what it cannot write down. What it writes is then validated, and each
//! error becomes a [refusal](Selection) for the next round. So the rules have one owner, and the
//! result is always valid.

mod bounds;
mod columns;
mod constant;
mod constraints;
mod dependencies;
mod indexes;
mod omission;

use foldhash::{HashMap, HashSet};
use spec::import::ObjectName;
use spec_document::Span;
use spec_document::words::quote;

use crate::catalog::{self, Catalog, Object, TEMPORARY_SCHEMA};
use crate::snapshot::{self, Item, Snapshot};
use crate::syntax::Name;

pub(crate) use omission::Omission;

/// What decides a conversion, besides its catalog.
#[derive(Default)]
pub(crate) struct Selection {
    /// Why each of these things must be left out, by its span.
    pub refusals: HashMap<Span, Reason>,
    /// The names in an existing snapshot. Of two checks that are the same bound, one of these wins.
    pub preferred: std::collections::HashSet<ObjectName>,
}

impl Selection {
    /// Refuses just those of `omissions` whose names are not preferred.
    pub(crate) fn refuse_unnamed(&mut self, omissions: Vec<Omission>) {
        let objects = omissions.into_iter().filter(|own| !own.names.is_empty());
        let (named, unnamed): (Vec<_>, Vec<_>) =
            objects.partition(|own| self.preferred.contains(&own.names[0]));
        self.refusals = unnamed.into_iter().map(|own| (own.span, own.reason)).collect();
        // An identity and its sequence have one span.
        for omission in named {
            self.refusals.remove(&omission.span);
        }
    }
}

/// Why something is left out.
type Reason = String;

#[derive(Default)]
pub(crate) struct Conversion<'c> {
    pub snapshot: Snapshot<'c>,
    pub omissions: Vec<Omission>,
    /// What is imported with the same meaning, but would be created with another text.
    pub rewordings: Vec<String>,
    /// The name of the sequence of each column that has one.
    pub sequences: std::collections::HashMap<ObjectName, String>,
}

struct Converter<'c, 'r> {
    catalog: &'c Catalog,
    /// Whether the snapshot is of the published version, which has fewer types and no indexes.
    is_published: bool,
    selection: &'r Selection,
    result: Conversion<'c>,
    /// The spans of the enums, tables and columns that are imported.
    imported: HashSet<Span>,
    /// The keys that a foreign key can refer to.
    keys: HashSet<ObjectName>,
    /// The positions of the sequences that an imported column stands for.
    column_sequences: HashSet<usize>,
}

pub(crate) fn convert<'c>(
    catalog: &'c Catalog,
    is_published: bool,
    selection: &Selection,
) -> Conversion<'c> {
    let mut converter = Converter {
        catalog,
        is_published,
        selection,
        result: Conversion::default(),
        imported: HashSet::default(),
        keys: HashSet::default(),
        column_sequences: HashSet::default(),
    };
    (0..catalog.enums.len()).for_each(|position| converter.add_enum(position));
    let mut tables = Vec::new();
    for (position, table) in catalog.tables.iter().enumerate() {
        match converter.table(position, table, &tables) {
            Some(own) => tables.push((position, own)),
            None => converter.omit_members(position),
        }
    }
    // A foreign key may refer to a later table.
    for (position, mut table) in tables {
        converter.add_foreign_keys(position, &mut table);
        converter.result.snapshot.tables.push(table);
    }
    converter.omit_others();
    converter.result.omissions.sort_by_key(|omission| omission.span);
    converter.result
}

impl<'c> Converter<'c, '_> {
    /// Fails if `object` cannot be imported for a reason that any object can have.
    fn admit(&self, object: &Object) -> Result<(), Reason> {
        object.unsupported.clone().map_or_else(|| self.check_refusal(object.span), Err)
    }

    fn check_refusal(&self, span: Span) -> Result<(), Reason> {
        self.selection.refusals.get(&span).cloned().map_or(Ok(()), Err)
    }

    fn require_schema(&self, schema: &str) -> Result<(), Reason> {
        match schema {
            _ if schema == self.catalog.schema => Ok(()),
            TEMPORARY_SCHEMA => Err("it is temporary".to_owned()),
            _ => Err(format!("only the schema {} is imported", quote(&self.catalog.schema))),
        }
    }

    /// Fails if the snapshot is of the published version, which has no `feature`.
    fn require_extended(&self, feature: &str) -> Result<(), Reason> {
        if self.is_published {
            Err(format!("{} has no {feature}", spec::import::PUBLISHED_VERSION))
        } else {
            Ok(())
        }
    }

    /// Fails unless `object` is imported. A message calls it the `noun` of that `name`.
    fn require_imported(
        &self,
        object: &Object,
        noun: &str,
        name: impl FnOnce() -> String,
    ) -> Result<(), Reason> {
        if self.imported.contains(&object.span) {
            return Ok(());
        }
        Err(format!("it needs the {noun} {}, which is left out", quote(&name())))
    }

    /// Fails unless each of `names` is an imported column of `table`.
    fn require_columns<'n>(
        &self,
        table: &catalog::Table,
        names: impl IntoIterator<Item = &'n Name>,
    ) -> Result<(), Reason> {
        names.into_iter().try_for_each(|name| {
            let qualified = || format!("{}.{name}", table.name());
            let position = table
                .column_position(name)
                .ok_or_else(|| format!("there is no column {}", quote(&qualified())))?;
            self.require_imported(&table.columns[position].object, "column", qualified)
        })
    }

    fn add_enum(&mut self, position: usize) {
        let (own, subject) = (&self.catalog.enums[position], self.enum_subject(position));
        let verdict =
            self.require_schema(&own.schema).and_then(|()| self.require_extended("enums"));
        if let Err(reason) = verdict.and_then(|()| self.admit(&own.object)) {
            return self.omit(&subject, reason);
        }
        self.imported.insert(own.object.span);
        let item = self.describe(Item::after(&self.result.snapshot.enums, &own.object), &subject);
        let values = own.values.iter().zip(1..);
        let values = values.map(|(value, id)| Item {
            id,
            name: &value.value,
            description: None,
            span: value.span,
        });
        self.result.snapshot.enums.push(snapshot::Enum { item, values: values.collect() });
    }

    /// Returns the table at `position` without its foreign keys, as the one that follows `earlier`.
    fn table<T>(
        &mut self,
        position: usize,
        table: &'c catalog::Table,
        earlier: &[T],
    ) -> Option<snapshot::Table<'c>> {
        let subject = self.table_subject(position);
        let verdict = self.require_schema(&table.schema).and_then(|()| self.admit(&table.object));
        let columns = verdict.and_then(|()| match self.columns(position) {
            columns if columns.is_empty() => {
                Err("a table needs a column, and it has none that is imported".to_owned())
            }
            columns => Ok(columns),
        });
        let columns = columns.map_err(|reason| self.omit(&subject, reason)).ok()?;
        self.imported.insert(table.object.span);
        let item = self.describe(Item::after(earlier, &table.object), &subject);
        let mut imported =
            snapshot::Table { item, columns, constraints: Vec::new(), indexes: Vec::new() };
        self.add_bounds(position, &mut imported.columns);
        self.add_keys(position, &mut imported);
        self.add_indexes(position, &mut imported);
        Some(imported)
    }
}
