//! The playground's one entry into the library. `src/protocol.ts` has the same requests and answers.

mod assist;
mod practice;
mod run;
mod study;
mod work;

use serde::Deserialize;
use serde_json::to_string;
use stilt::practice::Move;
use wasm_bindgen::prelude::wasm_bindgen;
use work::Work;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Task {
    Check { file: usize },
    Hover { file: usize, at: usize },
    Complete { file: usize, at: usize },
    Run,
    Step,
    Derive,
    Verify,
    Practice { chosen: Move },
    Generate { seed: u32 },
}

/// Takes and gives JSON.
#[wasm_bindgen]
pub fn answer(work: &str, task: &str) -> Result<String, String> {
    let work: Work = serde_json::from_str(work).map_err(|error| error.to_string())?;
    let answer = match serde_json::from_str(task).map_err(|error| error.to_string())? {
        Task::Check { file } => to_string(&assist::check(&work, &work.files[file])),
        Task::Hover { file, at } => to_string(&assist::hover(&work, &work.files[file], at)),
        Task::Complete { file, at } => to_string(&assist::complete(&work, &work.files[file], at)),
        Task::Run => to_string(&run::run(&work)),
        Task::Step => to_string(&study::step(&work).unwrap_or_else(study::Shown::refusal)),
        Task::Derive => to_string(&study::derive(&work).unwrap_or_else(study::Shown::refusal)),
        Task::Verify => to_string(&study::verify(&work)),
        Task::Practice { chosen } => to_string(&practice::play(&work, &chosen)),
        Task::Generate { seed } => to_string(&practice::generate(&work, seed)),
    };
    answer.map_err(|error| error.to_string())
}
