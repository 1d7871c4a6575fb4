// An uncompressed LAS writer that shares nothing with lib/, so that it can judge the reader.

const LENGTHS = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
const TIME_AT = { 1: 20, 3: 20, 4: 20, 5: 20, 6: 22, 7: 22, 8: 22, 9: 22, 10: 22 };
const COLOUR_AT = { 2: 20, 3: 28, 5: 28, 7: 30, 8: 30, 10: 30 };

/** `vlrs` and `evlrs` are `{ userId, recordId, data }`. A point's `extra` is its extra bytes. */
export function plainLas(points, options = {}) {
  const { format = 6, minorVersion = format < 6 ? 2 : 4, scale = 0.001, wkt } = options;
  const { vlrs = [], evlrs = [], extraBytes = 0, globalEncoding = 1 } = options;
  const scales = typeof scale === 'number' ? [scale, scale, scale] : scale;
  const offsets = options.offset ?? ['x', 'y', 'z'].map((a) => Math.round(points[0]?.[a] ?? 0));
  const crs = wkt ? [{ userId: 'LASF_Projection', recordId: 2112, data: `${wkt}\0` }] : [];
  const before = Buffer.concat([...crs, ...vlrs].map((vlr) => record(vlr, 54)));
  const length = LENGTHS[format] + extraBytes;
  const body = Buffer.alloc(points.length * length);

  const header = Buffer.alloc([227, 227, 227, 235, 375][minorVersion]);
  header.write('LASF');
  header.writeUInt16LE(globalEncoding | (wkt && minorVersion === 4 ? 16 : 0), 6);
  header.set([1, minorVersion], 24);
  header.writeUInt16LE(header.length, 94);
  header.writeUInt32LE(header.length + before.length, 96);
  header.writeUInt32LE(crs.length + vlrs.length, 100);
  header.writeUInt8(format, 104);
  header.writeUInt16LE(length, 105);
  header.writeUInt32LE(format < 6 ? points.length : 0, 107);
  ['x', 'y', 'z'].forEach((name, axis) => {
    let [least, most] = points.length > 0 ? [Infinity, -Infinity] : [0, 0];
    points.forEach((point, index) => {
      const steps = Math.round((point[name] - offsets[axis]) / scales[axis]);
      body.writeInt32LE(steps, index * length + 4 * axis);
      [least, most] = [Math.min(least, point[name]), Math.max(most, point[name])];
    });
    header.writeDoubleLE(scales[axis], 131 + 8 * axis);
    header.writeDoubleLE(offsets[axis], 155 + 8 * axis);
    header.writeDoubleLE(most, 179 + 16 * axis);
    header.writeDoubleLE(least, 187 + 16 * axis);
  });
  if (minorVersion === 4) {
    const end = header.length + before.length + body.length;
    header.writeBigUInt64LE(BigInt(evlrs.length > 0 ? end : 0), 235);
    header.writeUInt32LE(evlrs.length, 243);
    header.writeBigUInt64LE(BigInt(points.length), 247);
  }
  points.forEach((point, index) => writeAttributes(body.subarray(index * length), point, format));
  return Buffer.concat([header, before, body, ...evlrs.map((vlr) => record(vlr, 60))]);
}

function writeAttributes(bytes, point, format) {
  const { returnNumber = 1, numberOfReturns = returnNumber, classification = 0 } = point;
  const marks = +!!point.synthetic | (+!!point.keyPoint << 1) | (+!!point.withheld << 2);
  const sweep = (+!!point.scanDirection << 6) | (+!!point.edge << 7);
  bytes.writeUInt16LE(point.intensity ?? 0, 12);
  bytes[17] = point.userData ?? 0;
  if (format < 6) {
    bytes[14] = returnNumber | (numberOfReturns << 3) | sweep;
    bytes[15] = classification | (marks << 5);
    bytes.writeInt8(Math.round(point.scanAngle ?? 0), 16);
  } else {
    bytes[14] = returnNumber | (numberOfReturns << 4);
    bytes[15] = marks | ((point.scannerChannel ?? 0) << 4) | sweep;
    bytes[16] = classification;
    bytes.writeInt16LE(Math.round((point.scanAngle ?? 0) / 0.006), 18);
  }
  bytes.writeUInt16LE(point.pointSourceId ?? 0, format < 6 ? 18 : 20);
  if (format in TIME_AT) bytes.writeDoubleLE(point.gpsTime ?? 0, TIME_AT[format]);
  if (format in COLOUR_AT) {
    const colours = ['red', 'green', 'blue', ...(format >= 8 ? ['nir'] : [])];
    colours.forEach((name, n) => bytes.writeUInt16LE(point[name] ?? 0, COLOUR_AT[format] + 2 * n));
  }
  bytes.set(point.extra ?? [], LENGTHS[format]);
}

function record({ userId, recordId, data }, headLength) {
  const head = Buffer.alloc(headLength);
  const body = Buffer.from(data);
  head.write(userId, 2);
  head.writeUInt16LE(recordId, 18);
  head.writeUIntLE(body.length, 20, headLength === 54 ? 2 : 6);
  return Buffer.concat([head, body]);
}
