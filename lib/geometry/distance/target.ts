import { centreOf, radiusOf } from '../box-size.ts';
import { padBox } from '../boxes.ts';
import { regionNearCables } from '../cables/cable-regions.ts';
import { cablesTarget } from '../cables/cable-target.ts';
import { ROUNDING } from '../ranges.ts';
import type { Shape } from '../shape.ts';
import type { Region, Target } from '../space.ts';
import { nearestOfTargets, unionOfRegions } from '../unions.ts';
import { unionOfVolumes, type Volume } from '../volumes/volume.ts';
import { treeOf } from './piece-tree.ts';
import { TreeTarget } from './tree-target.ts';

/** Measures to the nearest of the shapes. There must be at least one. */
export function targetOf(shapes: readonly Shape[]): Target {
  const { catenaries, others } = sortOut(shapes);
  return nearestOfTargets([
    ...(catenaries.length > 0 ? [cablesTarget(catenaries)] : []),
    ...others,
  ]);
}

export function regionWithin(shapes: readonly Shape[], radius: number): Region {
  const { catenaries, others } = sortOut(shapes);
  return unionOfRegions([
    ...(catenaries.length > 0 ? [regionNearCables(catenaries, radius)] : []),
    ...others.map((target) => regionNear(target, radius)),
  ]);
}

export function solidOf(shapes: readonly Shape[]): Volume | undefined {
  const volumes = shapes.flatMap((shape) => (shape.kind === 'volume' ? [shape.volume] : []));
  return volumes.length > 0 ? unionOfVolumes(volumes) : undefined;
}

function sortOut(shapes: readonly Shape[]) {
  const catenaries = shapes.flatMap((shape) => (shape.kind === 'catenary' ? [shape.catenary] : []));
  const tree = treeOf(shapes.filter(({ kind }) => kind !== 'catenary'));
  const solid = solidOf(shapes);
  const others = tree ? [new TreeTarget(tree)] : [];
  return {
    catenaries,
    others: others.map((surface) => (solid ? filled(surface, solid) : surface)),
  };
}

function filled(surface: Target, solid: Volume): Target {
  return {
    bounds: padBox(surface.bounds, MESH_ERROR),
    distanceTo: (x, y, z, limit) =>
      solid.contains(x, y, z) ? 0 : surface.distanceTo(x, y, z, limit),
    closestTo: (point) =>
      solid.contains(point.x, point.y, point.z) ? point : surface.closestTo(point),
    lowerBound: (box) => (solid.meets(box) ? 0 : surface.lowerBound(box)),
  };
}

/** A volume can bulge past its mesh by less than this. */
const MESH_ERROR = 0.001;

function regionNear(target: Target, radius: number): Region {
  const reach = radius + ROUNDING;
  return {
    bounds: padBox(target.bounds, reach),
    contains: (x, y, z) => target.distanceTo(x, y, z, reach) <= reach,
    meets: (box) => target.lowerBound(box) <= reach + ROUNDING,
    encloses(box) {
      const spare = radius - radiusOf(box);
      const { x, y, z } = centreOf(box);
      return spare >= 0 && target.distanceTo(x, y, z, spare) <= spare;
    },
  };
}
