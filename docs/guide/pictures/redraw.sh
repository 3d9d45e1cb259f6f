#!/bin/sh
# Redraws the guide's pictures: all of them and the gallery, or only those that are named.
set -eu
cd "$(dirname "$0")/../../.."
pictures=docs/guide/pictures
target=${CARGO_TARGET_DIR:-target}
built=$target/debug
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

examples=$(sed -n '/^\[\[example\]\]/{n;s/^name = "\(.*\)"/\1/p;}' Cargo.toml | grep -v own_window)
second_views="terrain_wireframe transforms_unmasked transforms_stencilled texturing_mapping
    plot_smootherstep plot_pulse plot_plane plot_fresnel
    stage_input stage_vertex stage_tessellation stage_geometry stage_fragment"
gallery="walk broadcast spiral terrain water cube_map particles media toon materials parallax deferred"

# The example that draws a picture, and its arguments.
recipe() {
    wires="terrain --set Level=3 --set Distance=2.6 --set Wireframe=on --size 768x432"
    case $1 in
        terrain_wireframe) echo terrain --set Wireframe=on --set Level=2 --size 768x432 ;; # Wires are one pixel wide.
        stage_input) echo "$wires" --set Geometry=off --set Tessellation=off --set Relief=0 ;;
        stage_vertex) echo "$wires" --set Geometry=off --set Tessellation=off ;;
        stage_tessellation) echo "$wires" --set Geometry=off ;;
        stage_geometry) echo "$wires" ;;
        stage_fragment) echo "$wires" --set Wireframe=off ;;
        plot_smootherstep) echo plot --set Graph=8 ;;
        plot_pulse) echo plot --set Graph=9 --set Colors=strip ;;
        plot_plane) echo plot --set Graph=9 --set Colors=plane ;;
        plot_fresnel) echo plot --set Graph=11 --set A=1.5 ;;
        transforms_*) echo transforms --set Mirror="${1#*_}" ;;
        texturing_mapping) echo texturing --set Show=mapping ;;
        shading) echo shading --set Exponent=40 --set Reflectivity=0.8 ;;
        water) echo water --set Distortion=0.015 ;;
        clock | broadcast) echo "$1" --set Date=2026-01-01T10:09:35 ;;
        *) echo "$1" ;;
    esac
}

# Drawing at twice the size and then halving smooths every edge.
draw() {
    name=$1 example=$2
    shift 2
    echo "$name"
    "$built/examples/$example" --size 1536x864 --out "$work/large.png" "$@"
    "$built/glowline" render copy "$work/large.png" --size 768x432 -o "$work/$name.png"
    "$built/glowline" render copy "$work/$name.png" -o "$pictures/$name.jpg"
}

# A scene with a panel for each picture, four across and three down.
gallery_scene() {
    index=0
    for name in $gallery; do
        left=$((index % 4 * 250000)) bottom=$(((2 - index / 4) * 1000000 / 3))
        printf '[[panel]]\npicture = "%s.png"\n' "$name"
        printf 'rect = [%se-6, %se-6, 0.25, 0.333333]\n' "$left" "$bottom"
        index=$((index + 1))
    done
}

cargo build --examples --bins --target-dir "$target"
for name in ${*:-$examples $second_views}; do
    # shellcheck disable=SC2046 # The recipe is several words.
    draw "$name" $(recipe "$name")
done
if [ $# -eq 0 ]; then
    gallery_scene >"$work/gallery.toml"
    "$built/glowline" render "$work/gallery.toml" --size 1536x648 -o "$pictures/gallery.jpg"
fi
