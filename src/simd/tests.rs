use super::{Instructions, Wide, block, dispatch, with_each};

/// How many values of a transposed block are not where its layout by columns says.
#[inline(always)]
fn misplaced_values<S: Instructions>(simd: S) -> usize {
    let value = |r: usize, c: usize| (10 * r + c) as f64;
    let rows = block!(|r| Wide::slice(simd, &block!(|c| value(r, c)))[0]);
    let columns = simd.transpose(rows);
    let places = (0..8).flat_map(|r| (0..S::LANES).map(move |c| (r, c)));
    let found = |r: usize, c: usize| columns[r / S::LANES * S::LANES + c].lane(r % S::LANES);
    places.filter(|&(r, c)| found(r, c) != value(r, c)).count()
}

#[test]
fn every_instruction_set_transposes_a_block() {
    let (plain, others) = with_each(|| dispatch!(|simd| misplaced_values(simd)));
    assert_eq!(plain, 0);
    for (name, misplaced) in others {
        assert_eq!(misplaced, 0, "{name}");
    }
}
