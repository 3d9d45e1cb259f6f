//! Rust's names for GLSL's, and the structs that have been given one.

use std::collections::HashMap;

use glowline::__private::Member;

/// Gives `vertex_temp` for `VertexTemp`, and `mvp_matrix` for `MVPMatrix`.
pub fn snake_case(name: &str) -> String {
    let (letters, mut snake) = (name.as_bytes(), String::new());
    for (index, &letter) in letters.iter().enumerate() {
        let before = index.checked_sub(1).map_or(b'_', |before| letters[before]);
        let begins_word = before.is_ascii_lowercase()
            || (before != b'_' && letters.get(index + 1).is_some_and(u8::is_ascii_lowercase));
        if letter.is_ascii_uppercase() && begins_word {
            snake.push('_');
        }
        snake.push(letter.to_ascii_lowercase().into());
    }
    snake
}

/// Each member with its field. Those whose names differ only in case and underscores keep them as they are.
pub fn fields(members: &[Member]) -> Vec<(&Member, String)> {
    let letters = |member: &Member| member.name.replace('_', "").to_ascii_lowercase();
    let mut counts = HashMap::<String, usize>::new();
    for member in members {
        *counts.entry(letters(member)).or_default() += 1;
    }
    let field = |member: &Member| {
        let field = match counts[&letters(member)] {
            1 => snake_case(&member.name),
            _ => member.name.clone(),
        };
        match &*field {
            "self" | "Self" | "super" | "crate" | "_" => field + "_",
            // A field needs no `r#` to be named, unless it is a keyword.
            _ => format!("r#{field}"),
        }
    };
    members.iter().map(|one| (one, field(one))).collect()
}

/// An attribute with a member's declaration and its comment. The comment is one line, so it cannot hold a doctest.
pub fn doc(member: &Member) -> String {
    let [comment, declaration] = &member.doc;
    let text = format!("`{declaration}`. {comment}");
    format!("#[doc = {:?}]", text.trim_end())
}

/// The types of a module.
#[derive(Default)]
pub struct Items {
    /// The Rust name of each, its GLSL name and what it is made of.
    named: Vec<[String; 3]>,
    pub code: String,
}

impl Items {
    /// Takes a name, so that no struct or block of the GLSL is given it.
    pub fn reserve(&mut self, name: &str) {
        self.named
            .push([name.to_owned(), String::new(), String::new()]);
    }

    /// The name of the type with this body, which `declare` writes if it is new. One GLSL struct
    /// may need several, as it lies differently in different blocks; later ones get a number.
    pub fn add(&mut self, glsl: &str, body: &str, declare: impl FnOnce(&str) -> String) -> String {
        if let Some([name, ..]) = self
            .named
            .iter()
            .find(|[_, own, made_of]| own == glsl && made_of == body)
        {
            return name.clone();
        }
        let capital = |word: &str| word[..1].to_ascii_uppercase() + &word[1..];
        let mut stem =
            String::from_iter(glsl.split('_').filter(|word| !word.is_empty()).map(capital));
        if !stem.starts_with(char::is_alphabetic) || matches!(&*stem, "Self" | "None") {
            stem.insert_str(0, "Struct");
        }
        let (mut name, mut number) = (stem.clone(), 1);
        while self.named.iter().any(|[taken, ..]| *taken == name) {
            number += 1;
            name = format!("{stem}{number}");
        }
        self.code += &declare(&name);
        self.named
            .push([name.clone(), glsl.to_owned(), body.to_owned()]);
        name
    }
}
