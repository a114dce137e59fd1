//! The `stilt` command.

mod cli;

use std::{process, thread};

fn main() {
    cli::process::prepare();
    let command = || process::exit(cli::main());
    match thread::Builder::new().stack_size(stilt::STACK_SIZE).spawn::<_, ()>(command) {
        Ok(worker) => {
            cli::process::leave_interrupts_to_other_threads();
            // The worker ends the process, unless it panics.
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
        Err(error) => {
            let megabytes = stilt::STACK_SIZE >> 20;
            let cause = format!("cannot reserve the compiler's stack of {megabytes} MB");
            process::exit(cli::terminal::failed(cause, &error).0)
        }
    }
}
