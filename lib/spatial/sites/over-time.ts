import { WayleaveError } from '../../errors.ts';
import type { Context } from '../../formula/evaluate/context.ts';
import { defineFunction } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { T } from '../../formula/types.ts';
import { metres, quantity } from '../../formula/units/quantity.ts';
import { Timestamp } from '../../formula/values/timestamp.ts';
import { recordOf } from '../../formula/values/value.ts';
import { cablesTarget } from '../../geometry/cables/cable-target.ts';
import type { Survey } from '../../lidar/datasets.ts';
import { advanceOn, isSurveyed, pointsRound } from '../../lidar/sites/resurvey.ts';
import { checkSizes, size } from '../volumes/parameters.ts';
import { worldOf } from '../world.ts';
import { SiteValue } from './site-value.ts';

const DAY = 86_400_000;
const YEAR = 365.25 * DAY;
const FURTHEST_YEARS = 1000;

const SITE = { type: P.host(SiteValue, 'a site'), about: 'From `cluster_points`.' } as const;

const SURVEYS = {
  before: { type: P.text, nulls: 'error', about: 'The earlier dataset.' },
  after: {
    type: P.text,
    optional: true,
    about: 'The later one. Without it, those that supersede the earlier.',
  },
} as const;

const near = (dataset: string) => `get_points("near", Cables, 5m, "veg", dataset: "${dataset}")`;
const SITES = 'cluster_points(get_points("near", Cables, 5m, "veg"), 2m)';

export const overTimeFunctions = [
  defineFunction({
    name: 'measure_growth',
    summary:
      'How much nearer the wires the vegetation at a site came between two surveys: its `distance`, that as a `rate`, and its gain in `height`. Null unless both surveys saw vegetation there, and all of the site.',
    parameters: { site: SITE, ...SURVEYS },
    returns: T.record({ distance: T.length, rate: T.quantity('m/yr'), height: T.length }),
    effects: ['lidar'],
    examples: [{ formula: `measure_growth(${SITES}, "2022")[].rate`, on: 'Spans' }],
    async run({ site, ...names }, context) {
      const [before, after] = surveysOf(names, context);
      const undated = [...before, ...after].find(({ date }) => date === undefined);
      if (undated) throw noDate(undated);
      const then = await vegetationAt(site, before);
      const now = then && (await vegetationAt(site, after));
      if (!then || !now) return null;
      const wires = cablesTarget((await site.cables(context)).map(({ catenary }) => catenary));
      const distance = await advanceOn(wires, then.points, now.points);
      if (distance === null) return null;
      const [earlierTop, laterTop] = [await then.points.highest(), await now.points.highest()];
      return recordOf({
        distance: metres(distance),
        rate: quantity(distance / ((now.time - then.time) / YEAR), 'm/yr'),
        height: metres(laterTop!.z - earlierTop!.z),
      });
    },
  }),

  defineFunction({
    name: 'site_change',
    summary:
      'For a site made from the points of two surveys: "new", "remains", "cleared", or "not surveyed" where the survey that lacks it did not see all of it.',
    parameters: { site: SITE, ...SURVEYS },
    returns: T.text,
    effects: ['lidar'],
    examples: [
      {
        formula: `site_change(cluster_points(combine_points([${near('2022')}, ${near('2024')}]), 2m), "2022")`,
        on: 'Spans',
      },
    ],
    async run({ site, ...names }, context) {
      const [before, after] = surveysOf(names, context);
      checkSearched(site, before, after);
      const found = namesOf(await site.surveys());
      const isIn = (surveys: Survey[]) => surveys.some(({ name }) => found.includes(name));
      if (isIn(before) === isIn(after)) return isIn(after) ? 'remains' : 'not surveyed';
      const [change, lacking] = isIn(after) ? ['new', before] : ['cleared', after];
      const isSeen = await isSurveyed(site.world.cloud, site.patch, namesOf(lacking));
      return isSeen ? change : 'not surveyed';
    },
  }),

  defineFunction({
    name: 'breach_date',
    summary: `The day on which a site, growing straight at the wires, comes within a clearance of one. It is the survey's day if it had already, and null if it takes over ${FURTHEST_YEARS} years.`,
    parameters: {
      site: SITE,
      clearance: size('The clearance to keep.'),
      rate: {
        type: P.quantity('m/yr'),
        nulls: 'error',
        about: 'Such as 0.5m/yr, or the `rate` of `measure_growth`.',
      },
    },
    returns: T.timestamp,
    effects: ['lidar'],
    examples: [{ formula: `breach_date(${SITES}, 2m, 0.5m/yr)`, on: 'Spans' }],
    async run({ site, clearance, rate }, context) {
      checkSizes({ clearance });
      if (!Number.isFinite(rate)) throw new WayleaveError('"rate" is not a finite number.');
      const date = await site.date();
      if (!date) throw noDate((await site.surveys()).find((survey) => !survey.date)!);
      const spare = (await site.nearest(context)).line.distance - clearance;
      if (spare <= 0) return date;
      const wait = (spare / rate) * 1000;
      if (!(rate > 0 && wait <= FURTHEST_YEARS * YEAR)) return null;
      return new Timestamp(date.milliseconds + Math.floor(wait / DAY) * DAY);
    },
  }),
];

const namesOf = (surveys: readonly Survey[]) => surveys.map(({ name }) => name);

const noDate = ({ name }: Survey) =>
  new WayleaveError(`LiDAR dataset "${name}" has no \`date\`. Give it the day of the survey.`);

function surveysOf(names: { before: string; after: string | undefined }, context: Context) {
  const { cloud } = worldOf(context);
  const before = cloud.surveys([names.before]);
  const own = namesOf(before);
  const newer = cloud
    .surveys()
    .flatMap(({ name, hiddenBy }) => (own.includes(name) ? hiddenBy : []));
  const after = cloud.surveys(
    names.after === undefined ? newer.filter((name) => !own.includes(name)) : [names.after],
  );
  if (after.length === 0) {
    throw new WayleaveError(`No dataset supersedes "${names.before}". Name the later as "after".`);
  }
  for (const early of before) {
    const late = after.find(({ name, date }) => name === early.name || date! <= early.date!);
    if (late) throw new WayleaveError(`Dataset "${late.name}" is not later than "${early.name}".`);
  }
  return [before, after] as const;
}

/** A survey that was never searched has no points at the site, which would read as a change. */
function checkSearched({ points }: SiteValue, before: Survey[], after: Survey[]): void {
  for (const side of [before, after]) {
    const own = namesOf(side);
    const searched = points.selection.surveys.filter(({ hiddenBy }) =>
      hiddenBy.every((newer) => own.includes(newer)),
    );
    const missed = own.find((name) => !namesOf(searched).includes(name));
    if (missed === undefined) continue;
    throw new WayleaveError(
      `The site's selection did not search all of dataset "${missed}". ` +
        'Select from each survey with `dataset:`, and combine the two.',
    );
  }
}

/** What the latest of the surveys that saw the whole site found there. */
async function vegetationAt(site: SiteValue, surveys: Survey[]) {
  const { world, patch, gap } = site;
  const dates = [...new Set(surveys.map(({ date }) => date!))].sort().reverse();
  for (const date of dates) {
    const datasets = namesOf(surveys.filter((survey) => survey.date === date));
    if (!(await isSurveyed(world.cloud, patch, datasets))) continue;
    const points = await pointsRound(world.cloud, patch, gap, { types: ['veg'], datasets });
    return { points, time: Date.parse(date) };
  }
  return null;
}
