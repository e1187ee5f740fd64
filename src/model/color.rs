//! Colours: parsing, blending and comparing them.

use std::fmt;

const OPAQUE: u8 = 255;

/// A colour as red, green, blue and opacity. Every fully transparent colour is stored as `CLEAR`,
/// so that all of them compare equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Color(pub [u8; 4]);

impl Color {
    pub const CLEAR: Self = Self([0; 4]);
    pub const BLACK: Self = Self::rgb(0x000000);
    pub const WHITE: Self = Self::rgb(0xffffff);
    /// The default foreground colour, for glyphs that have no colour of their own.
    pub const INK: Self = Self::rgb(0xdcdfe4);
    /// The default background colour, for glyphs that have no colour of their own.
    pub const PAPER: Self = Self::rgb(0x14161c);

    pub const fn rgb(hex: u32) -> Self {
        let [_, r, g, b] = hex.to_be_bytes();
        Self([r, g, b, OPAQUE])
    }

    /// Makes a colour from RGBA bytes. A fully transparent pixel becomes `CLEAR`, whatever its red,
    /// green and blue are.
    pub const fn new(rgba: [u8; 4]) -> Self {
        if rgba[3] == 0 {
            Self::CLEAR
        } else {
            Self(rgba)
        }
    }

    /// Parses a colour that is written as `#rgb`, `#rrggbb` or `#rrggbbaa`.
    pub fn parse(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('#')?;
        // Check the digits first, because `from_str_radix` would also accept a leading `+`.
        if !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return None;
        }
        let hex = u32::from_str_radix(digits, 16).ok()?;
        match digits.len() {
            3 => {
                let [r, g, b] = [8, 4, 0].map(|shift| ((hex >> shift) & 0xf) as u8 * 0x11);
                Some(Self([r, g, b, OPAQUE]))
            }
            6 => Some(Self::rgb(hex)),
            8 => Some(Self::new(hex.to_be_bytes())),
            _ => None,
        }
    }

    /// Makes up a colour for item number `index` of a list whose items have no colours. Consecutive
    /// indices get very different hues.
    pub fn distinct(index: usize) -> Self {
        // The circle of hues has 256 steps from each primary or secondary colour to the next.
        const SIXTH: usize = 256;
        const CIRCLE: usize = 6 * SIXTH;
        const FIRST_HUE: usize = 860;
        const HUE_STEP: usize = 587;
        const MIN_CHANNEL: usize = 80;
        const CHANNEL_RANGES: [usize; 3] = [140, 115, 90];

        let hue = (FIRST_HUE + index * HUE_STEP) % CIRCLE;
        let range = CHANNEL_RANGES[index % CHANNEL_RANGES.len()];
        let [r, g, b] = [0, 2 * SIXTH, 4 * SIXTH].map(|primary| {
            let difference = hue.abs_diff(primary);
            let distance = difference.min(CIRCLE - difference);
            let strength = (2 * SIXTH).saturating_sub(distance).min(SIXTH);
            (MIN_CHANNEL + strength * range / SIXTH) as u8
        });
        Self([r, g, b, OPAQUE])
    }

    #[inline]
    pub fn rgba(self) -> [u8; 4] {
        self.0
    }

    #[inline]
    pub fn alpha(self) -> u8 {
        self.0[3]
    }

    /// Returns whether the colour is at least half opaque. That decides whether it is drawn in
    /// formats without partial transparency, such as voxels and GIF.
    #[inline]
    pub fn is_mostly_opaque(self) -> bool {
        self.alpha() >= 128
    }

    /// Returns the same red, green and blue at full opacity.
    #[inline]
    pub fn opaque(self) -> Self {
        let [r, g, b, _] = self.0;
        Self([r, g, b, OPAQUE])
    }

    /// Blends this colour toward `other`. An `amount` of 0 gives this colour, and 1 gives `other`.
    pub fn toward(self, other: Self, amount: f32) -> Self {
        const WHOLE: u32 = 256;
        let share = (amount.clamp(0.0, 1.0) * WHOLE as f32) as u32;
        Self::blend([(self, WHOLE - share), (other, share)])
    }

    /// Returns the colour that results from alpha-blending this colour on top of `backdrop`.
    #[inline]
    pub fn over(self, backdrop: Self) -> Self {
        if self.alpha() == OPAQUE {
            return self;
        }
        if self.alpha() == 0 {
            return backdrop;
        }
        let covered = u32::from(self.alpha());
        let uncovered = u32::from(OPAQUE) - covered;
        Self::blend([(self.opaque(), covered), (backdrop, uncovered)])
    }

    /// Returns the weighted average of some colours. Each colour's red, green and blue count in
    /// proportion to its opacity, so a transparent colour does not darken the result.
    pub fn blend(colors: impl IntoIterator<Item = (Self, u32)>) -> Self {
        let mut sums = [0u64; 3];
        let mut total_visible = 0;
        let mut total_weight = 0;
        for (Self([r, g, b, a]), weight) in colors {
            let visible = u64::from(a) * u64::from(weight);
            for (sum, channel) in sums.iter_mut().zip([r, g, b]) {
                *sum += visible * u64::from(channel);
            }
            total_visible += visible;
            total_weight += u64::from(weight);
        }
        let [r, g, b] = sums.map(|sum| rounded_mean(sum, total_visible));
        Self::new([r, g, b, rounded_mean(total_visible, total_weight)])
    }

    pub fn mean(colors: impl IntoIterator<Item = Self>) -> Self {
        Self::blend(colors.into_iter().map(|color| (color, 1)))
    }

    /// Returns how bright the colour looks on a black background, from 0 to 1.
    pub fn brightness(self) -> f32 {
        let [r, g, b, a] = self.0.map(f32::from);
        let luma = 0.299 * r + 0.587 * g + 0.114 * b;
        luma * a / (255.0 * 255.0)
    }

    /// Returns the sum of the squared differences between the two colours' RGBA channels.
    pub fn distance(self, other: Self) -> u32 {
        self.0
            .iter()
            .zip(other.0)
            .map(|(&a, b)| u32::from(a.abs_diff(b)).pow(2))
            .sum()
    }

    /// Converts this sRGB colour to CIE Lab, with the D65 white point.
    pub fn lab(self) -> [f32; 3] {
        let [r, g, b, _] = self.0.map(linear_light);
        // Convert to CIE XYZ, with each component divided by that of the white point.
        let xyz = [
            (0.4124 * r + 0.3576 * g + 0.1805 * b) / 0.9505,
            0.2126 * r + 0.7152 * g + 0.0722 * b,
            (0.0193 * r + 0.1192 * g + 0.9505 * b) / 1.089,
        ];
        let [x, y, z] = xyz.map(lab_curve);
        [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
    }
}

