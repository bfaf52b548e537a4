//! Folding across the virtual call. Neither side knows the other's type, so results cross in
//! chunks, on the stack, and each side keeps its own tight loop.

pub(super) const CHUNK: usize = 32;

pub(super) trait Sink<Output> {
    fn one(&mut self, output: Output);
    fn many(&mut self, outputs: [Output; CHUNK]);
}

pub(super) struct Fold<T, F> {
    /// `None` only while `step` has it.
    value: Option<T>,
    step: F,
}

impl<T, F> Fold<T, F> {
    pub(super) fn new(init: T, step: F) -> Self {
        Self { value: Some(init), step }
    }

    pub(super) fn finish(self) -> T {
        self.value.expect("each step put the value back")
    }
}

impl<T, F: FnMut(T, Output) -> T, Output> Sink<Output> for Fold<T, F> {
    fn one(&mut self, output: Output) {
        self.value = self.value.take().map(|value| (self.step)(value, output));
    }

    fn many(&mut self, outputs: [Output; CHUNK]) {
        self.value = self.value.take().map(|value| outputs.into_iter().fold(value, &mut self.step));
    }
}
