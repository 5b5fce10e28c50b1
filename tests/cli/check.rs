use serde_json::json;

use crate::boxes::{obj, open_brick};
use crate::command::{Folder, assert_near};

#[test]
fn a_missing_lid_is_one_hole_with_a_sixth_of_the_volume() {
    let folder = Folder::with(&[("a.obj", &open_brick())]);
    let row = folder.row("check a.obj");
    assert_eq!((&row["holes"], &row["parts"], &row["non_manifold_edges"]), (&json!(1), &json!(1), &json!(0)));
    assert_near(&json!([row["capped_area_share"], row["capped_volume_share"]]), &[2.0 / 22.0, 1.0 / 6.0]);
    let table = folder.run("check a.obj").out;
    assert!(table.contains("16.7%") && table.contains("was capped"), "{table}");
}

#[test]
fn cubes_that_share_an_edge_are_two_parts_and_no_fault() {
    let two = obj("a", [0.0; 3], [1.0; 3], 6) + &obj("b", [1.0, 1.0, 0.0], [1.0; 3], 6);
    let row = Folder::with(&[("a.obj", &two)]).row("check a.obj");
    assert_eq!((&row["status"], &row["parts"], &row["holes"]), (&json!("ok"), &json!(2), &json!(0)));
}
