import { messageOf, TransientError, WayleaveError } from '../errors.ts';
import { asTransient } from './aws/faults.ts';

/** Where a credential is kept: in an environment variable, or in Secrets Manager. */
export type SecretSource = { env: string } | { secret: string };

/** Undefined when there is none. */
export async function readSecret(source: SecretSource): Promise<string | undefined> {
  if ('env' in source) {
    return Object.hasOwn(process.env, source.env)
      ? process.env[source.env] || undefined
      : undefined;
  }
  const { GetSecretValueCommand, ResourceNotFoundException, SecretsManagerClient } =
    await import('@aws-sdk/client-secrets-manager');
  const client = new SecretsManagerClient({});
  try {
    const found = await client.send(new GetSecretValueCommand({ SecretId: source.secret }));
    return found.SecretString || undefined;
  } catch (error) {
    if (error instanceof ResourceNotFoundException) return undefined;
    const fault = asTransient(error, `Reading the secret ${source.secret}`);
    if (fault instanceof TransientError) throw fault;
    throw new WayleaveError(`Cannot read the secret ${source.secret}: ${messageOf(error)}`);
  } finally {
    client.destroy();
  }
}
