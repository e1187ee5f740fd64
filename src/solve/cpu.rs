//! Vector instructions, chosen when the program runs: an installed binary is built for the oldest
//! CPUs.

use std::env;
use std::sync::LazyLock;

/// A set of instructions that this CPU has. The field is private, so holding one is proof of that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cpu(InstructionSet);

/// Slowest first. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum InstructionSet {
    Portable,
    Avx2,
    Avx512,
}

impl InstructionSet {
    #[cfg(test)]
    pub const ALL: [Self; 3] = [Self::Portable, Self::Avx2, Self::Avx512];

    /// The fastest that this CPU has.
    #[cfg(target_arch = "x86_64")]
    fn detect() -> Self {
        use std::arch::is_x86_feature_detected as has;

        let has_avx2 = has!("avx2")
            && has!("bmi1")
            && has!("bmi2")
            && has!("popcnt")
            && has!("fma")
            && has!("f16c");
        let has_avx512 =
            has!("avx512f") && has!("avx512bw") && has!("avx512vl") && has!("avx512vbmi");

        if has_avx2 && has_avx512 {
            Self::Avx512
        } else if has_avx2 {
            Self::Avx2
        } else {
            Self::Portable
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    fn detect() -> Self {
        Self::Portable
    }

    /// The fastest that `WAVEFOLD_CPU` permits.
    fn max_permitted() -> Self {
        match env::var("WAVEFOLD_CPU").as_deref() {
            Ok("portable") => Self::Portable,
            Ok("avx2") => Self::Avx2,
            _ => Self::Avx512,
        }
    }
}

impl Cpu {
    /// The fastest there is, unless `WAVEFOLD_CPU` asks for `portable` or `avx2` at most.
    pub fn best() -> Self {
        static BEST: LazyLock<Cpu> = LazyLock::new(|| {
            let detected = InstructionSet::detect();
            Cpu(detected.min(InstructionSet::max_permitted()))
        });
        *BEST
    }

    /// Exactly these instructions, if this CPU has them.
    #[cfg(test)]
    pub fn with(instructions: InstructionSet) -> Option<Self> {
        (instructions <= InstructionSet::detect()).then_some(Self(instructions))
    }

    #[cfg(target_arch = "x86_64")]
    pub fn has_avx512(self) -> bool {
        self.0 == InstructionSet::Avx512
    }

    /// Runs `work`, compiled for AVX2 if the CPU has that. This reaches only as far as inlining
    /// does, so put `#[inline(always)]` on the closure and on what it calls.
    ///
    /// AVX-512 is left out because the compiler then turns table lookups into gathers, which are
    /// slower.
    #[inline(always)]
    #[allow(
        unsafe_code,
        reason = "calls code built for newer instructions; docs/performance.md gives the gain"
    )]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.0 != InstructionSet::Portable {
            // SAFETY: a `Cpu` never holds more than `detect` found, and for anything but `Portable`
            // that includes each feature that the function enables.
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
