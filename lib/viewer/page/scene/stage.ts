import { signal } from '@preact/signals';
import { Box3, ColorManagement, Frustum, LinearSRGBColorSpace, Matrix4, Raycaster } from 'three';
import { Scene, Vector2, Vector3, WebGLRenderer } from 'three';
import { CameraRig } from './camera-rig.ts';
import type { Sight } from './choose-nodes.ts';
import { Cloud } from './cloud.ts';
import { EyeDome } from './eye-dome.ts';
import { FIELD_OF_VIEW } from './framing.ts';
import { pointLook } from './point-material.ts';
import { pointOnRay } from './probes.ts';
import { placeTags } from './tags.ts';

/** How long the camera must be still before the scene is drawn in full. */
const REST_MS = 160;

/** Points in a frame, at rest and on the move, and the least time between frames while loading. */
const WITH_GPU = { resting: 4_000_000, moving: 1_500_000, pauseMs: 30 };
const WITHOUT_GPU = { resting: 1_200_000, moving: 120_000, pauseMs: 700 };

export interface StageEvents {
  /** The camera has come to rest. */
  onRest(): void;
  onFrame(): void;
}

/** The renderer and what it draws. It draws a frame only when something has changed. */
export class Stage {
  /** Lit as one cloud. */
  readonly points = new Scene();
  /** Drawn over the points, and hidden by them. */
  readonly shapes = new Scene();
  readonly rig: CameraRig;
  readonly cloud = new Cloud(() => this.redrawSoon());
  /** Whether the picture is behind what it should show. */
  readonly isStale = signal(false);
  /** The width of selected points, in metres. */
  readonly spacing = { value: 0.3 };
  readonly #renderer: WebGLRenderer;
  readonly #eyeDome = new EyeDome();
  readonly #tags: HTMLElement;
  readonly #events: StageEvents;
  readonly #limits: typeof WITH_GPU;
  readonly #observer = new ResizeObserver(() => this.redraw());
  #frame: number | undefined;
  #pause: number | undefined;
  #rest: number | undefined;

  /** Undefined where the browser has no WebGL 2. */
  static on(canvas: HTMLCanvasElement, tags: HTMLElement, events: StageEvents): Stage | undefined {
    // The picture is kept, for the work sheet to copy.
    const context = canvas.getContext('webgl2', { alpha: false, preserveDrawingBuffer: true });
    return context ? new Stage(new WebGLRenderer({ canvas, context }), tags, events) : undefined;
  }

  private constructor(renderer: WebGLRenderer, tags: HTMLElement, events: StageEvents) {
    // Colours pass through as the page's own swatches show them.
    ColorManagement.enabled = false;
    renderer.outputColorSpace = LinearSRGBColorSpace;
    renderer.autoClear = false;
    this.#renderer = renderer;
    this.#tags = tags;
    this.#events = events;
    this.#limits = isSoftware(renderer.getContext()) ? WITHOUT_GPU : WITH_GPU;
    const canvas = renderer.domElement;
    this.rig = new CameraRig(canvas, () => this.#onMove());
    this.points.add(this.cloud.group);
    this.#observer.observe(canvas);
    canvas.addEventListener('webglcontextrestored', () => this.redraw());
    canvas.addEventListener('dblclick', (event) => this.#centreOnPointer(event));
  }

  get aspect(): number {
    const { clientWidth, clientHeight } = this.#renderer.domElement;
    return clientWidth / clientHeight || 1;
  }

  redraw(): void {
    this.isStale.value = true;
    this.#frame ??= requestAnimationFrame(() => this.#draw());
  }

  /** For things that arrive in a stream, which would otherwise cost a frame each. */
  redrawSoon(): void {
    this.isStale.value = true;
    this.#pause ??= setTimeout(() => this.redraw(), this.#limits.pauseMs);
  }

  /** The last frame, as a data address. */
  picture(): string {
    return this.#renderer.domElement.toDataURL('image/jpeg', 0.92);
  }

  dispose(): void {
    this.#observer.disconnect();
    cancelAnimationFrame(this.#frame ?? 0);
    clearTimeout(this.#pause);
    clearTimeout(this.#rest);
    this.rig.dispose();
    this.#renderer.dispose();
  }

  #onMove(): void {
    clearTimeout(this.#rest);
    this.#rest = setTimeout(() => {
      // A slow frame is not a rest.
      if (this.#frame !== undefined) return this.#onMove();
      this.#rest = undefined;
      this.#events.onRest();
      this.redraw();
    }, REST_MS);
    this.redraw();
  }

  #draw(): void {
    clearTimeout(this.#pause);
    this.#frame = this.#pause = undefined;
    const [renderer, { camera }] = [this.#renderer, this.rig];
    const { clientWidth: width, clientHeight: height } = renderer.domElement;
    if (width > 0 && height > 0) {
      const ratio = Math.min(2, devicePixelRatio);
      const isResized = !renderer.getSize(new Vector2()).equals(new Vector2(width, height));
      if (isResized || ratio !== renderer.getPixelRatio()) {
        renderer.setDrawingBufferSize(width, height, ratio);
      }
      camera.aspect = width / height;
      this.rig.advance();
      this.#fitCloud(height, ratio);
      this.#events.onFrame();
      this.#eyeDome.render(renderer, this.points, camera, this.rig.distance);
      renderer.render(this.shapes, camera);
      placeTags(this.#tags, this.shapes, camera, 2.5 * this.rig.distance + 60);
    }
    this.isStale.value = [this.#frame, this.#pause, this.#rest].some((due) => due !== undefined);
  }

  #fitCloud(height: number, ratio: number): void {
    const { camera } = this.rig;
    const frustum = new Frustum().setFromProjectionMatrix(
      new Matrix4().multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse),
    );
    const sight: Sight = {
      eye: camera.position,
      pixelsPerMetre: height / 2 / Math.tan((FIELD_OF_VIEW * Math.PI) / 360),
      sees: ({ minX, minY, minZ, maxX, maxY, maxZ }) =>
        frustum.intersectsBox(
          new Box3(new Vector3(minX, minY, minZ), new Vector3(maxX, maxY, maxZ)),
        ),
    };
    const { resting, moving } = this.#limits;
    const gap = this.cloud.update(sight, resting, this.#rest === undefined ? resting : moving);
    this.spacing.value = this.cloud.spacing ?? this.spacing.value;
    pointLook.pixelsPerMetre.value = sight.pixelsPerMetre * ratio;
    pointLook.widths.value.set(Math.max(2, Math.min(4, gap)) * ratio, (height / 55) * ratio);
  }

  #centreOnPointer({ offsetX, offsetY }: MouseEvent): void {
    const { clientWidth, clientHeight } = this.#renderer.domElement;
    const caster = new Raycaster();
    const spot = new Vector2((2 * offsetX) / clientWidth - 1, 1 - (2 * offsetY) / clientHeight);
    caster.setFromCamera(spot, this.rig.camera);
    const point = pointOnRay(this.cloud.drawn, caster.ray);
    if (point) this.rig.centreOn(point);
  }
}

function isSoftware(context: WebGLRenderingContext | WebGL2RenderingContext): boolean {
  const named = context.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL;
  const name = String(context.getParameter(named ?? context.RENDERER));
  return /swiftshader|llvmpipe|software|basic render/i.test(name);
}
