// All of a COPC file but its chunks: header and VLRs before them, chunk table and EVLRs after.
import { HEADER, HEADER_LENGTH, type LasHeader } from '../las/header.ts';
import { viewOf } from '../las/point-format.ts';
import {
  encodeVlr,
  EVLR_HEAD,
  LONGEST_VLR,
  VLR_HEAD,
  type VlrContent,
  writeText,
} from '../las/vlrs.ts';
import { TABLE_POINTER } from '../laz/chunk-table.ts';
import { laszipRecord } from '../laz/laszip-record.ts';
import { type Cube, SAMPLE_GRID } from './divider.ts';
import { encodeHierarchy, type NodeEntry } from './hierarchy.ts';
import type { Tally } from './tally.ts';

/** What is known of a file before its points. */
export interface CopcDescription extends Pick<
  LasHeader,
  'format' | 'recordLength' | 'scale' | 'offset' | 'globalEncoding'
> {
  vlrs: readonly VlrContent[];
  /** The header of the file that the points came from, whose identity and date are kept. */
  original?: Uint8Array;
}

interface Contents {
  tally: Tally;
  cube: Cube;
  nodes: readonly NodeEntry[];
  pageDepth: number;
  chunkTable: Uint8Array;
}

const INFO_LENGTH = 160;
const COMPRESSED = 0x80;
const CRS_IS_WKT = 0x10;

export function copcFrame(
  description: CopcDescription,
  contents: Contents,
): { head: Uint8Array; tail: Uint8Array } {
  const { nodes, pageDepth, chunkTable } = contents;
  const fits = ({ data }: VlrContent) => data.length <= LONGEST_VLR;
  const vlrs = [laszipRecord(description), ...description.vlrs.filter(fits)].map((vlr) =>
    encodeVlr(vlr, false),
  );
  const evlrs = description.vlrs.filter((vlr) => !fits(vlr)).map((vlr) => encodeVlr(vlr, true));

  const infoEnd = HEADER_LENGTH + VLR_HEAD + INFO_LENGTH;
  const pointOffset = vlrs.reduce((sum, vlr) => sum + vlr.length, infoEnd);
  const chunks = pointOffset + TABLE_POINTER;
  const tableOffset = nodes.reduce((sum, node) => sum + node.byteCount, chunks);
  const evlrOffset = tableOffset + chunkTable.length;
  const pages = evlrOffset + EVLR_HEAD;
  const hierarchy = encodeHierarchy(nodes, pageDepth, { chunks, pages });

  const header = headerOf(description, contents.tally);
  const view = viewOf(header);
  view.setUint32(HEADER.pointOffset, pointOffset, true);
  view.setUint32(HEADER.vlrCount, 1 + vlrs.length, true);
  view.setBigUint64(HEADER.evlrOffset, BigInt(evlrOffset), true);
  view.setUint32(HEADER.evlrCount, 1 + evlrs.length, true);
  const info = infoOf(contents, pages, hierarchy.rootPageLength);
  const pointer = new Uint8Array(TABLE_POINTER);
  viewOf(pointer).setBigUint64(0, BigInt(tableOffset), true);

  const infoVlr = { userId: 'copc', recordId: 1, description: 'COPC info', data: info };
  const pagesVlr = { ...infoVlr, recordId: 1000, description: 'Hierarchy', data: hierarchy.bytes };
  return {
    head: Buffer.concat([header, encodeVlr(infoVlr, false), ...vlrs, pointer]),
    tail: Buffer.concat([chunkTable, encodeVlr(pagesVlr, true), ...evlrs]),
  };
}

function headerOf(description: CopcDescription, tally: Tally): Uint8Array {
  const { original, format, recordLength, scale, offset, globalEncoding } = description;
  const header = new Uint8Array(HEADER_LENGTH);
  const view = viewOf(header);
  if (original) header.set(original.subarray(0, HEADER.headerLength));
  else writeText(header.subarray(HEADER.system, HEADER.software), 'OTHER');
  writeText(header.subarray(0, 4), 'LASF');
  view.setUint16(HEADER.globalEncoding, globalEncoding | CRS_IS_WKT, true);
  header.set([1, 4], HEADER.version);
  writeText(header.subarray(HEADER.software, HEADER.creationDate), 'Wayleave');
  view.setUint16(HEADER.headerLength, HEADER_LENGTH, true);
  view.setUint8(HEADER.format, format | COMPRESSED);
  view.setUint16(HEADER.recordLength, recordLength, true);

  const { min, max } = tally.bounds(description);
  setDoubles(view, HEADER.scale, [...scale, ...offset]);
  setDoubles(view, HEADER.bounds, [max[0], min[0], max[1], min[1], max[2], min[2]]);
  [tally.count, ...tally.byReturn.subarray(1)].forEach((count, index) => {
    view.setBigUint64(HEADER.pointCount + 8 * index, BigInt(count), true);
  });
  return header;
}

function infoOf({ cube, tally }: Contents, rootPage: number, rootPageLength: number): Uint8Array {
  const info = new Uint8Array(INFO_LENGTH);
  const view = viewOf(info);
  const half = cube.side / 2;
  setDoubles(view, 0, [...cube.corner.map((low) => low + half), half, cube.side / SAMPLE_GRID]);
  view.setBigUint64(40, BigInt(rootPage), true);
  view.setBigUint64(48, BigInt(rootPageLength), true);
  if (tally.firstTime <= tally.lastTime) setDoubles(view, 56, [tally.firstTime, tally.lastTime]);
  return info;
}

function setDoubles(view: DataView, at: number, values: readonly number[]): void {
  values.forEach((value, index) => view.setFloat64(at + 8 * index, value, true));
}
