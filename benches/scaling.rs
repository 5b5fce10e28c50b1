//! How time and memory grow with the faces of a mesh and with the dimension, on one thread.

#[path = "../tests/common/bodies.rs"]
mod bodies;
#[path = "common/timing.rs"]
mod timing;

use std::alloc::System;
use std::hint::black_box;

use bodies::{Solid, batch};
use peakmem_alloc::{PeakMemAlloc, PeakMemAllocTrait};
use polyflux::{Backend, Batch, Integrand, Integrator, Polytope, Series};

/// It passes `realloc` on, so that a growing buffer costs what it does in a user's program.
#[global_allocator]
static ALLOCATOR: PeakMemAlloc<System> = PeakMemAlloc::system();

/// The time in seconds, and the most bytes that were allocated at once.
fn measure(mut work: impl FnMut()) -> (f64, f64) {
    let time = timing::race([&mut work])[0];
    ALLOCATOR.reset_peak_memory();
    work();
    (time, ALLOCATOR.get_peak_memory() as f64)
}

fn faces(integrator: &Integrator) {
    println!("Nanoseconds / bytes per face, besides the caller's own mesh\n");
    println!(
        "{:>10} {:<8} {:>16} {:>16} {:>16} {:>16}",
        "faces", "as", "mass", "mass of a copy", "moments to 4", "series of order 4"
    );
    let (rng, f) = (&mut fastrand::Rng::with_seed(1), "exp(-(x^2 + y^2)) * cos(z)".parse::<Integrand>().unwrap());
    for faces in [100_000, 1_000_000, 10_000_000] {
        let many = Solid::hulls(rng, faces / 50, 27);
        for (name, solids) in [("one mesh", vec![Solid::torus(faces as u32 / 500, 250)]), ("hulls", many)] {
            let copied = || {
                let mut batch = Batch::new();
                solids.iter().for_each(|solid| _ = batch.push_triangles(&solid.vertices, &solid.triangles));
                batch
            };
            let figures = [
                measure(|| drop(black_box(integrator.mass_properties(&batch(&solids))))),
                measure(|| drop(black_box(integrator.mass_properties(&copied())))),
                measure(|| drop(black_box(integrator.moments(&batch(&solids), 4)))),
                measure(|| {
                    drop(black_box(integrator.integrate(&batch(&solids), &f, Series::new(4).with_face_degree(4))))
                }),
            ];
            let cells = figures
                .map(|(time, bytes)| format!("{:>9.1} / {:>4.0}", 1e9 * time / faces as f64, bytes / faces as f64));
            println!("{faces:>10} {name:<8} {}", cells.join(" "));
        }
    }
}

fn dimensions(integrator: &Integrator) {
    println!("\nMilliseconds / megabytes from points or inequalities to inertia\n");
    println!("{:>9} {:>18} {:>18}", "dimension", "cube", "cross-polytope");
    let inertia = |polytopes: &mut dyn Iterator<Item = Polytope>| {
        let mut batch = Batch::new();
        polytopes.for_each(|polytope| _ = batch.push_polytope(polytope));
        integrator.mass_properties_nd(&batch).unwrap().into_iter().map(|got| got.unwrap().volume()).sum::<f64>()
    };
    let cell = |(time, bytes): (f64, f64)| format!("{:>10.2} / {:>5.1}", 1e3 * time, bytes / 1e6);
    for n in 4..=10 {
        let tips = Vec::from_iter(
            (0..2 * n).map(|i| Vec::from_iter((0..n).map(|k| f64::from(k == i / 2) * [1.0, -1.0][i % 2]))),
        );
        let rows = Vec::from_iter(tips.iter().map(|tip| [&tip[..], &[1.0]].concat()));
        let (corners, factorial) = (2.0_f64.powi(n as i32), (1..=n).product::<usize>() as f64);
        let cube =
            measure(|| assert!((inertia(&mut Polytope::halfspaces(&rows).into_iter()) / corners - 1.0).abs() < 1e-11));
        let cross = measure(|| {
            assert!((inertia(&mut Polytope::hull(&tips).into_iter()) * factorial / corners - 1.0).abs() < 1e-11)
        });
        println!("{n:>9} {} {}", cell(cube), cell(cross));
    }
    let rng = &mut fastrand::Rng::with_seed(2);
    let clouds: Vec<[[f64; 4]; 10]> =
        (0..10_000).map(|_| [[(); 4]; 10].map(|point| point.map(|()| rng.f64()))).collect();
    let hulls = measure(|| _ = black_box(inertia(&mut clouds.iter().map(|cloud| Polytope::hull(cloud).unwrap()))));
    println!("\n10,000 hulls of 10 points in 4 dimensions: {}", cell(hulls));
}

fn main() {
    let integrator = Integrator::builder().backend(Backend::Cpu).threads(1).build().unwrap();
    faces(&integrator);
    dimensions(&integrator);
}
