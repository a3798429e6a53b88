//! [`CompilerOptions`]: what the resolver does not read from a `tsconfig.json`.

use std::path::Path;

use oxc_resolver::{ResolveOptions, Resolver};
use spec_document::{Json, read_file};

use super::package_files::read_json;

/// The most files that are read for one configuration. It also ends a cycle of `extends`.
const MAX_FILES: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ModuleResolution {
    Node10,
    NodeNext,
    Bundler,
}

/// The `compilerOptions` of a file and of those that it extends, the one that counts most first.
#[derive(Default)]
pub(super) struct CompilerOptions(Vec<Json>);

impl CompilerOptions {
    pub(super) fn read(path: &Path) -> Self {
        let resolver = Resolver::new(ResolveOptions {
            condition_names: vec!["node".to_owned(), "require".to_owned(), "types".to_owned()],
            extensions: vec![".json".to_owned()],
            main_fields: vec!["tsconfig".to_owned()],
            main_files: vec!["tsconfig".to_owned()],
            ..ResolveOptions::default()
        });
        let (mut layers, mut pending) = (Vec::new(), vec![path.to_owned()]);
        for _ in 0..MAX_FILES {
            let Some(path) = pending.pop() else { break };
            let Some(config) = read_file(&path).ok().and_then(|bytes| read_json(&bytes)) else {
                continue;
            };
            layers.extend(config.get("compilerOptions").cloned());
            let folder = path.parent().unwrap_or(&path);
            let bases = config.get("extends").map(strings).unwrap_or_default();
            pending.extend(
                bases
                    .iter()
                    .filter_map(|base| Some(resolver.resolve(folder, base).ok()?.into_path_buf())),
            );
        }
        Self(layers)
    }

    /// Returns the strings of the option `name`, which is one or a list of them.
    pub(super) fn get(&self, name: &str) -> Option<Vec<String>> {
        self.0
            .iter()
            .find_map(|layer| layer.get(name))
            .filter(|value| **value != Json::Null)
            .map(strings)
    }

    pub(super) fn module_resolution(&self, compiler_major: u64) -> ModuleResolution {
        let word = |name| self.get(name).and_then(|words| Some(words.first()?.to_lowercase()));
        match (word("moduleResolution").as_deref(), word("module").as_deref()) {
            (Some("node" | "node10" | "classic"), _) => ModuleResolution::Node10,
            (Some("node16" | "nodenext"), _) => ModuleResolution::NodeNext,
            (None, Some(module)) if module.starts_with("node") => ModuleResolution::NodeNext,
            (None, Some("commonjs")) if compiler_major < 6 => ModuleResolution::Node10,
            _ => ModuleResolution::Bundler,
        }
    }
}

fn strings(value: &Json) -> Vec<String> {
    match value {
        Json::String(text) => vec![text.clone()],
        Json::List(items) => items.iter().flat_map(strings).collect(),
        _ => Vec::new(),
    }
}
