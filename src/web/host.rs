//! What the WebAssembly module imports and exports. `editors/web/src/worker/main.ts` is the other
//! side.

use std::cell::RefCell;
use std::sync::{Arc, Weak};
use std::time::Duration;

use super::engine::Engine;
use crate::budget::Budget;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// Milliseconds since some fixed moment.
    safe fn now() -> f64;
    /// Whether the page has withdrawn the request. It is given the time, so as to look only now and
    /// then.
    safe fn is_withdrawn(now: f64) -> bool;
    /// Takes the UTF-8 message of a panic, after which the module must not be called again.
    safe fn panicked(message: *const u8, length: usize);
}

thread_local! {
    /// The request, and then its reply.
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    static ENGINE: RefCell<Engine> = {
        std::panic::set_hook(Box::new(|panic| {
            let message = panic.to_string();
            panicked(message.as_ptr(), message.len());
        }));
        RefCell::new(Engine::new())
    };
}

/// Gives the buffer that length, and returns its address.
#[unsafe(no_mangle)]
extern "C" fn wa_buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the request in the buffer by its reply, and returns the length of that.
#[unsafe(no_mangle)]
extern "C" fn wa_answer() -> usize {
    // With one thread, the clock is the only thing that long work calls, so it does the cancelling.
    let budget = Arc::new_cyclic(|budget: &Weak<Budget>| {
        let budget = budget.clone();
        Budget::with_clock(move || {
            let time = now();
            if is_withdrawn(time)
                && let Some(budget) = budget.upgrade()
            {
                budget.cancel();
            }
            Duration::from_nanos((time * 1e6) as u64)
        })
    });
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = ENGINE.with_borrow_mut(|engine| engine.answer(buffer, &budget));
        buffer.len()
    })
}
