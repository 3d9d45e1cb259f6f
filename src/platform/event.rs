//! What the user did to a window.

use winit::event::{ElementState, KeyEvent, MouseScrollDelta, WindowEvent};
use winit::keyboard::{self, KeyCode, NamedKey, PhysicalKey};

/// Something that the user did to a [`Window`](crate::Window).
///
/// Positions are in physical pixels from the bottom left corner, like `gl_FragCoord`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A key went down. It comes again and again while the key is held.
    KeyDown(Key),
    /// A key came up, or the window lost the keyboard while it was down.
    KeyUp(Key),
    /// A mouse button went down at this position.
    MouseDown(MouseButton, [f32; 2]),
    /// A mouse button came up at this position.
    MouseUp(MouseButton, [f32; 2]),
    /// The pointer moved here. During a drag that may be outside the window.
    MouseMove([f32; 2]),
    /// The wheel turned by this many notches, positive away from the user.
    Wheel(f32),
    /// The window has this new size, which is never zero.
    Resized([u32; 2]),
}

/// A key. In an [`Event`] it is named for its meaning in the user's keyboard layout, and in
/// [`WindowFrame::is_held`](crate::WindowFrame::is_held) for its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Key {
    /// A key that types this character: `'a'`, with Shift `'A'`, and `' '` for the space bar.
    Char(char),
    /// The left arrow.
    Left,
    /// The right arrow.
    Right,
    /// The up arrow.
    Up,
    /// The down arrow.
    Down,
    /// Escape.
    Escape,
    /// Enter or Return.
    Enter,
    /// Tab.
    Tab,
    /// Backspace.
    Backspace,
    /// Delete.
    Delete,
    /// Home.
    Home,
    /// End.
    End,
    /// Page Up.
    PageUp,
    /// Page Down.
    PageDown,
    /// Either Shift key.
    Shift,
    /// Either Control key.
    Control,
    /// Alt or Option.
    Alt,
    /// F1 to F12, by number.
    Function(u8),
}

/// A mouse button.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MouseButton {
    /// The main button.
    Left,
    /// The second button.
    Right,
    /// The wheel, pressed.
    Middle,
}

/// How far a touchpad scrolls, in pixels, to count as one notch of a wheel.
const NOTCH: f64 = 40.0;

/// Turns winit's keyboard and mouse events into ours.
#[derive(Default)]
pub(super) struct InputState {
    pointer: [f32; 2],
    /// What each held key meant when it went down, so that `A` comes up as `A` after Shift has.
    held: Vec<(PhysicalKey, Key)>,
    /// The physical keys that are down, including those with no meaning, such as dead keys.
    down: Vec<KeyCode>,
    /// The physical keys that have gone down since the last frame, though they may be up again.
    pressed: Vec<KeyCode>,
}

impl InputState {
    pub(super) fn translate(&mut self, event: &WindowEvent, height: u32) -> Option<Event> {
        match event {
            // Keys that were already down when the window got the keyboard were not meant for it.
            WindowEvent::KeyboardInput {
                event,
                is_synthetic,
                ..
            } if !(*is_synthetic && event.state.is_pressed()) => self.key(event),
            WindowEvent::CursorMoved { position, .. } => {
                self.pointer = [position.x as f32, height as f32 - position.y as f32];
                Some(Event::MouseMove(self.pointer))
            }
            WindowEvent::MouseInput { state, button, .. } => {
                let button = match button {
                    winit::event::MouseButton::Left => MouseButton::Left,
                    winit::event::MouseButton::Right => MouseButton::Right,
                    winit::event::MouseButton::Middle => MouseButton::Middle,
                    _ => return None,
                };
                Some(match state {
                    ElementState::Pressed => Event::MouseDown(button, self.pointer),
                    ElementState::Released => Event::MouseUp(button, self.pointer),
                })
            }
            WindowEvent::MouseWheel { delta, .. } => Some(Event::Wheel(match delta {
                MouseScrollDelta::LineDelta(_, notches) => *notches,
                MouseScrollDelta::PixelDelta(pixels) => (pixels.y / NOTCH) as f32,
            })),
            _ => None,
        }
    }

    /// Lets go of every held key: their releases will go to another window.
    pub(super) fn release_keys(&mut self) -> impl Iterator<Item = Event> {
        self.down.clear();
        self.held.drain(..).map(|(_, key)| Event::KeyUp(key))
    }

