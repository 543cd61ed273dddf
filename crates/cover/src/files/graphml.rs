//! GraphML: the elements `node` and `edge` of one graph, and of the graphs nested in it.

use super::declared::Declared;
use super::lines::{Result, refuse};
use super::listing::{Listing, names_weights};
use super::xml::{Elements, OneGraph};
use crate::Format;

pub fn read(text: &str) -> Result<Listing<'static>> {
    let mut elements = Elements::inside(text, "graphml")?;
    let mut one_graph = OneGraph::default();
    let mut graph = Declared::default();
    while let Some(element) = elements.next_element()? {
        match element.name.as_str() {
            "graph" => one_graph.meet(element.line, elements.depth())?,
            "node" => graph.add_vertex(element.line, element.required("id")?, None)?,
            "edge" => graph.add_edge(element.line, element.ends()?),
            "key" => {
                let name = element.attribute("attr.name")?.or(element.attribute("id")?);
                graph.has_weights |= name.is_some_and(|name| names_weights(&name));
                elements.skip_content();
            }
            "data" | "desc" | "port" => elements.skip_content(),
            "hyperedge" => return refuse(element.line, "a hyperedge is no edge of a graph"),
            _ => return element.unknown("GraphML"),
        }
    }
    one_graph.check_found()?;
    graph.finish(Format::GraphMl, &elements.passed)
}
