//! Validates a working file: `cargo run --example validate -- examples/shop/db-schemas/shop.yml`

use std::process::ExitCode;

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("examples/shop/db-schemas/shop.yml".into());
    let file = spec::Input::open(path)?;
    let report = spec::postgresql::v15_0::working().validate(&file).with_path(file.path());
    print!("{report}");
    println!("errors: {}, warnings: {}", report.errors().count(), report.warnings().count());
    Ok(if report.is_valid() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
