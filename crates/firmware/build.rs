//! Links each program with the memory map in the folder of its name.

fn main() {
    let maps = concat!(env!("CARGO_MANIFEST_DIR"), "/memory");
    println!("cargo::rerun-if-changed={maps}");
    for program in ["mps2", "microbit", "minimal"] {
        println!("cargo::rustc-link-arg-bin={program}=-L{maps}/{program}");
        println!("cargo::rustc-link-arg-bin={program}=-Tlink.x");
    }
}
