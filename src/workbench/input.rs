//! Shares a window's events between egui and the picture.

use egui::{Modifiers, PointerButton, Pos2, pos2};

use crate::{Event, Key, MouseButton};

#[derive(Default)]
pub(super) struct Input {
    pointer: [f32; 2],
    /// Where the button went down, while it is held and if that was on the picture.
    press: Option<[f32; 2]>,
}

/// One frame's events, sorted.
#[derive(Default)]
pub(super) struct Shares {
    pub of_egui: Vec<egui::Event>,
    pub of_picture: Vec<Event>,
    /// Where the picture was clicked, with no drag.
    pub click: Option<[f32; 2]>,
}

impl Input {
    /// `picture` is the picture's size in pixels, and `scale` the pixels in one of egui's points.
    pub fn share(
        &mut self,
        egui: &egui::Context,
        events: &[Event],
        picture: [u32; 2],
        scale: f32,
    ) -> Shares {
        let point = |[x, y]: [f32; 2]| -> Pos2 { pos2(x, picture[1] as f32 - y) / scale };
        let is_on_picture = |at: [f32; 2]| {
            let layer = egui.layer_id_at(point(at));
            at[0] < picture[0] as f32
                && layer.is_none_or(|layer| layer.order == egui::Order::Background)
        };
        let (mut shares, modifiers) = (Shares::default(), Modifiers::NONE);
        for &event in events {
            let is_pictures = match event {
                Event::MouseMove(at) => {
                    self.pointer = at;
                    shares.of_egui.push(egui::Event::PointerMoved(point(at)));
                    self.press.is_some() || is_on_picture(at)
                }
                Event::MouseDown(MouseButton::Left, at) | Event::MouseUp(MouseButton::Left, at) => {
                    let (pos, button) = (point(at), PointerButton::Primary);
                    let pressed = matches!(event, Event::MouseDown(..));
                    shares.of_egui.push(egui::Event::PointerButton {
                        pos,
                        button,
                        pressed,
                        modifiers,
                    });
                    let press = std::mem::replace(
                        &mut self.press,
                        Some(at).filter(|&at| pressed && is_on_picture(at)),
                    );
                    shares.click = shares
                        .click
                        .or(press.filter(|&press| !pressed && point(press).distance(pos) < 2.0));
                    press.or(self.press).is_some()
                }
                Event::Wheel(notches) => {
                    shares.of_egui.push(egui::Event::MouseWheel {
                        unit: egui::MouseWheelUnit::Line,
                        delta: egui::vec2(0.0, notches),
                        modifiers,
                    });
                    is_on_picture(self.pointer)
                }
                Event::KeyDown(key)
                    if egui.wants_keyboard_input() || egui::Popup::is_any_open(egui) =>
                {
                    shares.of_egui.extend(typed(key));
                    false
                }
                _ => true,
            };
            shares.of_picture.extend(is_pictures.then_some(event));
        }
        shares
    }
}

/// What a key does in a field of text. egui knows the keys that edit by the names that [`Key`] has.
fn typed(key: Key) -> Option<egui::Event> {
    Some(match key {
        Key::Char(character) => egui::Event::Text(character.into()),
        _ => egui::Event::Key {
            key: egui::Key::from_name(&format!("{key:?}"))?,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: Modifiers::NONE,
        },
    })
}
