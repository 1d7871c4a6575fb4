import { sceneSettings } from '../../../lib/demo/options.ts';
import { Random } from '../../../lib/demo/random.ts';
import { spanEchoes } from '../../../lib/demo/scan/structures.ts';
import { boxOfSpan, buildScene } from '../../../lib/demo/scene/scene.ts';
import { catenaryWithSag } from '../../../lib/geometry/cables/catenary.ts';
import { SpanFrame } from '../../../lib/geometry/cables/span-frame.ts';
import { fitWires } from '../../../lib/lidar/fit/fit-wires.ts';
import { searchWidth } from '../../../lib/lidar/fit/own-line.ts';

/** Fits each span of a demo scene to its wire points, with no tiles between. */
export function fitScene(options) {
  const settings = sceneSettings({ encroaching: 0, falling: 0, unsurveyed: 0, ...options });
  const scene = buildScene(settings);
  const random = new Random(settings.seed, 99);
  const jolt = (value) => value + settings.noise * random.normal();
  const points = scene.spans.map((span) =>
    spanEchoes(span, settings, random)
      .filter(({ surface }) => surface.classification === 14)
      .map(({ x, y, z }) => ({ x: jolt(x), y: jolt(y), z: jolt(z) })),
  );
  const recorded = new Map(
    scene.poles.map((pole) => {
      const [angle, error] = [
        random.within(Math.PI),
        settings.poleError * Math.sqrt(random.next()),
      ];
      return [pole, { x: pole.x + error * Math.cos(angle), y: pole.y + error * Math.sin(angle) }];
    }),
  );
  return scene.spans.map((span) => {
    const frame = new SpanFrame(recorded.get(span.pole1), recorded.get(span.pole2));
    const near = scene
      .around(boxOfSpan(span))
      .spans.flatMap(({ index }) => points[index])
      .map(({ x, y, z }) => ({ s: frame.station(x, y), t: frame.offset(x, y), z }))
      .filter(
        ({ s, t }) => s >= 0 && s <= frame.length && Math.abs(t) <= searchWidth(frame.length),
      );
    return { span, frame, ...fitWires(near, frame.length) };
  });
}

/**
 * How fitted wires compare with the truth. A wire is found when one fitted wire lies within 10 cm
 * of it all along and sags within 5 cm of it between the same two stations.
 */
export function score(fits) {
  const tally = { wires: 0, found: 0, invented: 0, silentlyMissed: 0, listed: 0, worstSag: 0 };
  for (const { span, frame, wires, problem } of fits) {
    const left = new Set(span.wires);
    for (const wire of wires) {
      const curve = catenaryWithSag({ ...wire, from: frame.from, to: frame.to }, wire.sag);
      const [best] = [...left]
        .map((one) => ({ one, ...errorOf(curve, one.curve) }))
        .sort((a, b) => a.gap - b.gap);
      if (!best || best.gap > 0.3) {
        tally.invented++;
        continue;
      }
      left.delete(best.one);
      tally.worstSag = Math.max(tally.worstSag, best.sag);
      if (best.gap <= 0.1 && best.sag <= 0.05) tally.found++;
    }
    tally.wires += span.wires.length;
    if (problem) tally.listed++;
    else tally.silentlyMissed += left.size;
  }
  return tally;
}

function errorOf(fitted, truth) {
  const gaps = Array.from({ length: 11 }, (_, at) => {
    const { x, y, z } = fitted.pointAt(at / 10);
    const s = truth.frame.station(x, y);
    return { t: truth.frame.offset(x, y) - truth.offsetAt(s), z: z - truth.heightAt(s) };
  });
  return {
    gap: Math.max(...gaps.map(({ t, z }) => Math.hypot(t, z))),
    sag: Math.abs((gaps[0].z + gaps[10].z) / 2 - gaps[5].z),
  };
}
