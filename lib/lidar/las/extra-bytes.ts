// The VLR that names the bytes which follow the standard fields of each record.
import { readText, writeText } from './vlrs.ts';

export const EXTRA_BYTES = { userId: 'LASF_Spec', recordId: 4 } as const;

export interface ExtraField {
  name: string;
  size: number;
  /** The field's 192 bytes of the VLR. */
  descriptor: Uint8Array;
}

const DESCRIPTOR = 192;
const TYPE = 2;
const OPTIONS = 3;
const NAME = { start: 4, end: 36 };
/** No-data value, least, most, scale and offset: each has room for three elements. */
const NUMBERS = [40, 64, 88, 112, 136];
const TYPE_SIZES = [1, 1, 2, 2, 4, 4, 8, 8, 4, 8];

/**
 * Undefined when the VLR is malformed. Pairs and triples, which LAS has withdrawn and which many
 * readers refuse, become one field for each element.
 */
export function parseExtraBytes(data: Uint8Array): ExtraField[] | undefined {
  if (data.length % DESCRIPTOR !== 0) return undefined;
  const fields: ExtraField[] = [];
  for (let at = 0; at < data.length; at += DESCRIPTOR) {
    const descriptor = data.subarray(at, at + DESCRIPTOR);
    const type = descriptor[TYPE]!;
    if (type > 3 * TYPE_SIZES.length) return undefined;
    const elements = Math.ceil(type / TYPE_SIZES.length);
    if (elements <= 1) fields.push(fieldOf(descriptor));
    else for (let n = 0; n < elements; n++) fields.push(fieldOf(elementOf(descriptor, n)));
  }
  return fields;
}

function fieldOf(descriptor: Uint8Array): ExtraField {
  // Type 0 is bytes of no stated meaning, whose number is kept where the options would be.
  const size = TYPE_SIZES[descriptor[TYPE]! - 1] ?? descriptor[OPTIONS]!;
  return { name: readText(descriptor.subarray(NAME.start, NAME.end)), size, descriptor };
}

function elementOf(array: Uint8Array, index: number): Uint8Array {
  const element = Uint8Array.from(array);
  element[TYPE] = 1 + ((array[TYPE]! - 1) % TYPE_SIZES.length);
  const name = element.subarray(NAME.start, NAME.end);
  writeText(name, `${readText(name).slice(0, 28)} [${index}]`);
  for (const at of NUMBERS) {
    element.copyWithin(at, at + 8 * index, at + 8 * index + 8).fill(0, at + 8, at + 24);
  }
  return element;
}
