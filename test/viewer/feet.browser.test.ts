import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { grid } from '../support/clouds.ts';
import { sceneOf } from '../support/scene.ts';
import { lacksChromium, launchChromium, openPage, serve, settled } from '../support/viewer.ts';
import { countOf, pixelsOf } from './pixels.ts';

// On Long Island, with every number in US survey feet. The wire is lowest at 40 ft, and the tree's
// top is 9 ft under that and 12 ft aside: 15 ft away.
const [EAST, NORTH] = [1_000_000, 200_000];
const GOLD = '#ffd700';

const at = (along, aside, z, classification) => ({
  x: EAST + along,
  y: NORTH + aside,
  z,
  classification,
});

const sceneInFeet = () =>
  sceneOf({
    poles: [0, 200].map((along) => ({
      id: `P${along}`,
      x: EAST + along,
      y: NORTH,
      ground_z: 0,
      height: 46,
    })),
    spans: [{ id: 'S1', pole1: 'P0', pole2: 'P200' }],
    wires: [{ span: 'S1', name: 'W', offset1: 0, z1: 44, offset2: 0, z2: 44, sag: 4 }],
    points: [
      ...grid([-20, -60, 217, 57], 3, (along, aside) => at(along, aside, 0, 2)),
      ...Array.from({ length: 31 }, (_, n) => at(100, 12, n + 1, 5)),
    ],
    project: {
      crs: 'EPSG:2263',
      visibility: [{ label: 'near', color: GOLD, order: 1 }],
      reports: {
        spans: { source: 'Spans', columns: { near: 'get_points("near", Cables, 30ft, "veg")' } },
      },
    },
  });

describe.skipIf(lacksChromium)('a project in feet, in a browser', () => {
  let viewer, browser, page;
  beforeAll(async () => {
    const scene = await sceneInFeet();
    await scene.run();
    [viewer, browser] = [await serve([scene.folder]), await launchChromium()];
    page = await openPage(browser, `${viewer.url}#show=spans&show=spans/near`);
  });
  afterEach(() => expect(page.faults.splice(0)).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), viewer?.stop()]));

  test('the scene has the selection, and gives the closest approach in feet', async () => {
    expect(countOf(await pixelsOf(page), GOLD)).toBeGreaterThan(50);
    expect(await page.locator('.tags').textContent()).toContain('15.000 ft');
  });

  test("the work sheet's coordinates are in feet", async () => {
    await page.getByRole('button', { name: 'Work sheet' }).click();
    await settled(page);
    const closest = page.locator('.sheet tr', { hasText: 'Closest vegetation' });
    const [, ...place] = (await closest.getByRole('cell').allTextContents()).map(Number);
    expect(place.slice(0, 3)).toEqual([EAST + 100, NORTH + 12, 31]);
  });
});