/// Returns `sum / weight`, rounded to the nearest integer. An empty sum with a weight of 0 gives 0.
#[inline]
pub(super) fn rounded_mean(sum: u64, weight: u64) -> u8 {
    ((sum + weight / 2) / weight.max(1)) as u8
}

/// Converts an sRGB channel to linear light from 0 to 1, by undoing the gamma curve.
fn linear_light(channel: u8) -> f32 {
    let encoded = f32::from(channel) / 255.0;
    if encoded <= 0.04045 {
        encoded / 12.92
    } else {
        libm::powf((encoded + 0.055) / 1.055, 2.4)
    }
}

/// Applies the transfer function of CIE Lab, which is a cube root with a linear section near black.
fn lab_curve(value: f32) -> f32 {
    if value > 0.008856 {
        libm::cbrtf(value)
    } else {
        7.787 * value + 16.0 / 116.0
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [r, g, b, a] = self.0;
        write!(f, "#{r:02x}{g:02x}{b:02x}")?;
        if a != OPAQUE {
            write!(f, "{a:02x}")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_lab(hex: u32, expected: [f32; 3]) {
        let lab = Color::rgb(hex).lab();
        for (value, expected) in lab.into_iter().zip(expected) {
            assert!((value - expected).abs() < 0.1, "{lab:?}");
        }
    }

    #[test]
    fn lab_matches_the_published_values_for_red_and_white() {
        assert_lab(0xff0000, [53.24, 80.09, 67.20]);
        assert_lab(0xffffff, [100.0, 0.0, 0.0]);
    }

    #[test]
    fn transparency_thins_a_blend_without_darkening_it() {
        let orange = Color::parse("#f80").unwrap();
        let blend = Color::mean([orange, Color::CLEAR]);
        assert_eq!(blend.to_string(), "#ff880080");
    }
}
