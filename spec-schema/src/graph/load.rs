//! Builds the graph by walking the schemas, again and again until no more files are needed.

use std::collections::HashSet;
use std::sync::Arc;

use referencing::Draft;

use super::Graph;
use super::dialect::Dialect;
use super::documents::Documents;
use super::keywords::Role;
use super::subschema::Id;
use super::walk::{MissingFile, Walk};
use crate::error::{Error, ErrorKind, Result};
use crate::sources::{File, NotLoaded, Sources, uris};

/// How to load a graph.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The draft of a root that names none.
    pub draft: Draft,
    /// The kind of error for a reference that is neither mapped nor beside its file.
    pub unmapped_reference: ErrorKind,
}

/// Loads the schemas at the URIs `roots`, and all that they refer to.
///
/// # Errors
///
/// Fails if a file is missing or is no schema, or a reference leads nowhere or only to itself.
pub fn load(sources: &mut Sources<'_>, roots: &[String], options: Options) -> Result<Graph> {
    let mut documents = Documents::default();
    for root in roots {
        let (uri, _) = uris::split_fragment(root);
        if documents.all.iter().any(|document| document.uri == uri) {
            continue;
        }
        let file = sources.require(uri)?;
        let default = Dialect { draft: options.draft, is_openapi: false };
        let dialect = Dialect::of_file(sources, &file, uri, default)?;
        documents.add(uri, uri, file, dialect);
    }
    loop {
        let (graph, wanted) = Walk::run(&documents, &documents.registry()?, roots)?;
        if wanted.is_empty() {
            refuse(&graph)?;
            return Ok(Graph { parse_warnings: sources.warnings(), ..graph });
        }
        fetch(sources, &mut documents, &wanted, options)?;
    }
}

/// Loads the wanted files. A missing file is an error only when nothing else is left to load,
/// because a file still to come may declare the URI as an `$id`.
fn fetch(
    sources: &mut Sources<'_>,
    documents: &mut Documents,
    wanted: &[MissingFile],
    options: Options,
) -> Result<()> {
    let before = documents.all.len();
    let mut first_absent = None;
    for want in wanted {
        let found = if documents.all.iter().any(|document| document.uri == want.uri) {
            let cause = format!("`{}` cannot be addressed", want.uri);
            Err(NotLoaded { kind: ErrorKind::InvalidSchema, cause, remedy: None })
        } else {
            find(sources, want, options)?
        };
        match found {
            Ok((file, location)) => {
                let dialect = Dialect::of_file(sources, &file, location, want.dialect)?;
                documents.add(&want.uri, location, file, dialect);
            }
            Err(absent) => _ = first_absent.get_or_insert((want, absent)),
        }
    }
    match first_absent {
        Some((MissingFile { from, at, .. }, absent)) if documents.all.len() == before => {
            let reference = from.document.node(*at);
            Err(absent
                .fail(|cause| from.problem(reference, format!("unresolved reference: {cause}"))))
        }
        _ => Ok(()),
    }
}

/// Returns the file at the wanted URI, or else the one beside the file that wants it, with its
/// location.
fn find<'w>(
    sources: &mut Sources<'_>,
    want: &'w MissingFile,
    options: Options,
) -> Result<Result<(Arc<File>, &'w str), NotLoaded>> {
    let absent = match sources.get(&want.uri)? {
        Ok(file) => return Ok(Ok((file, &want.uri))),
        Err(absent) => absent,
    };
    let Some(beside) =
        want.beside.as_deref().filter(|&beside| beside != want.uri && beside.starts_with("file:"))
    else {
        return Ok(Err(absent));
    };
    Ok(sources.get(beside)?.map(|file| (file, beside)).map_err(|also| NotLoaded {
        kind: if absent.remedy.is_some() { options.unmapped_reference } else { absent.kind },
        cause: format!("{}; {}", also.cause, absent.cause),
        ..absent
    }))
}

pub(super) fn refuse(graph: &Graph) -> Result<()> {
    let mut cleared = HashSet::new();
    for start in graph.ids() {
        let mut chain = Vec::new();
        let mut next = Some(start);
        while let Some(id) = next.filter(|&id| cleared.insert(id)) {
            chain.push(id);
            next = graph[id].references().next();
        }
        if let Some(first) = chain.iter().position(|&id| Some(id) == next) {
            return Err(circle(graph, &chain[first..]));
        }
    }
    Ok(())
}

fn circle(graph: &Graph, chain: &[Id]) -> Error {
    let link = |&id: &Id| {
        let node = &graph[id];
        let reference = node.keywords.iter().find(|keyword| keyword.role == Role::Reference);
        let written = reference.map_or("", |keyword| node.at(keyword.value).text());
        format!("`{written}` ({})", node.place())
    };
    let links: Vec<_> = chain.iter().chain(&chain[..1]).map(link).collect();
    let message = format!("circular reference: {}", links.join(" -> "));
    graph[chain[0]].problem(message).fail(ErrorKind::CircularReference)
}
