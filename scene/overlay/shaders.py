"""The two programs for the graphics card. One draws the faces into textures, and one lays those over the view."""

from functools import cache
from typing import Any

from ...core.display.looks import NO_PAINT, Tier
from ...core.display.palette import HATCH_SHADE
from ...core.display.sights import PRECEDENCE_STEP

# A body's texel has `paint + 16 * tier` for each side, and then `hatch + 16 * precedence` with these flags.
SELECTED, CUT = 64, 128

_FACES_VERTEX = """
void main() {
    int body = int(code) / 4, side = int(code) % 4;
    vec4 texel = texelFetch(bodies, ivec2(body, 0), 0);
    face = ivec4(int(texel[side]), int(texel.w), int(texel.z), side + 4 * body);
    world = position;
    vec4 clipped = projection * vec4(position, 1.0);
    float depth = dot(ruler, vec4(position, 1.0));
    ahead = vec2(clipped.z, depth) + clipped.w;
    depth -= nearer * (PRECEDENCE_STEP * float(face.y / 16 % 4) + (only == CUT ? 0.02 : 0.0));
    // Each tier has its own quarter of the depths, in front of the one before.
    clipped.z = (depth + float(5 - 2 * (face.x / 16)) * clipped.w) / 4.0;
    gl_Position = face.x / 16 == GONE || (face.y & only) != only ? vec4(2.0, 2.0, 2.0, 1.0) : clipped;
}
"""
_FACES_FRAGMENT = """
void main() {
    vec3 normal = normalize(cross(dFdx(world), dFdy(world)));
    bool is_cut_off = min(ahead.x, ahead.y) < 0.0;
    for (int plane = 0; plane < planes; plane++) {
        is_cut_off = is_cut_off || dot(texelFetch(palette, ivec2(16 + plane, 0), 0), vec4(world, 1.0)) < 0.0;
    }
    // Through a cut one looks at the inside of a solid. Drawn flat, that reads as the cut face.
    bool is_cap = only == CUT;
    if (is_cut_off || (is_cap && gl_FrontFacing)) {
        discard;
    }
    int tier = face.x / 16, paint = face.x % 16, hatch = face.y % 16;
    vec3 colour = texelFetch(palette, ivec2(paint, 0), 0).rgb;
    if (is_cap) {
        normal = vec3(0.0, 0.0, 1.0);
        colour = 0.62 * texelFetch(palette, ivec2(face.z % 16, 0), 0).rgb;
    } else if (hatch != NO_PAINT && face.w % 4 != 2 && mod(gl_FragCoord.x - gl_FragCoord.y, 3.0 * eye.w) < eye.w) {
        colour = texelFetch(palette, ivec2(hatch, 0), 0).rgb * (hatch == paint ? pow(HATCH_SHADE, 0.4545) : 1.0);
    }
    float lit = 0.3 * abs(dot(normal, eye.xyz)) + 0.7 * dot(normal * normal, vec3(0.15, 0.55, 1.0));
    colour *= tier > SOLID ? 0.84 + 0.2 * lit : 0.66 + 0.42 * lit;
    shade = vec4(colour, float(tier) / 4.0);
    shape = vec4(0.5 + 0.5 * normal, fract(float(face.w / 4) * 0.618034));
}
"""
_COVER_VERTEX = "void main() { place = corner; gl_Position = vec4(2.0 * corner - 1.0, 0.0, 1.0); }"
_COVER_FRAGMENT = """
vec4 at(sampler2D image, ivec2 texel) {
    return texelFetch(image, clamp(texel, ivec2(0), textureSize(image, 0) - 1), 0);
}

int tier_of(vec4 shade) {
    return int(4.0 * shade.a + 0.5);
}

ivec2 around(int turn, float radius) {
    return ivec2(round(radius * vec2(cos(0.785398 * float(turn)), sin(0.785398 * float(turn)))));
}

vec4 sampled(ivec2 texel) {
    vec4 shade = at(shades, texel), shape = at(shapes, texel);
    int tier = tier_of(shade);
    // A rim keeps a socket or a pipe in sight from far away.
    for (int turn = 0; turn < 8 && rim > 0.0 && tier < XRAY_THING; turn++) {
        vec4 other = at(shades, texel + around(turn, rim));
        if (tier_of(other) == XRAY_THING) {
            return vec4(pow(0.8 * other.rgb, vec3(2.2)), 1.0);
        }
    }
    bool is_edge = false;
    for (int turn = 0; turn < 8 && tier != GONE; turn += 2) {
        vec4 other = at(shapes, texel + around(turn, 1.0));
        bool is_crease = dot(2.0 * other.xyz - 1.0, 2.0 * shape.xyz - 1.0) < 0.8;
        is_edge = is_edge || is_crease || other.a != shape.a;
    }
    float opacity = tier == GONE ? 0.0 : tier == GHOST ? 0.12 : 1.0;
    // A dark line would be lost on a dark face.
    bool is_dark = shade.r < 0.4 && shade.b < 0.62;
    vec3 line = is_dark ? 0.75 * shade.rgb + 0.25 : shade.rgb * (tier == XRAY_THING ? 0.8 : 0.66);
    return vec4(pow(is_edge ? line : shade.rgb, vec3(2.2)), 1.0) * opacity;
}

bool is_on_outline(ivec2 texel, float width) {
    bool is_inside = at(selection, texel).a > 0.0, is_near = false;
    for (int turn = 0; turn < 8; turn++) {
        is_near = is_near || (at(selection, texel + around(turn, width)).a > 0.0) != is_inside;
    }
    return is_near;
}

void main() {
    ivec2 first = ivec2(place * vec2(textureSize(shades, 0) / samples)) * samples;
    colour = vec4(0.0);
    for (int each = 0; each < samples * samples; each++) {
        colour += sampled(first + ivec2(each % samples, each / samples)) / float(samples * samples);
    }
    // White between two dark lines shows on every band's colour.
    ivec2 pixel = first / samples;
    if (outline > 0.0 && (is_on_outline(pixel, 2.0 * outline) || is_on_outline(pixel, outline))) {
        colour = vec4(vec3(is_on_outline(pixel, outline) ? 1.0 : 0.01), 1.0);
    }
}
"""


