import { signedArea } from '../plane/hull.ts';
import { triangulate } from '../plane/triangles.ts';
import type { Mesh, Vec2 } from '../space.ts';

/** The walls, floor and roof of closed rings, the outer one first, between two levels. */
export function prismMesh(rings: readonly (readonly Vec2[])[], minZ: number, maxZ: number): Mesh {
  // With the solid always to the left of an edge, one winding makes every wall face outward.
  const turned = rings.map((ring, i) => {
    const open = ring.slice(1).map(({ x, y }) => ({ x, y }));
    return signedArea(open) >= 0 === (i === 0) ? open : open.reverse();
  });
  const corners = turned.flat();
  const up = corners.length;

  const triangles: number[] = [];
  let first = 0;
  for (const { length } of turned) {
    for (let i = 0; i < length; i++) {
      const [a, b] = [first + i, first + ((i + 1) % length)];
      triangles.push(a, b, b + up, a, b + up, a + up);
    }
    first += length;
  }
  const roof = triangulate(turned);
  for (let i = 0; i < roof.length; i += 3) {
    const [a, b, c] = [roof[i]!, roof[i + 1]!, roof[i + 2]!];
    const anticlockwise = signedArea([corners[a]!, corners[b]!, corners[c]!]) >= 0;
    const [second, third] = anticlockwise ? [b, c] : [c, b];
    triangles.push(a + up, second + up, third + up, a, third, second);
  }
  const positions = [minZ, maxZ].flatMap((z) => corners.flatMap(({ x, y }) => [x, y, z]));
  return { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
}
