//! `PDBFORGE_GPU`: sizes that are otherwise chosen for the adapter.

use crate::program::RESERVE;

pub const VARIABLE: &str = "PDBFORGE_GPU";

/// `docs/gpu.md` says what each means.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub adapter: Option<u64>,
    pub batch: Option<u64>,
    pub stack: Option<u64>,
    pub binding: Option<u64>,
    pub least_nodes: Option<u64>,
    pub address_bits: Option<u64>,
}

impl Settings {
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut settings = Self::default();
        for item in text.split(',').map(str::trim).filter(|item| !item.is_empty()) {
            let (key, number) = item.split_once('=').unwrap_or((item, ""));
            let (setting, range) = match key.trim().to_lowercase().as_str() {
                "adapter" => (&mut settings.adapter, 0..=1023),
                "batch" => (&mut settings.batch, 1..=1 << 22),
                "stack" => (&mut settings.stack, RESERVE + 1..=1 << 30),
                "binding" => (&mut settings.binding, 1 << 10..=1 << 31),
                "least-nodes" => (&mut settings.least_nodes, 0..=u64::MAX),
                "address-bits" => (&mut settings.address_bits, 32..=64),
                _ => {
                    return Err(format!(
                        "{VARIABLE} has {key:?}, and takes adapter, batch, stack, binding, least-nodes and address-bits"
                    ));
                }
            };
            *setting = number.trim().parse().ok().filter(|number| range.contains(number));
            if setting.is_none() {
                return Err(format!("{VARIABLE} has {item:?}, and {key} is from {} to {}", range.start(), range.end()));
            }
        }
        Ok(settings)
    }
}
