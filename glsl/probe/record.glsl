// What a probe puts above a fragment shader. Every assignment then calls `glowline_note`.
precision highp float;
precision highp int;

// The step to keep, the column to keep of a matrix, and whether a discarded fragment still reports.
uniform ivec3 glowline_Wanted;

// `head` says which assignment was kept, and `kept` is its value.
layout(location = 0) out uvec4 glowline_outHead;
layout(location = 1) out uvec4 glowline_outKept;
uvec4 glowline_head = uvec4(0), glowline_kept = uvec4(0);
int glowline_count = 0;
bool glowline_isLive = true;

// `site` counts from 1. The low two bits of `type` are 0 for floats.
bool glowline_keep(int site, int type, uvec4 bits) {
#if glowline_TRACES
    // The bits are tested, as a compiler may assume that `isnan` is never true.
    uvec4 size = bits & 0x7fffffffu;
    uint most = glowline_isLive && (type & 3) == 0 ? max(max(size.x, size.y), max(size.z, size.w)) : 0u;
    glowline_head.x = glowline_head.x == 0u && most > 0x7f800000u ? uint(site) : glowline_head.x;
    glowline_head.y = glowline_head.y == 0u && most == 0x7f800000u ? uint(site) : glowline_head.y;
#else
    glowline_count += int(glowline_isLive);
    bool isWanted = glowline_isLive && (glowline_Wanted.x < 0 || glowline_count == glowline_Wanted.x);
    glowline_head.xy = isWanted ? uvec2(site, type) : glowline_head.xy;
    glowline_kept = isWanted ? bits : glowline_kept;
#endif
    return true;
}

// The colour is then noted as step 0.
void glowline_close() {
#if glowline_TRACES
    glowline_head = uvec4(0, 0, glowline_head.xy);
#else
    glowline_head.zw = uvec2(glowline_count, glowline_isLive ? 1 : 2);
    glowline_count = -1;
#endif
    glowline_isLive = true;
}

void glowline_report() {
    glowline_outHead = glowline_head;
    glowline_outKept = glowline_kept;
}