def gpu_types() -> Any:
    """Untyped, since the stubs lack the constructors."""
    import gpu

    return gpu.types


def _info() -> Any:
    info = gpu_types().GPUShaderCreateInfo()
    constants = {"NO_PAINT": NO_PAINT, "CUT": CUT, "HATCH_SHADE": HATCH_SHADE}
    constants |= {"PRECEDENCE_STEP": PRECEDENCE_STEP} | {each.name: int(each) for each in Tier}
    for name, value in constants.items():
        info.define(name, str(value))
    return info


@cache
def faces_shader() -> Any:
    """`eye` points to the viewer, and ends with a stripe's width. `ruler` gives a point's depth, and `nearer` that of
    a metre. `only` is a flag that the bodies must have. After its 16 colours, the palette has `planes` that cut.
    """
    import gpu

    info, passed = _info(), gpu_types().GPUStageInterfaceInfo("service_life_smooth")
    flat = gpu_types().GPUStageInterfaceInfo("service_life_flat")
    passed.smooth("VEC3", "world")
    passed.smooth("VEC2", "ahead")
    flat.flat("IVEC4", "face")
    info.vertex_in(0, "VEC3", "position")
    info.vertex_in(1, "FLOAT", "code")
    info.vertex_out(passed)
    info.vertex_out(flat)
    kinds = {"projection": "MAT4", "eye": "VEC4", "ruler": "VEC4", "nearer": "FLOAT", "only": "INT", "planes": "INT"}
    for name, kind in kinds.items():
        info.push_constant(kind, name)
    info.sampler(0, "FLOAT_2D", "bodies")
    info.sampler(1, "FLOAT_2D", "palette")
    info.fragment_out(0, "VEC4", "shade")
    info.fragment_out(1, "VEC4", "shape")
    info.vertex_source(_FACES_VERTEX)
    info.fragment_source(_FACES_FRAGMENT)
    return gpu.shader.create_from_info(info)


@cache
def cover_shader() -> Any:
    import gpu

    info, passed = _info(), gpu_types().GPUStageInterfaceInfo("service_life_cover")
    passed.smooth("VEC2", "place")
    info.vertex_in(0, "VEC2", "corner")
    info.vertex_out(passed)
    for kind, name in (("INT", "samples"), ("FLOAT", "rim"), ("FLOAT", "outline")):
        info.push_constant(kind, name)
    for slot, name in enumerate(("shades", "shapes", "selection")):
        info.sampler(slot, "FLOAT_2D", name)
    info.fragment_out(0, "VEC4", "colour")
    info.vertex_source(_COVER_VERTEX)
    info.fragment_source(_COVER_FRAGMENT)
    return gpu.shader.create_from_info(info)
