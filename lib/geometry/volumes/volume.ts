import type { Box3, Mesh, Region } from '../space.ts';
import { unionOfRegions } from '../unions.ts';

export interface Volume extends Region {
  encloses(box: Box3): boolean;
  /**
   * Its boundary, nowhere more than `tolerance` from the true one: closed shells that face outward.
   * A union has a shell for each part, and they may overlap.
   */
  mesh(tolerance?: number): Mesh;
}

/** Fine enough that a distance measured to the mesh is right to a millimetre. */
export const MEASURING_TOLERANCE = 0.0005;

export function unionOfVolumes(volumes: readonly Volume[]): Volume {
  if (volumes.length === 1) return volumes[0]!;
  const region = unionOfRegions(volumes);
  return {
    bounds: region.bounds,
    contains: (x, y, z) => region.contains(x, y, z),
    meets: (box) => region.meets(box),
    encloses: (box) => region.encloses?.(box) ?? false,
    mesh: (tolerance) => joinMeshes(volumes.map((volume) => volume.mesh(tolerance))),
  };
}

function joinMeshes(meshes: readonly Mesh[]): Mesh {
  const total = (size: (mesh: Mesh) => number) => meshes.reduce((sum, m) => sum + size(m), 0);
  const positions = new Float64Array(total((mesh) => mesh.positions.length));
  const triangles = new Uint32Array(total((mesh) => mesh.triangles.length));
  let [coordinates, corners] = [0, 0];
  for (const mesh of meshes) {
    positions.set(mesh.positions, coordinates);
    for (const vertex of mesh.triangles) triangles[corners++] = vertex + coordinates / 3;
    coordinates += mesh.positions.length;
  }
  return { positions, triangles };
}
