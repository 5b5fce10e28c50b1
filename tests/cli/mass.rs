use serde_json::json;

use crate::boxes::{GRID, brick, inertia, obj, open_brick, record};
use crate::command::{Folder, assert_near, assert_says};

const SQUARE: &str = r#"{"polygon": [[[0, 0], [2, 0], [2, 2], [0, 2]]]}"#;

#[test]
fn a_brick_has_the_inertia_of_the_textbook() {
    let row = Folder::with(&[("a.obj", &brick())]).row("mass a.obj --density 2");
    assert_eq!((&row["status"], &row["dimension"], &row["source"]), (&json!("ok"), &json!(3), &json!("a.obj")));
    assert_near(&json!([row["volume"], row["boundary"], row["mass"]]), &[6.0, 22.0, 12.0]);
    assert_near(&row["centroid"], &[0.5, 1.0, 1.5]);
    assert_near(&row["inertia"], &inertia(12.0, [1.0, 2.0, 3.0]));
    assert_near(&row["principal_moments"], &[5.0, 10.0, 13.0]);
    assert_near(&row["principal_axes"], &[0.0, 0.0, 1.0, 0.0, 1.0, 0.0, -1.0, 0.0, 0.0]);
}

#[test]
fn a_record_s_density_beats_the_option_and_a_mass_beats_both() {
    let mut dense = record([0.0; 3], [1.0; 3]);
    dense["density"] = json!(5);
    let folder = Folder::with(&[("a.json", &json!([dense, record([0.0; 3], [1.0; 3])]).to_string())]);
    for (options, masses) in [("--density 2", [5.0, 2.0]), ("--density 2 --mass 7", [7.0, 7.0])] {
        for (row, mass) in folder.rows(&format!("mass a.json {options}")).iter().zip(masses) {
            assert_near(&row["mass"], &[mass]);
            assert_near(&row["inertia"], &inertia(mass, [1.0; 3]));
        }
    }
    assert_near(&folder.rows("moments a.json --degree 0")[0]["moments"], &[1.0]);
    assert_near(&folder.rows("integrate a.json -f 1")[0]["value"], &[1.0]);
}

#[test]
fn a_mass_out_of_range_fails_its_row() {
    let folder = Folder::with(&[("a.obj", &brick())]);
    for options in ["--density 1e308", "--mass 1e307 --scale 100", "--density 1e-300 --scale 1e-9"] {
        let row = folder.row(&format!("mass a.obj {options}"));
        assert_says(&row, "failed", "not-finite", "--scale");
        assert!(row.get("volume").is_none());
    }
}

