//! Writes the shader's `Parent`, `prepare` and `child`.
//!
//! Every array is indexed by constants, and a view is chosen by a chain of `select`s. So all of a node stays in registers,
//! and the threads of a workgroup run the same instructions whichever tiles they move.

use std::fmt::Write;

use pdbforge_core::tiles::{Direction, Grid, Group};

use super::memory::{Memory, NO_VIEW};
use super::plan::{Plan, Sum};

pub fn text(plan: &Plan<'_>, memory: &Memory<'_>) -> String {
    prepare_text(plan) + &child_text(plan, memory)
}

/// A parent has its node, and each view's key and value.
fn prepare_text(plan: &Plan<'_>) -> String {
    let views = plan.views.len();
    let grid = plan.puzzle.grid();
    let mut text = format!(
        "struct Parent {{ node: Node, keys: array<vec3<u32>, {views}>, values: array<u32, {views}> }}\n\
         fn prepare(node: Node) -> Parent {{\nvar parent: Parent;\nparent.node = node;\n"
    );
    for (number, view) in plan.views.iter().enumerate() {
        let (_, order) = view.group.parts();
        for (slot, &tile) in order.iter().enumerate() {
            let cell = plan.cells[usize::from(tile) - 1].get_text("node");
            let turned = turned_text(grid, view.group, &cell);
            text += &plan.key_field(slot).put_text(&format!("parent.keys[{number}]"), &turned);
        }
        let _ = writeln!(text, "parent.values[{number}] = {};", view.value.get_text("node"));
    }
    text + "return parent;\n}\n"
}

/// The table's cell for a `cell`. A turn is linear in the row and the column, so it needs no load.
fn turned_text(grid: Grid, group: &Group, cell: &str) -> String {
    let width = i32::from(grid.width());
    let origin = i32::from(group.turn(0));
    let per_column = i32::from(group.turn(1)) - origin;
    // The cell's own number counts `width` columns for each row.
    let per_row = i32::from(group.turn(grid.width())) - origin - width * per_column;
    format!("u32({origin} + i32({cell}) * ({per_column}) + i32({cell} / {width}u) * ({per_row}))")
}

fn child_text(plan: &Plan<'_>, memory: &Memory<'_>) -> String {
    let mut text =
        "fn child(parent: Parent, step: u32) -> Child {\nvar child: Child;\nlet node = parent.node;\n".to_owned();
    text += &move_text(plan);
    let distances = format!("{}u + tile * {}u", memory.starts.distances, plan.puzzle.grid().cells());
    let _ = write!(
        text,
        "let rise = i32(constants[{distances} + blank]) - i32(constants[{distances} + cell]);\n\
         let manhattan = u32(i32({}) + rise);\nvar values = parent.values;\n",
        plan.manhattan.get_text("node")
    );
    for (number, sum) in plan.sums.iter().enumerate() {
        text += &sum_text(plan, memory, number, sum);
    }

    text += &plan.blank.put_text("child.node", "cell");
    text += &plan.manhattan.put_text("child.node", "manhattan");
    text += &plan.moves_left.put_text("child.node", "moves_left - 1u");
    text += &plan.state.put_text("child.node", "automaton[state >> 4u][step]");
    text += &plan.tag.put_text("child.node", "tag_of(node)");
    for (number, view) in plan.views.iter().enumerate() {
        text += &view.value.put_text("child.node", &format!("values[{number}]"));
    }
    text + "child.is_alive = true;\nchild.is_goal = manhattan == 0u;\nreturn child;\n}\n"
}

