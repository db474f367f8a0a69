use super::{Instructions, Tile, product};
use crate::models::viscous::grid::LINE;

fn assert_transposes_and_multiplies(simd: impl Instructions) {
    let tile: Tile = std::array::from_fn(|r| std::array::from_fn(|c| (8 * r + c * c) as f64));
    let mut transposed = tile;
    simd.transpose(&mut transposed);
    let square = product(simd, LINE, |r| (&tile[r], &transposed[r]));
    for (r, c) in (0..LINE).flat_map(|r| (0..LINE).map(move |c| (r, c))) {
        assert_eq!(transposed[r][c], tile[c][r]);
        let exact: f64 = (0..LINE).map(|k| tile[r][k] * tile[k][c]).sum();
        assert_eq!(square[r].values()[c], exact);
    }
}

#[test]
fn every_instruction_set_at_hand_transposes_and_multiplies_tiles() {
    assert_transposes_and_multiplies(pulp::Scalar);
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = pulp::x86::V3::try_new() {
        assert_transposes_and_multiplies(simd);
    }
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = pulp::x86::V4::try_new() {
        assert_transposes_and_multiplies(simd);
    }
}
