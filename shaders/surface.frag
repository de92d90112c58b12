// Lights both sides of an isosurface with a lamp above the viewer's left shoulder.
precision highp float;

uniform sampler2D colours;
// A colour of the surface's own. Where its alpha is 0, the surface takes the field's.
uniform vec4 tint;

in vec3 facing;
in float shownLevel;

out vec4 colour;

const vec3 LAMP = normalize(vec3(-0.35, 0.5, 0.8));
const vec3 HALFWAY = normalize(LAMP + vec3(0.0, 0.0, 1.0));

void main() {
  vec3 normal = normalize(facing);
  if (normal.z < 0.0) normal = -normal;
  vec3 base = mix(texture(colours, vec2(shownLevel, 0.5)).rgb, tint.rgb, tint.a);
  float diffuse = 0.4 + 0.6 * max(dot(normal, LAMP), 0.0);
  float gloss = 0.25 * pow(max(dot(normal, HALFWAY), 0.0), 48.0);
  colour = vec4(base * diffuse + gloss, 1.0);
}
