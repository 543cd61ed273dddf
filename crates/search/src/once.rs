//! A static value that is made on first use, in a process that may fork.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// Like a [`OnceLock`]. But a child that is forked while a thread makes the value does not have that thread, and would
/// wait for ever on a `OnceLock`. Here the child makes the value itself.
pub struct OncePerProcess<T> {
    value: OnceLock<T>,
    /// The id of the last process that set out to make the value, or 0.
    maker: AtomicU32,
}

impl<T> OncePerProcess<T> {
    pub const fn new() -> Self {
        Self { value: OnceLock::new(), maker: AtomicU32::new(0) }
    }

    pub fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
        // WebAssembly has no process ids, and cannot fork.
        if cfg!(target_family = "wasm") {
            return self.value.get_or_init(make);
        }
        if let Some(value) = self.value.get() {
            return value;
        }
        let process = std::process::id();
        if self.maker.swap(process, Relaxed) == process {
            return self.value.wait();
        }
        let value = make();
        self.value.get_or_init(|| value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_that_another_process_has_begun_is_made_again_and_only_once() {
        let once = OncePerProcess::new();
        once.maker.store(std::process::id() + 1, Relaxed);
        assert_eq!(*once.get_or_init(|| 1), 1);
        assert_eq!(*once.get_or_init(|| 2), 1);
    }
}
