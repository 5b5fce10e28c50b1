//! The GPU backend under small limits, and when its device fails.

use fastrand::Rng;
use polyflux::{Backend, Error, Integrator, Method, Plane, Precision, Series, wgpu};

use crate::bodies::{Solid, batch, pose};
use crate::mass::{assorted, properties};
use crate::setup::{accuracy, assert_near, assert_same_mass, device, gpu_precisions, reference};

pub fn small_limits() -> wgpu::Limits {
    wgpu::Limits {
        max_storage_buffer_binding_size: 1 << 16,
        max_buffer_size: 1 << 16,
        max_compute_workgroups_per_dimension: 32,
        ..wgpu::Limits::default()
    }
}

#[test]
fn large_bodies_and_many_small_ones_go_in_chunks_under_small_limits() {
    let rng = &mut Rng::with_seed(1);
    let mut solids = assorted(1);
    solids.extend((0..2000).map(|_| Solid::torus(3, 3).moved(&pose(rng, 0.1))));
    // Shuffled faces share no vertices with their neighbours.
    rng.shuffle(&mut solids[17].triangles);
    let (batch, f, plane) =
        (batch(&solids), "cos(x + y*z)".parse().unwrap(), [Plane::new([0.3, 0.1, 1.0], 0.0).unwrap()]);
    let results = |integrator: &Integrator| {
        let cuts = integrator.below(&batch, &plane).unwrap().into_iter().map(|cut| cut.unwrap().volume());
        let moments =
            integrator.moments(&batch, 4).unwrap().into_iter().map(|m| m.unwrap().get(&[2, 1, 1]).unwrap() / 100.0);
        let series = integrator.integrate(&batch, &f, Series::new(2).with_face_degree(2)).unwrap();
        let series = series.into_iter().map(|integral| integral.unwrap().value() / 10.0);
        (properties(integrator, &batch), cuts.zip(moments).zip(series).map(|((a, b), c)| [a, b, c]).collect::<Vec<_>>())
    };
    let (masses, others) = results(reference());
    for precision in gpu_precisions() {
        let (device, queue) = device(precision, small_limits());
        let integrator =
            Integrator::builder().device(&device, &queue).precision(precision).gpu_profile(true).build().unwrap();
        let got = results(&integrator);
        assert!(integrator.take_gpu_profile().unwrap().submissions > 100);
        for (body, want) in masses.iter().enumerate() {
            assert_same_mass(&got.0[body], want, accuracy(precision));
            (0..3).for_each(|k| assert_near(got.1[body][k], others[body][k], accuracy(precision) * want.volume()));
        }
    }
}

#[test]
fn a_lost_device_is_an_error() {
    let (solids, (device, queue)) = (assorted(2), device(Precision::F32, wgpu::Limits::default()));
    let integrator = Integrator::from_device(&device, &queue).unwrap();
    integrator.mass_properties(&batch(&solids)).unwrap();
    device.destroy();
    assert!(matches!(integrator.mass_properties(&batch(&solids)), Err(Error::Device(_))));
    assert!(matches!(integrator.moments(&batch(&solids), 2), Err(Error::Device(_))));
    assert!(matches!(
        integrator.integrate(&batch(&solids), &"x".parse().unwrap(), Method::auto()),
        Err(Error::Device(_))
    ));
}

#[test]
fn a_buffer_that_cannot_be_had_is_an_error() {
    let (device, queue) = device(Precision::F32, small_limits());
    let failed = Integrator::from_device(&device, &queue).unwrap().moments(&batch(&assorted(3)), 60);
    assert!(matches!(failed, Err(Error::Device(message)) if message.contains("limit")));
}

#[test]
fn a_device_without_f64_names_the_way_out() {
    let (device, queue) = device(Precision::F32, wgpu::Limits::default());
    let refusal = Integrator::builder().device(&device, &queue).build().unwrap_err();
    assert!(matches!(refusal, Error::Adapter(message) if message.contains("--precision f32")));
}

#[test]
fn a_batch_of_small_bodies_takes_one_submission_and_under_24_bytes_a_face() {
    let rng = &mut Rng::with_seed(4);
    let solids = Solid::hulls(rng, 1000, 27);
    let integrator =
        Integrator::builder().backend(Backend::Gpu).precision(Precision::F32).gpu_profile(true).build().unwrap();
    integrator.mass_properties(&batch(&solids)).unwrap();
    let profile = integrator.take_gpu_profile().unwrap();
    assert_eq!((profile.submissions, profile.dispatches, profile.read_bytes), (1, 2, 52 * 1000));
    assert!(profile.uploaded_bytes < 24 * 50 * 1000, "{profile:?}");
}
