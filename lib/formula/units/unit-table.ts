import * as D from './dimension.ts';

export interface Unit {
  readonly symbol: string;
  /** Its name in words: "foot", "feet". A compound unit has its symbol for both. */
  readonly singular: string;
  readonly plural: string;
  readonly dimension: D.Dimension;
  /** The size of one unit in SI. */
  readonly scale: number;
  /** For a temperature scale, its reading at 0 °C. */
  readonly freezing?: number;
}

// These are exact by definition.
const INCH = 0.0254;
const FOOT = 0.3048;
const SURVEY_FOOT = 1200 / 3937;
const POUND = 0.45359237;
const GRAVITY = 9.80665;
const POUND_FORCE = POUND * GRAVITY;

/** Symbols (the first is shown), "singular/plural" and other names, size, reading at 0 °C. */
type Row = [symbols: string, names: string, scale: number, freezing?: number];

const ROWS: [D.Dimension, ...Row[]][] = [
  [
    D.LENGTH,
    ['m', 'metre meter', 1],
    ['km', 'kilometre kilometer', 1e3],
    ['dm', 'decimetre decimeter', 0.1],
    ['cm', 'centimetre centimeter', 0.01],
    ['mm', 'millimetre millimeter', 1e-3],
    ['um µm μm', 'micrometre micrometer micron', 1e-6],
    ['in', 'inch/inches', INCH],
    ['ft', 'foot/feet', FOOT],
    ['ftUS usft us_ft us-ft', 'US_survey_foot/US_survey_feet survey_foot/survey_feet', SURVEY_FOOT],
    ['kft', 'kilofoot/kilofeet', 304.8],
    ['yd', 'yard', 0.9144],
    ['ch', 'chain', 20.1168],
    ['mi', 'mile', 1609.344],
    ['nmi', 'nautical_mile', 1852],
  ],
  [
    D.AREA,
    ['m2 sqm', 'square_metre square_meter', 1],
    ['ft2 sqft', 'square_foot/square_feet', 0.09290304],
    ['ha', 'hectare', 1e4],
    ['ac', 'acre', 4046.8564224],
    ['kcmil MCM', 'kcmil/kcmil', (Math.PI / 4) * (INCH / 1000) ** 2 * 1000],
  ],
  [D.VOLUME, ['m3', 'cubic_metre cubic_meter', 1], ['L l', 'litre liter', 1e-3]],
  [
    D.MASS,
    ['kg', 'kilogram', 1],
    ['g', 'gram', 1e-3],
    ['t', 'tonne', 1e3],
    ['lb lbs lbm', 'pound', POUND],
    ['oz', 'ounce', POUND / 16],
  ],
  [
    D.FORCE,
    ['N', 'newton', 1],
    ['daN', 'decanewton', 10],
    ['kN', 'kilonewton', 1e3],
    ['MN', 'meganewton', 1e6],
    ['kgf', 'kilogram-force/kilograms-force', GRAVITY],
    ['lbf', 'pound-force/pounds-force', POUND_FORCE],
    ['kip', 'kip', 1000 * POUND_FORCE],
  ],
  [
    D.PRESSURE,
    ['Pa', 'pascal', 1],
    ['hPa', 'hectopascal', 100],
    ['kPa', 'kilopascal', 1e3],
    ['MPa', 'megapascal', 1e6],
    ['GPa', 'gigapascal', 1e9],
    ['bar', 'bar', 1e5],
    ['mbar', 'millibar', 100],
    ['atm', 'atmosphere', 101325],
    ['psf', 'pound_per_square_foot/pounds_per_square_foot', POUND_FORCE / FOOT ** 2],
    ['psi', 'pound_per_square_inch/pounds_per_square_inch', POUND_FORCE / INCH ** 2],
    ['ksi', 'kip_per_square_inch/kips_per_square_inch', (1000 * POUND_FORCE) / INCH ** 2],
  ],
  [
    D.VOLTAGE,
    ['V v', 'volt', 1],
    ['mV', 'millivolt', 1e-3],
    ['kV kv KV', 'kilovolt', 1e3],
    ['MV', 'megavolt', 1e6],
  ],
  [D.CURRENT, ['A', 'ampere amp', 1], ['mA', 'milliampere', 1e-3], ['kA', 'kiloampere', 1e3]],
  [D.RESISTANCE, ['ohm Ω', 'ohm', 1], ['kohm kΩ', 'kilohm', 1e3]],
  [
    D.POWER,
    ['W', 'watt', 1],
    ['kW', 'kilowatt', 1e3],
    ['MW', 'megawatt', 1e6],
    ['GW', 'gigawatt', 1e9],
    ['VA', 'volt-ampere', 1],
    ['kVA', 'kilovolt-ampere', 1e3],
    ['MVA', 'megavolt-ampere', 1e6],
  ],
  [
    D.ENERGY,
    ['J', 'joule', 1],
    ['kJ', 'kilojoule', 1e3],
    ['MJ', 'megajoule', 1e6],
    ['kWh', 'kilowatt-hour', 3.6e6],
    ['MWh', 'megawatt-hour', 3.6e9],
    ['Nm', 'newton-metre', 1],
    ['kNm', 'kilonewton-metre', 1e3],
  ],
  [D.FREQUENCY, ['Hz', 'hertz/hertz', 1]],
  [
    D.ANGLE,
    ['deg °', 'degree', Math.PI / 180],
    ['rad', 'radian', 1],
    ['mrad', 'milliradian', 1e-3],
    ['gon grad', 'gradian', Math.PI / 200],
  ],
  [
    D.TEMPERATURE,
    ['°C degC ℃ ºC C', 'degree_Celsius/degrees_Celsius celsius/celsius', 1, 0],
    ['°F degF ℉ ºF F', 'degree_Fahrenheit/degrees_Fahrenheit fahrenheit/fahrenheit', 5 / 9, 32],
    ['K', 'kelvin', 1],
    ['deltaC', 'Celsius_degree', 1],
    ['deltaF', 'Fahrenheit_degree', 5 / 9],
  ],
  [
    D.TIME,
    ['s sec secs', 'second', 1],
    ['ms', 'millisecond', 1e-3],
    ['min mins', 'minute', 60],
    ['h hr hrs', 'hour', 3600],
    ['d', 'day', 86400],
    ['wk', 'week', 604800],
    ['yr', 'year', 365.25 * 86400],
  ],
  [
    D.SPEED,
    ['m/s mps', 'metre_per_second/metres_per_second', 1],
    ['km/h kph kmh', 'kilometre_per_hour/kilometres_per_hour', 1 / 3.6],
    ['mph', 'mile_per_hour/miles_per_hour', 0.44704],
    ['kt', 'knot', 1852 / 3600],
  ],
];

/** Symbols keep their case, since mV is not MV. */
export const UNITS_BY_SYMBOL = new Map<string, Unit>();
/** Names are in lower case, with `_` between words. */
export const UNITS_BY_NAME = new Map<string, Unit>();

for (const [dimension, ...rows] of ROWS) {
  for (const [symbolList, nameList, scale, freezing] of rows) {
    const symbols = symbolList.split(' ');
    const names = nameList
      .split(' ')
      .flatMap((name) => (name.includes('/') ? name.split('/') : [name, `${name}s`]));
    const unit: Unit = {
      symbol: symbols[0]!,
      singular: names[0]!.replaceAll('_', ' '),
      plural: names[1]!.replaceAll('_', ' '),
      dimension,
      scale,
      freezing,
    };
    for (const symbol of symbols) UNITS_BY_SYMBOL.set(symbol, unit);
    for (const name of names) UNITS_BY_NAME.set(name.toLowerCase(), unit);
  }
}