    /// The keys that have been down since the last call, named as on a US keyboard.
    pub(super) fn take_physical_keys(&mut self) -> Vec<Key> {
        let codes = self.pressed.drain(..).chain(self.down.iter().copied());
        codes.filter_map(physical).collect()
    }

    fn key(&mut self, event: &KeyEvent) -> Option<Event> {
        if let PhysicalKey::Code(code) = event.physical_key {
            self.down.retain(|&other| other != code);
            if event.state.is_pressed() {
                self.down.push(code);
                self.pressed.extend((!event.repeat).then_some(code));
            }
        }
        let held = self
            .held
            .iter()
            .position(|(physical, _)| *physical == event.physical_key);
        match (event.state, held) {
            (ElementState::Pressed, Some(index)) => Some(Event::KeyDown(self.held[index].1)),
            (ElementState::Pressed, None) => {
                let key = meaning(&event.logical_key)?;
                self.held.push((event.physical_key, key));
                Some(Event::KeyDown(key))
            }
            (ElementState::Released, held) => Some(Event::KeyUp(self.held.remove(held?).1)),
        }
    }
}

fn meaning(key: &keyboard::Key) -> Option<Key> {
    use NamedKey::{F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12};
    let named = match key {
        keyboard::Key::Character(text) => return text.chars().next().map(Key::Char),
        keyboard::Key::Named(named) => named,
        _ => return None,
    };
    Some(match named {
        NamedKey::Space => Key::Char(' '),
        NamedKey::ArrowLeft => Key::Left,
        NamedKey::ArrowRight => Key::Right,
        NamedKey::ArrowUp => Key::Up,
        NamedKey::ArrowDown => Key::Down,
        NamedKey::Escape => Key::Escape,
        NamedKey::Enter => Key::Enter,
        NamedKey::Tab => Key::Tab,
        NamedKey::Backspace => Key::Backspace,
        NamedKey::Delete => Key::Delete,
        NamedKey::Home => Key::Home,
        NamedKey::End => Key::End,
        NamedKey::PageUp => Key::PageUp,
        NamedKey::PageDown => Key::PageDown,
        NamedKey::Shift => Key::Shift,
        NamedKey::Control => Key::Control,
        NamedKey::Alt => Key::Alt,
        other => {
            let row = [F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12];
            Key::Function(row.iter().position(|key| key == other)? as u8 + 1)
        }
    })
}

/// The key that a US keyboard has in this position.
fn physical(code: KeyCode) -> Option<Key> {
    use KeyCode::*;
    #[rustfmt::skip]
    const TYPING: [KeyCode; 48] = [
        Backquote, Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9, Digit0,
        Minus, Equal,
        KeyQ, KeyW, KeyE, KeyR, KeyT, KeyY, KeyU, KeyI, KeyO, KeyP,
        BracketLeft, BracketRight, Backslash,
        KeyA, KeyS, KeyD, KeyF, KeyG, KeyH, KeyJ, KeyK, KeyL, Semicolon, Quote,
        KeyZ, KeyX, KeyC, KeyV, KeyB, KeyN, KeyM, Comma, Period, Slash, Space,
    ];
    const TYPED: &[u8; 48] = br"`1234567890-=qwertyuiop[]\asdfghjkl;'zxcvbnm,./ ";
    if let Some(index) = TYPING.iter().position(|&other| other == code) {
        return Some(Key::Char(TYPED[index].into()));
    }
    Some(match code {
        ArrowLeft => Key::Left,
        ArrowRight => Key::Right,
        ArrowUp => Key::Up,
        ArrowDown => Key::Down,
        Escape => Key::Escape,
        Enter | NumpadEnter => Key::Enter,
        Tab => Key::Tab,
        Backspace => Key::Backspace,
        Delete => Key::Delete,
        Home => Key::Home,
        End => Key::End,
        PageUp => Key::PageUp,
        PageDown => Key::PageDown,
        ShiftLeft | ShiftRight => Key::Shift,
        ControlLeft | ControlRight => Key::Control,
        AltLeft | AltRight => Key::Alt,
        other => {
            let row = [F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12];
            Key::Function(row.iter().position(|&key| key == other)? as u8 + 1)
        }
    })
}
