//! Each reader on small inputs made here, with measures known in closed form.

mod bodies;
mod cdd;
mod format;
mod fuzz;
mod geojson;
mod gltf;
mod gmsh;
mod obj;
mod off;
mod outcome;
mod ply;
mod scanner;
mod stl;
mod text;
mod three_mf;
mod vtk;
mod vtu;
mod vtu_writer;
mod wkt;
