import { z } from 'zod';

const ADVICE =
  'Say where the credential is kept, as { env: VARIABLE } or { secret: NAME }. ' +
  'It must not be in this file.';

/** Where a credential is found. The project file never holds one. */
export const secretSchema = z
  .strictObject(
    {
      env: z
        .string(ADVICE)
        .regex(/^[A-Za-z_]\w*$/, ADVICE)
        .optional()
        .describe('The name of an environment variable.'),
      secret: z
        .string(ADVICE)
        .regex(/^(arn:[\w:-]+:)?[\w/+=.@-]+$/, ADVICE)
        .optional()
        .describe('The name or ARN of a Secrets Manager secret.'),
    },
    ADVICE,
  )
  .refine(({ env, secret }) => (env === undefined) !== (secret === undefined), ADVICE)
  .transform(({ env, secret = '' }) => (env === undefined ? { secret } : { env }));
