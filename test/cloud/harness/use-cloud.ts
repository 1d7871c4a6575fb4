import { afterAll, afterEach, expect } from 'vitest';
import { useEmulators } from '../../support/stores.ts';
import { synthesis } from './synthesis.ts';
import { TestStack } from './test-stack.ts';

/** So few that each object of a small project is a work item of its own. */
const SMALL_ITEMS = { WAYLEAVE_POINTS_PER_WORK_ITEM: '1000' };

/** Call at the top of a test file. Any test in which a policy denied a call then fails. */
export function useCloud() {
  const aws = useEmulators();
  const stacks = [];
  afterEach(() => expect(stacks.flatMap(({ denied }) => denied.splice(0))).toEqual([]));
  afterAll(() => Promise.all(stacks.map((stack) => stack.stop())));
  let count = 0;
  return {
    aws,
    /** `environment` is added to every function's. */
    async deploy({ environment = SMALL_ITEMS } = {}) {
      const stack = await new TestStack().deploy(
        aws,
        await synthesis(),
        `s${++count}`,
        environment,
      );
      stacks.push(stack);
      return stack;
    },
  };
}
