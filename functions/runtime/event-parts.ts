import { z } from 'zod';
import { FORMAT } from '../../lib/pipeline/stored.ts';

export const runId = z.int().positive();

export const runEvent = z.object({ run: runId });

export const storedFormat = z.int().max(FORMAT);

/** What a Catch hands on. */
export const failure = z.object({ Error: z.string().nullish(), Cause: z.string().nullish() });
