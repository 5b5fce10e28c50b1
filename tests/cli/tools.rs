//! The commands that give no rows.

use serde_json::Value;

use crate::boxes::brick;
use crate::command::{Folder, Run, elements};

#[test]
fn the_processor_is_the_first_device_and_drivers_stay_quiet() {
    let run = Run::of(Folder::with(&[]).command("devices --format jsonl").env_remove("XDG_RUNTIME_DIR"));
    assert!(run.exit == 0 && run.rows()[0]["kind"] == "cpu" && !run.err.contains("XDG"), "{}", run.err);
}

#[test]
fn completions_know_the_options() {
    assert!(Folder::with(&[]).run("completions bash").out.contains("--density"));
}

#[test]
fn the_benchmark_covers_each_job_and_agrees_with_the_reference() {
    let folder = Folder::with(&[]);
    let run =
        folder.run("bench --backend cpu --precision f64 --bodies 2,4 --orders 2 --seconds 1 -o a.json --plot a.svg");
    assert_eq!((run.exit, run.err.as_str()), (0, ""));
    let report: Value = serde_json::from_str(&folder.read("a.json")).unwrap();
    let cases = report["cases"].as_array().unwrap();
    assert!(cases.len() == 6 && cases.iter().all(|case| case["error"].as_f64().unwrap() < 1e-11), "{report}");
    assert_eq!(elements(&folder.read("a.svg"), "svg").len(), 4);
}

#[test]
fn the_benchmark_takes_the_user_s_files() {
    let run =
        Folder::with(&[("a.obj", &brick())]).run("bench a.obj --backend cpu --job mass --seconds 1 --format json");
    let case = &serde_json::from_str::<Value>(&run.out).unwrap()["cases"][0];
    assert!(case["bodies"] == 1 && case["faces"] == 6, "{case}");
}

#[cfg(feature = "gpu")]
#[test]
fn shaders_go_to_a_folder_with_their_bindings_or_one_to_standard_output() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run("shader --target hlsl -f exp(-k*x) --set k=2 --order 3 -o out").exit, 0);
    let kernels: Vec<Value> = serde_json::from_str(&folder.read("out/bindings.json")).unwrap();
    assert!(kernels.iter().all(|kernel| folder.path("out").join(kernel["file"].as_str().unwrap()).is_file()));
    assert!(kernels.iter().any(|kernel| kernel["kernel"] == "series"));
    assert!(folder.run("shader --kernel cut").out.contains("fn cut("));
    assert_eq!(folder.run("shader --kernel nothing").exit, 2);
}
