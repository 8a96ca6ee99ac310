//! clingo's JSON output, `--outf=2`.

use serde::Deserialize;

use super::log::no_answer;
use crate::formats::{Error, Source, json};

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Output {
    call: Vec<Call>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Call {
    #[serde(default)]
    witnesses: Vec<Witness>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Witness {
    value: Vec<String>,
}

pub(in crate::formats) fn is_clingo_json(source: &Source) -> bool {
    json::is_object(source) && source.text().contains("\"Call\"") && !source.text().contains("\"shelfway-")
}

/// The atoms of the last answer, one per line.
pub(super) fn last(source: &Source) -> Result<Source, Error> {
    let witnesses = json::parse::<Output>(source)?.call.into_iter().flat_map(|call| call.witnesses);
    let atoms = witnesses.last().ok_or_else(|| no_answer(source, 0))?.value;
    let facts: String = atoms.iter().flat_map(|atom| [atom.trim_end_matches('.'), ".\n"]).collect();
    Ok(Source::new(format!("the last answer of {}", source.name()), facts))
}
