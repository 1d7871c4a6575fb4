/** A result that is ready, or one that has to wait. Formulas only pay for a promise when they wait. */
export type Maybe<T> = T | Promise<T>;

// Not named `then`, which would make this module look like a promise to `import()`.
export function andThen<In, Out>(input: Maybe<In>, next: (value: In) => Maybe<Out>): Maybe<Out> {
  return input instanceof Promise ? input.then(next) : next(input);
}

/** One item at a time, so that the first error and each random number are the same in every run. */
export function mapInOrder<In, Out>(
  items: readonly In[],
  work: (item: In, index: number) => Maybe<Out>,
): Maybe<Out[]> {
  const results: Out[] = [];
  const finish = async (waiting: Promise<Out>) => {
    results.push(await waiting);
    for (let index = results.length; index < items.length; index++) {
      const result = work(items[index]!, index);
      results.push(result instanceof Promise ? await result : result);
    }
    return results;
  };
  for (let index = 0; index < items.length; index++) {
    const result = work(items[index]!, index);
    if (result instanceof Promise) return finish(result);
    results.push(result);
  }
  return results;
}

/** The first result that is not undefined. Later items are left alone. */
export function firstInOrder<In, Out>(
  items: readonly In[],
  work: (item: In, index: number) => Maybe<Out | undefined>,
  from = 0,
): Maybe<Out | undefined> {
  for (let index = from; index < items.length; index++) {
    const result = work(items[index]!, index);
    if (result instanceof Promise) {
      return result.then((found) =>
        found === undefined ? firstInOrder(items, work, index + 1) : found,
      );
    }
    if (result !== undefined) return result;
  }
  return undefined;
}

/** `try` and `catch` for work that may or may not wait. */
export function attempt<T>(work: () => Maybe<T>, recover: (error: unknown) => Maybe<T>): Maybe<T> {
  try {
    const result = work();
    return result instanceof Promise ? result.catch(recover) : result;
  } catch (error) {
    return recover(error);
  }
}

/** Loads a library at its first use. Only that first use has to wait. */
export function lazily<Library>(load: () => Promise<Library>) {
  let library: Library | undefined;
  return <Out>(use: (library: Library) => Maybe<Out>): Maybe<Out> =>
    library ? use(library) : load().then((loaded) => use((library = loaded)));
}
