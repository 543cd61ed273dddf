//! The boundary: no panic gets out, and no null pointer gets in. The caller of each unsafe function
//! promises that a pointer which is not null is valid.

use std::ffi::{CStr, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use pdbforge_loader::Error;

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
pub fn null_pointer(name: &str) -> Failure {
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

/// Reads `count` states of `width` bytes, which lie end to end in `length` bytes.
pub unsafe fn many_states<'a>(states: *const u8, length: usize, count: usize, width: usize) -> Result<&'a [u8]> {
    match count.checked_mul(width).filter(|&bytes| bytes <= isize::MAX as usize / 4) {
        Some(expected) => unsafe { bytes(states, length, expected, "states") },
        None => Err(Failure::argument(format!("{count} states cannot be in memory"))),
    }
}

/// Names the state that an error is about.
pub fn of_state((number, error): (usize, Error)) -> Failure {
    Error::new(error.kind(), format!("state {number}: {}", error.detail())).into()
}

/// Clears room for so many results, which may not have been initialised, and borrows it.
pub unsafe fn zeroed<'a>(pointer: *mut u32, count: usize, name: &str) -> Result<&'a mut [u32]> {
    if pointer.is_null() {
        return Err(null_pointer(name));
    }
    if count > isize::MAX as usize / size_of::<u32>() {
        return Err(Failure::argument(format!("{count} {name} cannot be in memory")));
    }
    unsafe {
        pointer.write_bytes(0, count);
        Ok(std::slice::from_raw_parts_mut(pointer, count))
    }
}

/// Writes results to a place with room for them, unless the place is null.
pub unsafe fn copy_if_wanted<T: Copy>(results: &[T], place: *mut T) {
    if !place.is_null() {
        unsafe { place.copy_from_nonoverlapping(results.as_ptr(), results.len()) };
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
