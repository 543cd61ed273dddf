//! Gephi's GEXF: the elements `node` and `edge` of one graph. Of one that changes in time, all that it ever has.

use super::declared::Declared;
use super::lines::{Result, figure};
use super::listing::Listing;
use super::xml::{Elements, OneGraph};
use crate::Format;

/// The elements that describe a graph, a vertex or an edge, or say how it is drawn.
const DESCRIPTIONS: [&str; 11] = [
    "meta",
    "attributes",
    "attvalues",
    "spells",
    "slices",
    "parents",
    "color",
    "position",
    "size",
    "shape",
    "thickness",
];

pub fn read(text: &str) -> Result<Listing<'static>> {
    let mut elements = Elements::inside(text, "gexf")?;
    let mut one_graph = OneGraph::default();
    let mut graph = Declared::default();
    while let Some(element) = elements.next_element()? {
        match element.name.as_str() {
            "graph" => one_graph.meet(element.line, elements.depth())?,
            "nodes" | "edges" => {}
            "node" => graph.add_vertex(element.line, element.required("id")?, None)?,
            "edge" => {
                graph.add_edge(element.line, element.ends()?);
                graph.has_weights |= element.attribute("weight")?.is_some_and(|weight| figure(&weight) != Some(1.0));
            }
            name if DESCRIPTIONS.contains(&name) => elements.skip_content(),
            _ => return element.unknown("GEXF"),
        }
    }
    one_graph.check_found()?;
    graph.finish(Format::Gexf, &elements.passed)
}
