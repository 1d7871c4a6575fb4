import { messageOf, TransientError, WayleaveError } from '../../errors.ts';

export const MAX_ATTEMPTS = 8;

/**
 * Retries throttling, server errors and broken connections, and throws a TransientError when they
 * last. `what` completes "Cannot ...".
 */
export async function withRetries<Result>(
  what: string,
  call: () => Promise<Result>,
  attempts = MAX_ATTEMPTS,
): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await call();
    } catch (error) {
      if (!isTransient(error) || attempt >= attempts) throw explain(error, what);
      await backOff(attempt);
    }
  }
}

/** A TransientError for a fault that may pass; any other error as it is. */
export function asTransient(error: unknown, what: string): unknown {
  if (!isTransient(error) || error instanceof TransientError) return error;
  return new TransientError(`${what}: ${causeOf(error)}`, { cause: error });
}

export function explain(error: unknown, what: string): unknown {
  if (error instanceof WayleaveError) return error;
  const Kind = isTransient(error) ? TransientError : WayleaveError;
  return new Kind(`Cannot ${what}: ${causeOf(error)}`, { cause: error });
}

export function isTransient(error: unknown): boolean {
  const { name = '', code = '', $metadata } = fieldsOf(error);
  return (
    error instanceof TransientError ||
    isThrottling(error) ||
    PASSING_FAULTS.has(name) ||
    PASSING_FAULTS.has(code) ||
    PASSING_STATUSES.has(statusOf(error) ?? 0) ||
    $metadata?.clockSkewCorrected === true
  );
}

/** A throttled request, unlike one that failed otherwise, is known to have changed nothing. */
export function isThrottling(error: unknown): boolean {
  return THROTTLING.has(nameOf(error) ?? '') || statusOf(error) === 429;
}

export const statusOf = (error: unknown) => fieldsOf(error).$metadata?.httpStatusCode;

export const nameOf = (error: unknown) => fieldsOf(error).name;

/** Waits a random time below a doubling limit, so that throttled workers do not return together. */
export function backOff(attempt: number): Promise<void> {
  const limit = Math.min(25 * 2 ** attempt, 5000);
  return new Promise((resolve) => setTimeout(resolve, Math.random() * limit));
}

const THROTTLING = new Set([
  'ProvisionedThroughputExceededException',
  'RequestLimitExceeded',
  'SlowDown',
  'Throttling',
  'ThrottlingException',
  'TooManyRequestsException',
]);

const PASSING_STATUSES = new Set([408, 500, 502, 503, 504]);

const PASSING_FAULTS = new Set([
  'InternalError',
  'InternalServerError',
  'ServiceUnavailable',
  'RequestTimeout',
  'TimeoutError',
  'EAI_AGAIN',
  'ECONNABORTED',
  'ECONNREFUSED',
  'ECONNRESET',
  'EHOSTUNREACH',
  'ENETUNREACH',
  'ENOTFOUND',
  'EPIPE',
  'ERR_STREAM_PREMATURE_CLOSE',
  'ETIMEDOUT',
]);

interface AwsError {
  name?: string;
  code?: string;
  $metadata?: { httpStatusCode?: number; clockSkewCorrected?: boolean };
}

const fieldsOf = (error: unknown): AwsError => (error instanceof Object ? error : {});

function causeOf(error: unknown): string {
  const [name, status] = [nameOf(error), statusOf(error)];
  const details = [name !== 'Error' && name !== 'TransientError' && name, status].filter(Boolean);
  return messageOf(error) + (details.length > 0 ? ` (${details.join(', ')})` : '');
}
