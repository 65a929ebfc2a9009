//! Which vector instructions are used.

use fearless_simd::Level;

/// Each level that this processor has, with its name, best first.
pub(crate) fn levels() -> Vec<(&'static str, Level)> {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let named = [
        ("avx512", best.as_avx512().map(Level::Avx512)),
        ("avx2", best.as_avx2().map(Level::Avx2)),
        ("sse4.2", best.as_sse4_2().map(Level::Sse4_2)),
        ("sse2", best.as_sse2().map(Level::Sse2)),
    ];
    #[cfg(target_arch = "aarch64")]
    let named = [("neon", best.as_neon().map(Level::Neon))];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
    let named = [("portable", Some(best))];
    named.into_iter().filter_map(|(name, level)| Some((name, level?))).collect()
}

pub(crate) fn chosen() -> (&'static str, Level) {
    let (levels, wanted) = (levels(), std::env::var("NEARISH_SIMD").ok().filter(|name| !name.is_empty()));
    let asked = levels.iter().find(|(name, _)| wanted.as_deref() == Some(name));
    if let (Some(wanted), None) = (&wanted, asked) {
        tracing::warn!("NEARISH_SIMD is {wanted:?}, which this processor does not have; using its best");
    }
    asked.or(levels.first()).copied().unwrap_or(("portable", Level::new()))
}

/// The vector instructions that searches use, such as `avx2`: the processor's best, unless the environment variable
/// `NEARISH_SIMD` names another that it has.
pub fn simd_level() -> &'static str {
    chosen().0
}
