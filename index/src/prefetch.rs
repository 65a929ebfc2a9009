//! Asks for memory ahead of its use.

/// Starts to bring the first of these items into the cache.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T]) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, whatever the address, and every x86-64 has SSE.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(items.as_ptr().cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = items;
}
