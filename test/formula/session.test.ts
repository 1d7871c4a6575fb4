import { describe, expect, it } from 'vitest';
import { TransientError } from '../../lib/errors.ts';
import { Trace } from '../../lib/formula/evaluate/context.ts';
import { Session } from '../../lib/formula/evaluate/session.ts';
import { parseQuantity } from '../../lib/formula/units/quantity.ts';
import { Timestamp } from '../../lib/formula/values/timestamp.ts';
import { recordOf } from '../../lib/formula/values/value.ts';
import { declare, failure, m, Post, registryWith, run } from './line-model.ts';

const sessionOf = (fields, functions = [], options = {}) =>
  new Session({ registry: registryWith(...functions), fields: { Post: fields }, ...options });

describe('a session', () => {
  it('gives a value at once when nothing has to wait', () => {
    const session = sessionOf({ twice: 'height * 2' });
    const result = session.evaluate('if(twice > 1m, sum(broadcast(x: [1, 2], x)))', {
      self: new Post(1),
    });
    expect(result).toBe(3);
  });

  it('reads parameters, tables, variables and the entries of a record', async () => {
    const session = new Session({
      params: recordOf({ Limit: parseQuantity('4m') }),
      tables: new Map([
        ['Gaps', [recordOf({ gap: 2 })]],
        ['other', []],
      ]),
    });
    const evaluation = {
      self: recordOf({ Name: 'a', value: 1 }),
      variables: recordOf({ value: 5 }),
      trace: new Trace(),
    };
    const result = await run(
      '[$params.limit, $tables.gaps[].gap, name, value.get()]',
      session,
      evaluation,
    );
    expect(result).toEqual([m(4), [2], 'a', 5]);
    expect([...evaluation.trace.effects]).toEqual(['table:gaps']);
  });

  it('does arithmetic on timestamps', async () => {
    const variables = recordOf({ t: new Timestamp(Date.UTC(2024, 1, 28)) });
    const result = await run(
      '[2days + t, t - "2024-02-27T12:00+06:00", t < "2024-03-01"]',
      undefined,
      { variables },
    );
    expect(result).toEqual(['2024-03-01T00:00:00Z', { value: 18 * 3600, unit: 's' }, true]);
    expect((await failure('t < "2024-02-30"', undefined, { variables })).message).toMatch(
      /Cannot compare/,
    );
  });

  it('seeds random numbers by run, object and field, whatever the order', async () => {
    const dice = declare('dice', {}, (_, context) => context.random());
    const rolls = (formula, seed) =>
      run(formula, sessionOf({ a: 'dice()', b: 'dice()' }, [dice], { seed }));
    const first = await rolls('[a, b, next.a]', 'one');
    expect(await rolls('[next.a, b, a]', 'one')).toEqual(first.toReversed());
    expect(new Set([...first, ...(await rolls('[a, dice(), dice()]', 'two'))]).size).toBe(6);
  });
});

describe('user-defined fields', () => {
  it('are computed when asked for, once an object, until it is forgotten', async () => {
    let calls = 0;
    const tick = declare('tick', {}, async () => ++calls);
    const session = sessionOf({ counted: 'tick()', unused: 'tick() + (' }, [tick]);
    const both = await Promise.all([
      run('counted + COUNTED', session),
      run('next.previous.counted', session),
    ]);
    expect([both, calls]).toEqual([[2, 1], 1]);
    session.forget(new Post(2));
    expect(await run('counted', session)).toBe(2);
  });

  it('replay their effects and warnings to every reader, after a failure too', async () => {
    const session = sessionOf({ far: 'scan(60m)', count: 'len(far)', broken: 'far + 1' });
    for (const formula of ['count', 'count', 'try(broken, 1)', 'try(broken, 1)']) {
      const trace = new Trace();
      await run(formula, session, { trace });
      expect([...trace.effects]).toEqual(expect.arrayContaining(['lidar', 'field:Post.far']));
      expect([...trace.warnings]).toEqual(['That is far.']);
    }
    const trace = new Trace();
    await run('if(true, 1, count)', session, { trace });
    expect(trace.effects.size).toBe(0);
  });

  it('name the field that failed, at the place that used it', async () => {
    const session = sessionOf({ outer: '1 + abs(inner)', inner: 'height + 1' });
    const error = await failure('2 * next.outer', session);
    expect(error.message).toMatch(/^In inner of Post P3: Cannot add a length and a plain number/);
    expect([error.field, error.span]).toEqual(['inner', { start: 9, end: 14 }]);
  });

  it('can be functions, which keep their own object', async () => {
    const session = sessionOf({ taller: 'post => post.height > height' });
    expect(await run('filter(Posts, previous.taller)', session)).toEqual(['P2', 'P3']);
  });

  it('show a cycle, which try does not hide', async () => {
    const error = await failure('try(b, 1)', sessionOf({ a: 'b + 1', b: 'a + 1' }));
    expect(error.message).toContain('a of Post P2 -> b of Post P2 -> a of Post P2');
  });

  it('show the same cycle across objects to readers who enter it at once', async () => {
    const session = sessionOf({ a: 'later(next).b', b: 'later(previous).a' });
    const errors = await Promise.all([failure('a', session), failure('next.b', session)]);
    const loop =
      'Fields depend on each other in a cycle: a of Post P2 -> b of Post P3 -> a of Post P2.';
    expect(errors.map(({ message }) => message)).toEqual([loop, loop]);
  });

  it('follow a chain far longer than the stack', async () => {
    const session = sessionOf({ place: 'if(previous = null, 1, previous.place + 1)' });
    expect(await run('place', session, { self: new Post(20_000, 20_000) })).toBe(20_000);
  });

  it('let a transient fault through try, and do not remember it', async () => {
    let calls = 0;
    const flaky = declare('flaky', {}, async () => {
      if (++calls === 1) throw new TransientError('Slow down');
      return 7;
    });
    const session = sessionOf({ inner: 'flaky()', outer: 'try(inner, 0)' }, [flaky]);
    expect(await failure('try(outer, 0)', session)).toBeInstanceOf(TransientError);
    expect(await run('outer', session)).toBe(7);
  });
});
