//! Parses statements with squawk, and reads names and strings from their trees.

mod node;
mod parser;
mod text;
mod tree;

use std::num::NonZero;
use std::sync::mpsc;
use std::thread;

use spec::import::codes;
use squawk_lexer::TokenKind;

use crate::error::{Error, Place, Result};
use crate::script::{Script, Statement};
use parser::Parser;

pub(crate) use node::Node;
pub(crate) use text::{identifier, is_name, split_name};
pub(crate) use tree::Tree;

/// A name. Most are short enough to need no allocation, which saves about 7% of the time.
pub(crate) type Name = compact_str::CompactString;

/// How many statements a thread parses before it hands their trees on.
const BATCH_SIZE: usize = 256;
/// How many batches a thread may be ahead. With fewer, the threads wait for each other too often.
const BATCHES_AHEAD: usize = 32;
const MAX_THREADS: usize = 4;
/// The parser recurses without a limit, but takes a token at each level. An unoptimised build needs
/// about half of this for the costliest one.
const STACK_PER_TOKEN: usize = 4 << 10;
const MIN_STACK_SIZE: usize = 1 << 20;

/// Calls `visit` with the tree of each statement, in their order. Other threads parse ahead.
pub(crate) fn for_each_tree(
    script: &Script,
    mut visit: impl FnMut(&Statement, &Tree<'_>) -> Result<()>,
) -> Result<()> {
    let batches = || script.statements.chunks(BATCH_SIZE);
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let count = cores.min(MAX_THREADS).min(batches().len());
    thread::scope(|scope| {
        let mut receivers = Vec::new();
        for first in 0..count {
            let share = move || batches().skip(first).step_by(count);
            let tokens = share().flatten().map(|statement| statement.tokens).max().unwrap_or(0);
            let (sender, receiver) = mpsc::sync_channel(BATCHES_AHEAD);
            let mut parser = Parser::default();
            let mut parse = move |batch: &[Statement]| -> Vec<_> {
                batch.iter().map(|statement| parser.parse(&script.text, statement)).collect()
            };
            let builder =
                thread::Builder::new().stack_size(MIN_STACK_SIZE + tokens * STACK_PER_TOKEN);
            let worker = builder
                .spawn_scoped(scope, move || share().all(|own| sender.send(parse(own)).is_ok()));
            worker.map_err(|error| {
                Error::new(
                    codes::LIMIT_EXCEEDED,
                    Place::File,
                    format!("the parser cannot start: {error}"),
                )
            })?;
            receivers.push(receiver);
        }
        for (batch, receiver) in batches().zip(receivers.iter().cycle()) {
            // A worker stops early only by a panic, which the scope passes on.
            let trees = receiver.recv().unwrap_or_default();
            batch.iter().zip(&trees).try_for_each(|(statement, tree)| visit(statement, tree))?;
        }
        Ok(())
    })
}

/// Returns the tokens of `text` other than white space and comments.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = (TokenKind, &str)> {
    let mut rest = text;
    let all = squawk_lexer::tokenize(text).map_while(move |token| {
        let own;
        (own, rest) = rest.split_at_checked(token.len as usize)?;
        Some((token.kind, own))
    });
    all.filter(|(kind, _)| {
        !matches!(
            kind,
            TokenKind::Whitespace | TokenKind::LineComment | TokenKind::BlockComment { .. }
        )
    })
}
