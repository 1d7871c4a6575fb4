import { WayleaveError } from '../../errors.ts';
import { wktRecord } from '../las/declared-crs.ts';
import { ADJUSTED_GPS_TIME, type Triple } from '../las/header.ts';
import { OFFSET, SCAN_ANGLE_UNIT, standardLength, viewOf, WITHHELD } from '../las/point-format.ts';
import { CopcWriter, type LayoutOptions } from './copc-writer.ts';

/** Coordinates are in the units of the tile's CRS. */
export interface SurveyPoint {
  x: number;
  y: number;
  z: number;
  classification?: number;
  withheld?: boolean;
  intensity?: number;
  returnNumber?: number;
  numberOfReturns?: number;
  gpsTime?: number;
  red?: number;
  green?: number;
  blue?: number;
  nir?: number;
  /** In degrees. */
  scanAngle?: number;
  pointSourceId?: number;
  userData?: number;
  scannerChannel?: number;
}

export interface PointsOptions extends LayoutOptions {
  wkt?: string;
  /** The step to which coordinates are rounded: 0.001 unless given. */
  scale?: number | Triple;
  /** The first point, rounded to a million steps, unless given. */
  offset?: Triple;
  /** 6 unless given; 7 adds colour, and 8 near infrared too. */
  format?: 6 | 7 | 8;
  adjustedGpsTime?: boolean;
}

const BATCH_POINTS = 16_384;

/** A COPC file, made in memory. The same points in the same order give the same bytes. */
export function copcFromPoints(
  points: Iterable<SurveyPoint>,
  options: PointsOptions = {},
): Uint8Array {
  const { wkt, format = 6, scale: step = 0.001, adjustedGpsTime = true } = options;
  const scale: Triple = typeof step === 'number' ? [step, step, step] : step;
  const recordLength = standardLength(format);
  const iterator = points[Symbol.iterator]();
  let next = iterator.next();
  const offset = options.offset ?? (next.done ? [0, 0, 0] : offsetNear(next.value, scale));
  const writer = new CopcWriter(
    {
      format,
      recordLength,
      scale,
      offset,
      globalEncoding: adjustedGpsTime ? ADJUSTED_GPS_TIME : 0,
      vlrs: wkt ? [wktRecord(wkt)] : [],
    },
    options,
  );
  while (!next.done) {
    const batch = new Uint8Array(BATCH_POINTS * recordLength);
    const view = viewOf(batch);
    let at = 0;
    for (; !next.done && at < batch.length; at += recordLength, next = iterator.next()) {
      packCoordinates(view, at, next.value, scale, offset);
      packAttributes(view, at, next.value, format);
    }
    writer.add(batch.subarray(0, at));
  }
  return Buffer.concat([...writer.finish().bytes]);
}

function offsetNear({ x, y, z }: SurveyPoint, scale: Triple): Triple {
  const round = (value: number, step: number) => Math.round(value / step) * step + 0;
  return [round(x, scale[0] * 1e6), round(y, scale[1] * 1e6), round(z, scale[2] * 1e6)];
}

function packCoordinates(
  view: DataView,
  at: number,
  { x, y, z }: SurveyPoint,
  scale: Triple,
  offset: Triple,
): void {
  for (let axis = 0; axis < 3; axis++) {
    const value = axis === 0 ? x : axis === 1 ? y : z;
    const steps = Math.round((value - offset[axis]!) / scale[axis]!);
    if ((steps | 0) !== steps) {
      throw new WayleaveError(
        `the point (${x}, ${y}, ${z}) cannot be stored in steps of ${scale[axis]} from ${offset[axis]}`,
      );
    }
    view.setInt32(at + 4 * axis, steps, true);
  }
}

function packAttributes(view: DataView, at: number, point: SurveyPoint, format: number): void {
  const { returnNumber = 1, numberOfReturns = returnNumber, scannerChannel = 0 } = point;
  view.setUint16(at + OFFSET.intensity, point.intensity ?? 0, true);
  view.setUint8(at + OFFSET.returns, returnNumber | (numberOfReturns << 4));
  view.setUint8(at + OFFSET.flags, (point.withheld ? WITHHELD : 0) | (scannerChannel << 4));
  view.setUint8(at + OFFSET.classification, point.classification ?? 0);
  view.setUint8(at + OFFSET.userData, point.userData ?? 0);
  view.setInt16(at + OFFSET.scanAngle, Math.round((point.scanAngle ?? 0) / SCAN_ANGLE_UNIT), true);
  view.setUint16(at + OFFSET.pointSourceId, point.pointSourceId ?? 0, true);
  view.setFloat64(at + OFFSET.gpsTime, point.gpsTime ?? 0, true);
  if (format >= 7) {
    view.setUint16(at + OFFSET.rgb, point.red ?? 0, true);
    view.setUint16(at + OFFSET.rgb + 2, point.green ?? 0, true);
    view.setUint16(at + OFFSET.rgb + 4, point.blue ?? 0, true);
  }
  if (format === 8) view.setUint16(at + OFFSET.nir, point.nir ?? 0, true);
}
