//! The PostgreSQL schema that `sql` aims its statements at.

use std::fs::File;

use crate::project_fixture::WORKING;
use crate::{Folder, Run};

/// Returns a project with an environment for each name and last key of a connection.
fn with_envs(envs: &[(&str, &str)]) -> Folder {
    let folder = Folder::with_history(&["1 email text", "1 mail text"]);
    let env = |(name, key): &(&str, &str)| {
        format!("      {name}: {{host: db, db-name: a, user: a, {key}}}\n")
    };
    let envs: String = envs.iter().map(env).collect();
    folder.write("bfloo.yml", folder.read("bfloo.yml") + "    envs:\n" + &envs);
    folder
}

/// Returns the `search_path` that a successful `run` sets, and whether it warns.
#[track_caller]
fn target(run: &Run) -> (Option<&str>, bool) {
    assert_eq!(run.code, 0, "{run:#?}");
    let warns = run.stderr.contains("warning[unknown-target-schema]");
    let path = run.stdout.lines().find_map(|line| line.strip_prefix("SET search_path = \""));
    (path.and_then(|path| path.strip_suffix("\";")), warns)
}

#[test]
fn the_environments_or_a_flag_choose_the_schema_and_a_doubt_is_a_warning() {
    let [tenant, other] = ["target-schema: tenant", "target-schema: other"];
    for (live, test, flags, expected) in [
        (tenant, tenant, "", (Some("tenant"), false)),
        (tenant, tenant, "--target-schema public", (Some("public"), false)),
        (tenant, other, "", (None, true)),
        (tenant, other, "--env test", (Some("other"), false)),
        (tenant, other, "--env test --target-schema third", (Some("third"), false)),
        (tenant, other, "--allow unknown-target-schema", (None, false)),
        (tenant, "port: 1", "", (None, true)),
        (tenant, "port: 1", "--env test", (None, false)),
        (tenant, "target-schema: '${SCHEMA}'", "", (None, true)),
        (tenant, "target-schema: '${SCHEMA}'", "--env live", (Some("tenant"), false)),
        ("target_schema: tenant", "port: 1", "", (None, true)),
        ("target-schema: pg_a", "target-schema: pg_a", "", (None, true)),
    ] {
        let folder = with_envs(&[("live", live), ("test", test)]);
        for command in ["sql", "sql v0", "sql --from v0"] {
            let args = format!("{command} {flags}");
            assert_eq!(target(&folder.run(&args)), expected, "{live}, {test}: {args}");
        }
    }
}

#[test]
fn with_the_default_the_sql_is_that_of_a_project_without_environments() {
    let plain = Folder::with_history(&["1 email text", "1 mail text"]);
    let folder = with_envs(&[("live", "target-schema: public"), ("test", "port: 1")]);
    for args in ["sql", "sql --from v0"] {
        assert_eq!(folder.run(args), plain.run(args));
        assert!(!plain.run(args).stdout.contains("search_path"));
    }
}

#[test]
fn a_pipe_or_a_copy_takes_the_schema_of_the_project_around_it() {
    let folder = with_envs(&[("live", "target-schema: tenant")]);
    folder.write("copy.yml", folder.read(WORKING));
    let piped = Run::of(folder.command("sql -").stdin(File::open(folder.path(WORKING)).unwrap()));
    for run in [piped, folder.run("sql copy.yml")] {
        assert_eq!(target(&run), (Some("tenant"), false));
    }
    let elsewhere = Folder::of(&[("copy.yml", &folder.read(WORKING))]);
    assert_eq!(target(&elsewhere.run("sql copy.yml")), (None, false));
    let member = Run::of(elsewhere.command("sql").arg(folder.path(WORKING)));
    assert_eq!(target(&member), (Some("tenant"), false));
    elsewhere.run("sql copy.yml --env live").assert_fails(2, "no-project");
}

#[test]
fn a_choice_that_cannot_be_followed_prints_no_sql() {
    let folder = with_envs(&[("live", "target-schema: '${SCHEMA}'"), ("test", "port: 1")]);
    let too_long = format!("--target-schema {}", "é".repeat(32));
    for (flags, code, words) in [
        ("--env lvie", 2, "did you mean `live`?"),
        ("--env live", 2, "variables are not expanded"),
        ("--target-schema pg_temp", 2, "starts with `pg_`"),
        ("--target-schema $user", 2, "the session's role"),
        (&too_long, 2, "longer than 63 bytes"),
        ("--deny unknown-target-schema", 1, "`--target-schema NAME`"),
    ] {
        for command in ["sql", "sql --from v0"] {
            let run = folder.run(&format!("{command} {flags}"));
            run.assert_fails(code, words);
            assert_eq!(run.stdout, "");
        }
    }
}
