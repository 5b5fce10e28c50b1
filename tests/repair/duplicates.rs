//! Repeated and double-sided faces.

use fastrand::Rng;
use polyflux::Note::{DuplicateFaces, Open, Reoriented};
use polyflux::Status::{Approximate, Ok, Repaired};

use crate::shapes::*;

#[test]
fn repeated_faces_are_dropped() {
    let repair = (unit_cube() + unit_cube().without(&[0, 1, 2]) + unit_cube().without(&[0, 1, 2, 3])).repair();
    assert_solid(&repair, 1.0, Repaired, &[DuplicateFaces]);
    assert_eq!(repair.findings().duplicate_faces(), 5);
}

#[test]
fn a_whole_part_listed_twice_counts_once() {
    assert_solid(&side_by_side(&[unit_cube(), unit_cube()]).repair().unwrap(), 1.0, Repaired, &[DuplicateFaces]);
}

#[test]
fn a_double_sided_mesh_is_its_solid_whichever_side_comes_first() {
    for shape in [unit_cube(), unit_cube().reversed()] {
        assert_solid(&shape.double_sided().repair(), 1.0, Repaired, &[DuplicateFaces]);
    }
}

#[test]
fn a_double_sided_hollow_body_stays_hollow() {
    let shape = (cube([0.0; 3], 4.0) + cube([1.0; 3], 2.0).reversed()).triangulated().double_sided();
    assert_solid(&shape.repair(), 56.0, Repaired, &[DuplicateFaces]);
    assert_solid(&shape.shuffled(&mut Rng::with_seed(1)).repair(), 56.0, Repaired, &[DuplicateFaces]);
}

#[test]
fn a_double_sided_part_inside_another_is_a_guess_from_the_order_of_the_faces() {
    let shape = (cube([0.0; 3], 4.0) + cube([1.0; 3], 2.0)).double_sided();
    assert_solid(&shape.repair(), 72.0, Approximate, &[Reoriented, DuplicateFaces]);
}

#[test]
fn a_double_sided_open_mesh_is_capped() {
    assert_solid(&unit_cube().without(&[1]).double_sided().repair(), 1.0, Approximate, &[Open, DuplicateFaces]);
}

#[test]
fn back_faces_may_be_cut_along_other_diagonals() {
    let closed = torus(8, 1.0).double_sided().triangulated();
    assert_solid(&closed.repair(), torus_volume(8, 1.0), Repaired, &[DuplicateFaces]);
    let open = unit_cube().without(&[1]).double_sided().triangulated();
    assert_solid(&open.repair(), 1.0, Approximate, &[Open, DuplicateFaces]);
}

#[test]
fn back_faces_may_be_triangles_behind_polygons() {
    let shape = unit_cube() + unit_cube().reversed().triangulated();
    let repair = shape.tilted().repair();
    assert!(repair.status() == Repaired && repair.notes().contains(&DuplicateFaces));
    assert_near(volume(&repair), 1.0, 1e-12);
}

#[test]
fn warped_back_faces_on_other_diagonals_are_a_guess() {
    let warped = unit_cube().map(|point| if point == [1.0; 3] { [1.1; 3] } else { point });
    let expected = moments(&warped.clone().triangulated().soup()).0;
    assert_solid(&warped.double_sided().triangulated().repair(), expected, Approximate, &[DuplicateFaces]);
}

#[test]
fn a_core_that_fills_a_cavity_keeps_both_its_sides() {
    let repair = (cube([0.0; 3], 4.0) + cube([1.0; 3], 2.0).double_sided()).repair();
    assert_solid(&repair, 64.0, Ok, &[]);
    assert_eq!(repair.components().iter().map(|part| volume(part).round()).collect::<Vec<_>>(), [56.0, 8.0]);
}

#[test]
fn a_double_sided_fin_is_dropped() {
    let fin = Shape(vec![vec![[0.0; 3], [1.0, 0.0, 0.0], [0.5, -1.0, -1.0]]]).double_sided();
    let repair = (unit_cube() + fin).repair();
    assert_solid(&repair, 1.0, Repaired, &[DuplicateFaces]);
    assert_eq!(repair.findings().faces(), 6);
}

#[test]
fn a_curved_double_sided_sheet_beside_a_solid_has_no_volume() {
    let sheet = cube([2.0; 3], 1.0).without(&[1]).double_sided();
    assert_solid(&(unit_cube() + sheet).repair(), 1.0, Approximate, &[Open, DuplicateFaces]);
}
