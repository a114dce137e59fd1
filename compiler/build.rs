//! The command has the native back end if the driver has.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(native)");
    if let Ok(processor) = std::env::var("DEP_STILT_PROCESSOR") {
        println!("cargo::rustc-cfg=native");
        println!("cargo::rustc-env=STILT_PROCESSOR={processor}");
    }
}
