import { didYouMean } from '../../suggest.ts';
import { quote } from '../../wording.ts';
import { FormulaError } from '../errors.ts';
import { combine, PLAIN, type Dimension } from './dimension.ts';
import { UNITS_BY_NAME, UNITS_BY_SYMBOL, type Unit } from './unit-table.ts';

export type { Unit };

const LONGEST_UNIT = 60;
const COMPOUNDS_KEPT = 1000;
const compounds = new Map<string, Unit>();

/** Reads "ft", "degrees", "kg/m", "lb/ft3", "m/s^2", "kN*m" or "1/K". */
export function parseUnit(text: string): Unit {
  const unit = findUnit(text);
  if (unit) return unit;
  const word = termsOf(text).find((term) => !findUnit(term.word))?.word ?? text;
  const suggestion = didYouMean(word, [...UNITS_BY_SYMBOL.keys(), ...UNITS_BY_NAME.keys()]);
  throw new FormulaError(`Unknown unit ${quote(word)}.${suggestion}`);
}

export function findUnit(text: string): Unit | undefined {
  return UNITS_BY_SYMBOL.get(text) ?? compounds.get(text) ?? simple(text) ?? compound(text);
}

/** The unit in which results are given: SI, with °C and degrees. */
export function standardUnit(dimension: Dimension, absolute = false): Unit {
  return parseUnit(absolute && dimension.symbol === 'K' ? '°C' : dimension.symbol || '1');
}

function simple(text: string): Unit | undefined {
  const word = text.trim();
  return UNITS_BY_SYMBOL.get(word) ?? UNITS_BY_NAME.get(word.toLowerCase().replaceAll(' ', '_'));
}

function compound(text: string): Unit | undefined {
  const symbol = text.trim();
  if (symbol === '' || symbol.length > LONGEST_UNIT) return undefined;
  let [dimension, scale] = [PLAIN, 1];
  for (const { word, power } of termsOf(symbol)) {
    if (word === '1') continue;
    const part = simple(word);
    if (!part) return undefined;
    dimension = combine(dimension, part.dimension, power);
    scale = power < 0 ? scale / part.scale ** -power : scale * part.scale ** power;
  }
  const unit = { symbol, singular: symbol, plural: symbol, dimension, scale };
  if (compounds.size < COMPOUNDS_KEPT) compounds.set(text, unit);
  return unit;
}

function termsOf(text: string): { word: string; power: number }[] {
  const plain = text.slice(0, LONGEST_UNIT).replaceAll('²', '2').replaceAll('³', '3');
  return plain
    .replace(/^\s*\//, '1/')
    .split(/(?=[*/·])/)
    .map((term, index) => {
      const body = (index === 0 ? term : term.slice(1)).trim();
      const [, word = body, power = '1'] = /^(.*?[^\d^-])\^?(-?[1-9])$/.exec(body) ?? [];
      return { word, power: Number(power) * (term.startsWith('/') ? -1 : 1) };
    });
}
