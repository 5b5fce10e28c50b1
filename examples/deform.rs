//! A thousand bodies that a shader deforms in each frame, with their mass properties computed where they live.
//!
//! `cargo run --release --example deform`

use std::error::Error;

use polyflux::wgpu::util::{BufferInitDescriptor, DeviceExt};
use polyflux::wgpu::{self, BufferUsages};
use polyflux::{Batch, BodyMass, Integrator, Status, VertexBuffer};

const BODIES: u32 = 1000;

/// An octahedron of volume 4/3.
const POSITIONS: [[f32; 3]; 6] =
    [[1., 0., 0.], [0., 1., 0.], [-1., 0., 0.], [0., -1., 0.], [0., 0., 1.], [0., 0., -1.]];
const TRIANGLES: [[u32; 3]; 8] =
    [[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4], [1, 0, 5], [2, 1, 5], [3, 2, 5], [0, 3, 5]];

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Vertex {
    position: [f32; 3],
    body: u32,
    colour: [f32; 4],
}

fn main() -> Result<(), Box<dyn Error>> {
    // The engine's own device and buffers.
    let adapter = polyflux::adapters().into_iter().next().ok_or("there is no GPU adapter")?;
    let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor::default()))?;
    let buffer =
        |contents: &[u8], usage| device.create_buffer_init(&BufferInitDescriptor { label: None, contents, usage });
    let vertices: Vec<Vertex> =
        (0..BODIES).flat_map(|body| POSITIONS.map(|position| Vertex { position, body, colour: [1.0; 4] })).collect();
    let rest = buffer(bytemuck::cast_slice(&vertices), BufferUsages::STORAGE);
    let posed = buffer(bytemuck::cast_slice(&vertices), BufferUsages::STORAGE | BufferUsages::VERTEX);
    let clock = buffer(&[0; 4], BufferUsages::UNIFORM | BufferUsages::COPY_DST);

    // polyflux gets the faces once, and reads the positions from `posed`.
    let mut batch = Batch::new();
    (0..BODIES).for_each(|_| _ = batch.borrow_triangles(&POSITIONS, &TRIANGLES));
    let layout = VertexBuffer::new(&posed).stride(size_of::<Vertex>() as u64);
    let masses = Integrator::from_device(&device, &queue)?.resident(&batch, &layout)?.mass_properties()?;

    let source = wgpu::ShaderSource::Wgsl([BodyMass::WGSL, include_str!("deform.wgsl")].concat().into());
    let deform = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source }),
        entry_point: None,
        compilation_options: wgpu::PipelineCompilationOptions::default(),
        cache: None,
    });
    let entry = |(binding, buffer): (u32, _)| wgpu::BindGroupEntry {
        binding,
        resource: wgpu::Buffer::as_entire_binding(buffer),
    };
    let entries: Vec<_> = (0..).zip([&clock, &rest, &posed, masses.output()]).map(entry).collect();
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &deform.get_bind_group_layout(0),
        entries: &entries,
    });

    for frame in 0..=120_u8 {
        let time = f32::from(frame) / 60.0;
        queue.write_buffer(&clock, 0, bytemuck::bytes_of(&time));
        let mut encoder = device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor::default());
        pass.set_pipeline(&deform);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups((vertices.len() as u32).div_ceil(64), 1, 1);
        drop(pass);
        masses.record(&mut encoder);

        // Reading back is optional. Here it is done twice a second, to check and to print.
        let results = frame.is_multiple_of(30).then(|| masses.read(&mut encoder));
        queue.submit([encoder.finish()]);
        if let Some(results) = results {
            device.poll(wgpu::PollType::wait_indefinitely())?;
            let bodies = pollster::block_on(results)?;
            for (body, got) in bodies.iter().enumerate() {
                // The twist moves neither the tips nor the equator, so the volume follows the stretch.
                let want = 4.0 / 3.0 * (1.5 + (time + body as f32).cos());
                assert!(got.status() == Status::Ok && (got.volume - want).abs() < 2e-3, "body {body}: {got:?}");
            }
            println!(
                "frame {frame:>3}: body 0 has volume {:.4} and Izz {:.4}",
                bodies[0].volume, bodies[0].inertia[2][2]
            );
        }
    }
    Ok(())
}
