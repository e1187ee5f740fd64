//! Chooses which vector instructions to use at run time, because an installed binary is built for
//! the oldest CPUs.

use std::env;
use std::sync::LazyLock;

/// An instruction set that this CPU supports. The field is private, so a `Cpu` value is proof that
/// its instructions are safe to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cpu(InstructionSet);

/// The instruction sets that the solver can use, slowest first. Each includes the ones before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum InstructionSet {
    Portable,
    Avx2,
    Avx512,
}

impl InstructionSet {
    #[cfg(test)]
    pub const ALL: [Self; 3] = [Self::Portable, Self::Avx2, Self::Avx512];

    /// Returns the fastest instruction set that this CPU supports.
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

    /// Returns the fastest instruction set that the environment variable `WAVEFOLD_CPU` permits.
    fn max_permitted() -> Self {
        match env::var("WAVEFOLD_CPU").as_deref() {
            Ok("portable") => Self::Portable,
            Ok("avx2") => Self::Avx2,
            _ => Self::Avx512,
        }
    }
}

impl Cpu {
    /// Returns the fastest instruction set that this CPU supports. The environment variable
    /// `WAVEFOLD_CPU` can cap it at `portable` or `avx2`.
    pub fn best() -> Self {
        static BEST: LazyLock<Cpu> = LazyLock::new(|| {
            let detected = InstructionSet::detect();
            Cpu(detected.min(InstructionSet::max_permitted()))
        });
        *BEST
    }

    /// Returns a `Cpu` that uses exactly `instructions`, or `None` if this CPU lacks them.
    #[cfg(test)]
    pub fn with(instructions: InstructionSet) -> Option<Self> {
        (instructions <= InstructionSet::detect()).then_some(Self(instructions))
    }

    #[cfg(target_arch = "x86_64")]
    pub fn has_avx512(self) -> bool {
        self.0 == InstructionSet::Avx512
    }

    /// Runs `work`, compiled for AVX2 if the CPU supports that. Only inlined code is compiled that
    /// way, so put `#[inline(always)]` on the closure and on the functions that it calls.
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
