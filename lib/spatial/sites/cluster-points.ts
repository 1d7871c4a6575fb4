import { WayleaveError } from '../../errors.ts';
import { compile, type Formula } from '../../formula/evaluate/compile.ts';
import { Context, Trace } from '../../formula/evaluate/context.ts';
import type { Session } from '../../formula/evaluate/session.ts';
import { defineFunction } from '../../formula/registry/declaration.ts';
import { T } from '../../formula/types.ts';
import type { Selection } from '../../lidar/cloud/selection.ts';
import { patchesOf } from '../../lidar/sites/patches.ts';
import { PoleValue } from '../objects/pole.ts';
import { SpanValue } from '../objects/span.ts';
import { SELECTION } from '../points/parameters.ts';
import { shown, size } from '../volumes/parameters.ts';
import { worldOf } from '../world.ts';
import { claimOf, type Owner, sharedPatches } from './neighbours.ts';
import { siteType, SiteValue } from './site-value.ts';

const [LEAST_GAP, MOST_GAP] = [0.01, 50];

export const clusterPoints = defineFunction({
  name: 'cluster_points',
  summary:
    'Groups points into work sites. On a span or a pole, a site also takes in what the same formula selects on the neighbours.',
  parameters: {
    selection: { type: SELECTION, nulls: 'error', aliases: ['points'], about: 'The points.' },
    gap: size(`Points this near each other in plan are of one site. From 1 cm to ${MOST_GAP} m.`),
  },
  returns: T.list(siteType),
  effects: ['lidar'],
  examples: [
    { formula: 'cluster_points(get_points("near", Cables, 5m, "veg"), 2m)[].id', on: 'Spans' },
  ],
  async run({ selection: { label, selection }, gap }, context) {
    if (!(gap >= LEAST_GAP && gap <= MOST_GAP)) {
      throw new WayleaveError(`"gap" must be from 1 cm to ${MOST_GAP} m, but is ${shown(gap)} m.`);
    }
    const call = nameCall(context, label, gap);
    const answers = enquiries.get(context);
    if (answers) {
      answers.set(call, selection);
      return [];
    }
    const { self } = context;
    const patches =
      self instanceof SpanValue || self instanceof PoleValue
        ? await sharedPatches(self, selection, gap, {
            selectionOn: (object) => selectionOn(object, call, context),
            warn: (message) => context.warn(message),
          })
        : patchesOf([await claimOf(undefined, selection)], gap);
    return patches.map((patch) => new SiteValue(worldOf(context), patch, label, gap));
  },
});

/** Evaluations that only find out what a formula would cluster, with the selection of each call. */
const enquiries = new WeakMap<Context, Map<string, Selection>>();
const callsMade = new WeakMap<Context, string[]>();
const formulas = new WeakMap<Session, Map<string, Formula>>();

/** Tells a formula's calls apart in a way that holds on any object, whichever branches it takes. */
function nameCall(context: Context, label: string, gap: number): string {
  const made = callsMade.get(context) ?? callsMade.set(context, []).get(context)!;
  const kind = `${gap} ${label}`;
  made.push(kind);
  return `${made.filter((other) => other === kind).length} ${kind}`;
}

async function selectionOn(self: Owner, call: string, asker: Context) {
  const { session, source, variables, entry } = asker;
  const compiled = formulas.get(session) ?? formulas.set(session, new Map()).get(session)!;
  if (!compiled.has(source)) compiled.set(source, compile(source, session));
  const [trace, answers] = [new Trace(), new Map<string, Selection>()];
  const context = new Context(session, source, { self, variables, trace }, entry);
  enquiries.set(context, answers);
  try {
    await compiled.get(source)!.run(context);
  } catch (error) {
    // What follows the call was given no sites, and may well fail.
    if (!(error instanceof WayleaveError) || !answers.has(call)) throw error;
  } finally {
    for (const effect of trace.effects) asker.mark(effect);
  }
  return answers.get(call);
}
