use super::*;
use crate::Source;

fn inline(text: &str) -> Result<Inline, &'static str> {
    let text = format!(
        "#version 410\nin vec2 UV; in vec3 position; out vec4 c;\n\
         uniform sampler2D T, Other; uniform vec2 Size, Knob; uniform ivec2 Whole;\n{text}"
    );
    let supplies = Supplies {
        input: Some(("T", Image::Slot(0))),
        samplers: vec!["Other"],
        feed: &|name| matches!(name, "Size" | "Whole").then_some(&Feed::Resolution),
    };
    Inline::of(&Source::new("test.frag", text).expand().unwrap(), &supplies)
}

/// A text with no `main` is the body of one.
fn whole(text: &str) -> Inline {
    match text.contains("main") {
        true => inline(text).unwrap(),
        false => inline(&format!("void main() {{ {text} }}")).unwrap(),
    }
}

#[test]
fn reads_at_the_own_pixel_are_proved() {
    for text in [
        "c = texture(T, UV);",
        "c = textureLod(T, vec2(UV.x, UV.t), 0.0) + texture(Other, UV * 2.0);",
        "c = texture(T, position.xy * 0.5 + 0.5);",
        "c = texelFetch(T, ivec2(gl_FragCoord.xy), 0);",
        "vec2 st = gl_FragCoord.xy / Size.xy; c = texture(T, st) * st.x;",
        "vec2 texel = 1.0 / vec2(textureSize(T, 0)); c = texture(T, gl_FragCoord.xy * texel);",
        "#define SEEN texture(T, (UV))\nvoid main() { c = SEEN * SEEN; }",
        "vec4 get(sampler2D s, vec2 p) { return texture(s, p); }
         void main() { c = get(T, UV) + get(Other, Knob); }",
        "void f(out vec4 o, vec2 p) { o = texture(T, p / Size); } void main() { f(c, gl_FragCoord.xy); }",
        "float twice(float x) { return 2.0 * x; } float k = twice(Knob.x); void main() { c = k * texture(T, UV); }",
        "vec4 unused() { return texture(T, Knob); } void main() { c = texture(T, UV); }",
    ] {
        assert!(whole(text).own_pixel_code.is_some(), "{text}");
    }
}

#[test]
fn all_other_reads_are_in_doubt() {
    for text in [
        "c = texture(T, UV.yx);",
        "c = texture(T, UV + Knob);",
        "c = texture(T, UV) + texture(T, 1.0 - UV);",
        "c = textureLod(T, UV, 1.0);",
        "c = textureOffset(T, UV, ivec2(1, 0));",
        "c = texture(T, gl_FragCoord.xy / Size.x);",
        "c = texture(T, vec2(ivec2(gl_FragCoord.xy)) / Size);",
        "c = texture(T, gl_FragCoord.xy * (1 / Whole));",
        "c = texelFetch(T, ivec2(gl_FragCoord.xy + 0.5), 0);",
        "vec2 p = UV; p.x += 0.1; c = texture(T, p);",
        "vec2 p = UV; (p)[0]++; c = texture(T, p);",
        "vec2 p = UV; modf(Knob, p); c = texture(T, p);",
        "vec2 p = UV; for (int i = 0; i < 2; i++) { c += texture(T, p); p *= 0.5; }",
        "vec2 p = UV; { vec2 p = Knob; c = texture(T, p); }",
        "vec2 q = Knob, UV = q; c = texture(T, UV);",
        "vec2 Size = Knob; c = texture(T, gl_FragCoord.xy / Size);",
        "void move(inout vec2 p) { p += Knob; } void main() { vec2 p = UV; move((p)); c = texture(T, p); }",
        "vec4 get(vec2 p) { return texture(T, p); } void main() { c = get(UV) + get(Knob); }",
        "vec4 get(vec2 UV) { return texture(T, UV); } void main() { c = get(Knob); }",
        "vec2 p = UV; void move() { p = Knob; } void main() { move(); c = texture(T, p); }",
        "vec2 p; void set() { if (Knob.x > 0.0) p = UV; } void main() { set(); c = texture(T, p); }",
        "vec4 early = texture(T, UV); void main() { c = early; }",
        "vec4 get() { return texture(T, UV); } vec4 early = get(); void main() { c = early; }",
        "vec2 ResizeUV(vec2 p, vec2 a, vec2 b, int m) { p.x = 0.0; return p; }
         void main() { c = texture(T, ResizeUV(UV, Size, Size, 0)); }",
    ] {
        assert!(whole(text).own_pixel_code.is_none(), "{text}");
    }
}

#[test]
fn opacity_is_proved_only_by_a_last_statement() {
    for (text, is_opaque) in [
        ("c = vec4(UV, 0, 1);", true),
        (
            "void end() { c = vec4(c.rgb, 1.0); } void main() { c = vec4(0); end(); }",
            true,
        ),
        ("c = vec4(UV, 0, 0.5);", false),
        ("c = vec4(UV, 0, 1) * 0.5;", false),
        ("c = vec4(UV, 0, 1); c.a = 0.0;", false),
        ("if (UV.x > 0.5) return; c = vec4(1);", false),
        ("c = vec4(0); if (UV.x > 0.5) c = vec4(1);", false),
        ("c = vec4(0); if (UV.x > 0.5) { c = vec4(1); }", false),
        ("if (UV.x > 0.5) c = vec4(0); else c = vec4(1);", false),
        ("c = vec4(0); vec4 c; c = vec4(1);", false),
        ("c = vec4(0); vec4 a, c; c = vec4(1);", false),
        ("", false),
    ] {
        assert_eq!(whole(text).is_opaque, is_opaque, "{text}");
    }
}

#[test]
fn what_is_tied_to_its_own_draw_is_refused() {
    for text in [
        "void main() { if (UV.x > 0.5) discard; }",
        "void main() { gl_FragDepth = 0.0; }",
        "#extension GL_EXT_demote_to_helper_invocation : enable\nvoid main() { demote; }",
        "out vec4 second; void main() {}",
        "flat in vec2 corner; void main() {}",
        "layout(origin_upper_left) in vec4 gl_FragCoord; void main() {}",
        "#ifdef GL_ARB_gpu_shader5\nfloat x;\n#endif\nvoid main() {}",
    ] {
        assert!(inline(text).is_err(), "{text}");
    }
}

#[test]
fn globals_are_renamed_and_members_are_not() {
    let code =
        whole("struct S { float x, Knob; }; float x; void main() { S s; c.x = s.Knob + x; }").code;
    let code: String = code.split_whitespace().collect();
    assert!(
        code.ends_with("struct$S{floatx,Knob;};float$x;void$main(){$Ss;$c.x=s.Knob+$x;}"),
        "{code}"
    );
}
