//! What the CPU backend allocates.

use allocation_counter::measure;
use fastrand::Rng;
use polyflux::{Backend, Batch, Integrator, Plane};

use crate::bodies::Solid;
use crate::setup::assert_near;
use crate::shapes::{U, prism};

#[test]
fn a_frame_on_the_cpu_allocates_nothing() {
    let (integrator, mesh, torus) = (Integrator::builder().backend(Backend::Cpu).threads(1).build().unwrap(), prism(&U, 1.0), Solid::torus(100, 50));
    let mut batch = Batch::new();
    batch.push_mesh(&mesh);
    batch.push_triangles(&torus.vertices, &torus.triangles);
    let (mut whole, mut cut, plane) = (Vec::new(), Vec::new(), [Plane::new([0.0, 0.0, 1.0], 0.25).unwrap()]);
    let mut frame = |batch: &Batch| {
        integrator.mass_properties_into(batch, &mut whole).unwrap();
        integrator.below_into(batch, &plane, &mut cut).unwrap();
    };
    frame(&batch);
    let stretched: Vec<_> = mesh.vertices().iter().map(|&[x, y, z]| [2.0 * x + 1.0, y, z]).collect();
    let counted = measure(|| {
        batch.update_vertices(0, &stretched).unwrap();
        frame(&batch);
    });
    assert_eq!(counted.count_total, 0);
    assert_near(whole[0].as_ref().unwrap().boundary(), 2.0 * 14.0 + 22.0, 1e-12);
    assert_near(cut[0].as_ref().unwrap().volume(), 3.5, 1e-12);
    assert!(batch.update_vertices(1, &stretched).is_err() && batch.update_vertices(2, &stretched).is_err());
}

#[test]
fn a_batch_holds_under_40_bytes_for_each_triangle() {
    let (solid, mut batch) = (Solid::hull(&mut Rng::with_seed(1), 200), Batch::new());
    let mut held = 0;
    for bodies in 1..=500 {
        held += measure(|| _ = batch.push_triangles(&solid.vertices, &solid.triangles)).bytes_current;
        assert!(held as usize <= 512 + bodies * (40 * solid.triangles.len() + 256), "{held} bytes for {bodies} bodies");
    }
}
