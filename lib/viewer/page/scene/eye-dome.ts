import { AlwaysDepth, DepthTexture, ShaderMaterial, Vector2, WebGLRenderTarget } from 'three';
import type { PerspectiveCamera, Scene, WebGLRenderer } from 'three';
import { FullScreenQuad } from 'three/addons/postprocessing/Pass.js';

const VERTEX = `
  varying vec2 place;
  void main() {
    place = uv;
    gl_Position = vec4(position.xy, 0.0, 1.0);
  }`;

// Points have no normals to light. Instead, a pixel darkens by how far it lies behind its
// neighbours, which outlines every crown and wire. The distance fades into the backdrop.
const FRAGMENT = `
  #include <packing>
  uniform sampler2D colours, depths;
  uniform vec2 reach;
  uniform float near, far, focus;
  varying vec2 place;

  float rangeOf(float depth) { return -perspectiveDepthToViewZ(depth, near, far); }

  float behind(float range, vec2 step) {
    float other = rangeOf(textureLod(depths, place + step * reach, 0.0).x);
    return max(0.0, 1.0 - other / range);
  }

  void main() {
    float depth = textureLod(depths, place, 0.0).x;
    vec3 backdrop = mix(vec3(0.055, 0.078, 0.11), vec3(0.125, 0.176, 0.243), place.y);
    gl_FragDepth = depth;
    gl_FragColor = vec4(backdrop, 1.0);
    if (depth == 1.0) return;
    float range = rangeOf(depth);
    float close = behind(range, vec2(1, 0)) + behind(range, vec2(-1, 0))
      + behind(range, vec2(0, 1)) + behind(range, vec2(0, -1));
    float wide = behind(range, vec2(2, 2)) + behind(range, vec2(-2, 2))
      + behind(range, vec2(2, -2)) + behind(range, vec2(-2, -2));
    float shade = mix(0.42, 1.1, exp(-14.0 * close - 5.0 * wide));
    float haze = 0.85 * smoothstep(focus * 1.2 + 30.0, focus * 4.0 + 400.0, range);
    gl_FragColor.rgb = mix(textureLod(colours, place, 0.0).rgb * shade, backdrop, haze);
  }`;

/** Draws points with eye-dome lighting, and leaves their depth for what is drawn next. */
export class EyeDome {
  readonly #target = new WebGLRenderTarget(1, 1, { depthTexture: new DepthTexture(1, 1) });
  readonly #uniforms = {
    colours: { value: this.#target.texture },
    depths: { value: this.#target.depthTexture },
    reach: { value: new Vector2() },
    near: { value: 1 },
    far: { value: 2 },
    focus: { value: 1 },
  };
  readonly #quad = new FullScreenQuad(
    new ShaderMaterial({
      uniforms: this.#uniforms,
      vertexShader: VERTEX,
      fragmentShader: FRAGMENT,
      depthFunc: AlwaysDepth,
    }),
  );

  render(renderer: WebGLRenderer, points: Scene, camera: PerspectiveCamera, focus: number): void {
    const { x: width, y: height } = renderer.getDrawingBufferSize(new Vector2());
    const pixels = Math.round(renderer.getPixelRatio() * 1.2);
    this.#target.setSize(width, height);
    this.#uniforms.reach.value.set(pixels / width, pixels / height);
    this.#uniforms.near.value = camera.near;
    this.#uniforms.far.value = camera.far;
    this.#uniforms.focus.value = focus;
    renderer.setRenderTarget(this.#target);
    renderer.clear();
    renderer.render(points, camera);
    renderer.setRenderTarget(null);
    this.#quad.render(renderer);
  }
}
