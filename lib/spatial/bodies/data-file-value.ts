import { T } from '../../formula/types.ts';
import { hostType, HostValue, type HostType } from '../../formula/values/host.ts';

/** A file under the project's `data_files`. */
export class DataFileValue extends HostValue {
  readonly type = dataFileType;
  readonly name: string;

  constructor(name: string) {
    super();
    this.name = name;
  }

  override key(): string {
    return this.name;
  }

  override toText(): string {
    return this.name;
  }
}

export const dataFileType: HostType = hostType(DataFileValue, 'DataFile', () => ({
  name: { type: T.text, about: 'Its name in the project file.', get: ({ name }) => name },
}));