/// Returns unless the move is allowed. Otherwise it defines the `cell` that the blank goes to and the `tile` there, and
/// gives the child its tiles' cells.
fn move_text(plan: &Plan<'_>) -> String {
    let grid = plan.puzzle.grid();
    let width = u32::from(grid.width());
    let mut is_legal = Vec::new();
    let mut strides = Vec::new();
    for direction in Direction::ALL {
        let (condition, stride) = match direction {
            Direction::Up => (format!("blank >= {width}u"), width.wrapping_neg()),
            Direction::Left => (format!("blank % {width}u != 0u"), u32::MAX),
            Direction::Right => (format!("blank % {width}u != {}u", width - 1), 1),
            Direction::Down => (format!("blank + {width}u < {}u", grid.cells()), width),
        };
        is_legal.push(format!("({condition})"));
        strides.push(format!("{stride}u"));
    }
    let mut text = format!(
        "let blank = {};\nlet state = {};\nlet moves_left = {};\n\
         if (!vec4({})[step] || ((state >> step) & 1u) == 0u) {{ return child; }}\n\
         child.is_generated = true;\nlet cell = blank + vec4({})[step];\nvar tile = 0u;\n",
        plan.blank.get_text("node"),
        plan.state.get_text("node"),
        plan.moves_left.get_text("node"),
        is_legal.join(", "),
        strides.join(", ")
    );

    // Adding all but the highest bit of each field sets that bit in every field that is not 0, and none overflows.
    let bits = plan.cell_bits;
    let mut first_tile = 1;
    for (word, fields) in plan.cells.chunk_by(|one, other| one.word == other.word).enumerate() {
        let ones: u32 = fields.iter().map(|field| 1 << field.shift).sum();
        let high = ones << (bits - 1);
        let low = high - ones;
        let _ = write!(
            text,
            "{{\nlet differences = node[{word}] ^ (cell * {ones}u);\n\
             let found = (~(((differences & {low}u) + {low}u) | differences) & {high}u) >> {}u;\n\
             tile = select(tile, {first_tile}u + firstTrailingBit(found) / {bits}u, found != 0u);\n\
             child.node[{word}] = node[{word}] ^ (found * (cell ^ blank));\n}}\n",
            bits - 1
        );
        first_tile += fields.len();
    }
    text
}

/// Updates the values of one sum, and returns if that sum is past the bound.
fn sum_text(plan: &Plan<'_>, memory: &Memory<'_>, number: usize, sum: &Sum) -> String {
    let cells = plan.puzzle.grid().cells();
    let mut text = format!("{{\nlet place = constants[{}u + tile];\n", memory.starts.places + number * cells);
    text += "let own_view = place & 0xffffu;\n";
    if sum.is_additive {
        let _ = writeln!(text, "if (own_view != {NO_VIEW}u) {{\nlet view = own_view;");
        text += &(update_text(plan, memory, sum.views.clone()) + "}\n");
    } else {
        for view in sum.views.clone() {
            let _ = writeln!(text, "{{\nlet view = {view}u;\n{}}}", update_text(plan, memory, view..view + 1));
        }
    }
    let values: Vec<String> = sum.views.clone().map(|view| format!(" + values[{view}]")).collect();
    let (base, factor) = if sum.is_additive { ("manhattan", 2) } else { ("0u", 1) };
    let _ = writeln!(text, "child.estimate = max(child.estimate, {base} + {factor}u * (0u{}));", values.concat());
    text + "if (child.estimate >= moves_left) { return child; }\n}\n"
}

/// Looks up the new value of `view`, which is one of some `views`.
fn update_text(plan: &Plan<'_>, memory: &Memory<'_>, views: std::ops::Range<usize>) -> String {
    let first = views.start;
    let mut text = format!("var key = parent.keys[{first}];\nvar value = parent.values[{first}];\n");
    for view in views.clone().skip(1) {
        let _ = writeln!(text, "key = select(key, parent.keys[{view}], view == {view}u);");
        let _ = writeln!(text, "value = select(value, parent.values[{view}], view == {view}u);");
    }
    let turned = format!("{}u + view * {}u", memory.starts.turned, plan.puzzle.grid().cells());
    let _ = write!(
        text,
        "let left = constants[{turned} + cell];\n\
         let change = select(0u, (left ^ constants[{turned} + blank]) << (place >> 24u), view == own_view);\n\
         key ^= select(vec3(0u), vec3(change), vec3(0u, 1u, 2u) == vec3((place >> 16u) & 0xffu));\n"
    );

    let mut shapes: Vec<usize> = plan.views[views.clone()].iter().map(|view| view.shape).collect();
    shapes.sort_unstable();
    shapes.dedup();
    let lookup = |shape: usize| format!("value = lookup{shape}(view, key, left, value, rise);");
    for (number, &shape) in shapes.iter().enumerate() {
        if number + 1 < shapes.len() {
            let _ = write!(
                text,
                "if (constants[{}u + view] == {shape}u) {{ {} }} else ",
                memory.starts.shapes,
                lookup(shape)
            );
        } else {
            let _ = writeln!(text, "{{ {} }}", lookup(shape));
        }
    }
    for view in views {
        let _ = writeln!(text, "values[{view}] = select(values[{view}], value, view == {view}u);");
    }
    text
}
