import type { SecretSource } from '../storage/secrets.ts';

export interface NotifySettings {
  /** Where the address of an incoming webhook is kept. */
  slack?: SecretSource;
  email?: EmailSettings;
  when: 'always' | 'problems' | 'failure';
}

export interface EmailSettings {
  to: string[];
  from?: string;
  /** Where the mail server's address is kept, as smtp://user:password@host:port. */
  smtp: SecretSource;
}
