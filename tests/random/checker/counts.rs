//! The table that a run prints: verdicts by edit and by feature, and the kinds of failure.

use super::Sample;
use super::judge::{Fault, Outcome};
use std::collections::BTreeMap;
use std::fmt;

#[derive(Default)]
pub struct Counts {
    /// For each group of programs, how many were accepted, refused, skipped and wrongly treated.
    groups: BTreeMap<String, [u64; 4]>,
    /// For each kind of failure, how many there were, and the seeds of those that were shrunk.
    faults: BTreeMap<String, (u64, Vec<u64>)>,
}

impl Counts {
    pub fn add(&mut self, sample: &Sample, outcome: &Outcome) {
        let column = match outcome {
            Ok("refused") => 1,
            Ok("skipped" | "no output from OCaml") => 2,
            Ok(_) => 0,
            Err(fault) => {
                self.faults.entry(fault.to_string()).or_default().0 += 1;
                3
            }
        };
        let mut groups = vec!["all".to_owned()];
        groups.push(if sample.edit.is_some() { "all edited" } else { "all unedited" }.into());
        groups.extend(sample.edit.map(|edit| format!("edit: {edit:?}")));
        groups.extend(sample.features.iter().map(|feature| format!("feature: {feature}")));
        for group in groups {
            self.groups.entry(group).or_default()[column] += 1;
        }
    }

    /// Notes the seed, unless this kind of failure has the `most` examples already.
    pub fn takes_example(&mut self, fault: &Fault, seed: u64, most: u64) -> bool {
        let (_, seeds) = self.faults.entry(fault.to_string()).or_default();
        let has_room = (seeds.len() as u64) < most;
        seeds.extend(has_room.then_some(seed));
        has_room
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "programs accepted  refused  skipped   failed")?;
        for (group, counts) in &self.groups {
            let columns = counts.map(|count| format!("{count:9}")).concat();
            writeln!(f, "{:8}{columns}  {group}", counts.iter().sum::<u64>())?;
        }
        for (fault, (count, seeds)) in &self.faults {
            writeln!(f, "{count:8}  {fault}; shrunk: {seeds:?}")?;
        }
        Ok(())
    }
}
