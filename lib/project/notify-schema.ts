import { z } from 'zod';
import { secretSchema } from './secret-schema.ts';

const address = z.email({
  pattern: z.regexes.html5Email,
  error: 'Expected one email address, such as grid@example.com.',
});

const emailSchema = z.strictObject({
  to: z
    .union([address, z.array(address).min(1, 'Name at least one address.').max(50)])
    .transform((to) => [...new Set([to].flat())]),
  from: address.optional().describe('By default, the first recipient. A stack does not use it.'),
  smtp: secretSchema
    .default({ env: 'WAYLEAVE_SMTP_URL' })
    .describe('Where smtp://user:password@host:port is kept. A stack does not use it.'),
});

export const notifySchema = z.strictObject({
  slack: secretSchema.optional().describe("Where an incoming webhook's address is kept."),
  email: emailSchema.optional(),
  when: z.enum(['always', 'problems', 'failure']).default('always'),
});
