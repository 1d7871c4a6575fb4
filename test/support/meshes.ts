import { dot, plus } from './plain-cables.ts';

/** Each triangle as three [x, y, z], measured from `origin` to keep their products exact. */
function cornersOf({ positions, triangles }, origin = [0, 0, 0]) {
  const vertex = (at) => plus([...positions.subarray(3 * at, 3 * at + 3)], origin, -1);
  return Array.from({ length: triangles.length / 3 }, (_, i) =>
    [...triangles.subarray(3 * i, 3 * i + 3)].map(vertex),
  );
}

/** Positive when the triangles face outward. */
export function enclosedVolume(mesh) {
  const cross = (a, b) =>
    [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
  const corners = cornersOf(mesh, [...mesh.positions.subarray(0, 3)]);
  return corners.reduce((sum, [a, b, c]) => sum + dot(a, cross(b, c)) / 6, 0);
}

/** Whether every edge is crossed as often one way as the other. */
export function isClosed({ triangles }) {
  const balance = new Map();
  triangles.forEach((a, i) => {
    const b = triangles[i % 3 === 2 ? i - 2 : i + 1];
    const edge = Math.min(a, b) * 2 ** 26 + Math.max(a, b);
    balance.set(edge, (balance.get(edge) ?? 0) + Math.sign(b - a));
  });
  return balance.size > 0 && [...balance.values()].every((count) => count === 0);
}
