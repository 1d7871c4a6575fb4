import { describe, expect, it } from 'vitest';
import { Catenary, catenaryWithSag } from '../../../lib/geometry/cables/catenary.ts';
import { targetOf } from '../../../lib/geometry/distance/target.ts';
import {
  canopyVolume,
  clearToSkyVolume,
  fallInVolume,
  rectangularVolume,
  wedgeVolume,
} from '../../../lib/geometry/volumes/cable-volumes.ts';
import { unionOfVolumes } from '../../../lib/geometry/volumes/volume.ts';
import { enclosedVolume, isClosed } from '../../support/meshes.ts';
import {
  boxHolding,
  boxTestsHold,
  forSpans,
  leastOf,
  PlainCable,
  plus,
  signedDistance,
  SPAN_KINDS,
} from '../../support/plain-cables.ts';

const FLOOR = -2000;

const rectangle = (left, right, bottom, top) => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

/** Gives `section` the least and greatest offset and height of the cables at a share of the span. */
const roundAll = (section) => (cables, share) => {
  const places = cables.map((cable) => cable.local(cable.at(share)));
  const [t, z] = [places.map((place) => place[1]), places.map((place) => place[2])];
  return [section(Math.min(...t), Math.max(...t), Math.min(...z), Math.max(...z))];
};

/** For each volume, with random sizes: how to make it, and its sections written out as polygons. */
const VOLUMES = {
  rectangular({ a, b, start, end }) {
    return {
      range: [start, end],
      make: (cables) => rectangularVolume(cables, { width: a, height: b, start, end }),
      sections: roundAll((t1, t2, z1, z2) => rectangle(t1 - a, t2 + a, z1 - b, z2 + b)),
    };
  },
  'clear to sky': ({ a, b }) => ({
    make: (cables) => clearToSkyVolume(cables, { width: a, height: b }),
    sections: roundAll((t1, t2, z1, z2) => rectangle(t1 - a, t2 + a, z1, z2 + b)),
  }),
  canopy: ({ a, b, start, end }) => ({
    range: [start, end],
    make: (cables) => canopyVolume(cables, { width: a, height: b, start, end }, FLOOR),
    sections: roundAll((t1, t2, z1) => rectangle(t1 - a, t2 + a, FLOOR, z1 - b)),
  }),
  'fall-in': ({ a, b, angle }) => ({
    make: (cables) => fallInVolume(cables, { offset: a, angle, side: b }),
    sections: (cables, share) =>
      cables.map((cable) => {
        const [, t, z] = cable.local(cable.at(share));
        const [out, top] = [a + b * Math.sin(angle), z + b * Math.cos(angle)];
        return [
          [t - a, z],
          [t + a, z],
          [t + out, top],
          [t - out, top],
        ];
      }),
  }),
  wedge: ({ a, b, angle }) => ({
    make: (cables) =>
      unionOfVolumes(
        cables.map((cable) => wedgeVolume(cable, { angle, height: b, downward: a > 3 })),
      ),
    sections: (cables, share) =>
      cables.map((cable) => {
        const [, t, z] = cable.local(plus(cable.start, plus(cable.end, cable.start, -1), share));
        const [out, face] = [b * Math.tan(angle / 2), a > 3 ? z - b : z + b];
        return [
          [t, z],
          [t + out, face],
          [t - out, face],
        ];
      }),
  }),
};

function forVolumes(name, runs, check) {
  for (const kind of Object.keys(SPAN_KINDS)) {
    forSpans(kind, runs, (cables, random) => {
      const [a, b, angle] = [random(0, 6), random(0.2, 8), random(0.05, 1.5)];
      const [start, end] = random() < 0.5 ? [0, 1] : [random(0, 0.45), random(0.55, 1)];
      const { make, sections, range = [0, 1] } = VOLUMES[name]({ a, b, angle, start, end });
      const plain = cables.map((data) => new PlainCable(data));
      const sectionsAt = (share) => sections(plain, share);
      const pointNearEdge = (reach) => {
        const along = Math.min(1, Math.max(0, random(-0.1, 1.1)));
        const share = range[0] + along * (range[1] - range[0]);
        const corners = sectionsAt(share).at(-1);
        const edge = Math.floor(random(0, corners.length));
        const [from, to] = [corners.at(edge - 1), corners[edge]];
        const onEdge = plus(from, plus(to, from, -1), random());
        return plain[0]
          .world(share * plain[0].span, ...onEdge)
          .map((x) => x + random(-reach, reach));
      };
      const volume = make(cables.map((data) => new Catenary(data)));
      check({ volume, sectionsAt, range, pointNearEdge, random, frame: plain[0] });
    });
  }
}

