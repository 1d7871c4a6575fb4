// A small stand-in for a network, with every kind of host value that the language knows.
import { WayleaveError } from '../../lib/errors.ts';
import { Session } from '../../lib/formula/evaluate/session.ts';
import { coreFunctions } from '../../lib/formula/functions/families.ts';
import { defineFunction } from '../../lib/formula/registry/declaration.ts';
import { P } from '../../lib/formula/registry/parameter-types.ts';
import { Registry } from '../../lib/formula/registry/registry.ts';
import { T } from '../../lib/formula/types.ts';
import { coordinate, metres } from '../../lib/formula/units/quantity.ts';
import { hostType, HostValue } from '../../lib/formula/values/host.ts';
import { toJson } from '../../lib/formula/values/json.ts';

export class Post extends HostValue {
  type = postType;
  constructor(number, total = 3) {
    super();
    Object.assign(this, { number, total });
  }
  key() {
    return `P${this.number}`;
  }
  toText() {
    return this.key();
  }
  extraField(name) {
    return name === 'owner' ? 'Grid' : undefined;
  }
  extraFieldNames() {
    return ['owner'];
  }
}

class Posts extends HostValue {
  type = postsType;
  async expand() {
    return [1, 2, 3].map((number) => new Post(number));
  }
}

class Hits extends HostValue {
  type = hitsType;
  constructor(total) {
    super();
    this.total = total;
  }
  async count() {
    return this.total;
  }
}

const field = (type, get) => ({ type, about: '', get });
const neighbour = ({ number, total }, step) =>
  number + step >= 1 && number + step <= total ? new Post(number + step, total) : null;

export const postType = hostType(Post, 'Post', () => ({
  height: field(T.length, (post) => metres(10 * post.number)),
  top_z: field(T.coordinate, async (post) => coordinate(100 + post.number)),
  Tags: field(T.list(T.text), (post) => ['a', 'b', 'c'].slice(0, post.number - 1)),
  next: field(postType, async (post) => neighbour(post, 1)),
  previous: field(postType, (post) => neighbour(post, -1)),
  Posts: field(postsType, () => new Posts()),
}));
const postsType = hostType(Posts, 'Posts', undefined, { item: () => postType });
const hitsType = hostType(Hits, 'Selection');

/** A declaration without the parts that only the reference needs. */
export const declare = (name, parameters, run, more = {}) =>
  defineFunction({ name, summary: '', parameters, returns: T.any, examples: [], run, ...more });

const scan = declare(
  'scan',
  {
    radius: { type: P.length, nulls: 'error', about: 'How far.' },
    types: { type: P.many(P.choice('point type', ['veg', 'ground'])), optional: true, about: '' },
  },
  async ({ radius }, context) => {
    if (radius > 100) throw new WayleaveError('tile.laz is cut short.');
    if (radius > 50) context.warn('That is far.');
    return new Hits(Math.floor(radius));
  },
  { effects: ['lidar'], returns: hitsType },
);

const later = declare(
  'later',
  { value: { type: P.anyOrFunction, about: '' } },
  async ({ value }) => value,
  {
    returns: ({ value }) => value,
  },
);

export const registryWith = (...more) => new Registry([...coreFunctions, scan, later, ...more]);

const shared = new Session({ registry: registryWith() });

/** The result as JSON, on the second of three posts. */
export const run = async (formula, session = shared, evaluation = {}) =>
  toJson(await session.evaluate(formula, { self: new Post(2), ...evaluation }));

export const failure = (...args) =>
  run(...args).then(
    (value) => Promise.reject(new Error(`Expected an error, got ${JSON.stringify(value)}`)),
    (error) => error,
  );

export const m = (value) => ({ value, unit: 'm' });
