// The clearance report as a competent user would write it with copc.js and flatbush. It shares no
// code with Wayleave. `node baseline.js FOLDER [--keep-nodes]` prints one row for each span.
// It reads the nodes that meet each span's box, and tests their points against sampled cables.
import { Bounds, Copc, Getter, Key } from 'copc';
import { parse } from 'csv-parse/sync';
import Flatbush from 'flatbush';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const REACH = 30;
const SAMPLE_STEP = 2;
/** The samples are nearer than this to the true curve, which decides where that matters. */
const DOUBT = 0.005;
/** A point on a boundary counts as inside. */
const ROUNDING = 1e-7;
const NODES_KEPT = 256;

const [folder, option] = process.argv.slice(2);
const tableOf = (name) => parse(readFileSync(join(folder, name)), { columns: true, cast: true });
const poles = new Map(tableOf('poles.csv').map((pole) => [pole.id, pole]));
const wiresOf = new Map();
for (const wire of tableOf('wires.csv')) {
  wiresOf.set(wire.span, [...(wiresOf.get(wire.span) ?? []), wire]);
}
const names = readdirSync(join(folder, 'lidar'), { recursive: true });
const tiles = await Promise.all(names.filter((name) => name.endsWith('.laz')).map(openTile));
const kept = new Map();
const rows = [];
for (const span of tableOf('spans.csv')) rows.push(await rowOf(span));
console.log(JSON.stringify(rows));

async function openTile(name) {
  const get = Getter.create(join(folder, 'lidar', name));
  const copc = await Copc.create(get);
  const nodes = [];
  const pages = [copc.info.rootHierarchyPage];
  for (const page of pages) {
    const found = await Copc.loadHierarchyPage(get, page);
    pages.push(...Object.values(found.pages));
    for (const [key, node] of Object.entries(found.nodes)) {
      const box = Bounds.stepTo(copc.info.cube, Key.parse(key));
      if (node.pointCount > 0) nodes.push({ ...node, box });
    }
  }
  return { get, copc, nodes, box: [...copc.header.min, ...copc.header.max] };
}

async function viewOf({ get, copc }, node) {
  const view = kept.get(node) ?? (await Copc.loadPointDataView(get, copc, node));
  kept.delete(node);
  if (option === '--keep-nodes') kept.set(node, view);
  if (kept.size > NODES_KEPT) kept.delete(kept.keys().next().value);
  return view;
}

async function rowOf({ id, pole1, pole2 }) {
  const [from, to] = [poles.get(pole1), poles.get(pole2)];
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const [east, north] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const cables = sampled(wiresOf.get(id), length);
  const pad = REACH + Math.max(-cables.minT, cables.maxT);
  const box = [
    ...[Math.min(from.x, to.x) - pad, Math.min(from.y, to.y) - pad, cables.minZ - REACH],
    ...[Math.max(from.x, to.x) + pad, Math.max(from.y, to.y) + pad, cables.maxZ + REACH],
  ];
  const meets = (other) => [0, 1, 2].every((i) => other[i] <= box[i + 3] && box[i] <= other[i + 3]);

  const row = { id, near: 0, box: 0, wire_points: 0, distance: null, ground: null, top: null };
  for (const tile of tiles.filter((one) => meets(one.box))) {
    for (const node of tile.nodes.filter((one) => meets(one.box))) {
      const view = await viewOf(tile, node);
      const [getX, getY, getZ, getClass, isWithheld] = 'X Y Z Classification Withheld'
        .split(' ')
        .map(view.getter);
      for (let i = 0; i < view.pointCount; i++) {
        const x = getX(i) - from.x;
        const y = getY(i) - from.y;
        const s = x * east + y * north;
        const t = x * north - y * east;
        if (Math.abs(t) > pad || s < -REACH || s > length + REACH || isWithheld(i)) continue;
        tally(row, cables, getClass(i), s, t, getZ(i));
      }
    }
  }
  return row;
}

function tally(row, cables, code, s, t, z) {
  if (code === 2) {
    row.ground = gapWithin(row.ground ?? 16, cables, s, t, z) ?? row.ground;
  } else if (code === 13 || code === 14) {
    if (gapWithin(0.5, cables, s, t, z, true) !== null) row.wire_points++;
  } else if (code >= 3 && code <= 5) {
    row.distance = gapWithin(row.distance ?? REACH, cables, s, t, z) ?? row.distance;
    if (isInBox(cables, s, t, z)) row.box++;
    if (gapWithin(10, cables, s, t, z, true) === null) return;
    row.near++;
    row.top = Math.max(row.top ?? z, z);
  }
}

