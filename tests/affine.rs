//! The identities of the paper's sections 7 and 8, on random maps.

use fastrand::Rng;
use nalgebra::{DMatrix, DVector};
use polyflux::{AffineMap, Note};

fn random_matrix(rng: &mut Rng, rows: usize, columns: usize) -> DMatrix<f64> {
    DMatrix::from_fn(rows, columns, |_, _| 2.0 * rng.f64() - 1.0)
}

fn linear(matrix: DMatrix<f64>) -> AffineMap {
    AffineMap::new(DVector::zeros(matrix.nrows()), matrix).unwrap()
}

/// Maps of every shape up to 7 × 7, each with a random orthonormal frame of its source.
fn random_maps() -> impl Iterator<Item = (AffineMap, DMatrix<f64>)> {
    let mut rng = Rng::with_seed(1);
    (1..=7).flat_map(|n| (1..=n).map(move |m| (n, m))).map(move |(n, m)| {
        let matrix = random_matrix(&mut rng, n, m) + 2.0 * DMatrix::identity(n, m);
        (linear(matrix), random_matrix(&mut rng, m, m).qr().q())
    })
}

fn root_of_gram(edges: &DMatrix<f64>) -> f64 {
    (edges.transpose() * edges).determinant().sqrt()
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-12 * expected.abs(), "{found} is not {expected}");
}

#[test]
fn the_measure_ratio_is_the_root_of_the_gram_determinant() {
    for (map, _) in random_maps() {
        assert_close(map.measure_ratio(), root_of_gram(map.matrix()));
    }
}

#[test]
fn the_area_ratio_is_the_measure_of_the_image_of_a_unit_facet() {
    for (map, frame) in random_maps() {
        let tangents = map.matrix() * frame.clone().remove_column(0);
        assert_close(map.area_ratio(&(3.0 * frame.column(0))).unwrap(), root_of_gram(&tangents));
    }
}

#[test]
fn the_outward_normal_is_a_unit_vector_of_the_span_across_the_facet() {
    for (map, frame) in random_maps() {
        let (matrix, source) = (map.matrix(), frame.column(0).into_owned());
        let (normal, area_ratio) = (map.outward_normal(&source).unwrap(), map.area_ratio(&source).unwrap());
        let along_edges = (matrix * &frame).transpose() * &normal;
        assert_close(normal.norm(), 1.0);
        assert_close(along_edges[0] * area_ratio, map.measure_ratio());
        assert!(along_edges.iter().skip(1).all(|x| x.abs() < 1e-13));
        let formula = matrix * (matrix.transpose() * matrix).try_inverse().unwrap() * source;
        assert!((formula * map.measure_ratio() / area_ratio - normal).norm() < 1e-12);
    }
}

#[test]
fn thin_small_and_large_maps_keep_their_digits() {
    let sliver = DMatrix::from_row_slice(3, 2, &[1.0, 1.0, 0.0, 1e-10, 0.0, 0.0]);
    assert_close(linear(sliver).measure_ratio(), 1e-10);
    let uneven = linear(DMatrix::from_row_slice(2, 2, &[3e200, -4e-200, 4e200, 3e-200]));
    assert_close(uneven.measure_ratio(), 25.0);
    assert_close(uneven.area_ratio(&DVector::from_row_slice(&[0.0, 1.0])).unwrap(), 5e200);
}

#[test]
fn bad_maps_and_normals_are_refused_with_their_note() {
    let note = |n, matrix| AffineMap::new(DVector::zeros(n), matrix).unwrap_err().note();
    assert_eq!(note(2, DMatrix::identity(3, 2)), Note::Invalid);
    assert_eq!(note(2, DMatrix::identity(2, 3)), Note::Invalid);
    assert_eq!(note(2, DMatrix::identity(2, 0)), Note::Invalid);
    assert_eq!(note(2, DMatrix::repeat(2, 2, f64::NAN)), Note::NotFinite);
    assert_eq!(note(3, DMatrix::repeat(3, 2, 0.1)), Note::Empty);
    assert_eq!(note(1, DMatrix::zeros(1, 1)), Note::Empty);
    assert_eq!(note(40, DMatrix::identity(40, 40)), Note::Limit);
    let map = linear(DMatrix::identity(3, 2));
    assert_eq!(map.apply(&DVector::zeros(3)).unwrap_err().note(), Note::Invalid);
    assert_eq!(map.outward_normal(&DVector::zeros(2)).unwrap_err().note(), Note::Invalid);
    assert_eq!(map.area_ratio(&DVector::repeat(2, f64::INFINITY)).unwrap_err().note(), Note::Invalid);
}
