import { WayleaveError } from '../../errors.ts';
import type { FeatureGeometry } from '../../geometry/features.ts';
import { SAMPLE_ROWS } from './header.ts';
import { numberStyleOf } from './numbers.ts';
import { TABLE_LIMITS, textCell } from './table.ts';
import type { Cell, SourceTable, TableSource } from './table.ts';

export interface Feature {
  row: number;
  properties: Record<string, unknown>;
  geometry?: FeatureGeometry | null;
  fault?: string;
}

/** A GIS layer as a table. Its columns are those declared, then any others that a feature has. */
export function tableOfFeatures(
  features: readonly Feature[],
  source: TableSource,
  layer: { crs?: string; columns?: string[]; warnings?: string[] },
): SourceTable {
  const names = new Set(layer.columns);
  for (const { properties } of features) for (const name in properties) names.add(name);
  if (names.size > TABLE_LIMITS.columns) {
    throw new WayleaveError(`There are over ${TABLE_LIMITS.columns} properties.`);
  }
  const columns = [...names];
  const sample = features.slice(0, SAMPLE_ROWS).flatMap((one) => Object.values(one.properties));
  return {
    columns,
    numbers: numberStyleOf(sample, '.', source.decimal),
    spatial: true,
    crs: layer.crs,
    warnings: layer.warnings ?? [],
    *rows() {
      for (const { properties, ...rest } of features) {
        const cells = columns.map((name) =>
          Object.hasOwn(properties, name) ? cellOf(properties[name]) : null,
        );
        yield { ...rest, cells };
      }
    },
  };
}

/** Lists and nested objects, such as OpenStreetMap's tags, are kept as JSON text. */
function cellOf(value: unknown): Cell {
  if (typeof value === 'string') return textCell(value);
  if (typeof value === 'number') return Number.isNaN(value) ? null : value;
  if (typeof value === 'boolean') return value;
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  return value == null ? null : JSON.stringify(value);
}
