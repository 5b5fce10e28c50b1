//! Windings, parts and cavities.

use polyflux::Note::{Open, Reoriented};
use polyflux::Status::{Approximate, Ok, Repaired};

use crate::shapes::*;

fn hollow() -> Shape {
    cube([0.0; 3], 4.0) + cube([1.0; 3], 2.0).reversed()
}

#[test]
fn an_inside_out_shell_is_turned() {
    let repair = unit_cube().reversed().repair();
    assert_solid(&repair, 1.0, Repaired, &[Reoriented]);
    assert_eq!(repair.message().unwrap(), "6 faces were turned over");
}

#[test]
fn mixed_winding_is_mended() {
    let repair = unit_cube().flipping([0, 3]).repair();
    assert_solid(&repair, 1.0, Repaired, &[Reoriented]);
    assert_eq!(repair.findings().flipped_faces(), 2);
}

#[test]
fn an_inward_shell_inside_an_outward_one_is_a_cavity() {
    let repair = hollow().repair();
    assert_solid(&repair, 56.0, Ok, &[]);
    assert_eq!((repair.findings().parts(), repair.findings().cavities()), (1, 1));
}

#[test]
fn an_outermost_shell_is_turned_with_all_that_it_holds() {
    assert_solid(&hollow().reversed().repair(), 56.0, Repaired, &[Reoriented]);
    assert_solid(&(cube([0.0; 3], 4.0) + cube([1.0; 3], 2.0)).reversed().repair(), 72.0, Repaired, &[Reoriented]);
}

#[test]
fn parts_add_where_they_overlap_or_nest() {
    assert_solid(&(cube([0.0; 3], 2.0) + cube([1.0; 3], 2.0)).repair(), 16.0, Ok, &[]);
    assert_solid(&(cube([0.0; 3], 4.0) + cube([1.0; 3], 2.0)).soup().repair().unwrap(), 72.0, Ok, &[]);
}

#[test]
fn an_inward_shell_that_sticks_out_is_a_part() {
    let shape = cube([0.0; 3], 4.0) + cube([2.5; 3], 2.0).reversed();
    assert_solid(&shape.repair(), 72.0, Repaired, &[Reoriented]);
}

#[test]
fn an_inward_shell_in_the_eye_of_a_ring_is_a_part() {
    let shape = torus(12, 1.0) + cube([-0.5; 3], 1.0).reversed();
    assert_solid(&shape.repair(), torus_volume(12, 1.0) + 1.0, Repaired, &[Reoriented]);
}

#[test]
fn a_cavity_may_touch_the_outer_shell() {
    let shape = cube([0.0; 3], 4.0) + cube([0.0, 1.0, 0.0], 2.0).reversed();
    assert_solid(&shape.tilted().repair(), 56.0, Ok, &[]);
}

#[test]
fn an_inward_shell_in_a_cavity_is_a_part() {
    assert_solid(&(hollow() + cube([1.5; 3], 1.0).reversed()).repair(), 57.0, Repaired, &[Reoriented]);
}

#[test]
fn an_inner_shell_goes_by_the_majority_of_its_area() {
    // The top and the bottom are two faces of six, but most of the area.
    let slab = block([1.0; 3], [3.0, 3.0, 1.25]);
    assert_solid(&(cube([0.0; 3], 4.0) + slab.clone().flipping([0, 1])).repair(), 63.0, Repaired, &[Reoriented]);
    assert_solid(&(cube([0.0; 3], 4.0) + slab.flipping(2..6)).repair(), 65.0, Repaired, &[Reoriented]);
}

#[test]
fn an_inner_shell_without_a_majority_is_a_guess() {
    assert_solid(&hollow().flipping(6..9).repair(), 56.0, Approximate, &[Reoriented]);
}

#[test]
fn an_inward_shell_buried_between_two_parts_is_a_guess() {
    let shape = cube([0.0; 3], 4.0) + cube([4.0, 0.0, 0.0], 4.0) + cube([3.0, 1.0, 1.0], 2.0).reversed();
    assert_eq!(shape.repair().status(), Approximate);
}

#[test]
fn solid_and_void_take_turns_through_many_shells() {
    let shell = |n: i32| cube([-f64::from(n); 3], 2.0 * f64::from(n));
    let shape: Shape = (1..=300).map(|n| if n % 2 == 0 { shell(n) } else { shell(n).reversed() }).collect();
    let expected = (1..=300).map(|n| f64::from(2 * n).powi(3) * (-1_f64).powi(n)).sum();
    let repair = shape.repair();
    assert_solid(&repair, expected, Ok, &[]);
    assert_eq!((repair.findings().parts(), repair.findings().cavities()), (150, 150));
}

#[test]
fn one_part_may_have_many_cavities() {
    let bubbles: Shape = cells(8, |place| place.iter().all(|x| x % 2 == 1)).into_iter().collect();
    let shape = (cube([0.0; 3], 9.0) + bubbles.reversed()).triangulated();
    assert_solid(&shape.repair(), 729.0 - 64.0, Ok, &[]);
}

#[test]
fn components_come_in_order_with_their_own_status() {
    let (cavity, open) = (cube([1.0; 3], 2.0).reversed(), cube([20.0; 3], 3.0).without(&[1]));
    let shape = cavity + cube([10.0; 3], 1.0).reversed() + open + cube([0.0; 3], 4.0) + cube([1.5; 3], 0.5);
    let repair = shape.repair();
    assert_solid(&repair, 84.125, Approximate, &[Open, Reoriented]);
    let [hollow, turned, capped, island] = &repair.components()[..] else { panic!("not four components") };
    assert_solid(hollow, 56.0, Ok, &[]);
    assert_solid(turned, 1.0, Repaired, &[Reoriented]);
    assert_solid(capped, 27.0, Approximate, &[Open]);
    assert_solid(island, 0.125, Ok, &[]);
    assert_eq!((hollow.findings().vertices(), hollow.components().len()), (16, 1));
}