#[test]
fn a_mirror_is_no_fault() {
    let halfspaces = r#"{"halfspaces": [[-1, 0, 0], [0, -1, 0], [1, 1, 3]]}"#;
    let files =
        [("a.obj", &*brick()), ("b.json", SQUARE), ("c.json", halfspaces), ("d.json", r#"{"interval": [0, 2]}"#)];
    let rows = Folder::with(&files).rows("mass . --scale -2,1,1");
    let expected: [(f64, &[f64]); 4] =
        [(12.0, &[-1.0, 1.0, 1.5]), (8.0, &[-2.0, 1.0]), (9.0, &[-2.0, 1.0]), (4.0, &[-2.0])];
    assert_eq!(rows.len(), 4);
    for (row, (volume, centroid)) in rows.iter().zip(expected) {
        assert_eq!(row["status"], "ok");
        assert_near(&row["volume"], &[volume]);
        assert_near(&row["centroid"], centroid);
    }
}

#[test]
fn a_scale_with_too_few_factors_fails_the_row() {
    assert_says(&Folder::with(&[("a.obj", &brick())]).row("mass a.obj --scale 1,2"), "failed", "invalid", "2 factors");
}

#[test]
fn a_shell_is_the_surface_and_a_flat_body_is_its_own() {
    let plate = r#"{"polygon": [[[0, 0, 1], [2, 0, 1], [0, 3, 1]]]}"#;
    let rows =
        Folder::with(&[("a.obj", &open_brick()), ("b.json", SQUARE), ("c.json", plate)]).rows("mass . --model shell");
    assert!(rows.iter().all(|row| row["status"] == "ok"));
    assert_near(&rows.iter().map(|row| row["volume"].clone()).collect(), &[20.0, 8.0, 3.0]);
    assert_near(&rows.iter().map(|row| row["dimension"].clone()).collect(), &[2.0, 1.0, 2.0]);
}

#[test]
fn a_hull_spans_all_of_a_row_and_needs_no_repair() {
    let two = obj("a", [0.0; 3], [1.0; 3], 5) + &obj("b", [4.0, 0.0, 0.0], [1.0; 3], 6) + "v 9 9 9\n";
    let folder =
        Folder::with(&[("a.obj", &two), ("b.json", r#"{"polygon": [[[0, 0], [2, 0], [2, 2], [1, 1], [0, 2]]]}"#)]);
    for (arguments, volumes) in [("a.obj", &[5.0][..]), ("a.obj --per component", &[1.0, 1.0]), ("b.json", &[4.0])] {
        let rows = folder.rows(&format!("mass {arguments} --model hull"));
        assert!(rows.iter().all(|row| row["status"] == "ok"));
        assert_near(&rows.iter().map(|row| row["volume"].clone()).collect(), volumes);
    }
}

#[test]
fn each_object_or_component_has_its_own_status() {
    let two = obj("shut", [0.0; 3], [1.0; 3], 6) + &obj("open", [4.0, 0.0, 0.0], [2.0; 3], 5);
    let folder = Folder::with(&[("a.obj", &two)]);
    assert_near(&folder.row("mass a.obj")["volume"], &[9.0]);
    for (per, name) in [("object", "open"), ("component", "1")] {
        let rows = folder.rows(&format!("mass a.obj --per {per}"));
        assert_eq!((rows.len(), &rows[0]["status"], &rows[1]["name"]), (2, &json!("ok"), &json!(name)));
        assert_says(&rows[1], "approximate", "open", "1 hole");
        assert_near(&rows[1]["volume"], &[8.0]);
    }
}

#[test]
fn an_inverted_cell_is_repaired() {
    let rows = Folder::with(&[("a.vtk", GRID)]).rows("mass a.vtk");
    assert_eq!(rows[0]["status"], "ok");
    assert_says(&rows[1], "repaired", "reoriented", "turned");
    assert_near(&rows[1]["volume"], &[1.0 / 6.0]);
}

#[test]
fn a_cut_keeps_what_is_below_and_may_keep_nothing() {
    let folder = Folder::with(&[("a.obj", &brick())]);
    let top = folder.row("mass a.obj --below -0,0,-2,-4");
    assert_near(&json!([top["volume"], top["boundary"], top["section"]]), &[2.0, 8.0, 2.0]);
    assert_near(&top["centroid"], &[0.5, 1.0, 2.5]);
    let nothing = folder.row("mass a.obj --below 0,0,1,-1 --mass 3");
    assert_eq!((&nothing["status"], &nothing["volume"], nothing.get("centroid")), (&json!("ok"), &json!(0.0), None));
}

#[test]
fn rows_have_the_same_bits_on_any_number_of_threads() {
    let records =
        (1..3000).map(|step| format!("{}\n", record([f64::from(step).sqrt(); 3], [0.1, 0.7, f64::from(step)])));
    let folder = Folder::with(&[("a.jsonl", &String::from_iter(records))]);
    for format in ["jsonl", "csv", "table --per file"] {
        let [one, many] =
            [1, 5].map(|threads| folder.run(&format!("mass a.jsonl --threads {threads} --format {format}")));
        assert!(one.exit == 0 && one.out == many.out);
    }
}

#[test]
fn the_examples_give_exit_0() {
    let run = crate::command::Run::of(
        Folder::with(&[]).command("mass").arg(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data")),
    );
    assert_eq!((run.exit, run.err.lines().last()), (0, Some("8 rows: 7 ok, 1 approximate")));
}
