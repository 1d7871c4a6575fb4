import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { writeDemo } from '../../lib/demo/write-demo.ts';
import { runProject } from '../../lib/pipeline/local/run.ts';
import { loadProject } from '../../lib/project/project.ts';
import { typeColour } from '../../lib/viewer/page/palette.ts';
import { scratchFolder } from '../support/scratch.ts';
import { lacksChromium, launchChromium, openPage, serve, settled } from '../support/viewer.ts';
import { countOf, differing, pixelsOf } from './pixels.ts';

if (lacksChromium) console.warn("Skipping the viewer's browser tests: no chromium on the PATH.");

// Nothing else in the scene is magenta or cyan.
const [MAGENTA, CYAN] = ['#ff00ff', '#00ffff'];
const VEGETATION = typeColour('veg');

// One visit, in order: opening a page is the slow part.
describe.skipIf(lacksChromium)('the demo, in a browser', () => {
  let viewer, browser, page, tree;
  beforeAll(async () => {
    const folder = scratchFolder();
    const scene = { spans: 3, halfWidth: 14, density: 4, encroaching: 1, falling: 0 };
    [tree] = (await writeDemo(folder, scene)).trees;
    await runProject(await loadProject(folder), { workers: 1 });
    [viewer, browser] = [await serve([folder]), await launchChromium()];
    page = await openPage(browser, viewer.url);
  });
  afterEach(() => expect(page.faults.splice(0)).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), viewer?.stop()]));

  const button = (name) => page.getByRole('button', { name, exact: true });
  const address = () => new URLSearchParams(new URL(page.url()).hash.slice(1));
  const camera = () => address().get('camera').split(',').map(Number);
  const range = ([x, y, z, ...target]) => Math.hypot(x - target[0], y - target[1], z - target[2]);
  const treesRow = () =>
    page
      .getByRole('row')
      .filter({ has: page.getByRole('rowheader', { name: tree.span, exact: true }) });

  test('opens on the first row, with its cloud, poles and profile drawn', async () => {
    const pixels = await pixelsOf(page);
    expect(countOf(pixels, typeColour('ground'))).toBeGreaterThan(pixels.length / 20);
    expect(countOf(pixels, VEGETATION)).toBeGreaterThan(200);
    expect(await page.locator('.tag.pole').allTextContents()).toContain('P1');
    expect(await page.locator('.plot .cable').count()).toBe(3);
    expect([address().get('report'), address().get('row')]).toEqual(['clearance', 'S1']);
  });

  test('a click on a selection flies the camera to its tree', async () => {
    const before = camera();
    await treesRow()
      .getByRole('button', { name: /^grow-in [1-9]/ })
      .click();
    await settled(page);
    const [, , , x, y] = camera();
    expect(Math.hypot(x - tree.x, y - tree.y)).toBeLessThan(tree.radius + 1);
    expect(range(camera())).toBeLessThan(range(before));
    expect((await page.locator('.tag.measure').allTextContents()).join()).toMatch(
      /\d m · measurement/,
    );
  });

  test("a volume's eye takes it out of the picture and the address, and puts it back", async () => {
    const shown = await pixelsOf(page);
    await button('Show column envelope').click();
    expect(differing(shown, await pixelsOf(page))).toBeGreaterThan(shown.length / 50);
    expect(address().getAll('show')).not.toContain('clearance/envelope');
    await button('Show column envelope').click();
    expect(differing(shown, await pixelsOf(page))).toBe(0);
    await button('Show column envelope').click();
  });

  test('a label takes a colour, yields to a smaller order, and hides its points', async () => {
    for (const column of ['blow_in', 'overhang', 'fall_in'])
      await button(`Show column ${column}`).click();
    await button('Layers').click();
    await page.getByLabel('Colour of grow-in').fill(MAGENTA);
    const coloured = countOf(await pixelsOf(page), MAGENTA);
    expect(coloured).toBeGreaterThan(100);

    await page.getByLabel('Formula', { exact: true }).fill('get_points("all", Cables, 9m, "veg")');
    await page.keyboard.press('Enter');
    await page.getByLabel('Colour of all').fill(CYAN);
    expect(countOf(await pixelsOf(page), MAGENTA)).toBeGreaterThan(20);
    await page.getByLabel('Order of all').fill('0');
    await page.keyboard.press('Enter');
    const covered = await pixelsOf(page);
    expect([countOf(covered, MAGENTA), countOf(covered, CYAN) > coloured]).toEqual([0, true]);

    await page.getByLabel('Show all as').selectOption('As cloud');
    const standing = await pixelsOf(page);
    await page.getByLabel('Show all as').selectOption('Hidden');
    const trimmed = await pixelsOf(page);
    expect(countOf(trimmed, CYAN) + countOf(trimmed, MAGENTA)).toBe(0);
    expect(countOf(standing, VEGETATION) - countOf(trimmed, VEGETATION)).toBeGreaterThan(
      coloured / 2,
    );
    expect(await page.getByRole('group', { name: 'Legend' }).textContent()).toContain(
      'Hidden: all',
    );
    await button('Clear the formula').click();
    await button('Layers').click();
  });

  test('a formula is completed, evaluated and drawn, and a mistake is marked', async () => {
    const [input, result] = [
      page.getByLabel('Formula', { exact: true }),
      page.getByLabel('Result'),
    ];
    const before = await pixelsOf(page);
    await input.fill('make_clear_to');
    await page.getByRole('option', { name: /^make_clear_to_sky_volume\(/ }).waitFor();
    await page.keyboard.press('Tab');
    await page.keyboard.insertText('Cables, 3m, 5m)');
    await page.keyboard.press('Enter');
    expect(differing(before, await pixelsOf(page))).toBeGreaterThan(before.length / 50);
    expect(await result.textContent()).toBe('Volume');

    await input.fill('2 * lenght');
    await page.keyboard.press('Enter');
    expect(await result.locator('mark').textContent()).toBe('lenght');
    expect(await result.textContent()).toContain('Did you mean "length"?');
    await button('Clear the formula').click();
  });

  test('the address reproduces the picture', async () => {
    await button('Height').click();
    const [shown, link] = [await pixelsOf(page), page.url()];
    expect(countOf(shown, typeColour('ground'))).toBeLessThan(shown.length / 100);
    await page.goto('about:blank');
    await page.goto(link);
    // The address rounds the camera's place to a centimetre.
    expect(differing(shown, await pixelsOf(page))).toBeLessThan(shown.length / 10);
    expect(page.url()).toBe(link);
  });

  test('the work sheet has the values, pictures and coordinates, and prints on one page', async () => {
    await button('Work sheet').click();
    const sheet = page.getByRole('article', { name: 'Work sheet' });
    await sheet.getByAltText('The 3D view').waitFor();
    expect(await sheet.locator('.plot').count()).toBe(2);
    expect(await sheet.locator('dl').textContent()).toContain('rulegrow-in');
    const [, x, y] = await sheet
      .getByRole('row', { name: /Closest/ })
      .locator('td')
      .allTextContents();
    expect(Math.hypot(x - tree.x, y - tree.y)).toBeLessThan(tree.radius + 1);
    const pdf = await page.pdf({ format: 'Letter' });
    expect(pdf.toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(1);
    await page.keyboard.press('Escape');
    await sheet.waitFor({ state: 'detached' });
  });

  test('keys choose a row and turn the camera', async () => {
    await page.getByRole('grid').focus();
    for (const key of ['End', 'ArrowUp', 'Home', 'ArrowDown', 'Enter'])
      await page.keyboard.press(key);
    await settled(page);
    expect(address().get('row')).toBe('S2');
    const before = camera();
    await page.getByRole('application').focus();
    for (const key of ['ArrowLeft', '+']) await page.keyboard.press(key);
    await settled(page);
    expect(range(camera()) / range(before)).toBeCloseTo(0.8, 2);
    const heading = ([x, y, , east, north]) => Math.atan2(y - north, x - east);
    expect(Math.cos(heading(camera()) - heading(before))).toBeCloseTo(Math.cos(Math.PI / 18), 3);
  });
});
