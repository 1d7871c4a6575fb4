import { expect, test } from 'vitest';
import { checkProject } from '../../lib/project/check.ts';
import { loadProject } from '../../lib/project/project.ts';
import { sceneOf } from '../support/scene.ts';

test('a name that no environment has is a warning, since it finds no cables', async () => {
  const Spans = {
    right: 'find(Environments, Environments[].name = "stormy").Cables',
    changed: 'filter(Environments, e => e.name & "!" = "stormy!")',
    listed: 'find(Environments, Environments[].name = "stromy").Cables',
    picked: 'filter(Environments[].Cables, c => c.environment = "Stormy")',
  };
  const scene = await sceneOf({
    poles: [{ id: 'P1', x: 0, y: 0 }],
    project: {
      environments: { mild: { reference: true }, stormy: { sag: '3m' } },
      fields: { Spans },
    },
  });
  const { warnings } = await checkProject(await loadProject(scene.folder));
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('This is never "stromy". Did you mean "stormy"?'),
    expect.stringContaining('This is never "Stormy". Did you mean "stormy"?'),
  ]);
});
