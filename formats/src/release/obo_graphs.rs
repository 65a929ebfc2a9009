//! OBO Graphs JSON.

use serde::Deserialize;

use super::json::{self, Members};
use super::{Concept, Definition, Files, Name, Opening, Output, Part, Role, is_digits, obo};
use crate::error::{Problem, Result};
use crate::format::Skip;
use crate::input::file_name;

pub(crate) static OBO_GRAPHS: Definition = Definition {
    name: "obographs",
    title: "OBO Graphs JSON",
    layout: "id from each class's id; text from lbl and synonyms",
    part,
    read,
};

const OBO_ADDRESSES: [&str; 2] = ["http://purl.obolibrary.org/obo/", "https://purl.obolibrary.org/obo/"];

#[derive(Deserialize)]
struct Document {
    graphs: Vec<Graph>,
}

#[derive(Deserialize)]
struct Graph {
    id: Option<String>,
    meta: Option<Meta>,
    nodes: Option<Vec<Node>>,
}

#[derive(Deserialize)]
struct Node {
    id: Option<String>,
    lbl: Option<String>,
    #[serde(rename = "type")]
    kind: Option<String>,
    meta: Option<Meta>,
}

#[derive(Default, Deserialize)]
struct Meta {
    version: Option<String>,
    deprecated: Option<bool>,
    synonyms: Option<Vec<Synonym>>,
}

#[derive(Deserialize)]
struct Synonym {
    val: Option<String>,
}

fn part(opening: &Opening) -> Option<Part> {
    let members = Members::of(opening);
    let is_graphs = |json: &str| json.starts_with('[') && (json.contains("\"nodes\"") || !json.contains('"'));
    (members.ends_in("graphs") || members.get("graphs").is_some_and(is_graphs)).then(|| Part::new(Role::Names))
}

fn read(mut files: Files, out: &mut Output) -> Result<()> {
    for source in files.take(Role::Names) {
        let path = source.name().to_owned();
        for Graph { id, meta, nodes } in json::read::<Document>(source, out)?.graphs {
            let name = file_name(id.as_deref().unwrap_or(&path)).split('.').next().filter(|name| !name.is_empty());
            out.release(name.unwrap_or("OBO Graphs"), version(&meta.unwrap_or_default().version.unwrap_or_default()));
            for (node, number) in nodes.into_iter().flatten().zip(1..) {
                match node.kind.as_deref() {
                    Some("CLASS") => match concept(node) {
                        Ok(concept) => drop(out.concept(concept)),
                        Err(problem) => out.bad(problem.at(&format!("{path}, node {number}"), None))?,
                    },
                    Some(_) => {}
                    None => out.skip(Skip::Untyped),
                }
                out.check()?;
            }
        }
    }
    Ok(())
}

fn concept(node: Node) -> Result<Concept, Problem> {
    let (id, meta) = (curie(&node.id.unwrap_or_default()), node.meta.unwrap_or_default());
    let mut concept = Concept::new(&id, obo::prefix(&id))?.with_status(meta.deprecated == Some(true));
    concept.add(Name::label(&node.lbl.unwrap_or_default()))?;
    for synonym in meta.synonyms.into_iter().flatten().filter_map(|synonym| synonym.val) {
        concept.add(Name::synonym(&synonym))?;
    }
    Ok(concept)
}

/// `http://purl.obolibrary.org/obo/HP_0001166` is `HP:0001166`. Any other id stays as it is.
fn curie(id: &str) -> String {
    let local =
        OBO_ADDRESSES.iter().find_map(|address| id.strip_prefix(address)).filter(|local| !local.contains(['/', '#']));
    // A prefix may have an underscore of its own, as APOLLO_SV does, but then digits follow it.
    let parts = local
        .and_then(|local| local.rsplit_once('_').filter(|(_, number)| is_digits(number)).or(local.split_once('_')));
    parts.map_or_else(|| id.to_owned(), |(prefix, number)| format!("{prefix}:{number}"))
}

/// The version in an address such as `…/hp/releases/2021-06-08/hp.json`.
fn version(address: &str) -> &str {
    address
        .rsplit('/')
        .nth(1)
        .filter(|folder| folder.contains(|character: char| character.is_ascii_digit()))
        .unwrap_or(address)
}
