//! Finding a project's files, and checking them against each other.

use std::fs;
use std::path::{Path, PathBuf};

use spec::{Dialect, Input, Kind, Project};
use tempfile::TempDir;

use crate::shop::codes;

const WORKING: &str = "db-schemas/shop.yml";
const MANIFEST: &str = ".bfloo/shop/manifest.yml";
const FIRST: &str = ".bfloo/shop/snapshots/2026-03-02_v1.0.0.yml";
const SECOND: &str = ".bfloo/shop/snapshots/2026-04-13_v1.1.0.yml";

/// A copy of the example project.
struct Shop(TempDir);

impl Shop {
    fn new() -> Self {
        let shop = Self(TempDir::new().unwrap());
        for file in ["bfloo.yml", WORKING, MANIFEST, FIRST, SECOND] {
            shop.write(file, fs::read(Path::new("examples/shop").join(file)).unwrap());
        }
        shop
    }

    fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    fn write(&self, file: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(file).parent().unwrap()).unwrap();
        fs::write(self.path(file), content).unwrap();
    }

    fn take(&self, file: &str) -> String {
        let text = fs::read_to_string(self.path(file)).unwrap();
        fs::remove_file(self.path(file)).unwrap();
        text
    }

    fn edit(&self, file: &str, from: &str, to: &str) {
        let text = self.take(file);
        assert!(text.contains(from), "{file} has no {from:?}");
        self.write(file, text.replacen(from, to, 1));
    }

    /// Each finding as its file's name and its code.
    fn findings(&self) -> Vec<String> {
        let report = Project::discover(self.0.path()).unwrap().validate();
        let findings = report.files().iter().flat_map(|file| {
            let name = file.path().unwrap().file_name().unwrap().to_str().unwrap();
            codes(file).into_iter().map(move |code| format!("{name} {code}"))
        });
        findings.collect()
    }
}

#[test]
fn a_project_is_found_from_below_and_lists_its_files() {
    let project = Project::discover("examples/shop/.bfloo/shop/snapshots").unwrap();
    let root = dunce::canonicalize("examples/shop").unwrap();
    let [shop] = project.schemas() else { panic!("{project:?}") };
    assert_eq!((project.root(), shop.name(), shop.engine()), (&*root, "shop", "PostgreSQL"));
    assert_eq!(
        [shop.working(), shop.manifest()],
        [Some(&*root.join(WORKING)), Some(&*root.join(MANIFEST))]
    );
    assert_eq!(shop.stored(), [root.join(FIRST), root.join(SECOND)]);
    assert_eq!(project.validate().to_string(), "");
}

#[test]
fn the_layout_of_the_specification_is_read_too() {
    let shop = Shop::new();
    shop.write(".bfloo/config.yaml", shop.take("bfloo.yml"));
    shop.write(".bfloo/shop/manifest.yaml", shop.take(MANIFEST));
    shop.write(".db-schemas/shop.yaml", shop.take(WORKING));
    for file in [FIRST, SECOND] {
        shop.write(&file.replace("snapshots/", ""), shop.take(file));
    }
    assert_eq!(shop.findings(), [""; 0]);
    assert_eq!(Project::discover(shop.0.path()).unwrap().files().len(), 5);
}

#[test]
fn a_file_that_the_bfloo_cli_does_not_find_gets_a_warning_alone_or_in_its_project() {
    for (from, to) in [
        ("bfloo.yml", "bfloo.yaml"),
        (WORKING, "db-schemas/shop.yaml"),
        (WORKING, ".db-schemas/shop.yml"),
        (MANIFEST, ".bfloo/shop/manifest.yaml"),
        (FIRST, ".bfloo/shop/2026-03-02_v1.0.0.yml"),
    ] {
        let shop = Shop::new();
        shop.write(to, shop.take(from));
        let name = to.rsplit('/').next().unwrap();
        assert_eq!(shop.findings(), [format!("{name} cli-incompatible")]);
        let alone = Input::open(shop.path(to)).unwrap().validate(None);
        assert!(alone.diagnostics()[0].help().unwrap().ends_with(&format!("it to `{from}`")));
        let for_others = Project::discover_for(shop.0.path(), Dialect::Spec).unwrap();
        assert_eq!(for_others.validate().to_string(), "");
    }
}

