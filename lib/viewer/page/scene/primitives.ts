import { BufferAttribute, BufferGeometry, DoubleSide, EdgesGeometry, Group } from 'three';
import { LineBasicMaterial, LineSegments, Mesh, Points, ShaderMaterial, Vector4 } from 'three';
import type { Material, Object3D } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import type { Vec3 } from '../../../geometry/space.ts';
import { channelsOf } from '../palette.ts';

export interface LineStyle {
  color: string;
  /** In pixels. */
  width: number;
  opacity?: number;
  /** Drawn through whatever stands before it. */
  isOnTop?: boolean;
}

const SHARP_EDGE_DEGREES = 28;
const MOST_EDGED_TRIANGLES = 30_000;

const SURFACE_VERTEX = `
  varying vec3 seen;
  void main() {
    seen = (modelViewMatrix * vec4(position, 1.0)).xyz;
    gl_Position = projectionMatrix * vec4(seen, 1.0);
  }`;

// Like glass, a surface shows most where it is seen edge on.
const SURFACE_FRAGMENT = `
  uniform vec4 tint;
  varying vec3 seen;
  void main() {
    vec3 facing = normalize(cross(dFdx(seen), dFdy(seen)));
    float edgeOn = 1.0 - abs(dot(facing, normalize(seen)));
    gl_FragColor = vec4(tint.rgb * (0.85 + 0.15 * facing.y), tint.a * (0.7 + 0.9 * edgeOn * edgeOn));
  }`;

export const pathOf = (points: readonly Vec3[]): number[] =>
  points.flatMap(({ x, y, z }) => [x, y, z]);

/** Each path is x, y, z, x, y, z… */
export function lines(paths: readonly (readonly number[])[], style: LineStyle): Object3D {
  const ends: number[] = [];
  for (const path of paths) {
    for (let at = 0; at + 3 < path.length; at += 3) ends.push(...path.slice(at, at + 6));
  }
  if (ends.length === 0) return new Group();
  const { color, width, opacity = 1, isOnTop = false } = style;
  const material = new LineMaterial({ color, linewidth: width, opacity, transparent: true });
  material.depthTest = !isOnTop;
  material.depthWrite = false;
  const drawn = new LineSegments2(
    new LineSegmentsGeometry().setPositions(fromFirst(ends)),
    material,
  );
  drawn.position.fromArray(ends);
  drawn.renderOrder = isOnTop ? 2 : 1;
  return drawn;
}

/** Round marks of a fixed size on the screen. */
export const dots = (points: readonly Vec3[], color: string, width: number): Object3D =>
  lines(
    points.map(({ x, y, z }) => [x, y, z, x + 0.001, y + 0.001, z + 0.001]),
    { color, width, isOnTop: true },
  );

export function surface(
  { positions, triangles }: { positions: readonly number[]; triangles: number[] },
  color: string,
  opacity: number,
): Object3D {
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(fromFirst(positions), 3))
    .setIndex(triangles);
  const material = new ShaderMaterial({
    uniforms: { tint: { value: new Vector4().fromArray([...channelsOf(color), opacity]) } },
    vertexShader: SURFACE_VERTEX,
    fragmentShader: SURFACE_FRAGMENT,
    ...{ transparent: true, depthWrite: false, side: DoubleSide, forceSinglePass: true },
  });
  const mesh = new Mesh(geometry, material);
  mesh.position.fromArray(positions);
  if (triangles.length <= 3 * MOST_EDGED_TRIANGLES) {
    const ink = {
      color,
      transparent: true,
      depthWrite: false,
      opacity: Math.min(0.9, 5 * opacity),
    };
    const edges = new EdgesGeometry(geometry, SHARP_EDGE_DEGREES);
    mesh.add(new LineSegments(edges, new LineBasicMaterial(ink)));
  }
  return mesh;
}

/** Takes an object out of its scene, and frees what it held on the GPU. */
export function discard(object: Object3D): void {
  object.removeFromParent().traverse((part) => {
    if (!(part instanceof Mesh || part instanceof LineSegments || part instanceof Points)) return;
    (part.geometry as BufferGeometry).dispose();
    (part.material as Material).dispose();
  });
}

/** A GPU's floats cannot hold map coordinates, so an object is placed at its first point. */
const fromFirst = (coordinates: readonly number[]) =>
  Float32Array.from(coordinates, (value, at) => value - coordinates[at % 3]!);
