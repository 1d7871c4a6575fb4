import { WayleaveError } from '../errors.ts';
import { readSecret } from '../storage/secrets.ts';
import type { SecretSource } from '../storage/secrets.ts';

/** An address that is itself a credential. No message from here holds any of it. */
export async function readSecretAddress(
  source: SecretSource,
  protocols: readonly string[],
): Promise<URL> {
  const place =
    'env' in source ? `the environment variable ${source.env}` : `the secret ${source.secret}`;
  const text = (await readSecret(source))?.trim();
  if (text === undefined) throw new WayleaveError(`${place} is not set.`);
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.hostname && protocols.includes(url.protocol)) return url;
  const starts = protocols.map((protocol) => `${protocol}//`).join(' or ');
  throw new WayleaveError(`${place} must hold an address that starts with ${starts}.`);
}

/** Traffic to such a host never leaves the machine, so it needs no encryption. */
export const isLoopback = ({ hostname }: URL): boolean =>
  /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

/** Libraries and servers quote addresses and passwords in their messages, so only codes are kept. */
export function codeOf(error: unknown): string {
  if (!(error instanceof Error)) return 'no cause given';
  const code: unknown = Reflect.get(error, 'code');
  if (typeof code === 'string' && /^[A-Z_]+$/.test(code)) return code;
  return error.cause === undefined ? error.name : codeOf(error.cause);
}
