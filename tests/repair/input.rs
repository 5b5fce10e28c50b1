//! Input that needs no repair, and input that is beyond it.

use polyflux::{Mesh, Note, Status};

use crate::shapes::*;

#[test]
fn a_clean_mesh_comes_back_unchanged() {
    for shape in [unit_cube(), torus(8, 1.0).triangulated(), unit_cube() + cube([2.0; 3], 1.0)] {
        let repair = shape.repair();
        assert_eq!((repair.status(), repair.notes(), repair.message()), (Status::Ok, &[][..], None));
        assert_eq!(repair.into_mesh(), shape.welded());
    }
}

#[test]
fn a_soup_is_ok_and_keeps_its_polygons() {
    let repair = unit_cube().soup().repair().unwrap();
    assert_solid(&repair, 1.0, Status::Ok, &[]);
    assert_eq!((repair.findings().vertices(), repair.findings().faces()), (8, 6));
}

#[test]
fn minus_zero_is_zero() {
    let mut shape = unit_cube();
    shape.0[0][0] = [-0.0; 3];
    assert_solid(&shape.soup().repair().unwrap(), 1.0, Status::Ok, &[]);
}

#[test]
fn collapsed_faces_are_no_fault() {
    let (a, b, middle) = ([0.0; 3], [1.0, 0.0, 0.0], [0.5, 0.0, 0.0]);
    let far = vec![[5.0; 3], [6.0; 3], [7.0; 3]];
    let collapsed = vec![vec![], vec![a], vec![a, b], vec![a, a, b], vec![a, b, a, b], vec![a, middle, b], far];
    let repair = (unit_cube() + Shape(collapsed)).repair();
    assert_solid(&repair, 1.0, Status::Ok, &[]);
    assert_eq!((repair.findings().collapsed_faces(), repair.findings().faces()), (7, 6));
}

#[test]
fn a_hexahedron_with_a_collapsed_edge_is_a_wedge() {
    let wedge = unit_cube().map(|[x, y, z]| [x * (1.0 - z), y, z]);
    assert_solid(&wedge.repair(), 0.5, Status::Ok, &[]);
}

#[test]
fn a_repeated_corner_still_weighs_in_a_warped_face() {
    let mut shape = unit_cube().map(|point| if point == [1.0; 3] { [1.0, 1.0, 2.0] } else { point });
    shape.0[1].insert(2, [1.0, 1.0, 2.0]);
    assert_solid(&shape.repair(), moments(&shape.soup()).0, Status::Ok, &[]);
}

#[test]
fn closed_meshes_survive_any_thinness_size_and_distance() {
    let bodies = [([0.0; 3], [1.0, 1.0, 1e-14]), ([0.0; 3], [1e-90; 3]), ([0.0; 3], [1e90; 3]), ([1e9; 3], [0.001; 3])];
    for (low, size) in bodies {
        let high = [0, 1, 2].map(|axis| low[axis] + size[axis]);
        let expected = (0..3).map(|axis| high[axis] - low[axis]).product();
        let shape = block(low, high).triangulated();
        assert_solid(&shape.soup().repair().unwrap(), expected, Status::Ok, &[]);
        assert_solid(&shape.reversed().repair(), expected, Status::Repaired, &[Note::Reoriented]);
    }
}

#[test]
fn a_mesh_whose_volume_is_out_of_range_is_still_repaired() {
    for side in [1e-300, 1e300] {
        let repair = cube([0.0; 3], side).without(&[1]).repair();
        assert_eq!(repair.mesh().vertices().last(), Some(&[side / 2.0, side / 2.0, side]));
    }
}

#[test]
fn an_unused_vertex_may_be_anything() {
    let mesh = unit_cube().reversed().welded();
    let mesh = Mesh::new([mesh.vertices(), &[[f64::NAN; 3]]].concat(), mesh.faces());
    assert_solid(&mesh.repair().unwrap(), 1.0, Status::Repaired, &[Note::Reoriented]);
}

#[test]
fn bad_input_fails_with_its_cause() {
    let note = |mesh: Mesh| mesh.repair().unwrap_err().note();
    assert_eq!(note(Mesh::default()), Note::Empty);
    assert_eq!(note(Mesh::new(vec![[0.0; 3]], [[0, 0, 7]])), Note::BadIndex);
    assert_eq!(note(unit_cube().map(|[x, y, z]| [x, y, 1.0 / z]).welded()), Note::NotFinite);
}

#[test]
fn a_mesh_without_volume_is_empty() {
    let square = unit_cube().without(&[1, 2, 3, 4, 5]);
    let squashed = tetrahedron([[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0]]);
    let point = unit_cube().map(|_| [1.0; 3]);
    for shape in [square.clone(), square.double_sided(), squashed, point, Shape(vec![vec![]])] {
        for shape in [shape.clone(), shape.tilted().moved([1e5; 3])] {
            assert_eq!(shape.welded().repair().unwrap_err().note(), Note::Empty);
        }
    }
}

#[test]
fn a_surface_with_one_side_is_approximate() {
    // The projective plane on six vertices.
    let faces =
        [[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 5], [0, 5, 1], [1, 2, 4], [2, 3, 5], [3, 4, 1], [4, 5, 2], [5, 1, 3]];
    let vertices = (0..6).map(f64::from).map(|t| [t, t * t, t * t * t]).collect();
    let repair = Mesh::new(vertices, faces).repair().unwrap();
    assert_closed(repair.mesh());
    assert_eq!(repair.status(), Status::Approximate);
    assert!(repair.message().unwrap().contains("no consistent outside"));
}
