import { T } from '../../formula/types.ts';
import { quantity } from '../../formula/units/quantity.ts';
import { hostType, type HostType } from '../../formula/values/host.ts';
import type { Cable } from '../../network/weather/cables.ts';
import { catenaryType, CatenaryValue, curveFields, CurveValue } from './catenary-value.ts';

export class CableValue extends CurveValue {
  readonly type = cableType;
  readonly cable: Cable;

  constructor(cable: Cable) {
    super(cable.catenary);
    this.cable = cable;
  }

  override key(): string {
    const { name, environment } = this.cable;
    return JSON.stringify([name, environment, new CatenaryValue(this.catenary).key()]);
  }

  override toText(): string {
    const { swing } = this.catenary.data;
    const blown = swing === 0 ? '' : `, blown ${swing > 0 ? 'right' : 'left'}`;
    return `Cable ${this.cable.name} (${this.cable.environment}${blown})`;
  }
}

export const cableType: HostType = hostType<CableValue>(CableValue, 'Cable', () => ({
  name: { type: T.text, about: "Its wire's name.", get: ({ cable }) => cable.name },
  environment: {
    type: T.text,
    about: 'The name of the environment that it hangs in.',
    get: ({ cable }) => cable.environment,
  },
  catenary: {
    type: catenaryType,
    about: 'Its curve.',
    get: ({ catenary }) => new CatenaryValue(catenary),
  },
  tension: {
    type: T.quantity('N'),
    about: 'Horizontal tension; null when its wire has no conductor, or no sag.',
    get: ({ cable }) => (cable.tension === null ? null : quantity(cable.tension, 'N')),
  },
  ...curveFields(),
}));
