use crate::boxes::{brick, open_brick};
use crate::command::{Folder, elements};

#[test]
fn only_an_open_mesh_is_drawn_with_a_rim() {
    let folder = Folder::with(&[("shut.obj", &brick()), ("<open>&.obj", &open_brick())]);
    for (file, rims) in [("shut.obj", 0), ("<open>&.obj", 1)] {
        assert_eq!(folder.run(&format!("check {file} --plot a.svg")).exit, 0);
        let svg = folder.read("a.svg");
        assert_eq!(elements(&svg, "path").iter().filter(|path| path["stroke"] == "#e01b24").count(), rims);
        assert_eq!(elements(&svg, "circle").len(), 1);
    }
}

#[test]
fn a_plot_of_many_rows_shows_the_first_and_says_so() {
    let folder = Folder::with(&[("a.jsonl", &"{\"interval\": [0, 1]}\n".repeat(20))]);
    assert!(folder.run("mass a.jsonl --plot a.svg").err.contains("first 12 of 20"));
    assert_eq!(elements(&folder.read("a.svg"), "circle").len(), 12);
}

#[test]
fn each_order_has_a_point_for_its_term_and_one_for_its_bound() {
    let folder = Folder::with(&[("a.obj", &brick())]);
    folder.run("integrate a.obj -f exp(x) --method series --order 5 --z0 0,0,0 --plot a.svg");
    assert_eq!(elements(&folder.read("a.svg"), "circle").len(), 12);
}
