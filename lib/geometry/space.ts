// Geometry works in metres and float64, on the project CRS's axes. A CRS in feet is scaled where
// coordinates are read and written, and nowhere else.

export interface Vec2 {
  readonly x: number;
  readonly y: number;
}

export interface Vec3 extends Vec2 {
  readonly z: number;
}

export interface Box2 {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

export interface Box3 extends Box2 {
  readonly minZ: number;
  readonly maxZ: number;
}

/** Triangles, as x y z triples and three vertex numbers for each. */
export interface Mesh {
  readonly positions: Float64Array;
  readonly triangles: Uint32Array;
}

/** A part of space in which points can be selected. Its boundary counts as inside. */
export interface Region {
  /** Finite in plan; it may be endless in height. */
  readonly bounds: Box3;
  /**
   * May be true of a box that it misses, but never false of one that it meets. `roughly` says that
   * a quick answer is worth more than a close one, as when the box's points are already decoded.
   */
  meets(box: Box3, roughly?: boolean): boolean;
  /** May be false of a box that it holds, but never true of one that it does not. */
  encloses?(box: Box3): boolean;
  contains(x: number, y: number, z: number): boolean;
}

/** Something to which the distance from a point can be measured. */
export interface Target {
  readonly bounds: Box3;
  /** Exact when at most `limit`; otherwise any number above `limit`, which may cost less. */
  distanceTo(x: number, y: number, z: number, limit?: number): number;
  closestTo(point: Vec3): Vec3;
  /** No point of the box is nearer than this. `roughly` is as for a Region. */
  lowerBound(box: Box3, roughly?: boolean): number;
}
