//! The table and the JSON file, and the integrators that are compared.

use polyflux::{Backend, InstructionSet, Integrator, Precision};

/// One comparison. Times are in nanoseconds for each triangle.
pub struct Line {
    pub job: String,
    pub workload: String,
    pub peer: &'static str,
    pub threads: usize,
    pub ours: f64,
    pub theirs: f64,
    pub remark: String,
}

pub struct Report(Vec<Line>);

/// One way to run polyflux on the CPU, and what its job's name ends with.
pub struct Variant {
    pub suffix: &'static str,
    pub threads: usize,
    pub integrator: Integrator,
}

/// The best instruction set on each number of threads; and AVX2 on one, if there is a better set.
pub fn variants(precision: Precision, threads: &[usize]) -> Vec<Variant> {
    let sets = InstructionSet::available();
    let avx2 = sets[1..].contains(&InstructionSet::Avx2).then_some(("-avx2", InstructionSet::Avx2, 1));
    let variant = |(suffix, set, threads)| {
        let builder = Integrator::builder().backend(Backend::Cpu).precision(precision).instruction_set(set);
        Variant { suffix, threads, integrator: builder.threads(threads).build().unwrap() }
    };
    threads.iter().map(|&threads| ("", sets[0], threads)).chain(avx2).map(variant).collect()
}

impl Report {
    pub fn new() -> Self {
        println!("Nanoseconds per triangle with {}; each peer runs on one thread.\n", InstructionSet::available()[0]);
        println!("{:<14} {:<34} {:>7} {:>9} {:>8} {:>7}", "job", "workload", "threads", "polyflux", "peer", "ratio");
        Self(Vec::new())
    }

    pub fn add(&mut self, line: Line) {
        let Line { job, workload, threads, ours, theirs, remark, .. } = &line;
        println!("{job:<14} {workload:<34} {threads:>7} {ours:>9.2} {theirs:>8.1} {:>6.1}x  {remark}", theirs / ours);
        self.0.push(line);
    }

    pub fn finish(mut self) -> std::io::Result<()> {
        println!("\nGeometric means");
        self.0.sort_by(|a, b| (&a.job, a.threads).cmp(&(&b.job, b.threads)));
        for lines in self.0.chunk_by(|a, b| (&a.job, a.threads) == (&b.job, b.threads)) {
            let mean = lines.iter().map(|line| (line.theirs / line.ours).ln()).sum::<f64>() / lines.len() as f64;
            let Line { job, threads, peer, .. } = &lines[0];
            println!("{job:<14} on {threads}: {:>5.1}x {peer}", mean.exp());
        }
        let json = self.0.iter().map(|line| {
            serde_json::json!({
                "job": line.job, "workload": line.workload, "peer": line.peer, "threads": line.threads,
                "ratio": line.theirs / line.ours, "nanoseconds": line.ours, "peer_nanoseconds": line.theirs,
            })
        });
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("target");
        std::fs::create_dir_all(&folder)?;
        std::fs::write(folder.join("peers.json"), serde_json::to_string_pretty(&Vec::from_iter(json))?)
    }
}
