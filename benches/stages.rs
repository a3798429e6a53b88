//! The time of each stage, in process: `cargo bench --bench stages`.

mod input;

use divan::Bencher;
use divan::counter::BytesCount;
use spec::postgresql::v15_0::{self, Working};
use spec::stages::Stages;

const TABLES: [usize; 3] = [5, 2_000, 20_000];

fn main() {
    divan::Divan::default().sample_count(15).config_with_args().main();
}

/// Times `stage`, which is given the text and the file as already read.
fn time<T>(bencher: Bencher<'_, '_>, tables: usize, stage: impl Fn(&[u8], &Stages<'_>) -> T) {
    let mut text = Vec::new();
    input::working(&mut text, tables).expect("a vector takes every write");
    // This also compiles the schema, which no stage should be charged with.
    assert!(v15_0::working().validate(&text).diagnostics().is_empty());
    let read = Stages::read(v15_0::working(), &text);
    bencher.counter(BytesCount::of_slice(&text)).bench_local(|| stage(&text, &read));
}

#[divan::bench(args = TABLES)]
fn read(bencher: Bencher<'_, '_>, tables: usize) {
    time(bencher, tables, |text, _| drop(Stages::read(v15_0::working(), text)));
}

#[divan::bench(args = TABLES)]
fn read_without_the_fast_reader(bencher: Bencher<'_, '_>, tables: usize) {
    // The fast reader gives up at this directive.
    let mut text = b"%TAG !a! tag:a\n---\n".to_vec();
    input::working(&mut text, tables).expect("a vector takes every write");
    let read = || drop(Stages::read(v15_0::working(), &text));
    bencher.counter(BytesCount::of_slice(&text)).bench_local(read);
}

#[divan::bench(args = TABLES)]
fn structure(bencher: Bencher<'_, '_>, tables: usize) {
    time(bencher, tables, |_, file| file.structure());
}

#[divan::bench(args = TABLES)]
fn rules(bencher: Bencher<'_, '_>, tables: usize) {
    time(bencher, tables, |_, file| file.rules());
}

#[divan::bench(args = TABLES)]
fn hash(bencher: Bencher<'_, '_>, tables: usize) {
    time(bencher, tables, |_, file| file.hash());
}

#[divan::bench(args = TABLES)]
fn parse(bencher: Bencher<'_, '_>, tables: usize) {
    time(bencher, tables, |_, file| file.parse::<Working>());
}
