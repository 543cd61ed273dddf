//! Writes the shader's function for one shape of table. `docs/format.md` has the rules that it follows.
//!
//! `lookupN(view, key, blank, value, rise)` gives a view's value after a move. The key has the table's cell of each of its
//! tiles, and `blank` is the table's cell too. `value` is that before the move, and `rise` what the move adds to the
//! Manhattan distance.

use std::fmt::Write;

use pdbforge_core::format::Encoding;
use pdbforge_core::tiles::{Blank, Cost, MAX_TILES, Mapping};

use super::memory::{ADDRESS_WORDS, Memory, region_row_words};
use super::plan::{Plan, Shape};

/// With `is_wide`, an entry and an address have 64 bits.
pub fn text(plan: &Plan<'_>, memory: &Memory<'_>, number: usize, is_wide: bool) -> String {
    let shape = &plan.shapes[number];
    let mut text =
        format!("fn lookup{number}(view: u32, key: vec3<u32>, blank: u32, value: u32, rise: i32) -> u32 {{\n");
    for tile in 0..shape.tiles {
        let _ = writeln!(text, "let c{tile} = {};", plan.key_field(tile).get_text("key"));
    }
    let _ = writeln!(text, "let c{} = blank;", shape.tiles);
    let _ = writeln!(text, "let addresses = {}u + {ADDRESS_WORDS}u * view;", memory.starts.addresses);

    let first_digit = if shape.blank == Blank::Region {
        text += &region_text(plan, memory, shape, is_wide);
        "region"
    } else {
        "0u"
    };
    let _ = writeln!(text, "var entry = vec2({first_digit}, 0u);");
    for (base, digit) in digits(plan.puzzle.grid().cells(), shape) {
        if is_wide {
            let _ = writeln!(text, "entry = multiply_add(entry, {base}u, {digit});");
        } else {
            let _ = writeln!(text, "entry.x = entry.x * {base}u + {digit};");
        }
    }

    let bits = shape.encoding as u32;
    let per_word = u32::BITS / bits;
    let word = word_text(0, &format!("shift_right(entry, {}u)", per_word.ilog2()), is_wide);
    let _ = writeln!(text, "let code = ({word} >> (entry.x % {per_word}u * {bits}u)) & {}u;", (1_u32 << bits) - 1);
    text + &value_text(plan, memory, shape) + "}\n"
}

/// The word at an `offset` from one of the view's addresses: that of its table at 0, and that of its regions at 2.
fn word_text(which: usize, offset: &str, is_wide: bool) -> String {
    let low = format!("constants[addresses + {which}u]");
    if is_wide {
        format!("table_word(add(vec2({low}, constants[addresses + {}u]), {offset}))", which + 1)
    } else {
        format!("table_word(vec2({low} + {offset}.x, 0u))")
    }
}

/// How many of the `others` are on lower cells than a tile is.
fn lower_text(tile: usize, others: impl Iterator<Item = usize>) -> String {
    let mut text = "(0u".to_owned();
    for other in others.filter(|&other| other != tile) {
        let _ = write!(text, " + u32(c{other} < c{tile})");
    }
    text + ")"
}

/// The base and the expression of each digit of the entry, the most significant first.
fn digits(cells: usize, shape: &Shape) -> Vec<(usize, String)> {
    let mut digits = Vec::new();
    for tile in 0..shape.tiles + usize::from(shape.blank == Blank::Cell) {
        digits.push(match (shape.blank, shape.mapping) {
            (Blank::Region, _) => (shape.tiles - tile, lower_text(tile, tile..shape.tiles)),
            (_, Mapping::Sparse) => (cells, format!("c{tile}")),
            (_, Mapping::Compact) => (cells - tile, format!("(c{tile} - {})", lower_text(tile, 0..tile))),
        });
    }
    digits
}

/// Defines `region`, the number of the blank's region.
fn region_text(plan: &Plan<'_>, memory: &Memory<'_>, shape: &Shape, is_wide: bool) -> String {
    let grid = plan.puzzle.grid();
    let mut terms = Vec::new();
    for tile in 0..shape.tiles {
        let lower = lower_text(tile, 0..shape.tiles);
        terms.push(format!("constants[{}u + {lower} * {}u + c{tile}]", memory.starts.binomials, grid.cells()));
    }
    let first = word_text(2, "vec2(row, 0u)", is_wide);
    let nibbles = word_text(2, "vec2(row + 1u + blank / 8u, 0u)", is_wide);
    format!(
        "let row = ({}) * {}u;\nlet region = {first} + (({nibbles} >> (blank % 8u * 4u)) & 15u);\n",
        terms.join(" + "),
        region_row_words(grid)
    )
}

/// Returns the value that `code` stands for.
fn value_text(plan: &Plan<'_>, memory: &Memory<'_>, shape: &Shape) -> String {
    let cells = plan.puzzle.grid().cells();
    let distance = |tile: usize| {
        let row = memory.starts.view_distances + tile * cells;
        format!("constants[{row}u + view * {}u + c{tile}]", (MAX_TILES + 1) * cells)
    };
    match (shape.cost, shape.encoding) {
        // The cost changes by one. If its parity beyond the distance changes, it has gone the other way than that.
        (Cost::Pattern, Encoding::Bit) => {
            "return select(u32(i32(value) - rise), value, code == value % 2u);\n".to_owned()
        }
        (Cost::Pattern, Encoding::Byte | Encoding::Word) => {
            let distances: Vec<String> = (0..shape.tiles).map(distance).collect();
            format!("return (code - ({})) / 2u;\n", distances.join(" + "))
        }
        (Cost::All, Encoding::Bit) => {
            let residue = format!("2u * code + {} % 2u", distance(shape.tiles));
            format!("return select(value - 1u, value + 1u, (value + 1u) % 4u == {residue});\n")
        }
        _ => "return code;\n".to_owned(),
    }
}
