//! `pdbforge_loader`

use crate::has_type;
use crate::loader;

implements!(loader::Database: Send, Sync, Unpin, std::fmt::Debug);

fn database_open(store: impl AsRef<std::path::Path>, reference: &str) -> loader::Result<loader::Database> {
    loader::Database::open(store, reference)
}

fn database_id(own: &loader::Database) -> loader::Id {
    loader::Database::id(own)
}

fn database_tables(own: &loader::Database) -> &[loader::Table] {
    loader::Database::tables(own)
}

fn database_heuristic(own: &loader::Database) -> &loader::Heuristic {
    loader::Database::heuristic(own)
}

fn database_tiles(own: &loader::Database) -> loader::Result<&loader::tiles::Heuristic> {
    loader::Database::tiles(own)
}

fn database_hanoi(own: &loader::Database) -> loader::Result<&loader::hanoi::Heuristic> {
    loader::Database::hanoi(own)
}

fn database_vertex_cover(own: &loader::Database) -> loader::Result<&loader::vertex_cover::Heuristic> {
    loader::Database::vertex_cover(own)
}

fn database_permutation(own: &loader::Database) -> loader::Result<&loader::permutation::Heuristic> {
    loader::Database::permutation(own)
}

fn database_kind(own: &loader::Database) -> &str {
    loader::Database::kind(own)
}

fn database_goal(own: &loader::Database) -> Vec<u8> {
    loader::Database::goal(own)
}

fn database_estimate(own: &loader::Database, state: &[u8]) -> loader::Result<u32> {
    loader::Database::estimate(own, state)
}

fn database_is_consistent(own: &loader::Database) -> bool {
    loader::Database::is_consistent(own)
}

implements!(loader::Error: Clone, From<std::io::Error>, Send, Sync, Unpin, std::error::Error, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn error_kind(own: &loader::Error) -> loader::ErrorKind {
    loader::Error::kind(own)
}

fn error_path(own: &loader::Error) -> Option<&std::path::Path> {
    loader::Error::path(own)
}

implements!(loader::ErrorKind: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn error_kind_variants(own: loader::ErrorKind) {
    match own {
        loader::ErrorKind::Reference => {}
        loader::ErrorKind::Missing => {}
        loader::ErrorKind::Damaged => {}
        loader::ErrorKind::NewerFormat => {}
        loader::ErrorKind::State => {}
        loader::ErrorKind::WrongKind => {}
        loader::ErrorKind::Io => {}
        loader::ErrorKind::Remote => {}
        loader::ErrorKind::Signature => {}
        _ => {}
    }
}

implements!(loader::Fetch: Clone, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn fetch_new(url: &str) -> loader::Fetch {
    loader::Fetch::new(url)
}

fn fetch_cache(own: loader::Fetch, folder: impl Into<std::path::PathBuf>) -> loader::Fetch {
    loader::Fetch::cache(own, folder)
}

fn fetch_public_key(own: loader::Fetch, key: &str) -> loader::Fetch {
    loader::Fetch::public_key(own, key)
}

fn fetch_options(own: loader::Fetch, options: loader::Options) -> loader::Fetch {
    loader::Fetch::options(own, options)
}

fn fetch_open(own: &loader::Fetch, reference: &str) -> loader::Result<loader::Database> {
    loader::Fetch::open(own, reference)
}

implements!(loader::Heuristic: Send, Sync, Unpin, std::fmt::Debug);

fn heuristic_variants(own: loader::Heuristic) {
    match own {
        loader::Heuristic::Tiles(inner) => has_type::<loader::tiles::Heuristic>(inner),
        loader::Heuristic::Hanoi(inner) => has_type::<loader::hanoi::Heuristic>(inner),
        loader::Heuristic::VertexCover(inner) => has_type::<loader::vertex_cover::Heuristic>(inner),
        loader::Heuristic::Permutation(inner) => has_type::<loader::permutation::Heuristic>(inner),
        _ => {}
    }
}

implements!(loader::Id: Clone, Copy, Eq, Ord, PartialEq, PartialOrd, Send, Sync, Unpin, std::fmt::Debug, std::fmt::Display, std::hash::Hash, std::panic::RefUnwindSafe, std::panic::UnwindSafe, std::str::FromStr);

implements!(loader::Options: Clone, Default, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);

fn options_new() -> loader::Options {
    loader::Options::new()
}

fn options_in_memory(own: loader::Options, in_memory: bool) -> loader::Options {
    loader::Options::in_memory(own, in_memory)
}

fn options_verify(own: loader::Options, verify: bool) -> loader::Options {
    loader::Options::verify(own, verify)
}

fn options_threads(own: loader::Options, threads: usize) -> loader::Options {
    loader::Options::threads(own, threads)
}

fn options_open(
    own: &loader::Options,
    store: impl AsRef<std::path::Path>,
    reference: &str,
) -> loader::Result<loader::Database> {
    loader::Options::open(own, store, reference)
}

fn result_alias<T, E>(
    usual: loader::Result<T>,
    other: loader::Result<T, E>,
) -> (Result<T, loader::Error>, Result<T, E>) {
    (usual, other)
}

implements!(loader::Table: Clone, Send, Sync, Unpin, std::fmt::Debug);

fn table_from_bytes(bytes: impl AsRef<[u8]> + Send + Sync + 'static, id: loader::Id) -> loader::Result<loader::Table> {
    loader::Table::from_bytes(bytes, id)
}

fn table_id(own: &loader::Table) -> loader::Id {
    loader::Table::id(own)
}

fn table_entries(own: &loader::Table) -> u64 {
    loader::Table::entries(own)
}

fn table_entry_bits(own: &loader::Table) -> u32 {
    loader::Table::entry_bits(own)
}

fn table_histogram(own: &loader::Table) -> &[u64] {
    loader::Table::histogram(own)
}

fn table_payload(own: &loader::Table) -> &[u8] {
    loader::Table::payload(own)
}

fn fetch(url: &str, reference: &str) -> loader::Result<loader::Database> {
    loader::fetch(url, reference)
}
