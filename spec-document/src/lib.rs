//! Bytes to a tree in which each node knows its place.
//!
//! ```
//! use spec_document::{Document, Format, Options};
//!
//! let (document, remarks) = Document::read(b"{\n  \"port\": 80\n}", Options::of(Format::Json));
//! assert!(remarks.is_empty());
//! let port = document.root().and_then(|root| root.get("port")).unwrap();
//! assert_eq!(port.as_whole(), Some(80));
//! assert_eq!(document.position(port.span().start).line, 2);
//! ```
//!
//! Every format may be UTF-8 or UTF-16, with or without a byte order mark, and with any line ends.
//!
//! # Features
//!
//! Without features it reads JSON and JSONC. `yaml` and `toml` add those formats, and `suggest`
//! lets [`Speller`] see through typing mistakes. `yaml` also adds `edit`, which writes and changes
//! files.

mod decode;
mod deserialize;
mod document;
#[cfg(feature = "yaml")]
pub mod edit;
mod file;
mod fingerprint;
mod format;
mod json;
mod json_text;
mod limits;
mod line_reader;
mod lines;
mod node;
mod number;
mod parents;
mod read;
mod remark;
mod repeats;
mod secrets;
mod slot;
mod span;
mod speller;
mod staged_file;
mod tree;
pub mod words;

pub use decode::{Encoding, decode};
pub use document::Document;
pub use file::{read_file, read_stream};
pub use format::Format;
pub use json::Json;
pub use json_text::json_string;
pub use limits::{DEPTH_LIMIT, FINDING_LIMIT, SIZE_LIMIT};
pub use line_reader::{Line, LineReader};
pub use lines::Position;
pub use node::{Content, Items, Members, Node};
pub use number::Number;
#[cfg(feature = "yaml")]
#[doc(hidden)]
pub use read::readers_agree;
pub use read::{Options, Yaml};
pub use remark::{Cause, Remark};
pub use repeats::repeats;
pub use secrets::Secrets;
pub use span::{NodeId, Span, Spot};
#[doc(hidden)]
pub use speller::Similarity;
pub use speller::Speller;
#[doc(hidden)]
pub use staged_file::StagedFile;
