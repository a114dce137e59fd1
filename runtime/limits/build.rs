//! Tells the runtime's build script where this crate is, since that compiles it a second time.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = std::env::var("CARGO_MANIFEST_DIR").expect("Cargo sets this for build scripts");
    println!("cargo::metadata=source={folder}/src");
}
