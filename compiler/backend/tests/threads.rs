//! As a unit test, this would have the code generator compiled a second time.

#![cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), target_os = "linux"))]

use stilt::{Compiler, Reading, Source, Typing};
use stilt_backend::{Emit, Options, emit};

#[test]
fn threads_do_not_change_the_code() {
    let mut compiler = Compiler::new(Typing::Polymorphic);
    let text = include_str!("../../../examples/bench/layout.ml");
    compiler.check(&Source::new("layout.ml", text, Reading::Ml)).unwrap();
    let [alone, shared] = [false, true].map(|parallel| {
        let mut options = Options::default();
        options.parallel = parallel;
        emit(compiler.program(), compiler.sources(), "layout.ml", &options, Emit::Object).unwrap()
    });
    assert!(alone == shared);
}
