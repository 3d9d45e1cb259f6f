//! What the nodes of declarations and functions say: storage, layout, types and parameters.

use super::node::{Node, Syntax};
use super::types::{Element, Numeric, Type};

/// The longest name of a type. GLSL has the same limit.
const MAX_NAME: usize = 1024;
/// How many qualifiers of one declaration are read. GLSL has fewer kinds of them.
const MAX_QUALIFIERS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    Const,
    In,
    Out,
    /// In old GLSL, this is an output of the vertex stage and an input of the fragment stage.
    Varying,
    Uniform,
    Buffer,
    Shared,
}

/// A number in `layout(…)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Absent,
    Unknown,
    Is(u32),
}

impl Setting {
    pub fn value(self) -> Option<u32> {
        match self {
            Self::Is(value) => Some(value),
            _ => None,
        }
    }
}

impl<'t> Node<'t> {
    /// A variable's declaration or parameter, which has its qualifiers and type. Any other node gives itself.
    pub fn head(self) -> Self {
        let parent = self.parent().filter(|_| self.is(Syntax::Variable));
        parent.unwrap_or(self)
    }

    pub fn qualifiers(self) -> impl Iterator<Item = Self> {
        let children = self.head().children().take(MAX_QUALIFIERS);
        children.take_while(|child| child.is(Syntax::Qualifier))
    }

    pub fn qualifier(self, word: &str) -> Option<Self> {
        self.qualifiers().find(|one| one.text() == word)
    }

    pub fn has(self, qualifier: &str) -> bool {
        self.qualifier(qualifier).is_some()
    }

    /// The storage qualifier that stands in its own declaration.
    pub fn storage(self) -> Option<Storage> {
        let storage = |qualifier: Self| match qualifier.text() {
            "const" => Some(Storage::Const),
            "in" | "attribute" => Some(Storage::In),
            "out" => Some(Storage::Out),
            "varying" => Some(Storage::Varying),
            "uniform" => Some(Storage::Uniform),
            "buffer" => Some(Storage::Buffer),
            "shared" => Some(Storage::Shared),
            _ => None,
        };
        // An extension has `varying out`.
        (self.qualifiers().filter_map(storage)).min_by_key(|one| *one == Storage::Varying)
    }

    pub fn layout_items(self) -> impl Iterator<Item = Self> {
        let items = self
            .qualifiers()
            .flat_map(|one| one.children_of(Syntax::LayoutItem));
        items.take(MAX_QUALIFIERS)
    }

    /// The number of the last layout item that has this key.
    pub fn layout(self, key: &str) -> Setting {
        let items = self.layout_items();
        let item = items
            .filter(|item| item.text().eq_ignore_ascii_case(key))
            .last();
        item.map_or(Setting::Absent, |item| {
            (item.child(0).and_then(Self::count)).map_or(Setting::Unknown, Setting::Is)
        })
    }

    fn count(self) -> Option<u32> {
        self.value()?.try_into().ok()
    }

    /// The type, struct or block of a declaration, a parameter, a variable or a function.
    pub fn specifier(self) -> Option<Self> {
        let node = self.head().child(self.qualifiers().count())?;
        matches!(node.syntax(), Syntax::Type | Syntax::Struct | Syntax::Block).then_some(node)
    }

    /// The name of its [`specifier`](Self::specifier). It is empty where macros hide it.
    pub fn type_name(self) -> &'t str {
        let is_known =
            |one: &Self| !self.tree.words.is_hidden(one.word()) && one.text().len() <= MAX_NAME;
        self.specifier().filter(is_known).map_or("", Self::text)
    }

    /// The struct or the block that its type stands for.
    pub fn definition(self) -> Option<Self> {
        let specifier = self.specifier()?;
        match specifier.syntax() {
            Syntax::Type => specifier.declaration().filter(|one| one.is(Syntax::Struct)),
            _ => Some(specifier),
        }
    }

    /// The interface block that a declaration defines.
    pub fn block(self) -> Option<Self> {
        self.specifier().filter(|one| one.is(Syntax::Block))
    }

    /// The variables of a declaration.
    pub fn variables(self) -> impl Iterator<Item = Self> + Clone {
        self.children_of(Syntax::Variable)
    }

    /// The variables of a struct or a block.
    pub fn members(self) -> impl Iterator<Item = Self> {
        self.children_of(Syntax::Declaration)
            .flat_map(Self::variables)
    }

    /// The struct or the block that a variable is a member of.
    pub fn member_of(self) -> Option<Self> {
        let owner = self.head().parent()?;
        matches!(owner.syntax(), Syntax::Struct | Syntax::Block).then_some(owner)
    }

    /// Whether it declares a name that holds to the end of the text, as the members of a block with no
    /// instance name do too.
    pub fn is_global(self) -> bool {
        match (self.syntax(), self.member_of()) {
            (Syntax::Function, _) => true,
            (Syntax::Struct, _) => self.within(Syntax::Compound).is_none(),
            (Syntax::Variable, Some(owner)) => {
                let has_no_instance = self.tree.words.text(owner.words().end) == ";";
                owner.is(Syntax::Block) && has_no_instance
            }
            (Syntax::Variable, None) => self.head().parent() == Some(self.tree.root()),
            _ => false,
        }
    }

    /// The lengths of a variable, outermost first: its own, and then its type's.
    pub fn lengths(self) -> impl Iterator<Item = Self> {
        let words = &self.tree.words;
        let of_type = self
            .specifier()
            .filter(|one| words.text(one.last_word()) == "]");
        let owners = [self].into_iter().chain(of_type);
        owners.flat_map(|owner| owner.children_of(Syntax::Length))
    }

    pub fn is_array(self) -> bool {
        self.lengths().next().is_some()
    }

    pub fn initialiser(self) -> Option<Self> {
        self.last_child().filter(|last| !last.is(Syntax::Length))
    }

    /// The declared type of a variable.
    pub(in crate::source) fn declared_type(self) -> Type {
        let count = |length: Self| length.child(0)?.count().filter(|&count| count > 0);
        Type {
            name: self.type_name().to_owned(),
            element: match self.definition() {
                Some(own) => self.tree.structs.get(&own.id).copied(),
                None => self.numeric_type().map(Element::Numeric),
            },
            lengths: self.lengths().map(count).collect(),
        }
    }

    /// Its declared type without any array lengths, if that is a scalar, a vector or a matrix.
    pub(in crate::source) fn numeric_type(self) -> Option<Numeric> {
        Numeric::of(self.type_name())
    }

    /// Whether it gives a name to a variable, a function or a struct.
    pub fn is_declaring(self) -> bool {
        matches!(
            self.syntax(),
            Syntax::Variable | Syntax::Function | Syntax::Struct
        )
    }

    /// The parameters of a function. `(void)` has none.
    pub fn parameters(self) -> impl Iterator<Item = Self> + Clone {
        (self.children_of(Syntax::Parameter)).filter(|one| one.type_name() != "void")
    }

    /// Whether a parameter hands a value back.
    pub fn is_out(self) -> bool {
        self.has("out") || self.has("inout")
    }

    /// The compound of a function, unless it is a prototype.
    pub fn body(self) -> Option<Self> {
        self.last_child().filter(|last| last.is(Syntax::Compound))
    }
}
