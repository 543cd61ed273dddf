//! What JavaScript calls. It writes a request's JSON and then any bytes into the input, and reads a reply's JSON.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::time::Duration;

use crate::session::Session;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// In milliseconds.
    safe fn now() -> f64;
}

thread_local! {
    static SESSION: RefCell<Session> = RefCell::new(Session::new(|| Duration::from_secs_f64(now() / 1000.0)));
    static INPUT: RefCell<Vec<u8>> = RefCell::default();
    static REPLY: RefCell<String> = RefCell::default();
}

/// Makes the input so long, and gives its address; or null if there is no such memory.
#[unsafe(no_mangle)]
extern "C" fn input(length: usize) -> *mut u8 {
    INPUT.with_borrow_mut(|input| {
        *input = Vec::new();
        if input.try_reserve_exact(length).is_err() {
            return std::ptr::null_mut();
        }
        input.resize(length, 0);
        input.as_mut_ptr()
    })
}

/// Answers the request in the input's first bytes, and gives the reply's length.
#[unsafe(no_mangle)]
extern "C" fn call(request_length: usize) -> usize {
    let input = INPUT.take();
    let (request, bytes) = input.split_at(request_length);
    REPLY.set(SESSION.with_borrow_mut(|session| session.answer(request, bytes)));
    REPLY.with_borrow(String::len)
}

/// The estimate of the state that fills the input, with no JSON on the way; or -1, and a request then says why.
#[unsafe(no_mangle)]
extern "C" fn estimate() -> f64 {
    SESSION.with_borrow(|session| INPUT.with_borrow(|state| session.estimate(state))).map_or(-1.0, f64::from)
}

/// The latest reply's address.
#[unsafe(no_mangle)]
extern "C" fn reply() -> *const u8 {
    REPLY.with_borrow(|reply| reply.as_ptr())
}
