import { boxesMeet, padBox, planBoxAround } from '../boxes.ts';
import { segmentBoxGap } from '../cables/segment-gaps.ts';
import { clamp, gapToRange, ROUNDING } from '../ranges.ts';
import type { Box3, Mesh, Vec2, Vec3 } from '../space.ts';
import { prismMesh } from './prism-mesh.ts';
import type { Volume } from './volume.ts';

/** A box on the CRS's axes that reaches `extents` to each side of its centre. */
export function boxVolume({ x, y, z }: Vec3, extents: Vec3): Volume {
  const corner = (east: number, north: number) => ({
    x: x + east * extents.x,
    y: y + north * extents.y,
  });
  const ring = [corner(-1, -1), corner(1, -1), corner(1, 1), corner(-1, 1), corner(-1, -1)];
  return new Prism([ring], z - extents.z, z + extents.z);
}

/** A polygon, which may be concave and have holes, between two levels. */
export class Prism implements Volume {
  readonly bounds: Box3;
  private readonly rings: readonly (readonly Vec2[])[];
  private readonly minZ: number;
  private readonly maxZ: number;
  /** The edges that cross each of some equal bands of y, so that a test visits few of them. */
  private readonly bands: Edge[][];
  private readonly bandsInAMetre: number;

  /** The outer ring comes first. Each ring ends on its first point. */
  constructor(rings: readonly (readonly Vec2[])[], minZ: number, maxZ: number) {
    this.rings = rings;
    this.minZ = minZ;
    this.maxZ = maxZ;
    this.bounds = padBox({ ...planBoxAround(rings[0]!), minZ, maxZ }, ROUNDING);
    const edges = rings.flatMap((ring) => ring.slice(1).map((b, i) => edgeOf(ring[i]!, b)));
    this.bands = Array.from({ length: clamp(edges.length >> 2, 1, MOST_BANDS) }, () => []);
    this.bandsInAMetre = this.bands.length / (this.bounds.maxY - this.bounds.minY);
    for (const edge of edges) {
      const last = this.bandAt(Math.max(edge.a.y, edge.b.y) + ROUNDING);
      const first = this.bandAt(Math.min(edge.a.y, edge.b.y) - ROUNDING);
      for (let band = first; band <= last; band++) this.bands[band]!.push(edge);
    }
  }

  contains(x: number, y: number, z: number): boolean {
    return z >= this.bounds.minZ && z <= this.bounds.maxZ && this.covers(x, y);
  }

  meets(box: Box3): boolean {
    return boxesMeet(this.bounds, box) && (this.covers(box.minX, box.minY) || this.edgeMeets(box));
  }

  encloses(box: Box3): boolean {
    const fitsInHeight = box.minZ >= this.minZ && box.maxZ <= this.maxZ;
    return fitsInHeight && this.covers(box.minX, box.minY) && !this.edgeMeets(box);
  }

  mesh(): Mesh {
    return prismMesh(this.rings, this.minZ, this.maxZ);
  }

  /** Counts the edges to the east of the point. A point on an edge is covered. */
  private covers(x: number, y: number): boolean {
    const { minX, minY, maxX, maxY } = this.bounds;
    if (!(x >= minX && x <= maxX && y >= minY && y <= maxY)) return false;
    let inside = false;
    for (const { a, b, length } of this.bands[this.bandAt(y)]!) {
      const leftness = (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x);
      if (Math.abs(leftness) <= ROUNDING * length && nearBoxOf(a, b, x, y)) return true;
      if (a.y > y !== b.y > y && leftness > 0 === b.y > a.y) inside = !inside;
    }
    return inside;
  }

  private edgeMeets(box: Box3): boolean {
    const inPlan = { ...box, minZ: 0, maxZ: 0 };
    return this.bands
      .slice(this.bandAt(box.minY), this.bandAt(box.maxY) + 1)
      .some((edges) => edges.some(({ a, b }) => segmentBoxGap(a, b, inPlan) <= 2 * ROUNDING));
  }

  private bandAt(y: number): number {
    return clamp((y - this.bounds.minY) * this.bandsInAMetre, 0, this.bands.length - 1) | 0;
  }
}

interface Edge {
  readonly a: Vec3;
  readonly b: Vec3;
  readonly length: number;
}

const MOST_BANDS = 256;

function edgeOf(a: Vec2, b: Vec2): Edge {
  const length = Math.hypot(b.x - a.x, b.y - a.y);
  return { a: { x: a.x, y: a.y, z: 0 }, b: { x: b.x, y: b.y, z: 0 }, length };
}

function nearBoxOf(a: Vec2, b: Vec2, x: number, y: number): boolean {
  return (
    gapToRange(x, Math.min(a.x, b.x), Math.max(a.x, b.x)) <= ROUNDING &&
    gapToRange(y, Math.min(a.y, b.y), Math.max(a.y, b.y)) <= ROUNDING
  );
}
