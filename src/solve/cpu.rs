//! Vector instructions, chosen when the program runs: an installed binary is built for the oldest CPUs.

/// A set of instructions that this CPU has. The field is private, so holding one is proof of that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cpu(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Cpu {
    /// What this CPU can run, slowest first.
    pub fn available() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            if has!("avx2")
                && has!("bmi1")
                && has!("bmi2")
                && has!("popcnt")
                && has!("fma")
                && has!("f16c")
            {
                let wide =
                    has!("avx512f") && has!("avx512bw") && has!("avx512vl") && has!("avx512vbmi");
                return [Level::Portable, Level::Avx2, Level::Avx512][..2 + usize::from(wide)]
                    .iter()
                    .map(|&l| Self(l))
                    .collect();
            }
        }
        vec![Self(Level::Portable)]
    }

    /// The fastest there is, unless `WAVEFOLD_CPU` asks for `portable` or `avx2` at most.
    pub fn best() -> Self {
        static BEST: std::sync::LazyLock<Cpu> = std::sync::LazyLock::new(|| {
            let available = Cpu::available();
            let cap = std::env::var("WAVEFOLD_CPU")
                .ok()
                .and_then(|name| ["portable", "avx2"].iter().position(|known| *known == name));
            available[cap.unwrap_or(usize::MAX).min(available.len() - 1)]
        });
        *BEST
    }

    #[cfg(target_arch = "x86_64")]
    pub fn has_avx512(self) -> bool {
        self.0 == Level::Avx512
    }

    /// Runs `work`, compiled for AVX2 if the CPU has that. This reaches only as far as inlining does, so mark the
    /// closure and what it calls `#[inline(always)]`.
    ///
    /// AVX-512 is left out because the compiler then turns table lookups into gathers, which are slower.
    #[inline(always)]
    #[allow(
        unsafe_code,
        reason = "calls code built for newer instructions; docs/performance.md gives the gain"
    )]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.0 != Level::Portable {
            // SAFETY: only `available` makes a `Cpu`, after finding each feature that the function enables.
            return unsafe { with_avx2(work) };
        }
        work()
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
    work()
}
