import { settled } from '../support/viewer.ts';

/** The red, green and blue of every pixel that the 3D view has drawn, once it has settled. */
export async function pixelsOf(page) {
  await settled(page);
  const base64 = await page.locator('.scene canvas').evaluate((canvas) => {
    const pen = new globalThis.OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
    pen.drawImage(canvas, 0, 0);
    const { data } = pen.getImageData(0, 0, canvas.width, canvas.height);
    let text = '';
    for (let at = 0; at < data.length; at += 8192)
      text += String.fromCharCode(...data.subarray(at, at + 8192));
    return btoa(text);
  });
  const bytes = Buffer.from(base64, 'base64');
  return Array.from({ length: bytes.length / 4 }, (_, at) => [
    ...bytes.subarray(4 * at, 4 * at + 3),
  ]);
}

/** How many pixels have this colour, in any shade that the lighting gives it. */
export function countOf(pixels, hex) {
  const wanted = [...Buffer.from(hex.slice(1), 'hex')];
  const brightest = Math.max(...wanted);
  return pixels.filter((pixel) => {
    const shade = Math.max(...pixel) / brightest;
    return shade > 0.55 && pixel.every((level, at) => Math.abs(level - wanted[at] * shade) < 14);
  }).length;
}

export const differing = (before, after) =>
  before.filter((pixel, at) => pixel.some((level, c) => Math.abs(level - after[at][c]) > 6)).length;
