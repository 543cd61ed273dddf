//! Static databases of sliding tiles, as a program for the stack.

mod children;
mod lookups;
mod memory;
mod plan;

pub use plan::Plan;

use crate::program::Program;
use memory::Memory;

/// With `is_wide`, even small tables get addresses of 64 bits.
pub fn program<'a>(plan: &Plan<'a>, is_wide: bool) -> Result<Program<'a>, String> {
    let memory = Memory::new(plan)?;
    let is_wide = is_wide || memory.words >> u32::BITS != 0;
    let mut text = children::text(plan, &memory);
    for (number, shape) in plan.shapes.iter().enumerate() {
        text += &lookups::text(plan, &memory, number, is_wide || shape.entries >> u32::BITS != 0);
    }
    Ok(Program { text, columns: plan.columns, tag: plan.tag, constants: memory.constants, tables: memory.tables })
}
