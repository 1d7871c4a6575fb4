// Cables the slow, plain way, from the textbook's formula and with none of lib/ behind them.
import fc from 'fast-check';

/** Numbers in (0, 1) that depend only on the seed. */
export function randomNumbers(seed) {
  let state = seed >>> 0;
  return (low = 0, high = 1) => {
    state = (state + 0x9e3779b9) >>> 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return low + ((high - low) * (((bits ^ (bits >>> 15)) >>> 0) + 0.5)) / 2 ** 32;
  };
}

/** Length, rise over length, catenary constant over length, and swing: each from and to. */
export const SPAN_KINDS = {
  ordinary: { length: [40, 400], rise: [-0.1, 0.1], constant: [3, 15], swing: 0 },
  short: { length: [0.5, 6], rise: [-0.5, 0.5], constant: [0.6, 20], swing: 0.3 },
  long: { length: [800, 2500], rise: [-0.2, 0.2], constant: [1, 3], swing: 0.4 },
  steep: { length: [10, 120], rise: [-6, 6], constant: [0.5, 10], swing: 0.5 },
  'blown-out': { length: [30, 400], rise: [-0.4, 0.4], constant: [1, 8], swing: 1.45 },
  slack: { length: [5, 40], rise: [-1, 1], constant: [0.2, 0.5], swing: 0.8 },
  taut: { length: [20, 300], rise: [-1, 1], constant: [1e3, 1e4], swing: 0 },
};

/** Runs `check(cables, random)` on seeded spans of one kind, far from the origin, at any bearing. */
export function forSpans(kind, numRuns, check) {
  const property = fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => {
    const random = randomNumbers(seed);
    check(randomCables(SPAN_KINDS[kind], random), random);
  });
  fc.assert(property, { seed: 4293, numRuns });
}

function randomCables(kind, random) {
  const length = random(...kind.length);
  const bearing = random() < 0.2 ? (Math.floor(random(0, 4)) * Math.PI) / 2 : random(0, 7);
  const from = { x: random(1e5, 8e5), y: random(4e6, 7e6) };
  const to = { x: from.x + length * Math.cos(bearing), y: from.y + length * Math.sin(bearing) };
  const rise = length * random(...kind.rise);
  return Array.from({ length: Math.floor(random(1, 5)) }, () => ({
    from,
    to,
    offset1: random(-2, 2),
    z1: 300 + random(-1, 1),
    offset2: random(-2, 2),
    z2: 300 + rise + random(-1, 1),
    constant: Math.hypot(length, 4) * random(...kind.constant),
    swing: random(-kind.swing, kind.swing),
  }));
}

export class PlainCable {
  constructor(data) {
    const { from, to, constant: c, swing } = (this.data = data);
    this.span = Math.hypot(to.x - from.x, to.y - from.y);
    this.along = [(to.x - from.x) / this.span, (to.y - from.y) / this.span, 0];
    this.right = [this.along[1], -this.along[0], 0];
    this.start = this.world(0, data.offset1, data.z1);
    this.end = this.world(this.span, data.offset2, data.z2);
    this.up = plus([0, 0, Math.cos(swing)], this.right, -Math.sin(swing));
    const chord = plus(this.end, this.start, -1);
    const rise = dot(chord, this.up);
    const level = plus(chord, this.up, -rise);
    this.run = Math.hypot(...level);
    this.forward = level.map((part) => part / this.run);
    // The vertex is where y = c cosh(x / c) passes through both ends.
    const riseFrom = (x) => c * (Math.cosh((this.run - x) / c) - Math.cosh(x / c));
    let [low, high] = [-20 * c, 20 * c];
    for (let i = 0; i < 100; i++) {
      if (riseFrom((low + high) / 2) > rise) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    this.vertex = low;
  }

  world(s, t, z) {
    return plus(plus([this.data.from.x, this.data.from.y, z], this.along, s), this.right, t);
  }

  /** Station, offset and height. */
  local(point) {
    const relative = plus(point, [this.data.from.x, this.data.from.y, 0], -1);
    return [dot(relative, this.along), dot(relative, this.right), point[2]];
  }

  at(share) {
    const [c, x] = [this.data.constant, share * this.run];
    const y = c * (Math.cosh((x - this.vertex) / c) - Math.cosh(this.vertex / c));
    return plus(plus(this.start, this.forward, x), this.up, y);
  }

  distanceTo(point) {
    return leastOf((share) => Math.hypot(...plus(this.at(share), point, -1)));
  }

  /** A point that is within `reach` on each axis of some point of the cable or just past its ends. */
  pointNear(random, reach) {
    const share = Math.min(1, Math.max(0, random(-0.1, 1.1)));
    return this.at(share).map((part) => part + random(-reach, reach));
  }
}

/** The least value of a function from 0 to 1: by samples, then closing in on each dip. */
export function leastOf(measure, samples = 60) {
  const values = Array.from({ length: samples + 1 }, (_, i) => measure(i / samples));
  const dips = values.map((value, i) => {
    if (value > values[i - 1] || value > values[i + 1] || value === values[i - 1]) return value;
    let [low, high] = [Math.max(0, i - 1) / samples, Math.min(samples, i + 1) / samples];
    for (let step = 0; step < 40; step++) {
      const [a, b] = [low + (high - low) * 0.45, low + (high - low) * 0.55];
      if (measure(a) < measure(b)) high = b;
      else low = a;
    }
    return Math.min(value, measure(low));
  });
  return Math.min(...dips);
}

/** The distance from a point to a polygon's edges, negative inside it. All are [x, y]. */
export function signedDistance([x, y], corners) {
  let [least, inside] = [Infinity, false];
  corners.forEach(([ax, ay], i) => {
    const [bx, by] = corners[(i + 1) % corners.length];
    const [dx, dy] = [bx - ax, by - ay];
    const along = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1);
    const share = Math.min(1, Math.max(0, along));
    least = Math.min(least, Math.hypot(x - ax - share * dx, y - ay - share * dy));
    if (ay > y !== by > y && x < ax + ((y - ay) / dy) * dx) inside = !inside;
  });
  return inside ? -least : least;
}

/** A box that holds the point, often on a face or corner, with sides up to about `size`. */
export function boxHolding([x, y, z], random, size) {
  const side = () => (random() < 0.3 ? 0 : size * random() ** 3);
  const [minX, minY, minZ] = [x - side(), y - side(), z - side()];
  return { minX, minY, minZ, maxX: x + side(), maxY: y + side(), maxZ: z + side() };
}

/** Whether a region's box tests agree with what it says of one point of the box. */
export function boxTestsHold(region, point, box) {
  if (!region.contains(...point)) return !region.encloses(box);
  const { minX, minY, minZ, maxX, maxY, maxZ } = region.bounds;
  const [x, y, z] = point;
  const bounded = x >= minX && x <= maxX && y >= minY && y <= maxY && z >= minZ && z <= maxZ;
  return bounded && region.meets(box);
}

export const plus = (a, b, times = 1) => a.map((part, i) => part + b[i] * times);
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
