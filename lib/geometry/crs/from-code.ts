import { WayleaveError } from '../../errors.ts';
import type { Crs } from './crs.ts';
import { projectionOf } from './wkt-projection.ts';
import { entryOf, refusalOf, singleEntryOf, type SingleEntry } from './table.ts';
import { childOf, descendantsOf, parseWkt, unitOf, type WktNode } from './wkt.ts';

export const ELLIPSOIDAL = 'the ellipsoid';

export function crsFromCodes(code: number, verticalCode?: number): Crs {
  const entry = entryOf(code) ?? refuseUnknown(code);
  if ('wkt' in entry) {
    const flat = horizontalFromEntry(entry);
    return verticalCode === undefined ? flat : withVerticalCode(flat, verticalCode);
  }
  if (verticalCode !== undefined) {
    throw new WayleaveError(
      `EPSG:${code} (${entry.name}) has heights already. Leave out +${verticalCode}.`,
    );
  }
  const flat = crsFromCodes(entry.horizontal);
  if (!entry.vertical) return { ...flat, statesVerticalUnit: true, verticalDatum: ELLIPSOIDAL };
  const crs = withVerticalCode(flat, entry.vertical);
  return {
    ...crs,
    name: entry.name,
    code,
    wkt: `${crs.wkt.slice(0, -1)},AUTHORITY["EPSG","${code}"]]`,
  };
}

export function horizontalFromEntry({
  code,
  esri,
  name,
  wkt,
  projection,
  datum,
  area,
}: SingleEntry): Crs {
  if (!datum) {
    throw new WayleaveError(
      `EPSG:${code} (${name}) gives heights only. Put a horizontal system first, as in EPSG:32631+${code}.`,
    );
  }
  const system = parseWkt(wkt).children[0]!;
  return {
    name,
    ...(!esri && { code, horizontalCode: code }),
    wkt,
    ...unitsAcross(system),
    datum,
    projection: projection || projectionOf(system),
    ...(area && { area }),
  };
}

export function unitsAcross(system: WktNode) {
  const kind = system.keyword.startsWith('PROJ') ? 'projected' : 'geographic';
  const unit = unitOf(system);
  if (kind === 'geographic' && unit && Math.abs((unit * 180) / Math.PI - 1) > 1e-4) {
    throw new WayleaveError(
      `The geographic CRS "${system.values[0]}" is not in degrees, which is not supported.`,
    );
  }
  const metres = kind === 'projected' ? (unit ?? 1) : 1;
  return {
    kind,
    metresPerUnit: metres,
    metresPerVerticalUnit: metres,
    statesVerticalUnit: false,
  } as const;
}

export function heightsOf(system: WktNode) {
  const direction = descendantsOf(system, /^PARAMETER$/).find(
    ({ values }) => values[0] === 'Direction',
  );
  if (
    /^down$/i.test(childOf(system, /^AXIS$/)?.values[1] ?? '') ||
    Number(direction?.values[1]) < 0
  ) {
    throw new WayleaveError(
      `The vertical CRS "${system.values[0]}" measures depth. Use one that measures height.`,
    );
  }
  const unit = unitOf(system);
  const datum = childOf(system, /^(VERT_DATUM|VDATUM|VERTICALDATUM|VRF|ENSEMBLE)$/)?.values[0];
  return {
    ...(unit !== undefined && { metresPerVerticalUnit: unit, statesVerticalUnit: true }),
    ...(datum &&
      !/^(unknown|unnamed)/i.test(datum) && {
        verticalDatum: /^ellipsoid/i.test(datum) ? ELLIPSOIDAL : datum,
      }),
  };
}

function withVerticalCode({ code: _, ...flat }: Crs, code: number): Crs & { wkt: string } {
  const entry = singleEntryOf(code);
  if (!entry || entry.datum) {
    const known = entryOf(code) ?? refuseUnknown(code);
    throw new WayleaveError(
      `EPSG:${code} (${known.name}) is not a vertical system, so it cannot follow "+".`,
    );
  }
  const name = `${flat.name} + ${entry.name}`;
  return {
    ...flat,
    ...heightsOf(parseWkt(entry.wkt).children[0]!),
    ...(!entry.esri && { verticalCode: entry.code }),
    name,
    wkt: `COMPD_CS["${name}",${flat.wkt},${entry.wkt}]`,
  };
}

function refuseUnknown(code: number): never {
  const refusal = refusalOf(code);
  if (refusal) throw new WayleaveError(`EPSG:${code} ${refusal}.`);
  throw new WayleaveError(
    `EPSG:${code} is not a known projected, geographic, vertical or compound CRS. Check the code, or give its WKT.`,
  );
}
