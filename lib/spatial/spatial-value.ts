import type { Maybe } from '../formula/maybe.ts';
import { HostValue } from '../formula/values/host.ts';
import type { Shape } from '../geometry/shape.ts';

/** A value that has a place. */
export abstract class SpatialValue extends HostValue {
  /** What distances are measured to: a pole's axis, a span's cables. */
  abstract shapes(): Maybe<Shape[]>;

  /** How a map shows it: a pole's point, a span's centre line. It needs no wires and no LiDAR. */
  footprint(): Maybe<Shape[]> {
    return this.shapes();
  }
}
