//! [`Dialect`]: how the schemas of a file are to be read.

use referencing::Draft;
use spec_document::Node;

use crate::error::{ErrorKind, Result};
use crate::sources::{File, Sources, uris};

/// The longest chain of custom meta-schemas. It also ends a chain that is a cycle.
const MAX_META_SCHEMAS: usize = 8;

/// A draft, and whether OpenAPI extends it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dialect {
    pub draft: Draft,
    /// OpenAPI before 3.1 builds on draft 4, and adds `nullable`.
    pub is_openapi: bool,
}

impl Dialect {
    /// Returns the dialect that `file`, which was read from `location`, names, or else `inherited`.
    pub(super) fn of_file(
        sources: &mut Sources<'_>,
        file: &File,
        location: &str,
        inherited: Self,
    ) -> Result<Self> {
        let root = file.root();
        let version = root.get("openapi").or(root.get("swagger")).map_or("", Node::text);
        if version.starts_with("3.0") || version.starts_with("2.0") {
            return Ok(Self { draft: Draft::Draft4, is_openapi: true });
        }
        let of_openapi = root.get("jsonSchemaDialect").filter(|_| !version.is_empty());
        let Some(named) = root.get("$schema").or(of_openapi) else { return Ok(inherited) };
        match base_draft(sources, named.text(), location, MAX_META_SCHEMAS)? {
            Ok(draft) => Ok(Self { draft, is_openapi: false }),
            Err(cause) => {
                let message = format!("unknown `$schema` {named}: {cause}");
                Err(file.problem(named, message).fail(ErrorKind::InvalidSchema))
            }
        }
    }
}

const KNOWN_DRAFTS: &str =
    "drafts 4, 6, 7, 2019-09 and 2020-12 are understood, and mapped meta-schemas that build on one";

/// Returns the draft that the meta-schema `named` is or builds on. The inner error says why there
/// is none.
fn base_draft(
    sources: &mut Sources<'_>,
    named: &str,
    location: &str,
    steps_left: usize,
) -> Result<Result<Draft, &'static str>> {
    if let Some(draft) = known_draft(named) {
        return Ok(Ok(draft));
    }
    let uri = uris::join(location, named).filter(|_| steps_left > 0).unwrap_or_default();
    let (uri, _) = uris::split_fragment(&uri);
    if !sources.has(uri) {
        return Ok(Err(KNOWN_DRAFTS));
    }
    let meta_schema = sources.require(uri)?;
    let root = meta_schema.root();
    let lacks = |name| {
        let has_it = |list: Node<'_>| list.members().any(|(key, _)| key.text().ends_with(name));
        root.get("$vocabulary").is_some_and(|list| !has_it(list))
    };
    if lacks("/vocab/validation") || lacks("/vocab/applicator") {
        return Ok(Err("its `$vocabulary` turns off standard keywords, which is not supported"));
    }
    match root.get("$schema") {
        Some(next) => base_draft(sources, next.text(), uri, steps_left - 1),
        None => Ok(Err(KNOWN_DRAFTS)),
    }
}

pub(super) fn known_draft(uri: &str) -> Option<Draft> {
    // From 3.1 on, OpenAPI's dialect only adds annotations to draft 2020-12.
    if uri.starts_with("https://spec.openapis.org/oas/3.") && uri.contains("/dialect/") {
        return Some(Draft::Draft202012);
    }
    Some(Draft::from_schema_uri(uri)).filter(|&draft| draft != Draft::Unknown)
}

/// Returns the draft that `schema` names, or else `inherited`. That of a file's root is inherited
/// from its [`Dialect`].
pub(crate) fn draft_of(file: &File, schema: Node<'_>, inherited: Draft) -> Result<Draft> {
    let Some(named) = schema.get("$schema").filter(|_| !schema.is_root()) else {
        return Ok(inherited);
    };
    known_draft(named.text()).ok_or_else(|| {
        let message =
            format!("unknown `$schema` {named}: inside a file, it must name a standard draft");
        file.problem(named, message).fail(ErrorKind::InvalidSchema)
    })
}
