import type { Notice } from '../../lib/notify/notice.ts';
import { announce as announceBy } from '../../lib/stack/announce.ts';
import type { Announcer } from '../../lib/stack/announce.ts';
import type { Store } from '../../lib/storage/store.ts';
import { setting } from './environment.ts';
import { count, logger } from './handler.ts';

export const announcer = (): Announcer => ({
  name: setting('WAYLEAVE_NAME'),
  uploadBucket: setting('WAYLEAVE_UPLOAD_BUCKET'),
  topic: setting('WAYLEAVE_TOPIC'),
  warn(message) {
    logger.warn(message);
    count('NoticesLost');
  },
});

/** Sends a notice, unless one `about` the same thing has been sent. */
export const announce = (store: Store, about: string, noticeOf: (title: string) => Notice) =>
  announceBy(store, announcer(), about, noticeOf);
