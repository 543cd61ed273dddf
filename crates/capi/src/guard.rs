//! The boundary: no panic gets out, and no null pointer gets in. The caller of each unsafe function
//! promises that a pointer which is not null is valid.

use std::ffi::{CStr, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::status::{Failure, PdbforgeStatus};

pub type Result<T> = std::result::Result<T, Failure>;

/// Runs the body of an exported function, and turns its failure or its panic into a status.
#[inline(always)]
pub fn guarded(call: impl FnOnce() -> Result<()>) -> PdbforgeStatus {
    match catch_unwind(AssertUnwindSafe(call)) {
        Ok(Ok(())) => PdbforgeStatus::PdbforgeOk,
        Ok(Err(failure)) => failure.report(),
        Err(_) => Failure::panicked().report(),
    }
}

#[cold]
fn null_pointer(name: &str) -> Failure {
    Failure::argument(format!("`{name}` is a null pointer"))
}

/// Borrows what the argument `name` points to.
#[inline(always)]
pub unsafe fn shared<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    unsafe { pointer.as_ref() }.ok_or_else(|| null_pointer(name))
}

/// Borrows what the argument `name` points to, in order to change it.
#[inline(always)]
pub unsafe fn exclusive<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T> {
    unsafe { pointer.as_mut() }.ok_or_else(|| null_pointer(name))
}

/// Writes a result to a place that may not have been initialised.
///
/// `give(…).and(give(…))` writes the second result even if the first place is null, as callers may expect.
#[inline(always)]
pub unsafe fn give<T>(place: *mut T, name: &str, value: T) -> Result<()> {
    if place.is_null() {
        return Err(null_pointer(name));
    }
    unsafe { place.write(value) };
    Ok(())
}

/// Reads bytes, once their count is known to be the `expected` one.
#[inline(always)]
pub unsafe fn bytes<'a>(pointer: *const u8, length: usize, expected: usize, name: &str) -> Result<&'a [u8]> {
    if pointer.is_null() {
        return Err(null_pointer(name));
    }
    if length != expected {
        return Err(Failure::argument(format!("`{name}` needs {expected} bytes, and has {length}")));
    }
    Ok(unsafe { std::slice::from_raw_parts(pointer, length) })
}

/// Clears room for so many results, which may not have been initialised, and borrows it.
pub unsafe fn zeroed<'a>(pointer: *mut u32, count: usize, name: &str) -> Result<&'a mut [u32]> {
    if pointer.is_null() {
        return Err(null_pointer(name));
    }
    unsafe {
        pointer.write_bytes(0, count);
        Ok(std::slice::from_raw_parts_mut(pointer, count))
    }
}

/// Reads UTF-8 that ends in a zero byte.
pub unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    if pointer.is_null() {
        return Err(null_pointer(name));
    }
    let text = unsafe { CStr::from_ptr(pointer) };
    text.to_str().map_err(|_| Failure::argument(format!("`{name}` is not UTF-8")))
}

/// The item of that number. `noun` is what the error calls one.
pub fn item<'a, T>(items: &'a [T], number: usize, noun: &str) -> Result<&'a T> {
    match items.get(number) {
        Some(item) => Ok(item),
        None => Err(Failure::argument(format!("there is no {noun} {number}: there are {}, from 0", items.len()))),
    }
}
