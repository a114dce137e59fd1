//! Compiles this crate a second time, alone and without `std`, into the object file that
//! executables are linked with.
//!
//! Rust's own archive would also hold its versions of `cbrt`, `fmod` and other maths functions,
//! which a linker takes before the C library's.

use std::env::var;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rustc-check-cfg=cfg(standalone)");
    let setting = |name: &str| var(name).expect("Cargo sets this for build scripts");
    let target = setting("TARGET");
    let is_ported = ["x86_64", "aarch64"].contains(&&*setting("CARGO_CFG_TARGET_ARCH"));
    if !is_ported || setting("CARGO_CFG_TARGET_OS") != "linux" {
        return;
    }
    let (out, flags) = (setting("OUT_DIR"), setting("CARGO_ENCODED_RUSTFLAGS"));
    // A cross build says where the target's library is. Other flags could make
    // executables depend on this machine.
    let sysroot = flags.split('\x1f').filter(|flag| flag.starts_with("--sysroot="));
    let compile = |root: &str, arguments: &[&str]| {
        let status = Command::new(setting("RUSTC"))
            .args([root, "--edition=2024", "--target", &target, "--out-dir", &out])
            .args(sysroot.clone())
            .args(["-Copt-level=3", "-Cpanic=abort", "-Ccodegen-units=1"])
            .args(arguments)
            .status()
            .expect("rustc can be run");
        assert!(status.success(), "{root} did not compile");
    };
    let limits = setting("DEP_STILT_LIMITS_SOURCE");
    println!("cargo::rerun-if-changed={limits}");
    compile(&format!("{limits}/lib.rs"), &["--crate-name=stilt_limits", "--crate-type=rlib"]);
    compile(
        "src/lib.rs",
        &[
            "--crate-name=stilt_runtime",
            "--crate-type=staticlib",
            "--cfg=standalone",
            "-Clto=fat",
            &format!("--extern=stilt_limits={out}/libstilt_limits.rlib"),
            // Only a build that links puts `core` and `alloc` in the object.
            &format!("--emit=link,obj={out}/runtime.o"),
        ],
    );
}
