import { WayleaveError } from '../../errors.ts';
import { boxAround } from '../boxes.ts';
import { evenSteps } from '../ranges.ts';
import type { Box3, Vec2, Vec3 } from '../space.ts';
import { PlaneCatenary, SLACKEST, solveConstant } from './plane-catenary.ts';
import { SpanFrame, type Extent } from './span-frame.ts';

/** Where a cable is fixed, and which way its load pulls. */
export interface Hanging {
  /** The span in plan. The cable's ends lie square to it at these two points. */
  readonly from: Vec2;
  readonly to: Vec2;
  readonly offset1: number;
  readonly z1: number;
  readonly offset2: number;
  readonly z2: number;
  /** The load's angle from straight down, in radians; positive to the right of the span. */
  readonly swing?: number;
}

/** All that it takes to rebuild a catenary, as plain numbers. */
export interface CatenaryData extends Hanging {
  /** The tension square to the load, over the load on each metre. */
  readonly constant: number;
  readonly swing: number;
}

/**
 * A cable's curve. Its load has no part along the span, so each station has one point of it:
 * the chord's point there, moved along the load.
 */
export class Catenary {
  readonly data: CatenaryData;
  readonly frame: SpanFrame;
  readonly curve: PlaneCatenary;
  /** The load's direction, of length 1. */
  readonly loadT: number;
  readonly loadZ: number;
  /** The stations at which it swings out furthest, and hangs lowest. */
  private readonly widest: number;
  private readonly lowest: number;
  private box: Box3 | undefined;

  constructor(data: CatenaryData) {
    const { run, rise } = runAndRise(data);
    if (!(data.constant >= run * SLACKEST)) throw tooSlack();
    // Copied key by key, so that every catenary's data has one layout and reads quickly.
    const { from, to, offset1, z1, offset2, z2, constant, swing } = data;
    this.data = { from, to, offset1, z1, offset2, z2, constant, swing };
    this.frame = new SpanFrame(data.from, data.to);
    this.curve = new PlaneCatenary(run, rise, data.constant);
    this.loadT = Math.sin(data.swing);
    this.loadZ = -Math.cos(data.swing);
    this.widest = this.turningStation(0, 1, 0);
    this.lowest = this.turningStation(0, 0, 1);
  }

  get start(): Vec3 {
    return this.frame.toWorld(0, this.data.offset1, this.data.z1);
  }

  get end(): Vec3 {
    return this.frame.toWorld(this.frame.length, this.data.offset2, this.data.z2);
  }

  get length(): number {
    return this.curve.length;
  }

  /** From the chord's midpoint, along the load. */
  get sag(): number {
    return this.curve.dropAt(this.curve.run / 2);
  }

  get bounds(): Box3 {
    const { alongX, alongY, length } = this.frame;
    const turns = () => [
      this.turningStation(alongX, alongY, 0),
      this.turningStation(alongY, -alongX, 0),
      this.lowest,
    ];
    return (this.box ??= boxAround([0, length, ...turns()].map((s) => this.pointAt(s / length))));
  }

  /** The point at a share of the span. Shares outside 0 to 1 carry the curve on. */
  pointAt(share: number): Vec3 {
    const s = share * this.frame.length;
    return this.frame.toWorld(s, this.offsetAt(s), this.heightAt(s));
  }

  offsetAt(s: number): number {
    const share = s / this.frame.length;
    const { offset1, offset2 } = this.data;
    const blown = this.loadT === 0 ? 0 : this.loadT * this.curve.dropAt(share * this.curve.run);
    return offset1 + share * (offset2 - offset1) + blown;
  }

  heightAt(s: number): number {
    const share = s / this.frame.length;
    const { z1, z2 } = this.data;
    return z1 + share * (z2 - z1) + this.loadZ * this.curve.dropAt(share * this.curve.run);
  }

