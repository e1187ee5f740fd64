//! Colours: parsing, blending and comparing them.

use std::fmt;

/// Red, green, blue and opacity. Every fully transparent colour is `CLEAR`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Color(pub [u8; 4]);

impl Color {
    pub const CLEAR: Self = Self([0; 4]);
    pub const BLACK: Self = Self::rgb(0x000000);
    /// What a glyph with no colours of its own is drawn with, and on.
    pub const INK: Self = Self::rgb(0xdcdfe4);
    pub const PAPER: Self = Self::rgb(0x14161c);

    pub const fn rgb(hex: u32) -> Self {
        Self([(hex >> 16) as u8, (hex >> 8) as u8, hex as u8, 255])
    }

    /// Drops the colour that a transparent pixel may hide.
    pub fn new(rgba: [u8; 4]) -> Self {
        if rgba[3] == 0 {
            Self::CLEAR
        } else {
            Self(rgba)
        }
    }

    /// `#rgb`, `#rrggbb` or `#rrggbbaa`.
    pub fn parse(text: &str) -> Option<Self> {
        let digits = text
            .strip_prefix('#')
            .filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
        let hex = u32::from_str_radix(digits, 16).ok()?;
        match digits.len() {
            3 => Some(Self::rgb(
                ((hex & 0xf00) << 8 | (hex & 0xf0) << 4 | hex & 0xf) * 0x11,
            )),
            6 => Some(Self::rgb(hex)),
            8 => Some(Self::new(hex.to_be_bytes())),
            _ => None,
        }
    }

    /// A colour for the `index`th of some things that have none. Successive ones are far apart in hue.
    pub fn distinct(index: usize) -> Self {
        let hue = (index * 587 + 860) % 1536;
        let channel = |peak: usize| {
            let away = ((hue + 1536 - peak) % 1536).min((peak + 1536 - hue) % 1536);
            (80 + 512usize.saturating_sub(away).min(256) * (140 - index % 3 * 25) / 256) as u8
        };
        Self([channel(0), channel(512), channel(1024), 255])
    }

    pub fn alpha(self) -> u8 {
        self.0[3]
    }

    /// Moved `amount` of the way to `other`, from 0 to 1.
    pub fn toward(self, other: Self, amount: f32) -> Self {
        let part = (amount.clamp(0.0, 1.0) * 256.0) as u32;
        Self::blend([(self, 256 - part), (other, part)])
    }

    /// As it shows on an opaque `backdrop`.
    pub fn over(self, backdrop: Self) -> Self {
        if self.alpha() == 255 {
            return self;
        }
        let (alpha, [r, g, b, _]) = (u32::from(self.alpha()), self.0);
        Self::blend([(Self([r, g, b, 255]), alpha), (backdrop, 255 - alpha)])
    }

    /// The weighted mean. A colour counts toward the hue only as far as it is opaque.
    pub fn blend(parts: impl IntoIterator<Item = (Self, u32)>) -> Self {
        let (mut sums, mut total) = ([0u64; 4], 0);
        for (Self([r, g, b, a]), weight) in parts {
            let visible = u64::from(a) * u64::from(weight);
            sums.iter_mut()
                .zip([r, g, b, 1])
                .for_each(|(sum, value)| *sum += visible * u64::from(value));
            total += u64::from(weight);
        }
        let mean = |sum: u64, weight: u64| ((sum + weight / 2) / weight.max(1)) as u8;
        Self::new([
            mean(sums[0], sums[3]),
            mean(sums[1], sums[3]),
            mean(sums[2], sums[3]),
            mean(sums[3], total),
        ])
    }

    pub fn mean(colors: impl IntoIterator<Item = Self>) -> Self {
        Self::blend(colors.into_iter().map(|color| (color, 1)))
    }

    /// How light it looks against black, from 0 to 1.
    pub fn brightness(self) -> f32 {
        let [r, g, b, a] = self.0.map(f32::from);
        (0.299 * r + 0.587 * g + 0.114 * b) * a / (255.0 * 255.0)
    }

    /// The squared distance, channel by channel.
    pub fn distance(self, other: Self) -> u32 {
        self.0
            .iter()
            .zip(other.0)
            .map(|(&a, b)| u32::from(a.abs_diff(b)).pow(2))
            .sum()
    }

    /// CIE Lab, for sRGB under D65.
    pub fn lab(self) -> [f32; 3] {
        let [r, g, b, _] = self.0.map(|channel| match f32::from(channel) / 255.0 {
            dark if dark <= 0.04045 => dark / 12.92,
            light => libm::powf((light + 0.055) / 1.055, 2.4),
        });
        let xyz = [
            (0.4124 * r + 0.3576 * g + 0.1805 * b) / 0.9505,
            0.2126 * r + 0.7152 * g + 0.0722 * b,
            (0.0193 * r + 0.1192 * g + 0.9505 * b) / 1.089,
        ];
        let [x, y, z] = xyz.map(|t| {
            if t > 0.008856 {
                libm::cbrtf(t)
            } else {
                7.787 * t + 16.0 / 116.0
            }
        });
        [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [r, g, b, a] = self.0;
        write!(f, "#{r:02x}{g:02x}{b:02x}")?;
        if a == 255 {
            Ok(())
        } else {
            write!(f, "{a:02x}")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lab_matches_the_published_values_for_red_and_white() {
        for (hex, expected) in [
            (0xff0000, [53.24, 80.09, 67.20]),
            (0xffffff, [100.0, 0.0, 0.0]),
        ] {
            let lab = Color::rgb(hex).lab();
            assert!(
                (0..3).all(|axis| (lab[axis] - expected[axis]).abs() < 0.1),
                "{lab:?}"
            );
        }
    }

    #[test]
    fn transparency_thins_a_blend_without_darkening_it() {
        assert_eq!(
            Color::mean([Color::parse("#f80").unwrap(), Color::CLEAR]).to_string(),
            "#ff880080"
        );
    }
}
