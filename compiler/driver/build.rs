//! Decides whether the native back end is built, and tells the command's build script.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(native)");
    let setting = |name: &str| var(name).unwrap_or_default();
    let processor = setting("CARGO_CFG_TARGET_ARCH").replace('_', "-");
    if setting("CARGO_FEATURE_NATIVE") == "1"
        && setting("CARGO_CFG_TARGET_OS") == "linux"
        && ["x86-64", "aarch64"].contains(&&*processor)
    {
        println!("cargo::rustc-cfg=native");
        println!("cargo::metadata=processor={processor}");
    }
}
