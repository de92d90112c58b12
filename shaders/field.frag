// Colours a field on a stretched grid, by the same cubic interpolation as the rendered pictures,
// and draws the interface and the bodies over it.
precision highp float;
precision highp sampler2D;

// At each node: the field on the colour bar's scale of 0 to 1, the phase, and the solid fraction.
uniform sampler2D values;
// The nodes of the two axes, scaled to run from 0 to 1, in rows 0 and 1.
uniform sampler2D nodes;
uniform sampler2D colours;
uniform vec3 ink;
uniform vec3 bodyColour;
// In pixels. The halo sets the interface off from dark colours.
uniform float lineWidth;
uniform float haloWidth;

in vec2 place;

out vec4 colour;

float node(int axis, int i) {
  return texelFetch(nodes, ivec2(i, axis), 0).r;
}

// The first of the four nodes nearest x, and Lagrange's weights on them.
int stencil(int axis, int count, float x, out vec4 weights) {
  int low = 0;
  for (int high = count - 1; high - low > 1;) {
    int middle = (low + high) / 2;
    if (node(axis, middle) <= x) low = middle;
    else high = middle;
  }
  int first = clamp(low - 1, 0, count - 4);
  vec4 at = vec4(node(axis, first), node(axis, first + 1), node(axis, first + 2), node(axis, first + 3));
  weights = (x - at.yzwx) / (at - at.yzwx) * (x - at.zwxy) / (at - at.zwxy) * (x - at.wxyz) / (at - at.wxyz);
  return first;
}

vec3 interpolate(vec2 point) {
  ivec2 counts = textureSize(values, 0);
  vec4 across, up;
  ivec2 first = ivec2(stencil(0, counts.x, point.x, across), stencil(1, counts.y, point.y, up));
  vec3 sum = vec3(0.0);
  for (int j = 0; j < 4; j++) {
    for (int i = 0; i < 4; i++) {
      sum += across[i] * up[j] * texelFetch(values, first + ivec2(i, j), 0).rgb;
    }
  }
  return sum;
}

// The signed distance in pixels to the contour on which a fraction is one half.
float pixelsInside(float fraction) {
  return (fraction - 0.5) / max(length(vec2(dFdx(fraction), dFdy(fraction))), 1e-9);
}

float onLine(float distance, float width) {
  return clamp(0.5 * width + 0.5 - abs(distance), 0.0, min(width, 1.0));
}

void main() {
  vec3 here = interpolate(clamp(place, 0.0, 1.0));
  float levels = float(textureSize(colours, 0).x);
  vec3 shade = texelFetch(colours, ivec2(clamp(here.r * levels, 0.0, levels - 1.0), 0), 0).rgb;

  float phase = pixelsInside(here.g);
  shade = mix(shade, vec3(1.0), onLine(phase, haloWidth));
  shade = mix(shade, ink, onLine(phase, lineWidth));

  float solid = pixelsInside(here.b);
  shade = mix(shade, bodyColour, clamp(solid + 0.5, 0.0, 1.0));
  shade = mix(shade, ink, onLine(solid, 0.7 * lineWidth));
  colour = vec4(shade, 1.0);
}
