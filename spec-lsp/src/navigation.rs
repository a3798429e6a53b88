//! Definitions and references.

use lsp_types::Location;

use crate::mentions::{self, Mention};
use crate::recovery;
use crate::workspace::File;

pub(crate) fn definition(file: &File, offset: usize) -> Option<Location> {
    locations(file, offset, |mention| mention.is_definition).into_iter().next()
}

pub(crate) fn references(file: &File, offset: usize, with_definition: bool) -> Vec<Location> {
    locations(file, offset, |mention| with_definition || !mention.is_definition)
}

fn locations(
    file: &File,
    offset: usize,
    is_wanted: impl Fn(&Mention<'_>) -> bool,
) -> Vec<Location> {
    let document = recovery::read(&file.text.content, file.format(), None);
    let mentions = mentions::in_file(file, &document);
    let symbol = mentions::at(&mentions, offset).map(|mention| mention.symbol);
    let found =
        mentions.iter().filter(|mention| Some(mention.symbol) == symbol && is_wanted(mention));
    found
        .map(|mention| Location { uri: file.uri.clone(), range: file.text.range(mention.span()) })
        .collect()
}
