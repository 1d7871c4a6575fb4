import { expect, test } from 'vitest';
import { eagerImports, wrongWay } from '../../scripts/import-rules.js';

test.each([
  ['lib/formula/values.ts', '../geometry/space.ts', true],
  ['lib/storage/s3/blobs.ts', '../../pipeline/plan.ts', true],
  ['lib/pipeline/plan.ts', '../cli/main.ts', true],
  ['infra/app.ts', '../functions/plan.ts', true],
  ['lib/errors.ts', './formula/values.ts', true],
  ['lib/query/select.ts', '../unheard-of/thing.ts', true],
  ['lib/query/select.ts', '../../test/support/scene.ts', true],
  ['lib/formula/values.ts', '../errors.ts', false],
  ['lib/spatial/world.ts', '../lidar/cloud.ts', false],
  ['functions/plan.ts', '../lib/pipeline/plan.ts', false],
  ['lib/formula/values.ts', 'luxon', false],
])('%s importing %s is the wrong way: %s', (file, specifier, wrong) => {
  expect(wrongWay(file, specifier)).toBe(wrong);
});

test('a dynamic import is not loaded at once, nor is what it imports', () => {
  const statement = (path) => ({ path, kind: 'import-statement' });
  const inputs = {
    main: { imports: [statement('near'), { path: 'far', kind: 'dynamic-import' }] },
    near: { imports: [statement('zod'), statement('main')] },
    far: { imports: [statement('@aws-sdk/client-s3')] },
  };
  expect([...eagerImports(inputs, 'main').keys()]).toEqual(['main', 'near', 'zod']);
});
