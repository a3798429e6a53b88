//! [`Schemas`]: the loaded schemas, which are kept until one of their files changes.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use lsp_server::Message;
use lsp_types::MessageType;
use spec::{CustomSchema, Report, SchemaLoader};
use spec_document::{Document, Node};

use crate::Settings;
use crate::protocol::log;
use crate::workspace::File;

pub(crate) struct Schemas<'a> {
    settings: &'a Settings,
    pub loader: SchemaLoader,
    /// Why the catalogue cannot be used, until that is logged.
    failure: Option<Report>,
    logged: HashSet<String>,
    /// The embedded schemas that have been compiled, by their paths.
    embedded: RefCell<HashMap<&'static str, Option<Arc<CustomSchema>>>>,
}

impl<'a> Schemas<'a> {
    pub(crate) fn new(settings: &'a Settings) -> Self {
        let without_catalog = || {
            let maps = settings.maps.iter();
            maps.fold(SchemaLoader::new().skip_unavailable(), |loader, (prefix, folder)| {
                loader.map(prefix, folder)
            })
        };
        let (loader, failure) = match &settings.catalog {
            None => (without_catalog(), None),
            Some(path) => match without_catalog().catalog(path) {
                Ok(loader) => (loader, None),
                Err(report) => {
                    let loader = without_catalog();
                    loader.watch(path.clone());
                    (loader, Some(report))
                }
            },
        };
        Self { settings, loader, failure, logged: HashSet::new(), embedded: RefCell::default() }
    }

    /// Forgets the schemas if a file of theirs has changed, and returns whether one has.
    pub(crate) fn reload_if_stale(&mut self) -> bool {
        let is_stale = self.loader.is_stale();
        if is_stale {
            *self = Self::new(self.settings);
        }
        is_stale
    }

    /// Returns the log messages that are due. A remote schema is normal in an editor, where another
    /// server may download it, so it is no finding.
    pub(crate) fn take_log(&mut self) -> Vec<Message> {
        let failure = self.failure.take().map(|report| log(MessageType::Error, report.to_string()));
        let unavailable = self.loader.unavailable().into_iter().map(|report| report.to_string());
        let news = unavailable.filter(|text| self.logged.insert(text.clone()));
        failure.into_iter().chain(news.map(|text| log(MessageType::Info, text))).collect()
    }

    /// Returns the schema of the document that holds `node`, which was parsed from the text of
    /// `file` or from a repaired copy.
    pub(crate) fn of_node(&self, file: &File, node: Node<'_>) -> Option<Arc<CustomSchema>> {
        if let Some(kind) = file.kind {
            let schema = file.input().ok()?.schema_at(kind, node)?;
            // The text is loaded, because a value would lose the order of the keys.
            let compile = || CustomSchema::of_json(schema.as_str()).ok().map(Arc::new);
            return self.embedded.borrow_mut().entry(schema.path()).or_insert_with(compile).clone();
        }
        let document: &Document<'_> = node.document();
        let index = document.roots().position(|root| root.subtree().contains(&node.id()))?;
        file.input_of(document.text()?).ok()?.document_schema(
            &self.loader,
            document.format(),
            index,
        )
    }
}
