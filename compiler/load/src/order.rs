//! The order in which files run: each after those that it uses.

use super::{Loader, UnitId};
use cranelift_entity::EntitySet;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;

impl Loader {
    /// Notes that `user` cannot run before `used`, which it names at `span`.
    pub fn add_use(&mut self, user: UnitId, used: UnitId, span: Span) {
        let uses = &mut self.units[user].uses;
        if uses.iter().all(|known| known.0 != used) {
            uses.push((used, span));
        }
    }

    /// For a unit that is about to be read, perhaps for a second time.
    pub fn forget_uses(&mut self, user: UnitId) {
        self.units[user].uses.clear();
    }

    /// These units and all that they use, in the order in which they run.
    pub fn order(&self, roots: &[UnitId]) -> Result<Vec<UnitId>, Diagnostic> {
        let (mut order, mut begun, mut ended) = (vec![], EntitySet::new(), EntitySet::new());
        for &root in roots {
            let mut path = Vec::from_iter(begun.insert(root).then_some((root, 0)));
            while let Some((unit, next)) = path.last_mut() {
                let Some(&(used, span)) = self.units[*unit].uses.get(*next) else {
                    ended.insert(*unit);
                    order.extend(path.pop().map(|it| it.0));
                    continue;
                };
                *next += 1;
                if begun.insert(used) {
                    path.push((used, 0));
                } else if !ended.contains(used) {
                    let waiting: Vec<_> = path.iter().map(|it| it.0).collect();
                    return Err(self.circle(&waiting, used, span));
                }
            }
        }
        Ok(order)
    }

    /// The error for naming, at `span`, one of the units that each wait for the next.
    pub fn circle(&self, waiting: &[UnitId], named: UnitId, span: Span) -> Diagnostic {
        let circle = waiting.iter().skip_while(|&&unit| unit != named).chain([&named]);
        let names: Vec<_> = circle.map(|&unit| self.path(unit).display().to_string()).collect();
        Diagnostic::error(format!("these files need each other: {}", names.join(" → ")))
            .label(span, "this closes the circle")
            .hint("move what they share into a file of its own, or pass it as an argument")
    }
}
