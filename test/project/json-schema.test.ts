import { Ajv } from 'ajv';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { BINARY } from '../support/cli.ts';
import { hasSharedData, sharedPath } from '../support/shared-data.ts';

const schema = JSON.parse(readFileSync(join(BINARY, '../wayleave.schema.json'), 'utf8'));
const fits = new Ajv({ strict: false, validateFormats: false }).compile(schema);
const errorsIn = (text) => (fits(parse(text)) ? [] : fits.errors);

test('the example in the docs fits', () => {
  const page = readFileSync(join(import.meta.dirname, '../../docs/project.md'), 'utf8');
  expect(errorsIn(/```yaml\n(.*?)```/s.exec(page)[1])).toEqual([]);
});

test.each(['name: no crs', 'crs: 2154\nreprots: {}', 'crs: 2154\nreports: {a: {columns: {}}}'])(
  '%j does not fit',
  (text) => expect(errorsIn(text)).not.toEqual([]),
);

describe.skipIf(!hasSharedData)('the public projects', () => {
  test.each(['corridor/wayleave.yaml', 'village/volumes.yaml'])('%s fits', (file) => {
    expect(errorsIn(readFileSync(sharedPath('data', file), 'utf8'))).toEqual([]);
  });
});
