import { T } from '../../formula/types.ts';
import { celsius, metres, quantity } from '../../formula/units/quantity.ts';
import { hostType, HostValue } from '../../formula/values/host.ts';
import type { HostField, HostType } from '../../formula/values/host.ts';
import type { Environment } from '../../network/weather/environments.ts';
import { cableType } from '../cables/cable-value.ts';
import type { SpanValue } from './span.ts';

/** A weather case. */
export class EnvironmentValue extends HostValue {
  readonly type: HostType = environmentType;
  readonly environment: Environment;

  constructor(environment: Environment) {
    super();
    this.environment = environment;
  }

  override key(): string {
    return this.environment.name;
  }

  override toText(): string {
    return this.environment.name;
  }
}

/** A weather case on one span. */
export class SpanEnvironmentValue extends EnvironmentValue {
  override readonly type = spanEnvironmentType;
  readonly span: SpanValue;

  constructor(environment: Environment, span: SpanValue) {
    super(environment);
    this.span = span;
  }

  override key(): string {
    return JSON.stringify([this.span.entry.id, this.environment.name]);
  }
}

export const environmentType: HostType = hostType(EnvironmentValue, 'Environment', weatherFields);

export const spanEnvironmentType: HostType = hostType(
  SpanEnvironmentValue,
  'SpanEnvironment',
  () => ({
    ...weatherFields(),
    Cables: {
      type: T.list(cableType),
      about: "The span's wires in this weather. Wind gives two for each wire, one blown each way.",
      get: ({ span, environment }, context) => span.cables(context, environment.name),
    },
  }),
);

function weatherFields(): Record<string, HostField<EnvironmentValue>> {
  return {
    name: { type: T.text, about: 'Its name.', get: ({ environment }) => environment.name },
    reference: {
      type: T.boolean,
      about: "Whether the network's sags and tensions hold in it.",
      get: ({ environment }) => environment.reference,
    },
    temperature: {
      type: T.temperature,
      about: 'Of the wire.',
      get: ({ environment: { temperature } }) =>
        temperature === undefined ? null : celsius(temperature),
    },
    wind_pressure: {
      type: T.quantity('Pa'),
      about: 'Square to the span.',
      get: ({ environment }) => quantity(environment.wind_pressure, 'Pa'),
    },
    ice: {
      type: T.length,
      about: 'Its radial thickness.',
      get: ({ environment }) => metres(environment.ice),
    },
  };
}
