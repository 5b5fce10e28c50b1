//! A table holds what the rows hold, to the bit, whichever way each cell takes.

use std::iter::repeat_n;
use std::ops::ControlFlow;

use fastrand::Rng;
use polyflux::rows::{Field, Input, Job, Per, Pipeline, Table, Unit};
use polyflux::{About, Backend, Error, Integrator, Status};

use crate::command::assert_near;

const CELLS: usize = 5000;
const TETRAHEDRON: u8 = 10;
const VOXEL: u8 = 11;
const HEXAHEDRON: u8 = 12;

/// Box k is 1 × 2 × (1 + k mod 7). `change` may alter a cell's type and its corners.
fn grid(change: impl Fn(usize, &mut u8, &mut Vec<i64>)) -> Input {
    let rng = &mut Rng::with_seed(1);
    let (mut points, mut types, mut ends, mut connectivity) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for cell in 0..CELLS {
        let (x, height) = (f64::from(rng.u8(..)), 1.0 + (cell % 7) as f64);
        let first = points.len() as i64;
        for z in [0.0, height] {
            points.extend([[x, 0.0, z], [x + 1.0, 0.0, z], [x + 1.0, 2.0, z], [x, 2.0, z]]);
        }
        let (mut kind, mut corners) = (HEXAHEDRON, Vec::from_iter(0..8));
        change(cell, &mut kind, &mut corners);
        types.push(kind);
        connectivity.extend(corners.iter().map(|corner| first + corner));
        ends.push(connectivity.len() as i64);
    }
    Input::grid("grid", points, types, ends, connectivity).with_cell_array("rho", amounts(CELLS).collect())
}

/// Runs of cells that are alike, mixed, sound and unsound.
fn motley() -> Input {
    grid(|cell, kind, corners| match cell {
        300 => corners.rotate_left(4),
        600 => corners[3] = 1 << 40,
        // Together these two have as many corners as two sound ones.
        800 => _ = corners.pop(),
        801 => corners.push(0),
        1100..1400 if cell % 2 == 0 => (*kind, *corners) = (TETRAHEDRON, vec![0, 1, 3, 4]),
        1500..2100 => (*kind, *corners) = (VOXEL, vec![0, 1, 3, 2, 4, 5, 7, 6]),
        2200..2800 => (*kind, *corners) = (9, vec![4, 5, 6, 7]),
        4999 => (*kind, *corners) = (3, vec![0, 6]),
        _ => {}
    })
}

fn squares(first: usize, count: usize) -> Input {
    let square = |k: usize| [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0 + k as f64], [0.0, 1.0], [0.0, 0.0]];
    let each = Vec::from_iter(0..=count);
    Input::polygons(
        first,
        (0..count).flat_map(square).collect(),
        [each.iter().map(|k| 5 * k).collect(), each.clone(), each],
    )
}

