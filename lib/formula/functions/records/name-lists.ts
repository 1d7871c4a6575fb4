import { defineFunction, family } from '../../registry/declaration.ts';
import { T } from '../../types.ts';

const MONTHS =
  'January February March April May June July August September October November December'.split(
    ' ',
  );
const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** The postal code and name of each, in order of name. */
const US_STATES = `
  AL Alabama, AK Alaska, AZ Arizona, AR Arkansas, CA California, CO Colorado, CT Connecticut,
  DE Delaware, DC District of Columbia, FL Florida, GA Georgia, HI Hawaii, ID Idaho, IL Illinois,
  IN Indiana, IA Iowa, KS Kansas, KY Kentucky, LA Louisiana, ME Maine, MD Maryland,
  MA Massachusetts, MI Michigan, MN Minnesota, MS Mississippi, MO Missouri, MT Montana,
  NE Nebraska, NV Nevada, NH New Hampshire, NJ New Jersey, NM New Mexico, NY New York,
  NC North Carolina, ND North Dakota, OH Ohio, OK Oklahoma, OR Oregon, PA Pennsylvania,
  RI Rhode Island, SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah, VT Vermont,
  VA Virginia, WA Washington, WV West Virginia, WI Wisconsin, WY Wyoming`
  .split(',')
  .map((entry) => entry.trim());

export const nameListFunctions = family('Lists of names', [
  nameList('month_names', 'The months in English.', MONTHS),
  nameList('month_names_short', 'The first three letters of each month.', MONTHS.map(shortened)),
  nameList('weekday_names', 'The days of the week in English, from Monday.', WEEKDAYS),
  nameList(
    'weekday_names_short',
    'The first three letters of each day, from Monday.',
    WEEKDAYS.map(shortened),
  ),
  nameList(
    'us_state_codes',
    'The postal codes of the 50 US states and the District of Columbia, in order of name.',
    US_STATES.map((entry) => entry.slice(0, 2)),
  ),
  nameList(
    'us_state_names',
    'The names of the 50 US states and the District of Columbia, in order.',
    US_STATES.map((entry) => entry.slice(3)),
  ),
]);

function shortened(name: string): string {
  return name.slice(0, 3);
}

function nameList(name: string, summary: string, names: readonly string[]) {
  return defineFunction({
    name,
    summary,
    parameters: {},
    returns: T.list(T.text),
    examples: [{ formula: `${name}()[0]`, result: JSON.stringify(names[0]) }],
    run: () => names,
  });
}
