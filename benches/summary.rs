//! The table across patterns. Cargo runs packages in the order of their names, so this one comes
//! last, and reads what each pattern's comparison has just left.
#![allow(clippy::print_stdout, reason = "the table is the result")]

use support::{Figures, forms};

fn main() -> std::io::Result<()> {
    let figures = Figures::read(&support::folder(), forms::BENCHES)?;
    let table = forms::Table::new(&figures);
    if support::is_timing() && !table.rows().is_empty() {
        println!(
            "\nEvery pattern's forms, on this machine\n{}{}",
            table.plain(),
            table.conclusions().join("\n")
        );
    }
    Ok(())
}
