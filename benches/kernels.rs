//! Each kernel on one thread, for criterion to follow from change to change.

#[path = "../tests/common/bodies.rs"]
mod bodies;

use bodies::{Solid, batch};
use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use polyflux::{Backend, Integrand, Integrator, Method, Plane, Precision, Series};

fn kernels(criterion: &mut Criterion) {
    let rng = &mut fastrand::Rng::with_seed(1);
    let hulls = Solid::hulls(rng, 1000, 27).into_iter().map(|hull| hull.map(|v| v * 0.05)).collect();
    let f: Integrand = "exp(-(x^2 + y^2)) * cos(z)".parse().unwrap();
    let plane = [Plane::new([0.2, 0.1, 1.0], 0.0).unwrap()];
    for (name, solids) in [("hulls", hulls), ("torus", vec![Solid::torus(250, 100).map(|v| v * 0.05)])] {
        for precision in [Precision::F64, Precision::F32] {
            let integrator =
                Integrator::builder().backend(Backend::Cpu).precision(precision).threads(1).build().unwrap();
            let (batch, mut group) = (batch(&solids), criterion.benchmark_group(format!("{name} {precision:?}")));
            group.throughput(Throughput::Elements(50_000)).sample_size(20);
            group.bench_function("mass", |timer| timer.iter(|| integrator.mass_properties(&batch)));
            group.bench_function("cut", |timer| timer.iter(|| integrator.below(&batch, &plane)));
            group.bench_function("moments", |timer| timer.iter(|| integrator.moments(&batch, 6)));
            group.bench_function("series", |timer| {
                timer.iter(|| integrator.integrate(&batch, &f, Series::new(4).with_face_degree(4)))
            });
            group.bench_function("auto", |timer| timer.iter(|| integrator.integrate(&batch, &f, Method::auto())));
        }
    }
}

criterion_group!(benches, kernels);
criterion_main!(benches);
