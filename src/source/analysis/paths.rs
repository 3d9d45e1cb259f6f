//! Following a path such as `lights[2].power` through the declarations, to tell a part of a uniform
//! that is only unused from one that is not there.

use crate::source::{Node, Storage, Tree, nearest};

/// What a path leads to.
#[derive(Debug, PartialEq)]
pub(crate) enum Destination<'a> {
    /// The path is valid. This counts an array's elements from the named one on, and is 1 for any other value.
    Elements(usize),
    /// The struct lacks the member. It may have one with a name like it.
    NoMember(&'a str, &'a str, Option<&'a str>),
    /// The variable lacks the named element. The number is its length, or 0 if it is no array.
    NoElement(&'a str, u32),
}

impl Tree {
    /// A uniform outside any block, unless only the driver knows how it is declared.
    pub fn loose_uniform(&self, name: &str) -> Option<Node<'_>> {
        let is_one =
            |one: &Node| one.storage() == Some(Storage::Uniform) && one.head().block().is_none();
        (self.global(name).filter(is_one))
            .filter(|one| one.member_of().is_none() && one.head().is_certain())
    }

    /// Follows a path. It gives `None` if the shader has no such uniform, or if macros hide the answer.
    pub fn follow<'a>(&'a self, path: &'a str) -> Option<Destination<'a>> {
        let mut steps = path.split(['.', '[']);
        let mut variable = self.loose_uniform(steps.next()?)?;
        let (mut lengths, mut left) = (variable.declared_type().lengths.into_iter(), 1);
        for step in steps {
            if let Some(index) = step.strip_suffix(']') {
                let len = lengths.next().unwrap_or(Some(0))?;
                left = u64::from(len).saturating_sub(index.parse().ok()?);
                if left == 0 {
                    return Some(Destination::NoElement(variable.text(), len));
                }
                continue;
            }
            let definition = variable.definition();
            if variable.type_name().is_empty() || definition.is_some_and(|one| !one.is_certain()) {
                return None;
            }
            let members = || definition.into_iter().flat_map(Node::members);
            variable = match members().find(|member| member.text() == step) {
                Some(_) if lengths.len() > 0 => {
                    return Some(Destination::NoMember(variable.text(), step, None));
                }
                Some(member) => member,
                None => {
                    let near = nearest(step, members().map(Node::text));
                    return Some(Destination::NoMember(variable.type_name(), step, near));
                }
            };
            (lengths, left) = (variable.declared_type().lengths.into_iter(), 1);
        }
        let left = lengths
            .next()
            .map_or(Some(left), |len| len.map(u64::from))?;
        Some(Destination::Elements(left as usize))
    }
}
