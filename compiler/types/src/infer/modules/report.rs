//! Reporting what the operations on modules have found.

use crate::infer::Checker;
use crate::modules::{Difference, Failure, MAX_COPIED, Mismatch, matches};
use crate::resolve::ModuleId;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;

impl Checker<'_> {
    /// The spans are where the module and the signature are written.
    pub(in crate::infer) fn require_match(
        &mut self,
        module: ModuleId,
        signature: ModuleId,
        spans: [Span; 2],
    ) -> Option<()> {
        let outcome = matches(self, module, signature, spans[0]);
        self.check_type_size(spans[0]);
        outcome.map_err(|mismatch| self.report_mismatch(*mismatch, spans)).ok()
    }

    pub(super) fn report_mismatch(&mut self, mismatch: Mismatch, spans: [Span; 2]) {
        match mismatch.difference {
            Difference::Broken => self.report.failures += 1,
            Difference::Failure(failure) => _ = self.copied::<()>(Err(failure), spans[0]),
            _ => self.error_with(|checker| checker.explain().unfit_module(&mismatch, spans)),
        }
    }

    /// The result of copying a signature for what is written at `span`.
    pub(in crate::infer) fn copied<T>(
        &mut self,
        outcome: Result<T, Failure>,
        span: Span,
    ) -> Option<T> {
        let error = match outcome {
            Ok(result) => return Some(result),
            Err(Failure::TooLarge) => {
                let title = "this passes the limit on copying modules and signatures";
                let error = Diagnostic::error(title).label(self.explain().first_line(span), "");
                self.halt(error.hint(format!(
                    "`include`, applications and uses of signatures may copy {MAX_COPIED} names in all"
                )));
                return None;
            }
            Err(Failure::Hidden(entry, data)) => self.explain().hidden_type(&entry, data, span),
            Err(Failure::HiddenModule) => {
                Diagnostic::error("this needs a module or a signature that has no name")
                    .label(self.explain().first_line(span), "")
            }
        };
        self.error(error);
        None
    }
}
