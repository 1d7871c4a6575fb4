import { metresText, quote } from '../../wording.ts';
import type { Pole, Span, Wire } from '../records.ts';
import type { Findings } from './findings.ts';
import type { Draft } from './record-file.ts';

type Mast = Pick<Pole, 'id' | 'ground_z' | 'height'>;

/** Metres. Pins and earth-wire peaks stand a little above a pole's nominal top. */
const ABOVE_TOP = 5;

/** Compares wires' ends with their poles. A wire at the wrong level is near nothing, and so looks clear. */
export class WireLevels {
  readonly #findings: Findings;
  readonly #poles = new Map<string, Mast>();
  readonly #ends = new Map<string, (Mast | undefined)[]>();
  #hasWarned = false;

  constructor(findings: Findings) {
    this.#findings = findings;
  }

  /** Takes the poles first, then the spans, then the wires. */
  add(type: string, { record }: Draft): void {
    if (type === 'Poles') {
      const { id, ground_z, height } = record as Draft['record'] & Pole;
      this.#poles.set(id, { id, ground_z, height });
    } else if (type === 'Spans') {
      const { id, pole1, pole2 } = record as Draft['record'] & Span;
      this.#ends.set(id, [this.#poles.get(pole1), this.#poles.get(pole2)]);
    } else if (type === 'Wires') {
      const wire = record as Draft['record'] & Wire;
      const [pole1, pole2] = this.#ends.get(wire.span) ?? [];
      if (pole1) this.#check(wire, '1', pole1);
      if (pole2) this.#check(wire, '2', pole2);
    }
  }

  #check(wire: Draft['record'] & Wire, end: '1' | '2', { id, ground_z, height }: Mast): void {
    const z = wire[`z${end}`];
    const above = z === undefined ? wire[`height${end}`] : z - (ground_z ?? NaN);
    if (above === undefined) return;
    const { file, row } = wire.source;
    const subject = () => `Wire ${quote(wire.id)}: ${z === undefined ? 'height' : 'z'}${end}`;
    if (z !== undefined && above < 0) {
      this.#findings.add(
        file,
        row,
        `${subject()} is ${metresText(-above)} under the ground_z of pole ${quote(id)}. ` +
          `If it is a height above the ground, name its column height${end}.`,
      );
    } else if (height !== undefined && above > height + ABOVE_TOP && !this.#hasWarned) {
      this.#hasWarned = true;
      this.#findings.warn(
        file,
        row,
        `${subject()} is ${metresText(above - height)} over the top of pole ${quote(id)}. ` +
          'Check the units and the datum of this wire and of those after it.',
      );
    }
  }
}
