import { T } from '../../formula/types.ts';
import { metres } from '../../formula/units/quantity.ts';
import { hostType, type HostType } from '../../formula/values/host.ts';
import { toText } from '../../formula/values/text.ts';
import type { Json } from '../../formula/values/value.ts';
import { position } from '../../formula/values/vector.ts';
import { withHeight, type Position, type Shape } from '../../geometry/shape.ts';
import { distance, planDistance } from '../../geometry/vectors.ts';
import { SpatialValue } from '../spatial-value.ts';

/** The shortest line between two things. */
export class MeasurementValue extends SpatialValue {
  readonly type = measurementType;
  readonly start: Position;
  readonly end: Position;

  constructor(start: Position, end: Position) {
    super();
    this.start = start;
    this.end = end;
  }

  get distance(): number {
    return distance(withHeight(this.start), withHeight(this.end));
  }

  get horizontal(): number {
    return planDistance(this.start, this.end);
  }

  get vertical(): number {
    return Math.abs(withHeight(this.start).z - withHeight(this.end).z);
  }

  shapes(): Shape[] {
    return [{ kind: 'line', points: [this.start, this.end] }];
  }

  override toText(): string {
    return toText(metres(Number(this.distance.toFixed(3))));
  }

  override toJson(): Json {
    return {
      distance: this.distance,
      horizontal_distance: this.horizontal,
      vertical_distance: this.vertical,
      start: position(this.start).components,
      end: position(this.end).components,
    };
  }
}

export const measurementType: HostType = hostType(MeasurementValue, 'Measurement', () => ({
  start: {
    type: T.position(),
    about: 'The closest point of the first thing.',
    get: ({ start }) => position(start),
  },
  end: {
    type: T.position(),
    about: 'The closest point of the second.',
    get: ({ end }) => position(end),
  },
  distance: {
    type: T.length,
    about: 'From start to end.',
    get: ({ distance }) => metres(distance),
  },
  horizontal_distance: {
    type: T.length,
    about: 'The level part of that distance. Other points may be closer in plan.',
    get: ({ horizontal }) => metres(horizontal),
  },
  vertical_distance: {
    type: T.length,
    about: 'The upright part of that distance, never negative.',
    get: ({ vertical }) => metres(vertical),
  },
}));
