//! Compiles this crate a second time, alone and without `std`, into the archive that
//! executables are linked with.

use std::env::var;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rustc-check-cfg=cfg(standalone)");
    let setting = |name: &str| var(name).expect("Cargo sets this for build scripts");
    let target = setting("TARGET");
    if !(target.starts_with("x86_64") && target.contains("linux")) {
        return;
    }
    let status = Command::new(setting("RUSTC"))
        .args(["src/lib.rs", "--crate-name=stilt_runtime", "--crate-type=staticlib"])
        .args(["--edition=2024", "--cfg=standalone", "--target", &target])
        .args(["-Copt-level=3", "-Cpanic=abort", "-Clto=fat", "-Ccodegen-units=1"])
        .args(["-o", &format!("{}/runtime.a", setting("OUT_DIR"))])
        .status()
        .expect("rustc can be run");
    assert!(status.success(), "the runtime did not compile");
}
