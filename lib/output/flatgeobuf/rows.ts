import type { FeatureGeometry } from '../../geometry/features.ts';
import type { Box2 } from '../../geometry/space.ts';
import { Spool } from '../../storage/spool.ts';
import { checkedRows, inOwnUnits } from '../checked-rows.ts';
import { Extent, pathsOf } from '../geometries.ts';
import type { Layer, Rows } from '../layer.ts';
import { indexedFile } from './indexed-file.ts';
import { featureEncoder } from './tables.ts';

/** The index comes first in the file, so features wait in a spool and memory holds their boxes. */
export async function* writeFlatGeobuf(layer: Layer, rows: Rows): AsyncGenerator<Uint8Array> {
  const spool = new Spool();
  try {
    const encode = featureEncoder(layer.columns);
    const boxes: Record<keyof Box2, number[]> = { minX: [], minY: [], maxX: [], maxY: [] };
    const starts = [0];
    const types = new Set<FeatureGeometry['type']>();
    for await (const row of checkedRows(layer, rows, inOwnUnits(layer))) {
      spool.append(encode(row));
      starts.push(spool.size);
      const box = new Extent().add(row.geometry ? pathsOf(row.geometry) : []);
      boxes.minX.push(box.minX);
      boxes.minY.push(box.minY);
      boxes.maxX.push(box.maxX);
      boxes.maxY.push(box.maxY);
      if (row.geometry) types.add(row.geometry.type);
    }
    yield* indexedFile(layer, {
      type: types.size === 1 ? [...types][0] : undefined,
      boxes,
      sizeOf: (feature) => starts[feature + 1]! - starts[feature]!,
      write: (feature, chunk, at) => spool.copy(chunk, at, starts[feature]!, starts[feature + 1]!),
    });
  } finally {
    spool.close();
  }
}
