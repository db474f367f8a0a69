mod fitting;
mod reading;
mod rigs;

use std::f64::consts::{PI, TAU};

use crate::case::tests::{Folder, assert_refused, assert_warns};
use crate::case::{Case, ResolvedCase};
use crate::error::Result;

const CLEAN: &str = "time,y,angle\n0,0,10\n1.5,-0.25,12.5\n3,-0.5,15\n4.5,-0.75,17.5\n6,-1,20\n";
const HEADER: &str = "time,y,angle\n";

fn load(table: impl AsRef<[u8]>, overrides: &str) -> Result<Case> {
    let folder =
        Folder::with_case("[motion]\nkind = table\nfile = \"mes données\\essai #1.csv\"\n");
    folder.write("mes données/essai #1.csv", table);
    folder.load(overrides)
}

/// `rows` steps of time up to `end`, and both ends.
fn tabulate(header: &str, rows: u32, end: f64, cells: impl Fn(f64) -> String) -> String {
    let row = |i| end * f64::from(i) / f64::from(rows);
    let rows: String = (0..=rows)
        .map(row)
        .map(|t| format!("{t},{}\n", cells(t)))
        .collect();
    format!("time,{header}\n{rows}")
}
