//! Lets a part of glowline see each draw that some work makes, just before it is made.
#![cfg_attr(not(feature = "effect"), allow(dead_code))]

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::DrawCall;
use crate::gl::{Context, Draw, DrawState, Framebuffer, Program};

/// An observer may give a program to draw in place of the call's own.
type Observer = Box<dyn FnMut(&DrawCall) -> Option<Program>>;

#[derive(Default)]
pub(crate) struct Observers {
    pub(in crate::gl) are_any: Cell<bool>,
    /// The outermost comes first.
    list: RefCell<Vec<Observer>>,
}

impl Observers {
    fn swap(&self, list: Vec<Observer>) -> Vec<Observer> {
        self.are_any.set(!list.is_empty());
        self.list.replace(list)
    }

    /// Shows them a draw, and returns the program to draw. Their own draws are not shown.
    #[cold]
    pub(in crate::gl) fn show(
        &self,
        target: &Framebuffer,
        program: &Program,
        draw: Draw,
        state: &DrawState,
    ) -> Program {
        let (mut list, mut program) = (self.swap(Vec::new()), program.clone());
        for observer in &mut list {
            let call = DrawCall {
                target,
                program: &program,
                draw,
                state,
            };
            program = observer(&call).unwrap_or(program);
        }
        self.swap(list);
        program
    }
}

impl Context {
    /// Runs `work`, and calls `observer` with its own `notes` for each draw.
    pub(crate) fn observe<N: 'static, R>(
        &self,
        notes: N,
        observer: fn(&mut N, &DrawCall) -> Option<Program>,
        work: impl FnOnce() -> R,
    ) -> (N, R) {
        let (observers, notes) = (&self.0.observers, Rc::new(RefCell::new(notes)));
        let (mut list, shared) = (observers.swap(Vec::new()), notes.clone());
        list.push(Box::new(move |call| {
            observer(&mut shared.borrow_mut(), call)
        }));
        observers.swap(list);
        let result = work();
        let mut list = observers.swap(Vec::new());
        list.pop();
        observers.swap(list);
        let notes = Rc::into_inner(notes).expect("the observer has been dropped");
        (notes.into_inner(), result)
    }
}
