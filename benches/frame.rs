//! The time of one frame of an engine: 10,000 bodies of 50 triangles, whole and cut. It also counts the GPU's work.

#[expect(dead_code, reason = "not every shape is used")]
#[path = "../tests/common/bodies.rs"]
mod bodies;
#[path = "common/timing.rs"]
mod timing;

use bodies::{Solid, batch, vector};
use polyflux::wgpu::util::{BufferInitDescriptor, DeviceExt};
use polyflux::{
    Backend, Batch, BodyMass, Integrand, Integrator, Plane, Precision, ResidentPass, Series, VertexBuffer, wgpu,
};
use timing::race;

fn on_cpu(solids: &[Solid], planes: &[Plane]) {
    let mut batch = Batch::new();
    solids.iter().for_each(|solid| _ = batch.push_triangles(&solid.vertices, &solid.triangles));
    for (precision, threads) in [(Precision::F64, 1), (Precision::F64, 2), (Precision::F32, 1)] {
        let integrator =
            Integrator::builder().backend(Backend::Cpu).precision(precision).threads(threads).build().unwrap();
        let (mut wholes, mut parts) = (Vec::new(), Vec::new());
        let [whole, cut] = race([&mut || integrator.mass_properties_into(&batch, &mut wholes).unwrap(), &mut || {
            integrator.below_into(&batch, planes, &mut parts).unwrap()
        }]);
        println!(
            "CPU, {precision:?}, {threads} thread(s): whole {:.2} ms, cut {:.2} ms, {:.1}x",
            1e3 * whole,
            1e3 * cut,
            cut / whole
        );
    }
    let [update] = race([&mut || {
        solids.iter().enumerate().for_each(|(body, solid)| batch.update_vertices(body, &solid.vertices).unwrap())
    }]);
    println!("CPU, overwriting all vertices: {:.2} ms", 1e3 * update);
}

fn on_adapter(adapter: &wgpu::Adapter, solids: &[Solid], planes: &[Plane]) {
    let (info, (device, queue)) =
        (adapter.get_info(), pollster::block_on(adapter.request_device(&Default::default())).unwrap());
    let kind = if info.device_type == wgpu::DeviceType::Cpu { "software: its times are no GPU's" } else { "hardware" };
    println!("\n{} ({kind}), f32, default limits and features", info.name);
    let integrator =
        Integrator::builder().device(&device, &queue).precision(Precision::F32).gpu_profile(true).build().unwrap();
    let buffer = |numbers: Vec<f64>| {
        let numbers = Vec::from_iter(numbers.into_iter().map(|x| x as f32));
        device.create_buffer_init(&BufferInitDescriptor {
            label: None,
            contents: bytemuck::cast_slice(&numbers),
            usage: wgpu::BufferUsages::STORAGE,
        })
    };
    let vertices = buffer(solids.iter().flat_map(|solid| solid.vertices.as_flattened()).copied().collect());
    let offsets =
        buffer(planes.iter().flat_map(|plane| <[f64; 4]>::from(plane.normal().push(plane.offset()))).collect());
    let (batch, faces) = (batch(solids), solids.iter().map(|solid| solid.triangles.len()).sum::<usize>() as f64);
    let resident = integrator.resident(&batch, &VertexBuffer::new(&vertices)).unwrap();
    let frame = |pass: &ResidentPass<BodyMass>| {
        let mut encoder = device.create_command_encoder(&Default::default());
        pass.record(&mut encoder);
        queue.submit([encoder.finish()]);
        device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    };
    let (whole, cut) = (resident.mass_properties().unwrap(), resident.below(&offsets).unwrap());
    let f: Integrand = "exp(-(x^2 + y^2)) * cos(z)".parse().unwrap();
    let jobs: [(&str, &dyn Fn()); 6] = [
        ("resident, whole", &|| frame(&whole)),
        ("resident, cut", &|| frame(&cut)),
        ("uploaded, whole", &|| drop(integrator.mass_properties(&batch).unwrap())),
        ("uploaded, cut", &|| drop(integrator.below(&batch, planes).unwrap())),
        ("uploaded, moments to 4", &|| drop(integrator.moments(&batch, 4).unwrap())),
        ("uploaded, series of order 4", &|| {
            drop(integrator.integrate(&batch, &f, Series::new(4).with_face_degree(4)).unwrap())
        }),
    ];
    println!(
        "{:<28} {:>8} {:>14} {:>16} {:>10} {:>11}",
        "", "ms", "bytes up/face", "bytes down/face", "dispatches", "submissions"
    );
    for (name, mut job) in jobs {
        let [time] = race([&mut job]);
        integrator.take_gpu_profile();
        job();
        let counts = integrator.take_gpu_profile().unwrap();
        let (up, down) = (counts.uploaded_bytes as f64 / faces, counts.read_bytes as f64 / faces);
        println!(
            "{name:<28} {:>8.1} {up:>14.1} {down:>16.2} {:>10} {:>11}",
            1e3 * time,
            counts.dispatches,
            counts.submissions
        );
    }
}

fn main() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let solids = Solid::hulls(rng, 10_000, 27);
    let planes: Vec<_> = solids.iter().map(|_| Plane::new(vector(rng, 1.0), 0.1).unwrap()).collect();
    on_cpu(&solids, &planes);
    polyflux::adapters().iter().for_each(|adapter| on_adapter(adapter, &solids, &planes));
}
