import type { Vec2 } from '../../../geometry/space.ts';
import type { Plan, TableRow } from '../../api.ts';
import type { Size } from '../use-size.ts';
import { lacksLidar } from '../wording.ts';
import type { ColourScale } from './colour-scale.ts';

/** The place at the middle of the map, and its pixels to a metre. */
export interface Window extends Vec2, Size {
  scale: number;
}

type Pen = CanvasRenderingContext2D;

const DOUBT = '#b45309';
const MANY_ROWS = 3000;

export function penFor(canvas: HTMLCanvasElement, { width, height }: Size): Pen {
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const pen = canvas.getContext('2d')!;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineCap = pen.lineJoin = 'round';
  return pen;
}

/** Every span, as the ground on which the rows lie. */
export function drawOutline(pen: Pen, window: Window, outline: readonly number[]): void {
  const path = new Path2D();
  for (let at = 0; at < outline.length; at += 4) trace(path, window, outline.slice(at, at + 4));
  stroke(pen, path, '#c3ccd6', 1);
}

export function drawRows(pen: Pen, window: Window, rows: readonly TableRow[], scale: ColourScale) {
  const byColour = new Map<string, Record<'areas' | 'lines' | 'dots', Path2D> & { rows: number }>();
  const doubts = new Path2D();
  const spots = new Set<string>();
  const isCrowded = rows.length > MANY_ROWS;
  for (const row of rows) {
    if (!row.plan) continue;
    const colour = scale.colourOf(row);
    if (!byColour.has(colour)) {
      byColour.set(colour, {
        areas: new Path2D(),
        lines: new Path2D(),
        dots: new Path2D(),
        rows: 0,
      });
    }
    byColour.get(colour)!.rows++;
    const { areas, lines, dots } = byColour.get(colour)!;
    for (const points of row.plan.paths) {
      const size = trace(undefined, window, points);
      if (size === undefined) continue;
      const isDoubtful = row.error !== undefined || lacksLidar(row);
      if (size < 2) {
        // Seen from afar, thousands of rows share a spot, and one of each look is enough.
        const [x, y] = toScreen(window, points[0]!, points[1]!);
        const spot = `${x >> 1} ${y >> 1} ${colour} ${isDoubtful}`;
        if (spots.has(spot)) continue;
        spots.add(spot);
      }
      const isDot = points.length === 2 || (row.plan.isArea && size < 6);
      trace(
        isDot ? dots : row.plan.isArea ? areas : lines,
        window,
        isDot ? points.slice(0, 2) : points,
      );
      if (isDoubtful) trace(doubts, window, points);
    }
  }
  stroke(pen, doubts, DOUBT, isCrowded ? 5 : 11);
  stroke(pen, doubts, '#fff4dc', isCrowded ? 3.5 : 9);
  // The rarest colour goes on top, so that a few faults are not buried by many passes.
  for (const [colour, { areas, lines, dots }] of [...byColour].sort(
    ([, a], [, b]) => b.rows - a.rows,
  )) {
    pen.fillStyle = colour;
    pen.globalAlpha = 0.6;
    pen.fill(areas);
    pen.globalAlpha = 1;
    stroke(pen, areas, colour, 1);
    stroke(pen, lines, colour, isCrowded ? 2 : 4);
    stroke(pen, dots, colour, isCrowded ? 3 : 7);
  }
}

/** A ring round the chosen row, and a wedge for the way that the camera looks. */
export function drawMarks(pen: Pen, window: Window, chosen?: Plan, camera?: readonly number[]) {
  if (camera) {
    const [eyeX = 0, eyeY = 0, , x = 0, y = 0] = camera;
    const [left, top] = toScreen(window, eyeX, eyeY);
    const heading = Math.atan2(eyeY - y, x - eyeX);
    const reach = Math.max(26, Math.min(70, 1.3 * window.scale * Math.hypot(x - eyeX, y - eyeY)));
    const fade = pen.createRadialGradient(left, top, 0, left, top, reach);
    fade.addColorStop(0, '#0b6aa870');
    fade.addColorStop(1, '#0b6aa800');
    pen.fillStyle = fade;
    pen.beginPath();
    pen.moveTo(left, top);
    pen.arc(left, top, reach, heading - 0.5, heading + 0.5);
    pen.fill();
  }
  if (!chosen) return;
  const path = new Path2D();
  for (const points of chosen.paths) trace(path, window, points);
  stroke(pen, path, '#10202f', chosen.isArea ? 7 : 15);
  pen.globalCompositeOperation = 'destination-out';
  stroke(pen, path, '#000', chosen.isArea ? 3 : 11);
}

export const toWorld = ({ x, y, width, height, scale }: Window, left: number, top: number) => ({
  x: x + (left - width / 2) / scale,
  y: y - (top - height / 2) / scale,
});

const toScreen = ({ x, y, width, height, scale }: Window, east: number, north: number) =>
  [width / 2 + (east - x) * scale, height / 2 - (north - y) * scale] as const;

/** Gives the path's size in pixels, or undefined when it is out of sight. */
function trace(path: Path2D | undefined, window: Window, points: readonly number[]) {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < points.length; at += 2) {
    const [x, y] = toScreen(window, points[at]!, points[at + 1]!);
    // A line of no length is not drawn.
    if (at === 0) path?.moveTo(x - 0.01, y);
    path?.lineTo(x, y);
    [minX, maxX] = [Math.min(minX, x), Math.max(maxX, x)];
    [minY, maxY] = [Math.min(minY, y), Math.max(maxY, y)];
  }
  const isOut = maxX < -10 || maxY < -10 || minX > window.width + 10 || minY > window.height + 10;
  return isOut ? undefined : Math.max(maxX - minX, maxY - minY);
}

function stroke(pen: Pen, path: Path2D, colour: string, width: number): void {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke(path);
}
