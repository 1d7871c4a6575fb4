import { EAST, grid, NORTH } from './clouds.ts';
import { sceneOf } from './scene.ts';

/** A formula for the place that is so many metres east and north of the first pole. */
export const at = (x, y, z) =>
  z === undefined
    ? `(vec2(origin()) + vec2(${EAST + x}m, ${NORTH + y}m))`
    : `(origin() + vec3(${EAST + x}m, ${NORTH + y}m, ${z}m))`;

/**
 * One span that runs 100 m east, with wires 1 m to each side of it that hang from 60 m to 58 m.
 * The ground is at 50 m, but for a valley 10 m deep from 30 to 70 m along.
 */
export async function hillside() {
  const groundAt = (x) => ({ z: 50 - Math.max(0, 10 - Math.abs(x - 50) / 2), classification: 2 });
  const scene = await sceneOf({
    poles: [0, 100].map((x, i) => ({
      id: `P${i + 1}`,
      x: EAST + x,
      y: NORTH,
      ground_z: 50,
      height: 12,
    })),
    spans: [{ id: 'S1', pole1: 'P1', pole2: 'P2', conductor: 'light' }],
    wires: Object.entries({ A: -1, B: 1 }).map(([name, t]) => ({
      span: 'S1',
      name,
      offset1: t,
      offset2: t,
      z1: 60,
      z2: 60,
      sag: 2,
    })),
    points: grid([-12, -24, 112, 24], 1, groundAt),
    project: {
      conductors: { light: { mass: '1kg/m', diameter: '20mm' } },
      environments: {
        mild: { reference: true },
        hot: { sag: '3m' },
        // As much load sideways as down, so it swings by 45°.
        wind: { sag: '2m', wind_pressure: `${9.80665 / 0.02}Pa` },
      },
    },
  });
  return (formula, on = 'Spans') =>
    scene.evaluate(formula, on === 'Spans' ? 'Spans:S1' : 'Poles:P1');
}