/** The wires in the span's own axes (station, offset and height), as indexed segments. */
function sampled(wires, length) {
  const curves = wires.map((wire) => curveOf(wire, length));
  const steps = Math.ceil(length / SAMPLE_STEP);
  const segments = curves.flatMap((curve) =>
    Array.from({ length: steps }, (_, i) => ({
      curve,
      a: curve((length * i) / steps),
      b: curve((length * (i + 1)) / steps),
    })),
  );
  const index = new Flatbush(segments.length);
  for (const { a, b } of segments) index.add(a.s, Math.min(a.t, b.t), b.s, Math.max(a.t, b.t));
  index.finish();
  const heights = segments.flatMap(({ a, b }) => [a.z, b.z]);
  const [minZ, maxZ] = [Math.min(...heights), Math.max(...heights)];
  return { curves, length, segments, index, minT: index.minY, maxT: index.maxY, minZ, maxZ };
}

function curveOf({ offset1, z1, offset2, z2, sag }, length) {
  const run = Math.hypot(length, offset2 - offset1);
  const heightsFor = (c) => {
    const vertex = run / 2 - c * Math.asinh((z2 - z1) / (2 * c * Math.sinh(run / (2 * c))));
    return (u) => z1 + c * (Math.cosh((u - vertex) / c) - Math.cosh(vertex / c));
  };
  let constant = (run * run) / (8 * sag);
  for (let step = 0; step < 8; step++) {
    constant *= ((z1 + z2) / 2 - heightsFor(constant)(run / 2)) / sag;
  }
  const heightAt = heightsFor(constant);
  return (s) => ({
    s,
    t: offset1 + ((offset2 - offset1) * s) / length,
    z: heightAt((run * s) / length),
  });
}

/** The distance to the cables, or null past `limit`. With `any`, the first that is within it. */
function gapWithin(limit, cables, s, t, z, any = false) {
  const reach = limit + DOUBT;
  const aside = Math.max(0, cables.minT - t, t - cables.maxT);
  const below = Math.max(0, cables.minZ - z, z - cables.maxZ);
  if (aside * aside + below * below > reach * reach) return null;
  const inPlan = Math.sqrt(reach * reach - below * below);
  let best = Infinity;
  for (const at of cables.index.search(s - inPlan, t - inPlan, s + inPlan, t + inPlan)) {
    const { a, b, curve } = cables.segments[at];
    const [ds, dt, dz] = [b.s - a.s, b.t - a.t, b.z - a.z];
    const along =
      ((s - a.s) * ds + (t - a.t) * dt + (z - a.z) * dz) / (ds * ds + dt * dt + dz * dz);
    const share = Math.max(0, Math.min(1, along));
    let gap = norm(a.s + share * ds - s, a.t + share * dt - t, a.z + share * dz - z);
    if (any && Math.abs(gap - limit) < DOUBT) gap = gapToCurve(curve, a.s, b.s, s, t, z);
    best = Math.min(best, gap);
    if (any && best <= limit) break;
  }
  return best <= limit ? best : null;
}

function gapToCurve(curve, low, high, s, t, z) {
  const gapAt = (station) => {
    const on = curve(station);
    return norm(on.s - s, on.t - t, on.z - z);
  };
  while (high - low > 1e-8) {
    const third = (high - low) / 3;
    if (gapAt(low + third) < gapAt(high - third)) high -= third;
    else low += third;
  }
  return gapAt(low) - ROUNDING;
}

function norm(x, y, z) {
  return Math.sqrt(x * x + y * y + z * z);
}

/** Within 8 m to the side of the cables, and 4 m above or below them. */
function isInBox({ curves, length, minT, maxT, minZ, maxZ }, s, t, z) {
  if (s < -ROUNDING || s > length + ROUNDING || t < minT - 8 - DOUBT || t > maxT + 8 + DOUBT)
    return false;
  if (z < minZ - 4 - DOUBT || z > maxZ + 4 + DOUBT) return false;
  const here = curves.map((curve) => curve(s));
  const [side, rise] = [8 + ROUNDING, 4 + ROUNDING];
  const isBeside = here.some((on) => t >= on.t - side) && here.some((on) => t <= on.t + side);
  return isBeside && here.some((on) => z >= on.z - rise) && here.some((on) => z <= on.z + rise);
}
