//! What stands between the macro's brackets.

use glowline::Stage;
use proc_macro::{Delimiter, Group, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseBuffer, ParseStream};
use syn::{Attribute, Error, Ident, Lit, LitStr, Result, Token, Visibility, parenthesized};

const STAGES: [(&str, Stage); 6] = [
    ("vertex", Stage::Vertex),
    ("tess_control", Stage::TessControl),
    ("tess_evaluation", Stage::TessEvaluation),
    ("geometry", Stage::Geometry),
    ("fragment", Stage::Fragment),
    ("compute", Stage::Compute),
];

#[derive(Default)]
pub struct Arguments {
    /// The module's attributes, visibility and name, as they were written.
    head: Vec<TokenTree>,
    pub stages: Vec<(Stage, String)>,
    pub defines: Vec<(String, String)>,
    pub search_paths: Vec<String>,
    pub per_instance: Vec<String>,
    pub is_glam: bool,
}

impl Parse for Arguments {
    fn parse(input: ParseStream) -> Result<Self> {
        let all = TokenStream::from(input.cursor().token_stream()).into_iter();
        let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(sign) if *sign == ',');
        let head = all.take_while(|token| !is_comma(token)).collect();
        let mut arguments = Self {
            head,
            ..Self::default()
        };
        input.call(Attribute::parse_outer)?;
        input.parse::<Visibility>()?;
        let usage = r#"write `program!(mod name, "name.vert", "name.frag")`"#;
        input
            .parse::<Token![mod]>()
            .map_err(|error| Error::new(error.span(), usage))?;
        let name: Ident = input.parse()?;
        while !input.is_empty() {
            input.parse::<Token![,]>()?;
            if !input.is_empty() {
                arguments.read_one(input)?;
            }
        }
        let has = |stage: Stage| arguments.stages.iter().any(|(own, _)| *own == stage);
        let problem = match has(Stage::Compute) {
            true if arguments.stages[0].0 != Stage::Compute => {
                "a compute shader is a program by itself"
            }
            false if !has(Stage::Vertex) => "a program needs a vertex shader or a compute shader",
            false if has(Stage::TessControl) && !has(Stage::TessEvaluation) => {
                "a tessellation control shader needs an evaluation shader after it"
            }
            _ => return Ok(arguments),
        };
        Err(Error::new(name.span(), problem))
    }
}

impl Arguments {
    fn read_one(&mut self, input: ParseStream) -> Result<()> {
        if input.peek(LitStr) {
            return self.add_shader(None, &input.parse()?);
        }
        let word: Ident = input.parse()?;
        let inside = || -> Result<ParseBuffer> {
            let inside;
            parenthesized!(inside in input);
            Ok(inside)
        };
        match &*word.to_string() {
            "glam" => self.is_glam = true,
            "define" => self.defines.push(define(&inside()?)?),
            "search_path" => self.search_paths.push(inside()?.parse::<LitStr>()?.value()),
            "per_instance" => {
                for name in inside()?.parse_terminated(Ident::parse_any, Token![,])? {
                    self.per_instance.push(name.unraw().to_string());
                }
            }
            _ if let Some(&(_, stage)) = STAGES.iter().find(|(name, _)| word == name) => {
                self.add_shader(Some(stage), &inside()?.parse()?)?;
            }
            _ => {
                let stages = STAGES.map(|(name, _)| name).join(", ");
                let message = format!(
                    "expected a path in quotes, or one of: define, search_path, per_instance, glam, {stages}"
                );
                return Err(Error::new(word.span(), message));
            }
        }
        Ok(())
    }

    fn add_shader(&mut self, named: Option<Stage>, literal: &LitStr) -> Result<()> {
        let path = literal.value();
        let of_path = Stage::from_path(&path);
        let problem = match (named.or(of_path), of_path, self.stages.last()) {
            (None, ..) => format!(
                "the extension of {path} names no stage; write `vertex({path:?})`, `fragment({path:?})` or the like"
            ),
            (Some(stage), Some(own), _) if stage != own => {
                format!(
                    "{path} is named as a {own} shader, and given as the {stage} shader; are the stages swapped?"
                )
            }
            (Some(stage), _, Some((earlier, other))) if stage < *earlier => {
                format!(
                    "the stages are swapped: the {stage} shader {path} must come before the {earlier} shader {other}"
                )
            }
            (Some(stage), ..) => {
                self.stages.push((stage, path));
                return Ok(());
            }
        };
        Err(Error::new(literal.span(), problem))
    }

    /// The module, with this code in it.
    pub fn module(self, code: TokenStream) -> TokenStream {
        self.head
            .into_iter()
            .chain([Group::new(Delimiter::Brace, code).into()])
            .collect()
    }
}

/// Reads a macro's name in quotes and its value: a number, a `bool` or GLSL in quotes. A missing value is 1.
fn define(input: ParseStream) -> Result<(String, String)> {
    let name = input.parse::<LitStr>()?.value();
    if input.parse::<Option<Token![,]>>()?.is_none() {
        return Ok((name, "1".to_owned()));
    }
    let value = match input.parse()? {
        Lit::Str(text) => text.value(),
        Lit::Int(number) => number.base10_digits().to_owned(),
        Lit::Float(number) => number.base10_digits().to_owned(),
        Lit::Bool(truth) => truth.value.to_string(),
        other => {
            return Err(Error::new(
                other.span(),
                "expected a number, a bool, or GLSL in quotes",
            ));
        }
    };
    Ok((name, value))
}