describe.each(Object.keys(VOLUMES))('a %s volume, on spans of every kind,', (name) => {
  it('holds the points that its cross-sections do', () => {
    const seen = { true: 0, false: 0 };
    forVolumes(name, 4, ({ volume, sectionsAt, range, pointNearEdge, frame }) => {
      const points = Array.from({ length: 120 }, (_, i) => pointNearEdge([0.002, 0.2, 5][i % 3]));
      const wrong = points.filter((point) => {
        const [s, t, z] = frame.local(point);
        const share = s / frame.span;
        const gap = Math.min(...sectionsAt(share).map((each) => signedDistance([t, z], each)));
        const inside = share >= range[0] && share <= range[1] && gap < 0;
        seen[inside]++;
        return Math.abs(gap) > 1e-5 && volume.contains(...point) !== inside;
      });
      expect(wrong).toEqual([]);
    });
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(500);
  });

  it('has box tests that lose no point, and that decide many boxes', () => {
    const seen = { enclosed: 0, missed: 0 };
    forVolumes(name, 4, ({ volume, pointNearEdge, random }) => {
      const points = Array.from({ length: 200 }, (_, i) => pointNearEdge([0.01, 1, 5][i % 3]));
      const wrong = points.filter((point) => {
        const box = boxHolding(point, random, random() < 0.1 ? 500 : 2);
        seen.enclosed += volume.encloses(box);
        seen.missed += !volume.meets(box);
        return !boxTestsHold(volume, point, box);
      });
      expect(wrong).toEqual([]);
    });
    expect(Math.min(seen.enclosed, seen.missed)).toBeGreaterThan(20);
  });

  it('is measured to within a millimetre, through a closed mesh that faces outward', () => {
    forVolumes(name, 1, ({ volume, sectionsAt, range, pointNearEdge, frame }) => {
      const mesh = volume.mesh(0.01);
      expect(isClosed(mesh)).toBe(true);
      expect(enclosedVolume(mesh)).toBeGreaterThan(0);

      const target = targetOf([{ kind: 'volume', volume }]);
      for (let i = 0; i < 8; i++) {
        const point = pointNearEdge(8);
        const [s, t, z] = frame.local(point);
        const toPart = (part) =>
          leastOf((along) => {
            const share = range[0] + along * (range[1] - range[0]);
            const gap = Math.max(0, signedDistance([t, z], sectionsAt(share)[part]));
            return Math.hypot(s - share * frame.span, gap);
          });
        const expected = Math.min(...sectionsAt(0).map((_, part) => toPart(part)));
        expect(Math.abs(target.distanceTo(...point) - expected)).toBeLessThan(0.001);
      }
    });
  });
});

describe('on a level span of 100 m', () => {
  const span = { from: { x: 0, y: 0 }, to: { x: 100, y: 0 } };
  const wire = (offset1, offset2, sag) =>
    catenaryWithSag({ ...span, offset1, z1: 20, offset2, z2: 20 }, sag);

  it('a mesh follows the waist where two wires cross', () => {
    const volume = rectangularVolume([wire(-1, 2, 0), wire(1, -2, 0)], { width: 1, height: 1 });
    // Two triangles in plan, 100/3 m by 2 m and 200/3 m by 4 m, and 1 m to each side of them.
    expect(enclosedVolume(volume.mesh())).toBeCloseTo((100 / 3 + 400 / 3 + 200) * 2, 3);
  });

  it('faces, edges and ends count as inside', () => {
    const volume = rectangularVolume([wire(0, 0, 2)], { width: 3, height: 1, end: 0.5 });
    expect(volume.contains(0, 3, 21)).toBe(true);
    expect(volume.contains(50, -3, 17)).toBe(true);
    expect(volume.contains(50.001, -3, 17)).toBe(false);
  });

  it('a canopy with no floor reaches any depth', () => {
    const volume = canopyVolume([wire(0, 0, 2)], { width: 3, height: 1 });
    const deep = { minX: 40, minY: -1, minZ: -5000, maxX: 60, maxY: 1, maxZ: -4000 };
    expect([volume.contains(50, 0, -5000), volume.meets(deep), volume.encloses(deep)]).toEqual([
      true,
      true,
      true,
    ]);
    expect(volume.contains(50, 0, 17.01)).toBe(false);
  });

  it('a trough with level sides is a flat sheet', () => {
    const volume = fallInVolume([wire(0, 0, 2)], { offset: 1, angle: Math.PI / 2, side: 4 });
    expect([18, 18.001].map((z) => volume.contains(50, 5, z))).toEqual([true, false]);
  });

  it("cables of two spans give the union of each span's volume", () => {
    const next = catenaryWithSag(
      { ...wire(0, 0, 2).data, from: span.to, to: { x: 100, y: 80 } },
      1,
    );
    const volume = rectangularVolume([wire(0, 0, 2), next], { width: 2, height: 1 });
    expect(volume.contains(50, 1, 18)).toBe(true);
    expect(volume.contains(101, 40, 19)).toBe(true);
    expect(volume.contains(70, 30, 19)).toBe(false);
  });
});