  extentBetween(fromS: number, toS: number): Extent {
    const t1 = this.offsetAt(fromS);
    const t2 = this.offsetAt(toS);
    const z1 = this.heightAt(fromS);
    const z2 = this.heightAt(toS);
    const { widest, lowest } = this;
    const t3 = widest > fromS && widest < toS ? this.offsetAt(widest) : t1;
    const z3 = lowest > fromS && lowest < toS ? this.heightAt(lowest) : z1;
    return {
      minT: Math.min(t1, t2, t3),
      maxT: Math.max(t1, t2, t3),
      minZ: Math.min(z1, z2, z3),
      maxZ: Math.max(z1, z2, z3),
    };
  }

  /** Stations between which the curve is within `tolerance` of a straight line. */
  stations(tolerance: number): number[] {
    return evenSteps(0, this.frame.length, this.stepsWithin(tolerance));
  }

  /** The curve as a line that is nowhere further from it than `tolerance`. */
  points(tolerance: number): Vec3[] {
    return evenSteps(0, 1, this.stepsWithin(tolerance)).map((share) => this.pointAt(share));
  }

  /** The same curve between two shares of the span, which may lie outside 0 to 1. */
  slice(startShare: number, endShare: number): Catenary {
    const [fromS, toS] = [startShare * this.frame.length, endShare * this.frame.length];
    const inPlan = (s: number): Vec2 => {
      const { x, y } = this.frame.toWorld(s, 0, 0);
      return { x, y };
    };
    return new Catenary({
      ...this.data,
      from: inPlan(fromS),
      to: inPlan(toS),
      offset1: this.offsetAt(fromS),
      z1: this.heightAt(fromS),
      offset2: this.offsetAt(toS),
      z2: this.heightAt(toS),
    });
  }

  private stepsWithin(tolerance: number): number {
    const steps = Math.ceil(Math.sqrt(this.curve.bulge(0, this.curve.run) / tolerance));
    return Math.min(Math.max(1, steps), MOST_STEPS);
  }

  /** The station at which the curve stops moving along a direction, given in s, t and z. */
  private turningStation(s: number, t: number, z: number): number {
    const { offset1, offset2, z1, z2 } = this.data;
    const ofChord = s * this.frame.length + t * (offset2 - offset1) + z * (z2 - z1);
    const ofLoad = t * this.loadT + z * this.loadZ;
    if (ofLoad === 0) return 0;
    const { run, rise } = this.curve;
    return (this.curve.placeOfSlope((rise + ofChord / ofLoad) / run) / run) * this.frame.length;
  }
}

export function catenaryWithSag(hanging: Hanging, sag: number): Catenary {
  return catenaryWhere(hanging, (curve) => curve.dropAt(curve.run / 2) - sag);
}

/** The catenary for which `excess`, which falls as the wire tightens, is zero. */
export function catenaryWhere(
  hanging: Hanging,
  excess: (curve: PlaneCatenary) => number,
): Catenary {
  const { run, rise } = runAndRise(hanging);
  const constant = solveConstant(run, rise, excess);
  if (constant === undefined) throw tooSlack();
  return new Catenary({ ...hanging, swing: hanging.swing ?? 0, constant });
}

/** Enough for 0.5 mm on a cable that sags by 30 km. */
const MOST_STEPS = 8192;

/** The chord's parts square to the load and against it. */
function runAndRise({ from, to, offset1, offset2, z1, z2, swing = 0 }: Hanging) {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  if (!(length > 0)) throw new WayleaveError('A cable needs ends that lie apart in plan.');
  const [across, up] = [offset2 - offset1, z2 - z1];
  const [sin, cos] = [Math.sin(swing), Math.cos(swing)];
  return { run: Math.hypot(length, across * cos + up * sin), rise: up * cos - across * sin };
}

function tooSlack(): WayleaveError {
  return new WayleaveError(
    'The cable would sag by hundreds of times its span. Check its sag or tension, and their units.',
  );
}
