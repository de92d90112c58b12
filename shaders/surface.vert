// A vertex of an isosurface, with the shown field's place on the colour bar, from 0 to 1.
uniform mat4 projectionMatrix;
uniform mat4 modelViewMatrix;
uniform mat3 normalMatrix;

in vec3 position;
in vec3 normal;
in float level;

out vec3 facing;
out float shownLevel;

void main() {
  facing = normalMatrix * normal;
  shownLevel = level;
  gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
}
