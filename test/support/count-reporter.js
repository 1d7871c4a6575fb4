/** Ends a test run with one plain line of counts, for whatever reads the CI log. */
export default class CountReporter {
  onTestRunEnd(modules) {
    const count = (state) => modules.flatMap((one) => [...one.children.allTests(state)]).length;
    console.log(
      `${count('passed')} passed, ${count('failed')} failed, ${count('skipped')} skipped`,
    );
  }
}