#[test]
fn a_dir_with_a_leading_slash_lies_under_the_root_or_else_is_absolute() {
    let with_dir = |shop: &Shop, dir: &str| {
        shop.edit("bfloo.yml", "    envs:", &format!("    dir: '{dir}'\n    envs:"));
        shop.findings()
    };
    assert_eq!(with_dir(&Shop::new(), "/db-schemas"), [""; 0]);
    let shop = Shop::new();
    let absolute = shop.path("db-schemas").display().to_string();
    assert_eq!(with_dir(&shop, &absolute), ["bfloo.yml cli-incompatible"]);
}

#[test]
fn the_project_around_a_file_decides_its_kind() {
    for (dir, name) in [(".bfloo/work", "shop"), ("db-schemas", "bfloo"), ("sql", "manifest")] {
        let shop = Shop::new();
        shop.edit("bfloo.yml", "  shop:", &format!("  {name}:\n    dir: {dir}"));
        let path = format!("{dir}/{name}.yml");
        shop.write(&path, "tables: []");
        let report = Input::open(shop.path(&path)).unwrap().validate(None);
        assert_eq!((report.kind(), codes(&report)), (Some(Kind::Working), vec!["wrong-kind"]));
    }
}

#[test]
fn a_mistake_is_found_in_its_own_file_alone() {
    for (file, from, to, expected) in [
        (FIRST, "name: email", "name: email # comments do not count", None),
        (WORKING, "Take orders", "A draft may change", None),
        (FIRST, "value: 254", "value: 255", Some("2026-03-02_v1.0.0.yml hash-mismatch")),
        (FIRST, "type: text", "type: txt", Some("2026-03-02_v1.0.0.yml unknown-value")),
        (WORKING, "label: v1.2.0", "label: v2", Some("shop.yml label-mismatch")),
        (MANIFEST, "snapshots:", "snapshots: [", Some("manifest.yml syntax")),
        (MANIFEST, "v15.0", "v9.6", Some("manifest.yml unsupported-version")),
        (
            MANIFEST,
            "file: 2026-03-02_",
            "file: ../../2026-03-02_",
            Some("manifest.yml wrong-format"),
        ),
        ("bfloo.yml", "  shop:", "  ../shop:", Some("bfloo.yml wrong-format")),
        ("bfloo.yml", "PostgreSQL", "postgres", Some("bfloo.yml unknown-value")),
        (
            "bfloo.yml",
            "    envs:",
            "    dir: elsewhere\n    envs:",
            Some("bfloo.yml missing-working-file"),
        ),
    ] {
        let shop = Shop::new();
        shop.edit(file, from, to);
        assert_eq!(shop.findings(), expected.as_slice(), "{to}");
    }
}

#[test]
fn a_snapshot_without_tables_may_have_been_hashed_without_their_key() {
    let shop = Shop::new();
    let recorded = spec::postgresql::v15_0::stored().content_hash(shop.take(FIRST)).unwrap();
    shop.write(FIRST, "tables: []");
    // `sha256sum` of {"engineKey":"postgresql:v15.0"}
    shop.edit(
        MANIFEST,
        &recorded,
        "sha256:a32d7527928f1bffa95d2500056c2930829264adb97367da46696656ed340464",
    );
    assert_eq!(shop.findings(), [""; 0]);
}

#[test]
fn an_unreadable_file_does_not_stop_the_rest() {
    let shop = Shop::new();
    shop.take(FIRST);
    fs::create_dir(shop.path(FIRST)).unwrap();
    shop.write(SECOND, b"description: caf\xe9");
    shop.edit(WORKING, "type: text", "type: txt");
    shop.write(".bfloo/old/manifest.yml", "");
    let expected = [
        "2026-03-02_v1.0.0.yml unreadable-file",
        "2026-04-13_v1.1.0.yml encoding",
        "shop.yml unknown-value",
        "old unlisted-file",
    ];
    assert_eq!(shop.findings(), expected);
}
