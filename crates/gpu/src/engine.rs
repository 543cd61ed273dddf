//! A program on the GPU: its tables, its stack and its kernels.
//!
//! One binding has a limit on its length. So the tables are cut into *pages*, and the stack has a binding for each
//! *column*, which is four words of every node.

use std::fmt::Write;

use pdbforge_core::units;
use wgpu::{BindGroup, BindGroupLayout, Buffer, ComputePipeline, DeviceType};

use crate::adapter::Connection;
use crate::program::{Program, RESERVE};
use crate::settings::Settings;

const KERNELS: &str = include_str!("stack.wgsl");
pub const WORKGROUP: u64 = 256;
const COLUMN_BYTES: u64 = 16;

/// The most roots that are handed over at once.
pub const MOST_ROOTS: u64 = 1 << 15;
/// A stack seldom holds 15 batches. A smaller one only makes some rounds smaller.
const BATCHES_PER_STACK: u64 = 32;

/// The bindings of the first group before the columns and the pages: control, made, roots and constants.
const FIXED_BINDINGS: usize = 4;
/// Those of the second group: subtrees and automaton.
const ITERATION_BINDINGS: usize = 2;

/// A clone shares the same buffers.
#[derive(Clone, Debug)]
pub struct Engine {
    pub batch: u64,
    pub columns: usize,
    pub control: Buffer,
    pub roots: Buffer,
    pub bindings: BindGroup,
    pub iteration_layout: BindGroupLayout,
    pub take: ComputePipeline,
    pub expand: ComputePipeline,
    pub push: ComputePipeline,
    pub mark: ComputePipeline,
}

/// The buffers whose sizes follow from the batch.
struct Stack {
    batch: u64,
    capacity: u64,
    made: Buffer,
    columns: Vec<Buffer>,
}

impl Engine {
    pub fn new(connection: &Connection, settings: &Settings, program: &Program<'_>) -> Result<Self, String> {
        let name = &connection.info.name;
        let table_bytes: u64 = program.tables.iter().map(|table| table.len() as u64).sum();
        let page_bytes = 1 << settings.binding.unwrap_or(u64::MAX).min(connection.binding_bytes()).ilog2();
        let page_count = table_bytes.div_ceil(page_bytes).max(1) as usize;
        let most_bindings = connection.device.limits().max_storage_buffers_per_shader_stage as usize;
        let most_pages = most_bindings.saturating_sub(FIXED_BINDINGS + ITERATION_BINDINGS + program.columns);
        if page_count > most_pages {
            let [needed, most] = [table_bytes, most_pages as u64 * page_bytes].map(units::bytes);
            return Err(format!("the database's tables take {needed}, and the GPU {name} can bind only {most}"));
        }

        let no_room =
            || format!("the GPU {name} has too little memory for {} of tables and a stack", units::bytes(table_bytes));
        let pages = upload_tables(connection, program, table_bytes, page_bytes).ok_or_else(no_room)?;
        let control = connection.buffer(64).ok_or_else(no_room)?;
        let roots = connection.buffer(MOST_ROOTS * program.columns as u64 * COLUMN_BYTES).ok_or_else(no_room)?;
        let constants = connection.buffer_of(&program.constants).ok_or_else(no_room)?;
        let stack = Stack::largest(connection, settings, program.columns).ok_or_else(no_room)?;

        let mut buffers = vec![(&control, true), (&stack.made, true), (&roots, false), (&constants, false)];
        buffers.extend(stack.columns.iter().map(|column| (column, true)));
        buffers.extend(pages.iter().map(|page| (page, false)));
        let device = &connection.device;
        let layout = layout_of(device, buffers.iter().map(|&(_, is_written)| is_written));
        let iteration_layout = layout_of(device, [true, false].into_iter());
        let bindings = bind(device, &layout, buffers.iter().map(|&(buffer, _)| buffer));

        let text = [&preamble(program, &stack, pages.len(), page_bytes), &program.text, KERNELS].concat();
        let source = wgpu::ShaderSource::Wgsl(text.into());
        let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        let bind_group_layouts = &[Some(&layout), Some(&iteration_layout)];
        let whole =
            device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor { bind_group_layouts, ..Default::default() });
        let [take, expand, push, mark] = ["take", "expand", "push", "mark"].map(|kernel| {
            device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(kernel),
                layout: Some(&whole),
                module,
                entry_point: Some(kernel),
                compilation_options: wgpu::PipelineCompilationOptions::default(),
                cache: None,
            })
        });
        if let Some(failure) = connection.failure() {
            return Err(failure);
        }
        let columns = program.columns;
        Ok(Self { batch: stack.batch, columns, control, roots, bindings, iteration_layout, take, expand, push, mark })
    }
}

impl Stack {
    /// The usual one for the adapter, or a smaller one if that does not fit.
    fn largest(connection: &Connection, settings: &Settings, columns: usize) -> Option<Self> {
        let usual_batch = match connection.info.device_type {
            DeviceType::DiscreteGpu => 1 << 20,
            DeviceType::Cpu => 1 << 12,
            _ => 1 << 17,
        };
        let most_nodes = connection.binding_bytes() / COLUMN_BYTES;
        let mut batch = settings.batch.unwrap_or(usual_batch).min(most_nodes / 4 / columns as u64);
        let mut capacity = settings.stack.unwrap_or(BATCHES_PER_STACK * batch + RESERVE).min(most_nodes);
        while capacity > RESERVE {
            let made = connection.buffer(4 * batch * columns as u64 * COLUMN_BYTES);
            let columns: Option<_> = (0..columns).map(|_| connection.buffer(capacity * COLUMN_BYTES)).collect();
            if let (Some(made), Some(columns)) = (made, columns) {
                return Some(Self { batch, capacity, made, columns });
            }
            batch = batch.div_ceil(2);
            capacity /= 2;
        }
        None
    }
}

