use std::collections::HashMap;

use serde_json::json;

use crate::boxes::{GRID, brick, open_brick};
use crate::command::{Folder, assert_near, elements};

/// The corner with legs 1, 2 and 3. About its centroid, ∫x² = 3a²/80 and ∫xy = −ab/80 for legs a and b.
const CORNER: &str = r#"{"name": "<a--b> & \"c\"-", "hull": [[0, 0, 0], [1, 0, 0], [0, 2, 0], [0, 0, 3]]}"#;
const INERTIA: [f64; 6] = [39.0 / 80.0, 30.0 / 80.0, 15.0 / 80.0, 2.0 / 80.0, 3.0 / 80.0, 6.0 / 80.0];

fn csv(text: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
}

#[test]
fn the_table_shows_every_mass_property() {
    let table = Folder::with(&[("a.obj", &brick())]).run("mass a.obj --density 2").out;
    let lines: Vec<_> = table.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let expected = [
        "a.obj ok",
        "centroid inertia principal moments, axes",
        "volume 6 0.5 13 0 0 5 0 0 1",
        "boundary 22 1 0 10 0 10 0 1 0",
        "mass 12 1.5 0 0 5 13 -1 0 0",
    ];
    assert_eq!(lines[..5], expected);
}

#[test]
fn a_csv_column_means_the_same_in_every_row() {
    let records = json!([{"hull": []}, {"interval": [0, 4]}, {"hull": [[0, 0, 0, 0], [0, 2, 0, 6]]}, {"hull": [[0, 0], [3, 0], [0, 6]]}]);
    let folder = Folder::with(&[("a.json", &records.to_string())]);
    let column = |call: &str, name: &str| {
        csv(&folder.run(call).out).into_iter().map(|row| row[name].parse::<f64>().unwrap_or(-1.0)).collect()
    };
    assert_near(&column("mass a.json --format csv", "centroid_y"), &[-1.0, -1.0, 1.0, 2.0]);
    assert_near(&column("mass a.json --format csv", "centroid_x4"), &[-1.0, -1.0, 3.0, -1.0]);
    assert_near(&column("moments a.json --degree 2 --format csv", "moment_x^2"), &[-1.0, 64.0 / 3.0, 0.0, 13.5]);
}

#[test]
fn csv_numbers_have_the_bits_of_the_json_ones() {
    let folder = Folder::with(&[("a.obj", &brick())]);
    let row = &csv(&folder.run("mass gone.obj a.obj --scale 1e-7 --format csv").out)[1];
    assert_eq!(row["inertia_yy"].parse().ok(), folder.row("mass a.obj --scale 1e-7")["inertia"][1][1].as_f64());
}

#[test]
fn no_csv_cell_is_a_formula() {
    let names = ["=1+1", "+1", "-1", "@a", " =1", "\t=1", "a,\"b\"\n=1"];
    let records: Vec<_> = names.iter().map(|name| json!({"name": name, "interval": [0, 1]})).collect();
    let rows = csv(&Folder::with(&[("=.json", &json!(records).to_string())]).run("mass =.json --format csv").out);
    assert_eq!(rows.len(), names.len());
    assert!(rows.iter().flat_map(HashMap::values).all(|cell| !cell.trim_start().starts_with(['=', '+', '-', '@'])));
}

#[test]
fn control_characters_in_a_name_are_never_printed() {
    let name = "a\u{1b}[2J\u{7}\u{9b}\u{7f}\u{202e}";
    let folder = Folder::with(&[(
        "a.json",
        &json!([{"name": name, "hull": []}, {"name": name, "interval": [0, 1]}]).to_string(),
    )]);
    for call in ["mass", "check", "mass --format jsonl", "mass --format csv", "mass --format urdf", "mass --format vtu"]
    {
        let run = folder.run(&format!("{call} a.json"));
        assert!(!(run.out + &run.err).contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{7f}', '\u{202e}']), "{call}");
    }
    assert_eq!(folder.rows("mass a.json")[0]["name"], name);
}

#[test]
fn urdf_and_mjcf_hold_the_tensor_with_its_own_signs() {
    let folder = Folder::with(&[("a.json", CORNER)]);
    let urdf = folder.run("mass a.json --format urdf").out;
    let inertia = &elements(&urdf, "inertia")[0];
    assert_near(
        &["ixx", "iyy", "izz", "ixy", "ixz", "iyz"].iter().map(|&key| inertia[key].clone()).collect(),
        &INERTIA,
    );
    assert_near(&elements(&urdf, "origin")[0]["xyz"], &[0.25, 0.5, 0.75]);
    folder.run("mass a.json -o a.mjcf");
    assert_near(&elements(&folder.read("a.mjcf"), "inertial")[0]["fullinertia"], &INERTIA);
}

#[test]
fn inertial_blocks_have_distinct_names_and_doubtful_rows_are_marked() {
    let mjcf = Folder::with(&[("a.obj", &open_brick())]).run("mass a.obj gone.obj a.obj --format mjcf").out;
    let [first, second] = elements(&mjcf, "body").try_into().unwrap();
    assert_ne!(first["name"], second["name"]);
    assert!(mjcf.contains("<!-- a.obj: approximate (open)") && mjcf.contains("<!-- gone.obj: failed"));
}

#[test]
fn the_cells_of_a_vtu_read_back_as_the_bodies() {
    let frame = r#"{"polygon": [[[0, 0], [4, 0], [4, 3], [0, 3]]]}"#;
    let folder = Folder::with(&[("a.vtk", GRID), ("b.json", CORNER), ("c.json", frame), ("d.obj", &brick())]);
    assert_eq!(folder.run("mass a.vtk b.json c.json d.obj --scale 2 -o out.vtu").exit, 0);
    let volumes = folder.rows("mass out.vtu").iter().map(|row| row["volume"].clone()).collect();
    assert_near(&volumes, &[8.0 / 6.0, 8.0 / 6.0, 8.0, 48.0, 48.0]);
    assert!(elements(&folder.read("out.vtu"), "DataArray").iter().any(|array| array["Name"] == "inertia"));
}
