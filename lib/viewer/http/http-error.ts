import { WayleaveError } from '../../errors.ts';

/** A refusal with a status of its own. */
export class HttpError extends WayleaveError {
  override name = 'HttpError';
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}
