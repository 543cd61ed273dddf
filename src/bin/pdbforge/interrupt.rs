//! Ctrl-C, for a command that has something to show when it is stopped early.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// `timeout` signals a process and then its group, so two signals this close are one request.
const SAME_REQUEST: Duration = Duration::from_millis(100);
/// What a shell reports for a process that Ctrl-C has ended.
const INTERRUPTED_STATUS: i32 = 130;

/// From now on the first Ctrl-C only sets this flag, and the second ends the process at once.
pub fn stop_flag() -> Arc<AtomicBool> {
    static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();
    FLAG.get_or_init(install_handler).clone()
}

/// Ends the process as Ctrl-C does without a handler, so that a shell's loop around the command ends too.
pub fn end_by_signal() {
    // If that fails, the caller goes on to an ordinary exit.
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
}

fn install_handler() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let handlers_flag = flag.clone();
    let mut first_request = None;
    // Where no handler can be installed, Ctrl-C ends the process as it always does.
    let _ = ctrlc::set_handler(move || {
        handlers_flag.store(true, Relaxed);
        if first_request.get_or_insert_with(Instant::now).elapsed() > SAME_REQUEST {
            std::process::exit(INTERRUPTED_STATUS);
        }
    });
    flag
}
