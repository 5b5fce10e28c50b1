//! Hairline cracks and T-junctions.

use fastrand::Rng;
use polyflux::Note::{Open, Welded};
use polyflux::Status::{Approximate, Ok, Repaired};

use crate::shapes::*;

#[track_caller]
fn assert_welded(shape: &Shape, expected_volume: f64, tolerance: f64) {
    let repair = shape.repair();
    assert_eq!((repair.status(), repair.notes()), (Repaired, &[Welded][..]), "{:?}", repair.message());
    assert_near(volume(&repair), expected_volume, tolerance);
}

#[test]
fn cracks_are_welded_at_any_size() {
    for size in [1e-9, 1.0, 1e9] {
        let shape = cube([0.0; 3], size).cracked(1e-7 * size, &mut Rng::with_seed(1));
        assert_welded(&shape, size.powi(3), 1e-6);
        assert_eq!((shape.repair().findings().welded_vertices(), shape.repair().findings().vertices()), (16, 8));
    }
}

#[test]
fn the_tolerance_follows_single_precision_far_from_the_origin() {
    let shape = torus(8, 1.0).moved([3000.0; 3]).cracked(2e-4, &mut Rng::with_seed(2));
    assert_welded(&shape.map(|point| point.map(|x| f64::from(x as f32))), torus_volume(8, 1.0), 1e-3);
}

#[test]
fn the_tolerance_follows_the_digits_of_text() {
    let shape = torus(8, 1.0).tilted().cracked(2e-5, &mut Rng::with_seed(3));
    let six_digits = shape.clone().moved([50.0; 3]).map(|point| point.map(|x| format!("{x:.5e}").parse().unwrap()));
    assert_welded(&six_digits, torus_volume(8, 1.0), 1e-3);
    let six_decimals = shape.map(|point| point.map(|x| format!("{:.6}", x / 200.0).parse().unwrap()));
    assert_welded(&six_decimals, torus_volume(8, 1.0) / 8e6, 1e-3);
}

#[test]
fn a_plate_thinner_than_the_tolerance_keeps_its_thickness() {
    let plate = block([0.0; 3], [1.0, 1.0, 1e-6]).cracked(1e-12, &mut Rng::with_seed(4));
    assert_welded(&plate, 1e-6, 1e-5);
}

#[test]
fn a_thin_plate_with_a_hole_is_never_called_repaired() {
    for thickness in [1e-4, 5e-6, 1e-6] {
        assert_eq!(block([0.0; 3], [1.0, 1.0, thickness]).without(&[2]).repair().status(), Approximate);
    }
}

#[test]
fn closed_parts_a_hair_apart_are_not_welded() {
    let shape = unit_cube() + cube([1.0 + 1e-9, 0.0, 0.0], 1.0);
    assert_solid(&shape.soup().repair().unwrap(), 2.0, Ok, &[]);
    let repair = (shape + cube([5.0; 3], 1.0).without(&[0])).repair();
    assert_solid(&repair, 3.0, Approximate, &[Open]);
}

#[test]
fn a_tiny_open_part_does_not_shrink_to_a_point() {
    let repair = (cube([1.0; 3], 1.0) + cube([0.0; 3], 5e-6).without(&[1])).repair();
    assert_solid(&repair.components()[1], 5e-6_f64.powi(3), Approximate, &[Open]);
}

/// A unit cube whose top is cut into strips at the given values of x.
fn with_strips(cuts: &[f64]) -> Shape {
    let strip = |x: &[f64]| vec![[x[0], 0.0, 1.0], [x[1], 0.0, 1.0], [x[1], 1.0, 1.0], [x[0], 1.0, 1.0]];
    unit_cube().without(&[1]) + Shape([&[0.0], cuts, &[1.0]].concat().windows(2).map(strip).collect())
}

#[test]
fn t_junctions_are_closed() {
    let repair = with_strips(&[0.2, 0.5, 0.6]).tilted().repair();
    assert_solid(&repair, 1.0, Repaired, &[Welded]);
    assert_eq!((repair.findings().t_junctions(), repair.findings().holes()), (6, 0));
}

#[test]
fn both_sides_of_an_edge_may_be_divided() {
    let mut shape = with_strips(&[0.3, 0.7]);
    shape.0[1].insert(3, [0.5, 0.0, 1.0]);
    assert_solid(&shape.tilted().repair(), 1.0, Repaired, &[Welded]);
}

#[test]
fn a_t_junction_leaves_a_warped_face_as_it_is() {
    let mut shape = unit_cube().map(|point| if point == [1.0; 3] { [1.0, 1.0, 2.0] } else { point });
    let expected = moments(&shape.soup()).0;
    shape.0[2].insert(3, [0.25, 0.0, 1.0]);
    assert_solid(&shape.repair(), expected, Repaired, &[Welded]);
}

#[test]
fn winding_is_carried_across_t_junctions() {
    let top = [[0.0, 0.0], [0.5, 0.0], [1.0, 0.0], [1.0, 0.5], [1.0, 1.0], [0.5, 1.0], [0.0, 1.0], [0.0, 0.5]];
    let shape = unit_cube().without(&[1]) + Shape(vec![top.map(|[x, y]| [x, y, 1.0]).to_vec()]).reversed();
    let repair = shape.repair();
    assert_near(volume(&repair), 1.0, 1e-12);
    assert_eq!((repair.status(), repair.findings().flipped_faces()), (Repaired, 1));
}

#[test]
fn cracks_and_t_junctions_may_come_together() {
    assert_welded(&with_strips(&[0.25, 0.5]).triangulated().tilted().cracked(1e-7, &mut Rng::with_seed(5)), 1.0, 1e-6);
}
