//! The spec of a database that is made as another is, for another goal.

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::tiles::{Layout, Method, Pattern, Puzzle};

use super::spec::{self, Partition, Spec, Static};
use crate::document::WantedEncoding;
use crate::error::Result;

/// Each group keeps its tiles. `headers` are those of the layout's tables.
pub fn for_goal(layout: Layout, headers: &[Header], goal: &[u8]) -> Result<Spec> {
    let puzzle = Puzzle::new(layout.puzzle.width(), layout.puzzle.height(), goal)?;
    let layouts = match layout.method {
        Method::Static(layouts) => layouts,
        Method::Dynamic { combine, keeps_blank } => {
            return Ok(Spec {
                puzzle,
                method: spec::Method::Dynamic { group: headers.len() + 1, combine, keeps_blank },
            });
        }
    };
    let can_reflect = Layout::forbids_reflection(&puzzle).is_none();
    let mut partitions = Vec::new();
    for partition in layouts {
        let groups = partition.groups.into_iter().map(|group| group.tiles).collect();
        partitions.push(Partition { groups, reflect: partition.reflect && can_reflect });
    }
    let Pattern { mapping, blank, cost, .. } = Pattern::of_table(&headers[0])?;
    let encoding = WantedEncoding::implied(Some(headers[0].encoding).filter(|&encoding| encoding == Encoding::Bit));
    Ok(Spec { puzzle, method: spec::Method::Static(Static { partitions, mapping, blank, cost, encoding }) })
}
