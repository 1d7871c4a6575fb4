import { join } from 'node:path';
import { Copc } from 'copc';
import { meetInPlan } from '../../lib/geometry/boxes.ts';
import { resolveCrs } from '../../lib/geometry/crs/resolve.ts';
import { PointCloud } from '../../lib/lidar/cloud/point-cloud.ts';
import { listTiles } from '../../lib/lidar/source/list-tiles.ts';
import { censusOf } from '../../lib/lidar/tiles/class-census.ts';
import { describeTile } from '../../lib/lidar/tiles/describe-tile.ts';
import { TileReader } from '../../lib/lidar/tiles/tile-reader.ts';
import { lidarSchema } from '../../lib/project/lidar-schema.ts';
import { randomNumbers } from './survey.ts';
import { writeTile } from './tiles.ts';

export const CRS = 'EPSG:28992';
export const EAST = 150_000;
export const NORTH = 450_000;

/** Describes the tiles of a project's `lidar` key. `open()` gives a cell's cloud, cold by default. */
export async function catalogOf(lidar, crs = CRS) {
  const datasets = lidarSchema.parse(lidar);
  const tiles = [];
  for (const [dataset, settings] of Object.entries(datasets)) {
    for (const source of await listTiles(settings.files, '/')) {
      tiles.push(await describeTile(source, { dataset, settings, crs: await resolveCrs(crs) }));
    }
  }
  const warnings = [];
  const asked = [];
  const open = (reader = new TileReader()) =>
    new PointCloud({
      datasets,
      reader,
      census: censusOf(tiles),
      warn: (message) => warnings.push(message),
      tileBoxes: async () => tiles.flatMap(({ box }) => box ?? []),
      async tilesIn(box) {
        asked.push(box);
        const near = tiles.filter((tile) => !tile.box || meetInPlan(tile.box, box));
        return JSON.parse(JSON.stringify(near));
      },
    });
  return { tiles, warnings, asked, open };
}

/** Writes points as square tiles into a folder, and gives the glob for them. */
export async function writeTiles(folder, points, { tileSize = 1e6, ...options } = {}) {
  const tiles = new Map();
  for (const point of points) {
    const name = `${Math.floor(point.x / tileSize)}_${Math.floor(point.y / tileSize)}.copc.laz`;
    tiles.set(name, tiles.get(name) ?? []);
    tiles.get(name).push(point);
  }
  for (const [name, own] of tiles) {
    await writeTile(join(folder, name), own, { crs: CRS, nodePoints: 500, ...options });
  }
  return join(folder, '*.laz');
}

export const millimetres = (metres) => Math.round(metres * 1000) / 1000;

/** A square of sloping ground with trees, a few roofs, and some withheld points. */
export function woodland(count, side = 100, seed = 1) {
  const random = randomNumbers(seed);
  return Array.from({ length: count }, () => {
    const [east, north] = [random() * side, random() * side];
    const classification = [2, 2, 2, 3, 5, 5, 6, 1][Math.floor(random() * 8)];
    const above = classification === 2 ? 0 : random() * 25;
    return {
      x: millimetres(EAST + east),
      y: millimetres(NORTH + north),
      z: millimetres(10 + east / 10 + above),
      classification,
      withheld: random() < 0.05,
      gpsTime: 3e8 + Math.floor(random() * 1000),
    };
  });
}

/** Points on a square grid, at offsets from EAST and NORTH. `at` gives the rest of each, or none. */
export function grid([west, south, east, north], step, at) {
  const points = [];
  for (let x = west; x <= east; x += step) {
    for (let y = south; y <= north; y += step) {
      const rest = at(x, y);
      if (rest) points.push({ x: EAST + x, y: NORTH + y, ...rest });
    }
  }
  return points;
}

/** Every point of a COPC file that is not withheld, as copc.js and laz-perf read it. */
export async function readWithCopcJs(path) {
  const copc = await Copc.create(path);
  const points = [];
  const pages = [copc.info.rootHierarchyPage];
  for (const page of pages) {
    const { nodes, pages: below } = await Copc.loadHierarchyPage(path, page);
    pages.push(...Object.values(below));
    for (const node of Object.values(nodes).filter(({ pointCount }) => pointCount > 0)) {
      const view = await Copc.loadPointDataView(path, copc, node);
      const names = ['X', 'Y', 'Z', 'Classification', 'Withheld', 'GpsTime'];
      const [x, y, z, code, withheld, time] = names.map(view.getter);
      for (let i = 0; i < view.pointCount; i++) {
        if (withheld(i)) continue;
        points.push({ x: x(i), y: y(i), z: z(i), classification: code(i), gpsTime: time(i) });
      }
    }
  }
  return points;
}

export const byPlace = (a, b) =>
  a.x - b.x || a.y - b.y || a.z - b.z || a.classification - b.classification;

/** Points as text, which compares quickly and shows what differs. */
export const listed = (points) =>
  points.map(({ x, y, z, classification }) =>
    [x, y, z].map(millimetres).concat(classification).join(' '),
  );

export const rowsOf = ({ length, x, y, z, classification }) =>
  Array.from({ length }, (_, i) => ({
    x: x[i],
    y: y[i],
    z: z[i],
    classification: classification[i],
  }));

export const boxAt = (west, south, east, north, minZ = -Infinity, maxZ = Infinity) => ({
  minX: EAST + west,
  minY: NORTH + south,
  minZ,
  maxX: EAST + east,
  maxY: NORTH + north,
  maxZ,
});
