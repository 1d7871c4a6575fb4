// Any key maps to a path of its own, inside the folder, on any common file system. Ordinary keys,
// such as `runs/7/rows.json`, map to themselves. For the rest:
// - `%XX` is a byte of UTF-8, and a lone `%` is an empty part;
// - `^` marks a capital, for file systems that ignore case;
// - a file's name always has a dot (or gains `.~`) and a folder's never, so `a` and `a/b` coexist;
// - a long part is cut into folders whose names end with `+`.

/** The names of the folders that hold the key, and last that of its file. */
export function namesOfKey(key: string): string[] {
  const names: string[] = [];
  let name = '';
  for (const character of key) {
    if (character === '/') {
      names.push(finish(name));
      name = '';
      continue;
    }
    name += escape(character);
    if (name.length >= LONGEST_NAME) {
      names.push(`${finish(name)}+`);
      name = '';
    }
  }
  const file = finish(name.replace(/(?<=.)%2E(?=.)/g, '.'));
  return [...names, file.includes('.') ? file : `${file}.~`];
}

/** What a file or folder adds to the keys below it. Undefined for a name that is not ours. */
export function keyPartOf(name: string, isFolder: boolean): string | undefined {
  const match = (isFolder ? FOLDER_NAME : FILE_NAME).exec(name);
  if (!match) return undefined;
  const ending = isFolder && !name.endsWith('+') ? '/' : '';
  try {
    return (match[1] === '%' ? '' : decodeURIComponent(match[1]!.replaceAll('^', ''))) + ending;
  } catch {
    return undefined;
  }
}

const LONGEST_NAME = 200;
const FOLDER_NAME = /^([\w%^=-]+)\+?$/;
const FILE_NAME = /^([\w%^=-][\w%^=.-]*?)(?:\.~)?$/;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/;

function escape(character: string): string {
  if (/[a-z0-9_=-]/.test(character)) return character;
  return /[A-Z]/.test(character) ? `^${character}` : percentEncode(character);
}

function percentEncode(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}

function finish(name: string): string {
  return WINDOWS_DEVICE.test(name) ? percentEncode(name[0]!) + name.slice(1) : name || '%';
}
