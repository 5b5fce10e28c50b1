//! A test that a surface is closed, with no table of edges.
//!
//! Each position gets a key, and each triangle adds (a − b)(b − c)(c − a) of its keys in wrapping arithmetic. That is
//! the sum of ab² − a²b over its directed edges, so an edge and its reverse cancel and a closed surface sums to zero.
//! An open one does so by chance, about once in 10⁸ in f32 and less often in f64.

/// A key starts as a position's component along this direction, which no lattice of points is aligned with.
pub(crate) const KEY_DIRECTION: [f64; 3] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2, 0.394_456_453_154_785_1];

/// Keys that were linear in position would cancel around a parallelogram, so the bits are mixed.
#[inline]
pub(super) fn key([x, y, z]: [f64; 3]) -> u64 {
    let bits = (x * KEY_DIRECTION[0] + y * KEY_DIRECTION[1] + z * KEY_DIRECTION[2] + 0.0).to_bits();
    bits ^ (bits >> 29)
}

#[inline]
pub(super) fn edge_hash([a, b, c]: [u64; 3]) -> u64 {
    a.wrapping_sub(b).wrapping_mul(b.wrapping_sub(c)).wrapping_mul(c.wrapping_sub(a))
}
