//! Bodies floating in a rapier3d simulation, with their mass and buoyancy from polyflux.
//!
//! `cargo run --release --example floating`

use std::error::Error;

use polyflux::nalgebra::{Isometry3, Quaternion, UnitQuaternion};
use polyflux::{Backend, Batch, Integrator, Mesh, Plane};
use rapier3d::prelude::*;

const WATER: f64 = 1000.0;

/// The prism of length 3 along z over a counter-clockwise outline.
fn prism(outline: &[[f64; 2]]) -> Mesh {
    let n = outline.len() as u32;
    let vertices = [-1.5, 1.5].iter().flat_map(|&z| outline.iter().map(move |&[x, y]| [x, y, z])).collect();
    let sides = (0..n).map(|i| vec![i, (i + 1) % n, (i + 1) % n + n, i + n]);
    Mesh::new(vertices, sides.chain([(0..n).rev().collect(), (n..2 * n).collect()]))
}

fn vector(vector: impl Into<[f64; 3]>) -> Vector {
    Vector::from_array(vector.into().map(|x| x as f32))
}

fn for_rapier(body: &polyflux::MassProperties) -> MassProperties {
    let axes = Rotation::from_array(body.principal_rotation().coords.cast().into());
    MassProperties::with_principal_inertia_frame(
        vector(body.centroid()),
        body.mass() as f32,
        vector(body.principal_moments()),
        axes,
    )
}

fn from_rapier(pose: &Pose) -> Isometry3<f64> {
    let rotation = UnitQuaternion::new_normalize(Quaternion::from(pose.rotation.to_array()).cast());
    Isometry3::from_parts(pose.translation.to_array().map(f64::from).into(), rotation)
}

fn main() -> Result<(), Box<dyn Error>> {
    let catamaran = [[-1., 0.], [-0.5, 0.], [-0.5, 0.5], [0.5, 0.5], [0.5, 0.], [1., 0.], [1., 0.7], [-1., 0.7]];
    let fleet = [
        ("raft", prism(&[[-1.0, 0.0], [1.0, 0.0], [1.0, 0.5], [-1.0, 0.5]]), 600.0),
        ("wedge", prism(&[[0.0, 0.0], [1.0, 0.6], [-1.0, 0.6]]), 250.0),
        ("catamaran", prism(&catamaran), 400.0),
    ];
    let (integrator, mut batch, mut world) = (Integrator::new(Backend::Cpu)?, Batch::new(), PhysicsWorld::new());
    fleet.iter().for_each(|(_, mesh, _)| _ = batch.push_mesh(mesh));

    let mut handles = Vec::new();
    for (whole, (.., density)) in integrator.mass_properties(&batch)?.into_iter().zip(&fleet) {
        let body = RigidBodyBuilder::dynamic()
            .translation(Vector::new(4.0 * handles.len() as f32, 0.5, 0.0))
            .rotation(Vector::new(0.1, 0.0, 0.3))
            .additional_mass_properties(for_rapier(&whole?.with_density(*density)))
            .linear_damping(2.0)
            .angular_damping(2.0)
            .can_sleep(false);
        handles.push(world.insert_body(body));
    }

    // The meshes never move: each frame gives the water's plane a new pose for each body.
    let water = Plane::new([0.0, 1.0, 0.0], 0.0)?;
    let (mut planes, mut submerged) = (Vec::new(), Vec::new());
    for _frame in 0..900 {
        planes.clear();
        planes.extend(handles.iter().map(|&handle| water.with_pose(from_rapier(world.bodies[handle].position()))));
        integrator.below_into(&batch, &planes, &mut submerged)?;
        for (&handle, portion) in handles.iter().zip(&submerged) {
            let body = &mut world.bodies[handle];
            body.reset_forces(true);
            body.reset_torques(true);
            if let Some(part) = portion.clone()?.mass_properties() {
                body.add_force_at_point(-world.gravity * (WATER * part.volume()) as f32, vector(part.centroid()), true);
            }
        }
        world.step();
    }

    for (((name, ..), handle), portion) in fleet.iter().zip(handles).zip(submerged) {
        let (body, displaced) = (&world.bodies[handle], WATER * portion?.volume());
        println!(
            "{name:<10} weighs {:6.1} kg, displaces {displaced:6.1} kg, draft {:.3} m",
            body.mass(),
            -body.translation().y
        );
        assert!((displaced / f64::from(body.mass()) - 1.0).abs() < 1e-3, "{name} has not settled");
    }
    Ok(())
}
