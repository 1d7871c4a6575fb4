import { BufferAttribute, BufferGeometry, Points, ShaderMaterial, Vector2, Vector4 } from 'three';
import { POINT_TYPES } from '../../../lidar/point-types.ts';
import type { PointPacket } from '../../point-packet.ts';
import { channelsOf, RAMP } from '../palette.ts';

/** The kind of a point that is not drawn. */
export const LEFT_OUT = POINT_TYPES.length;

/** What every point in the scene shares. */
export const pointLook = {
  /** By kind. A kind whose fourth number is 0 is not drawn. */
  palette: { value: Array.from({ length: LEFT_OUT + 1 }, () => new Vector4(0, 0, 0, 0)) },
  isByHeight: { value: false },
  heights: { value: new Vector2(0, 30) },
  /** The pixels that a metre fills, a metre from the eye. */
  pixelsPerMetre: { value: 1 },
  /** The least and greatest width of a point, in pixels. */
  widths: { value: new Vector2(2, 12) },
};

const VERTEX = `
  uniform vec4 palette[${LEFT_OUT + 1}], own;
  uniform bool isByHeight;
  uniform vec2 heights, widths;
  uniform float pixelsPerMetre, spacing;
  attribute float kind;
  varying vec3 colour;

  const vec3 RAMP[5] = vec3[](${RAMP.map((hex) => `vec3(${channelsOf(hex).join()})`).join()});

  vec3 rampAt(float z) {
    // The ramp's darkest end would vanish against the backdrop.
    float place = mix(0.5, 3.999, clamp((z - heights.x) / (heights.y - heights.x), 0.0, 1.0));
    return mix(RAMP[int(place)], RAMP[int(place) + 1], fract(place));
  }

  void main() {
    vec4 seen = modelViewMatrix * vec4(position, 1.0);
    vec4 typed = palette[int(kind)];
    bool isOwn = own.a > 0.0;
    bool isDrawn = isOwn ? int(kind) != ${LEFT_OUT} : typed.a > 0.0;
    colour = isOwn ? own.rgb : isByHeight ? rampAt(position.z + modelMatrix[3].z) : typed.rgb;
    float width = clamp(spacing * (isOwn ? 1.0 : typed.a) * pixelsPerMetre / -seen.z, widths.x, widths.y);
    gl_PointSize = isOwn ? width + 1.0 : width;
    // A selected point wins against its own twin in the cloud, while that is still drawn.
    if (isOwn) seen.xyz *= 0.9995;
    gl_Position = isDrawn ? projectionMatrix * seen : vec4(2.0, 2.0, 2.0, 1.0);
  }`;

const FRAGMENT = `
  varying vec3 colour;
  void main() {
    vec2 offset = gl_PointCoord - 0.5;
    if (dot(offset, offset) > 0.27) discard;
    gl_FragColor = vec4(colour, 1.0);
  }`;

/** `spacing` is a point's width in metres. Without a colour, points take the view's own. */
export function pointMaterial(spacing: { value: number }, colour?: string): ShaderMaterial {
  const own = new Vector4().fromArray(colour ? [...channelsOf(colour), 1] : [0, 0, 0, 0]);
  return new ShaderMaterial({
    uniforms: { ...pointLook, spacing, own: { value: own } },
    vertexShader: VERTEX,
    fragmentShader: FRAGMENT,
  });
}

export type PointBatch = Points<BufferGeometry, ShaderMaterial>;

/** Placed at its origin, since a GPU's floats cannot hold map coordinates. */
export function pointBatch(packet: PointPacket, kinds: Uint8Array, material: ShaderMaterial) {
  const metres = new Float32Array(packet.millimetres);
  for (let at = 0; at < metres.length; at++) metres[at]! /= 1000;
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(metres, 3))
    .setAttribute('kind', new BufferAttribute(kinds, 1));
  const batch: PointBatch = new Points(geometry, material);
  batch.position.fromArray(packet.origin);
  return batch;
}
