//! slp-uniq: the stream without its repeats.

use crate::cli::Tool;
use crate::cli::failure::Outcome;
use crate::cli::flags::Question;
use crate::cli::invocation::Invocation;
use crate::cli::stream::Answers;
use crate::{Context, Distinct, Group};
use clap::Args;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex};

/// Drop each word that equals an earlier one of the same group
#[derive(Args)]
pub struct SlpUniq {
    /// Drop each word that is conjugate to an earlier one
    #[arg(long)]
    conjugacy: bool,
    #[command(flatten)]
    question: Question,
}

impl Tool for SlpUniq {
    const NAME: &str = "slp-uniq";
    const EXAMPLE: &str = "slp-uniq -g path:3 -e 'a b c' -e 'b a c' -e 'c a b'";

    fn run(&'static self, invocation: &'static Invocation) -> Outcome {
        let seen = Mutex::new(FxHashMap::<Arc<Group>, Distinct>::default());
        self.question.input.answer_each(invocation, Answers::InTurn, move |document, reply| {
            let mut seen = seen.lock().unwrap();
            let seen = seen.entry(document.group().clone()).or_insert_with(|| {
                let options = reply.watched(self.question.options());
                let context = Context::with_options(document.group().clone(), options);
                if self.conjugacy {
                    Distinct::conjugacy_classes(&context)
                } else {
                    Distinct::elements(&context)
                }
            });
            let context = seen.context().clone();
            let (mut kept, mut names) = (Vec::new(), Vec::new());
            reply.counting(&context, || {
                for (element, word) in
                    context.elements(&document)?.into_iter().zip(document.words())
                {
                    if seen.insert(&element)? {
                        kept.push(element);
                        names.push(word.name.clone());
                    }
                }
                Ok(())
            })?;
            if kept.is_empty() && !document.words().is_empty() {
                return Ok(());
            }
            let label = document.label().map(String::from);
            reply.document(&context.document(&kept)?.with_names(names).with_label(label))
        })
    }
}
