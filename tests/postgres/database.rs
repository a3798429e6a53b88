//! [`Database`]: a database for scripts that commit, or that need several sessions.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use crate::sessions::ROLES;
use crate::{psql, psql_command, run};

/// Empties the schema `public`.
pub(crate) const RESET: &str = "RESET ROLE; SET client_min_messages = warning;
DROP SCHEMA public CASCADE; CREATE SCHEMA public; GRANT ALL ON SCHEMA public TO \"Table Owner\";\n";

pub(crate) struct Database(&'static str);

/// A session that stays as its script has left it, until it is dropped.
pub(crate) struct Session(Child);

impl Database {
    pub(crate) fn create(name: &'static str) -> Self {
        psql(
            &format!(
                "DROP DATABASE IF EXISTS {name}; CREATE DATABASE {name} TEMPLATE template0; {ROLES}"
            ),
            "UTF8",
        );
        Self(name)
    }

    fn command(&self) -> Command {
        let mut psql = psql_command();
        psql.env("PGCLIENTENCODING", "UTF8").arg(self.0);
        psql
    }

    /// Runs `script` in a new session. Returns its lines of output, or its error.
    pub(crate) fn try_run(&self, script: &str) -> Result<Vec<String>, String> {
        run(&mut self.command(), script)
    }

    pub(crate) fn run(&self, script: &str) -> Vec<String> {
        self.try_run(script).unwrap_or_else(|error| panic!("{error}\n{script}"))
    }

    /// Runs `script` in a new session, which then waits.
    pub(crate) fn hold(&self, script: &str) -> Session {
        let mut psql = self.command().stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        writeln!(psql.stdin.as_ref().unwrap(), "{script}\nSELECT 'ready';").unwrap();
        let mut lines = BufReader::new(psql.stdout.as_mut().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap() == "ready"), "{script}");
        Session(psql)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        // Waiting closes its input, upon which psql ends.
        self.0.wait().unwrap();
    }
}
