// Variable-length records: VLRs lie between the header and the points, extended ones at the end.
import { viewOf } from './point-format.ts';

export interface VlrContent {
  userId: string;
  recordId: number;
  description: string;
  data: Uint8Array;
}

export interface Vlr extends Omit<VlrContent, 'data'> {
  /** Where its data lies in the file. */
  start: number;
  length: number;
  extended: boolean;
  /** Absent for what is too large to read unasked: a COPC hierarchy, waveforms. */
  data?: Uint8Array;
}

export const VLR_HEAD = 54;
export const EVLR_HEAD = 60;
export const LONGEST_VLR = 0xffff;

export const findVlr = <Found extends Omit<VlrContent, 'data'>>(
  vlrs: readonly Found[],
  userId: string,
  recordId: number,
): Found | undefined => vlrs.find((vlr) => vlr.userId === userId && vlr.recordId === recordId);

/** Reads the head of a record that lies at byte `position` of its file. */
export function parseVlrHead(head: Uint8Array, position: number, extended: boolean): Vlr {
  const view = viewOf(head);
  const headLength = extended ? EVLR_HEAD : VLR_HEAD;
  return {
    userId: readText(head.subarray(2, 18)),
    recordId: view.getUint16(18, true),
    description: readText(head.subarray(headLength - 32, headLength)),
    start: position + headLength,
    length: extended ? Number(view.getBigUint64(20, true)) : view.getUint16(20, true),
    extended,
  };
}

export function encodeVlr(vlr: VlrContent, extended: boolean): Uint8Array {
  const headLength = extended ? EVLR_HEAD : VLR_HEAD;
  const bytes = new Uint8Array(headLength + vlr.data.length);
  const view = viewOf(bytes);
  writeText(bytes.subarray(2, 18), vlr.userId);
  view.setUint16(18, vlr.recordId, true);
  if (extended) view.setBigUint64(20, BigInt(vlr.data.length), true);
  else view.setUint16(20, vlr.data.length, true);
  writeText(bytes.subarray(headLength - 32, headLength), vlr.description);
  bytes.set(vlr.data, headLength);
  return bytes;
}

/** A fixed-width text field. Latin-1 keeps every byte as it is, whatever the writer meant. */
export function readText(field: Uint8Array): string {
  const end = field.indexOf(0);
  return Buffer.from(end < 0 ? field : field.subarray(0, end)).toString('latin1');
}

export function writeText(field: Uint8Array, text: string): void {
  field.fill(0).set(Buffer.from(text, 'latin1').subarray(0, field.length));
}
