//! Running the command in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub struct Folder(TempDir);

pub struct Run {
    pub exit: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, text) in files {
            fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The arguments are separated by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_polyflux"));
        command.args(arguments.split(' ')).current_dir(&self.0).stdin(Stdio::null());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    pub fn rows(&self, arguments: &str) -> Vec<Value> {
        self.run(&format!("{arguments} --format jsonl")).rows()
    }

    pub fn row(&self, arguments: &str) -> Value {
        let [row] = self.rows(arguments).try_into().unwrap();
        row
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { exit: output.status.code().unwrap(), out, err }
    }

    pub fn rows(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

fn flat(value: &Value) -> Vec<f64> {
    value.as_array().map_or_else(|| value.as_f64().into_iter().collect(), |items| items.iter().flat_map(flat).collect())
}

/// Compares a number, a vector or a matrix, relative to its largest entry.
#[track_caller]
pub fn assert_near(found: &Value, expected: &[f64]) {
    let (numbers, size) = (flat(found), expected.iter().fold(0.0, |most, x| x.abs().max(most)));
    let near =
        numbers.len() == expected.len() && numbers.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-11 * size);
    assert!(near, "{found} is not {expected:?}");
}

#[track_caller]
pub fn assert_says(row: &Value, status: &str, note: &str, words: &str) {
    assert_eq!(row["status"], status, "{row}");
    assert!(row["notes"].as_array().unwrap().contains(&note.into()), "{row}");
    assert!(row["message"].as_str().unwrap().contains(words), "{row}");
}

/// The attributes of each element with a tag. It panics unless the text is well-formed XML.
pub fn elements(xml: &str, tag: &str) -> Vec<Value> {
    use quick_xml::events::Event;
    let (mut reader, mut found, mut depth) = (quick_xml::Reader::from_str(xml), Vec::new(), 0);
    reader.config_mut().check_comments = true;
    loop {
        let event = reader.read_event().unwrap();
        depth += i32::from(matches!(event, Event::Start(_))) - i32::from(matches!(event, Event::End(_)));
        match event {
            Event::Start(element) | Event::Empty(element) if element.name().as_ref() == tag => {
                let attributes = element.attributes().map(Result::unwrap).map(|attribute| {
                    let numbers: Result<Vec<f64>, _> = attribute.value.split(' ').map(str::parse).collect();
                    (attribute.key.as_ref().to_owned(), numbers.map_or(attribute.value.as_ref().into(), Value::from))
                });
                found.push(attributes.collect());
            }
            Event::Eof => break,
            _ => {}
        }
    }
    assert_eq!(depth, 0);
    found
}
