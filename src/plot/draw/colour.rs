//! Colours and colour maps. The maps are laid out in Oklab (Ottosson 2020), where equal distances
//! look like equal differences.

use std::f64::consts::PI;

/// Red, green and blue in sRGB.
pub type Colour = [u8; 3];

pub const WHITE: Colour = [255; 3];
pub const INK: Colour = [20; 3];
pub const GREY: Colour = [110; 3];
pub const LIGHT_GREY: Colour = [170; 3];
pub const FAINT: Colour = [230; 3];
pub const BLUE: Colour = [20, 100, 185];
pub const ORANGE: Colour = [235, 120, 20];

/// Dark blue at −1, white at 0 and dark red at 1, with lightness linear in |`position`|.
pub fn diverging(position: f64) -> Colour {
    let depth = position.abs().min(1.0);
    let hue = if position < 0.0 {
        238.0 + 32.0 * depth
    } else {
        48.0 - 36.0 * depth
    };
    oklch(1.0 - 0.76 * depth, 0.155 * (0.86 * PI * depth).sin(), hue)
}

/// Pale yellow at 0 through green to dark blue at 1, with lightness linear in `position`.
pub fn sequential(position: f64) -> Colour {
    let depth = position.clamp(0.0, 1.0);
    oklch(
        0.97 - 0.67 * depth,
        0.06 + 0.035 * (0.8 * PI * depth).sin(),
        100.0 + 180.0 * depth,
    )
}

/// The colour that lies `share` of the way from `from` to `to`.
pub fn mix(from: Colour, to: Colour, share: f64) -> Colour {
    [0, 1, 2].map(|i| (f64::from(from[i]) * (1.0 - share) + f64::from(to[i]) * share).round() as u8)
}

/// From lightness, chroma and hue in degrees.
fn oklch(lightness: f64, chroma: f64, hue: f64) -> Colour {
    const TO_CONES: [[f64; 3]; 3] = [
        [1.0, 0.396_337_777_4, 0.215_803_757_3],
        [1.0, -0.105_561_345_8, -0.063_854_172_8],
        [1.0, -0.089_484_177_5, -1.291_485_548],
    ];
    const TO_RGB: [[f64; 3]; 3] = [
        [4.076_741_662_1, -3.307_711_591_3, 0.230_969_929_2],
        [-1.268_438_004_6, 2.609_757_401_1, -0.341_319_396_5],
        [-0.004_196_086_3, -0.703_418_614_7, 1.707_614_701],
    ];
    let apply = |matrix: [[f64; 3]; 3], v: [f64; 3]| {
        matrix.map(|row| row[0] * v[0] + row[1] * v[1] + row[2] * v[2])
    };
    let (sin, cos) = hue.to_radians().sin_cos();
    let cones = apply(TO_CONES, [lightness, chroma * cos, chroma * sin]).map(|cone| cone.powi(3));
    apply(TO_RGB, cones).map(|linear| {
        let encoded = if linear > 0.003_130_8 {
            1.055 * linear.powf(1.0 / 2.4) - 0.055
        } else {
            12.92 * linear
        };
        (255.0 * encoded).round() as u8
    })
}
