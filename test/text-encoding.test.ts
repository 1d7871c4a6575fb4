import { expect, it } from 'vitest';
import { createDecoder, decodeText } from '../lib/text-encoding.ts';

const TEXT = 'name: Chêne, 10°C, €5 “net”\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

it.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE with a mark', utf16(`\ufeff${TEXT}`)],
  ['UTF-16BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16LE with none', utf16(TEXT)],
  ['UTF-16BE with none', utf16(TEXT).swap16()],
  ['Windows-1252', Buffer.from('name: Ch\xeane, 10\xb0C, \x805 \x93net\x94\n', 'latin1')],
])('reads %s', (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
});

it('takes a stated code page, unless a mark says otherwise', () => {
  expect(decodeText(Buffer.from([0xa3, 0xf3, 0x64, 0x9f]), 'windows-1250')).toBe('Łódź');
  expect(decodeText(Buffer.from('\ufeffŁódź'), 'windows-1250')).toBe('Łódź');
});

it('joins a character that is split between pieces', () => {
  const decode = createDecoder('utf-8');
  expect([...Buffer.from('€')].map((byte) => decode(Uint8Array.of(byte), false)).join('')).toBe(
    '€',
  );
});

it('refuses what it cannot decode, by name', () => {
  expect(() => decodeText(Uint8Array.of(0xff, 0xfe, 0, 0, 65, 0, 0, 0))).toThrow('UTF-32');
  expect(() => decodeText(Uint8Array.of(65), 'klingon')).toThrow('"klingon" is not a known');
});
