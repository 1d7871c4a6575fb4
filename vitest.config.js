import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    reporters: ['default', './test/support/count-reporter.js'],
    maxWorkers: '100%',
    // Generous, because these only stop a hang: no test measures time.
    testTimeout: 180_000,
    hookTimeout: 300_000,
    env: {
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_ACCESS_KEY_ID: 'test',
      AWS_SECRET_ACCESS_KEY: 'test',
      AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
      AWS_REGION: 'us-east-1',
      // A client that a test forgot to point at an emulator fails here, on a closed port.
      AWS_ENDPOINT_URL: 'http://127.0.0.1:9',
    },
  },
});
