//! The files of a graph as `referencing` needs them, and the way back from its answers.

use std::collections::HashMap;
use std::rc::Rc;

use referencing::{Draft, Registry};
use serde_json::Value;

use crate::error::{ErrorKind, Problem, Result};
use crate::json::Json;
use crate::sources::File;

pub(super) struct Document {
    /// What references call it.
    pub uri: String,
    /// Where it was read from.
    location: String,
    pub file: Rc<File>,
    draft: Draft,
    /// Boxed, because origins are found by address.
    value: Box<Value>,
}

/// Where a value that could be a schema was written.
pub(super) struct Origin {
    pub document: usize,
    pub json: Json,
    pub name: Option<Rc<str>>,
}

#[derive(Default)]
pub(super) struct Documents {
    pub all: Vec<Document>,
    origins: HashMap<*const Value, Origin>,
}

impl Documents {
    /// Adds a file, which is of `draft` unless it names its own.
    pub(super) fn add(
        &mut self,
        uri: &str,
        location: &str,
        file: Rc<File>,
        draft: Draft,
    ) -> Result<()> {
        let mut value = Box::new(file.json.to_value());
        let draft = draft_of(&file, &file.json, draft)?;
        let stem = uri.rsplit('/').next().map(|name| name.trim_end_matches(".json").into());
        self.index(&mut value, &file.json, stem, false);
        // Tried alone, so that a bad `$id` is blamed on its file.
        prepare([(uri, draft, &*value)]).map_err(|error| {
            let message = format!("invalid `$id` or `$schema`: {error}");
            file.problem(file.json.at, message).fail(ErrorKind::InvalidSchema)
        })?;
        self.all.push(Document {
            uri: uri.to_owned(),
            location: location.to_owned(),
            file,
            draft,
            value,
        });
        Ok(())
    }

    fn index(&mut self, value: &mut Value, json: &Json, name: Option<Rc<str>>, defines: bool) {
        if value.is_object() || value.is_boolean() {
            let origin = Origin { document: self.all.len(), json: json.clone(), name };
            self.origins.insert(value, origin);
        }
        for (item, json) in value.as_array_mut().into_iter().flatten().zip(json.items()) {
            self.index(item, json, None, false);
        }
        for (key, json) in json.members() {
            match value.get_mut(&**key) {
                // Left to itself, `referencing` follows these, and fails without saying where.
                Some(Value::String(reference)) if matches!(&**key, "$ref" | "$dynamicRef") => {
                    "#".clone_into(reference);
                }
                Some(member) => {
                    let name = defines.then(|| key.clone());
                    self.index(member, json, name, matches!(&**key, "definitions" | "$defs"));
                }
                None => {}
            }
        }
    }

    /// `None` if `value` is neither an object nor a boolean.
    pub(super) fn origin(&self, value: &Value) -> Option<&Origin> {
        self.origins.get(&std::ptr::from_ref(value))
    }

    /// The file that `reference` names if it is resolved against the location of `document`.
    pub(super) fn beside(&self, document: usize, reference: &str) -> Option<String> {
        let location = referencing::uri::from_str(&self.all[document].location).ok()?;
        let path = reference.split('#').next()?;
        Some(referencing::uri::resolve_against(&location.borrow(), path).ok()?.to_string())
    }

    pub(super) fn registry(&self) -> Result<Registry<'_>> {
        prepare(
            self.all
                .iter()
                .map(|document| (document.uri.as_str(), document.draft, &*document.value)),
        )
        .map_err(|error| Problem::new(error.to_string()).fail(ErrorKind::InvalidSchema))
    }
}

fn prepare<'a>(
    documents: impl IntoIterator<Item = (&'a str, Draft, &'a Value)>,
) -> Result<Registry<'a>, referencing::Error> {
    let resources =
        documents.into_iter().map(|(uri, draft, value)| (uri, draft.create_resource_ref(value)));
    Registry::new().retrieve_known_draft_meta_schemas(false).extend(resources)?.prepare()
}

/// The draft that `schema` names, or else `inherited`.
pub(super) fn draft_of(file: &File, schema: &Json, inherited: Draft) -> Result<Draft> {
    let Some(named) = schema.get("$schema") else { return Ok(inherited) };
    match named.as_str().map(Draft::from_schema_uri) {
        None | Some(Draft::Unknown) => {
            let message = format!(
                "unknown `$schema` {named}: drafts 4, 6, 7, 2019-09 and 2020-12 are understood"
            );
            Err(file.problem(named.at, message).fail(ErrorKind::InvalidSchema))
        }
        Some(draft) => Ok(draft),
    }
}
