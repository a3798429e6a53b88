//! Costs, `--lock-timeout` and `--online`. `tests/postgres` runs the SQL.

use serde_json::json;

use crate::{Folder, assert_is_file, users};

const REQUIRED: &str = "constraints: {nullable: false}";

fn between(old: &str, new: &str) -> Folder {
    Folder::of(&[("old.yml", &users(old)), ("new.yml", &users(new))])
}

#[test]
fn each_format_shows_a_rewrite_and_only_json_an_instant_change() {
    let (slow, instant) =
        (between("1 age integer", "1 age text"), between("1 age integer", "1 years integer"));
    for format in ["human", "markdown", "github"] {
        let args = format!("diff old.yml new.yml --format {format}");
        let [slow, instant] = [&slow, &instant].map(|folder| folder.run(&args));
        assert!(slow.code == 0 && slow.stdout.contains("rewrites the table"), "{slow:#?}");
        assert!(
            slow.stdout.contains("blocks reads and writes") && slow.stdout.contains(" 0 hazards\n"),
            "{slow:#?}"
        );
        assert!(
            !instant.stdout.contains("block") && !instant.stdout.contains("Cost"),
            "{instant:#?}"
        );
    }
    for (folder, work) in [(slow, "rewrite"), (instant, "instant")] {
        let output = folder.run("diff old.yml new.yml --format json").json();
        assert_eq!(
            output["changes"][0]["cost"],
            json!({"work": work, "blocks": "reads_and_writes"})
        );
        assert_eq!(output["diagnostics"], json!([]));
    }
}

#[test]
fn blocking_is_an_error_only_if_it_is_denied_by_name() {
    let folder = between("1 age integer", &format!("1 age integer {REQUIRED}"));
    for command in ["diff old.yml new.yml", "sql --from old.yml new.yml"] {
        let run = |flags| folder.run(&format!("{command} {flags} --allow may-fail"));
        for flags in [
            "--deny warnings",
            "--deny blocks-writes --online",
            "--deny blocks-writes --allow blocks-writes",
        ] {
            assert_eq!(run(flags).code, 0, "{command} {flags}");
        }
        let denied = run("--deny blocks-writes");
        let output = denied.stdout + &denied.stderr;
        assert_eq!(denied.code, 1);
        assert!(
            output.contains("error[blocks-writes]") && output.contains("(`--online`)"),
            "{output}"
        );
        assert!(!output.contains("ALTER TABLE") && !output.contains("1 hazard"), "{output}");
    }
    folder.run("sql new.yml --deny blocks-writes").assert_fails(2, "add `--from OLD`");
}

#[test]
fn the_cost_of_a_step_is_that_of_the_net_change_even_if_a_later_step_hides_it() {
    let folder = Folder::with_history(&[
        "1 age integer",
        "1 age text",
        "1 age integer",
        "1 years integer, 2 n serial",
    ]);
    assert!(
        folder.run("diff v0 v2").stdout.contains("A change that a later step undoes blocks writes")
    );
    assert!(
        folder
            .run("diff v1 v3")
            .stdout
            .contains("text -> integer  [data-loss, may-fail]  (rewrites the table")
    );
    let denied = folder.run("diff v0 v3 --deny blocks-writes");
    assert_eq!(denied.stdout.matches("error[blocks-writes]").count(), 3, "{denied:#?}");
    assert!(denied.stdout.contains("this is in the step from `v0` to `v1`"));
}

#[test]
fn the_lock_timeout_is_a_time_with_a_unit() {
    let folder = between("1 age integer", "1 years integer");
    for (flags, value) in [
        ("", "5s"),
        (" --lock-timeout 250ms", "250ms"),
        (" --online --lock-timeout 2min", "120s"),
        (" --lock-timeout 0", "0s"),
    ] {
        let sql = folder.run(&format!("sql --from old.yml new.yml{flags}")).stdout;
        assert!(sql.contains(&format!("\nSET lock_timeout = '{value}';\n")), "{sql}");
    }
    for (time, words) in
        [("5", "with its unit"), ("1s';", "with its unit"), ("25days", "about 24 days")]
    {
        folder
            .run(&format!("sql --from old.yml new.yml --lock-timeout {time}"))
            .assert_fails(2, words);
    }
    for flag in ["--online", "--lock-timeout 1s"] {
        folder.run(&format!("sql new.yml {flag}")).assert_fails(2, "--from");
    }
    assert!(!folder.run("sql new.yml").stdout.contains("lock_timeout"));
}

#[test]
fn an_online_script_names_what_blocks_before_its_first_step() {
    let folder = between(
        "1 age integer, 2 email text, 3 fax text",
        &format!("1 age text, 2 email text {REQUIRED}"),
    );
    let run = folder.run("sql --from old.yml new.yml --online --allow may-fail --allow data-loss");
    assert_eq!(
        run.stderr,
        "note: not online: changing the type of the column `users.age` rewrites the table `users`, and blocks \
         reads and writes meanwhile\n"
    );
    assert_is_file(&run.stdout, "spec-cli/tests/cli/snapshots/online.sql.txt");
    assert_eq!(
        folder.run("sql --from old.yml old.yml --online").stdout,
        "-- The tables are the same.\n"
    );
}

#[test]
fn online_is_refused_only_if_nothing_shows_that_a_harmful_script_has_run() {
    let args = "sql --from old.yml new.yml --online --allow changed-id --allow data-loss";
    for (new, words) in
        [("1 b text, 2 a text", "third name"), ("1 a text, 3 b text", "in the next")]
    {
        between("1 a text, 2 b text", new).run(args).assert_fails(1, words);
    }
    for new in
        ["1 b text, 2 a text, 3 c text", "1 a text, 3 b date", "1 a text default: x, 2 b text"]
    {
        assert_eq!(between("1 a text, 2 b text", new).run(args).code, 0, "{new}");
    }
}
