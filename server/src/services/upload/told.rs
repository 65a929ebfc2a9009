//! An upload's reply, which grows as its file is read, and stays within one message.

use std::{
    mem,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use nearish_formats::Records;
use nearish_proto::v1::{UploadFileResponse, UploadInput};

use crate::status::shortened;

/// The most warnings, and the most inputs.
const LISTED: usize = 100;

/// Readers warn from threads of their own, so it is shared.
#[derive(Clone, Default)]
pub(super) struct Told(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    reply: UploadFileResponse,
    untold_warnings: u64,
}

impl Told {
    pub(super) fn note(&self, change: impl FnOnce(&mut UploadFileResponse)) {
        change(&mut self.lock().reply);
    }

    pub(super) fn warn(&self, warning: &str) {
        let mut state = self.lock();
        if state.reply.warnings.len() < LISTED {
            state.reply.warnings.push(shortened(warning.to_owned()));
        } else {
            state.untold_warnings += 1;
        }
    }

    pub(super) fn warner(&self) -> impl Fn(&str) + Send + Sync + use<> {
        let told = self.clone();
        move |warning| told.warn(warning)
    }

    pub(super) fn begin(&self, input: &Records) {
        let inputs = &mut self.lock().reply.inputs;
        if inputs.len() < LISTED {
            let (name, layout) = (shortened(input.name().to_owned()), shortened(input.layout()));
            inputs.push(UploadInput { name, format: input.format().name().to_owned(), layout });
        }
    }

    pub(super) fn into_reply(self) -> UploadFileResponse {
        let State { mut reply, untold_warnings } = mem::take(&mut *self.lock());
        reply.warnings.extend((untold_warnings > 0).then(|| format!("more warnings, not listed: {untold_warnings}")));
        reply.format = reply.inputs.first().map(|input| input.format.clone()).unwrap_or_default();
        reply
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