/// Two tetrahedra whose tags do not follow one another.
fn elements() -> Input {
    let nodes = "$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n5 0 0 2\n$EndNodes";
    let elements = "$Elements\n2\n70 4 0 1 2 3 4\n12 4 0 1 2 3 5\n$EndElements";
    Input::named_bytes("two.msh", format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{nodes}\n{elements}\n"))
}

fn amounts(count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(|row| if row == 3500 { 1e308 } else { 1.0 + row as f64 })
}

fn table(pipeline: &Pipeline, job: &Job, inputs: Vec<Input>) -> Result<Table, Error> {
    let mut table = Table::new(job);
    pipeline.run_into(inputs, &mut table, |_| ControlFlow::Continue(())).map(|()| table)
}

fn unrolled<T: Clone>(runs: &[(T, usize)]) -> Vec<T> {
    runs.iter().flat_map(|(value, count)| repeat_n(value.clone(), *count)).collect()
}

fn assert_same(pipeline: &Pipeline, job: &Job, inputs: impl Fn() -> Vec<Input>) {
    let rows = pipeline.collect(inputs()).unwrap().rows;
    let table = table(pipeline, job, inputs()).unwrap();
    assert!(table.names().eq(rows.iter().map(|row| row.name().map(Into::into))));
    assert_eq!(unrolled(&table.sources), Vec::from_iter(rows.iter().map(|row| row.source().into())));
    assert_eq!(unrolled(&table.units), Vec::from_iter(rows.iter().map(|row| row.unit())));
    assert_eq!(unrolled(&table.spaces), Vec::from_iter(rows.iter().map(|row| row.ambient_dimension())));
    let flagged = rows.iter().enumerate().filter(|(_, row)| row.status() != Status::Ok);
    let messages = Vec::from_iter(flagged.map(|(number, row)| (number, row.message())));
    assert_eq!(Vec::from_iter(table.flagged.iter().map(|(number, row)| (*number, row.message()))), messages);
    assert_eq!(Vec::from_iter(table.columns.iter().map(|column| column.field)), job.fields());
    for column in &table.columns {
        let numbers = Vec::from_iter(rows.iter().map(|row| row.get(column.field).unwrap_or_default()));
        assert!(unrolled(&column.lengths).into_iter().eq(numbers.iter().map(|own| own.len())), "{:?}", column.field);
        assert!(column.numbers == numbers.concat(), "{:?}", column.field);
    }
}

#[test]
fn the_columns_of_boxes_have_their_closed_forms() {
    let job = Job::mass().with_density(3.0).unwrap();
    let integrator = Integrator::new(Backend::Cpu).unwrap();
    let table = table(&Pipeline::new(&integrator, job.clone()), &job, vec![grid(|_, _, _| {})]).unwrap();
    let column = |field| &table.columns.iter().find(|column| column.field == field).unwrap().numbers;
    assert_eq!(column(Field::Inertia).len(), 9 * CELLS);
    for (cell, inertia) in column(Field::Inertia).chunks(9).enumerate() {
        let height = 1.0 + (cell % 7) as f64;
        let found = serde_json::json!([column(Field::Mass)[cell], inertia[0]]);
        assert_near(&found, &[6.0 * height, 6.0 * height * (4.0 + height * height) / 12.0]);
    }
}

#[test]
fn every_way_of_weighing_gives_the_table_what_it_gives_the_rows() {
    let inputs = || vec![motley(), squares(7, 4000), squares(0, 1), elements(), Input::path("missing.stl")];
    let count = CELLS + 4004;
    let jobs = [
        Ok(Job::mass()),
        Job::mass().with_density(2700.0),
        Job::mass().with_density(1e-310),
        Job::mass().with_densities(amounts(count)),
        Job::mass().with_masses(amounts(count)),
        Job::mass().with_total_mass(5.0),
        Job::mass().about(&[1.0, 2.0, 3.0]),
    ];
    for (job, threads) in jobs.into_iter().map(Result::unwrap).zip([1, 2].into_iter().cycle()) {
        let integrator = Integrator::builder().backend(Backend::Cpu).threads(threads).build().unwrap();
        assert_same(&Pipeline::new(&integrator, job.clone()), &job, inputs);
    }
}

#[test]
fn so_do_units_totals_cell_arrays_names_and_other_jobs() {
    let integrator = Integrator::new(Backend::Cpu).unwrap();
    let job = Job::mass();
    let pipeline = || Pipeline::new(&integrator, job.clone());
    assert_same(&pipeline().assume_unit(Unit::Millimetre).unit(Unit::Metre), &job, || vec![motley()]);
    assert_same(&pipeline().per(Per::File), &job, || vec![grid(|_, _, _| {}), elements()]);
    assert_same(&pipeline(), &job, || vec![elements(), squares(13, 300), squares(313, 300)]);

    let job = Job::mass().with_density_function("rho".parse().unwrap(), None).unwrap();
    assert_same(&Pipeline::new(&integrator, job.clone()), &job, || vec![grid(|_, _, _| {})]);
    let job = Job::moments(1, About::Origin).unwrap();
    assert_same(&Pipeline::new(&integrator, job.clone()), &job, || vec![squares(0, 40), elements()]);
}

#[test]
fn too_few_densities_are_an_error() {
    let job = Job::mass().with_densities(amounts(1000)).unwrap();
    let integrator = Integrator::new(Backend::Cpu).unwrap();
    let error = table(&Pipeline::new(&integrator, job.clone()), &job, vec![grid(|_, _, _| {})]).unwrap_err();
    assert!(error.to_string().contains("`density` has 1000 values"), "{error}");
}