/// Copies the tables, end to end, into pages.
fn upload_tables(
    connection: &Connection,
    program: &Program<'_>,
    all_bytes: u64,
    page_bytes: u64,
) -> Option<Vec<Buffer>> {
    let mut pages = Vec::new();
    for start in (0..all_bytes.max(1)).step_by(page_bytes as usize) {
        pages.push(connection.buffer(page_bytes.min(all_bytes - start))?);
    }
    let mut address = 0;
    for table in &program.tables {
        let mut rest = &table[..];
        while !rest.is_empty() {
            let piece;
            (piece, rest) = rest.split_at(rest.len().min((page_bytes - address % page_bytes) as usize));
            connection.upload(&pages[(address / page_bytes) as usize], address % page_bytes, piece);
            address += piece.len() as u64;
        }
    }
    Some(pages)
}

/// The layout of a group of storage buffers, given whether the kernels write each.
fn layout_of(device: &wgpu::Device, are_written: impl Iterator<Item = bool>) -> BindGroupLayout {
    let mut entries = Vec::new();
    for (binding, is_written) in (0..).zip(are_written) {
        let ty = wgpu::BufferBindingType::Storage { read_only: !is_written };
        let ty = wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
        entries.push(wgpu::BindGroupLayoutEntry { binding, visibility: wgpu::ShaderStages::COMPUTE, ty, count: None });
    }
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
}

pub fn bind<'a>(
    device: &wgpu::Device,
    layout: &BindGroupLayout,
    buffers: impl Iterator<Item = &'a Buffer>,
) -> BindGroup {
    let entry =
        |(binding, buffer): (u32, &'a Buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() };
    let entries: Vec<_> = (0..).zip(buffers).map(entry).collect();
    device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
}

/// What `stack.wgsl` needs of the host.
fn preamble(program: &Program<'_>, stack: &Stack, pages: usize, page_bytes: u64) -> String {
    let Stack { batch, capacity, .. } = stack;
    let columns = program.columns;
    let mut text = format!(
        "const BATCH = {batch}u;\nconst CAPACITY = {capacity}u;\nconst RESERVE = {RESERVE}u;\n\
         const COLUMNS = {columns}u;\nalias Node = array<u32, {}>;\n\
         fn tag_of(node: Node) -> u32 {{ return {}; }}\n",
        4 * columns,
        program.tag.get_text("node")
    );
    for column in 0..columns {
        let binding = FIXED_BINDINGS + column;
        let _ =
            writeln!(text, "@group(0) @binding({binding}) var<storage, read_write> column{column}: array<vec4<u32>>;");
    }
    let in_stack = |column| format!("column{column}[place]");
    let in_made = |column| format!("made[{column}u * 4u * BATCH + place]");
    let in_roots = |column| format!("roots[place * COLUMNS + {column}u]");
    text += &load_text("load", columns, in_stack);
    text += &load_text("load_made", columns, in_made);
    text += &load_text("load_root", columns, in_roots);
    text += &store_text("store", columns, in_stack);
    text += &store_text("store_made", columns, in_made);

    let page_words = page_bytes / 4;
    let mut cases = String::new();
    for page in 0..pages {
        let binding = FIXED_BINDINGS + columns + page;
        let _ = writeln!(text, "@group(0) @binding({binding}) var<storage, read> page{page}: array<u32>;");
        let case = if page + 1 < pages { format!("case {page}u") } else { "default".to_owned() };
        let _ = writeln!(cases, "{case}: {{ return page{page}[address.x & {}u]; }}", page_words - 1);
    }
    let page = format!("shift_right(address, {}u).x", page_words.ilog2());
    text + &format!("fn table_word(address: vec2<u32>) -> u32 {{\nswitch ({page}) {{\n{cases}}}\n}}\n")
}

/// A function that reads a node, given the expression for each of its columns.
fn load_text(name: &str, columns: usize, column_text: impl Fn(usize) -> String) -> String {
    let mut text = format!("fn {name}(place: u32) -> Node {{\n");
    let mut words = Vec::new();
    for column in 0..columns {
        let _ = writeln!(text, "let c{column} = {};", column_text(column));
        words.push(format!("c{column}.x, c{column}.y, c{column}.z, c{column}.w"));
    }
    text + &format!("return Node({});\n}}\n", words.join(", "))
}

fn store_text(name: &str, columns: usize, column_text: impl Fn(usize) -> String) -> String {
    let mut text = format!("fn {name}(place: u32, node: Node) {{\n");
    for column in 0..columns {
        let words: Vec<String> = (4 * column..4 * column + 4).map(|word| format!("node[{word}]")).collect();
        let _ = writeln!(text, "{} = vec4({});", column_text(column), words.join(", "));
    }
    text + "}\n"
}
