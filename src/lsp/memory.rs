//! Giving freed memory back to the system.

/// glibc keeps freed memory for later use, unless it happens to lie at the end of a heap.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn give_back() {
    // SAFETY: this is glibc's declaration. The function takes no pointer, and locks each heap.
    unsafe extern "C" {
        safe fn malloc_trim(spare_bytes: usize) -> std::ffi::c_int;
    }
    malloc_trim(0);
}

/// Other allocators decide for themselves.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn give_back() {}
