import { didYouMean } from '../../../suggest.ts';
import { quote } from '../../../wording.ts';
import { FormulaError } from '../../errors.ts';
import { checkTextLength } from '../../limits.ts';
import { andThen, type Maybe } from '../../maybe.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { T } from '../../types.ts';
import { toText } from '../../values/text.ts';
import { recordOf, type RecordValue } from '../../values/value.ts';
import { isBlank, Lenient } from '../lenient.ts';
import { wellFormed } from './encoding.ts';
import { requiredText } from './parameters.ts';
import { StyledText, styledTextType } from './styled-text.ts';

/** A project's service. Formulas learn whether it has its credential, and never what that is. */
export interface Service {
  readonly url: string;
  hasCredential(): Maybe<boolean>;
}

/** What `authorize_service` needs of a session's host. */
export interface ServiceHost {
  readonly services?: ReadonlyMap<string, Service>;
}

const TEXT_PARTS = [
  'url',
  'protocol',
  'host',
  'hostName',
  'port',
  'path',
  'search',
  'hash',
  'user',
  'password',
];

export const urlFunctions = family('Colours and links', [
  defineFunction({
    name: 'hyperlink',
    summary: 'A link. In files it is plain text: the title, then the address in brackets.',
    parameters: {
      href: { ...requiredText('An http, https or mailto address.'), aliases: ['safe_url', 'url'] },
      title: {
        type: Lenient.single,
        optional: true,
        about: 'What is shown; by default the address.',
      },
    },
    returns: styledTextType,
    examples: [
      {
        formula: 'to_string(hyperlink("https://example.com/p/17", "Photo"))',
        result: '"Photo (https://example.com/p/17)"',
      },
    ],
    run({ href: given, title = null }) {
      const href = given.trim();
      // Browsers drop control characters from an address, which would change what was checked.
      if (!/^(?:https?:\/\/|mailto:)\P{Cc}+$/iu.test(href) || !URL.canParse(href)) {
        throw new FormulaError(`${quote(given)} is not an http, https or mailto address.`);
      }
      if (title instanceof StyledText) return new StyledText({ ...title, href });
      return new StyledText({ text: isBlank(title) ? href : toText(title), href });
    },
  }),
  defineFunction({
    name: 'make_url',
    summary: 'A URL template with each %NAME% replaced by a percent-encoded value.',
    parameters: {
      templated_url: requiredText('Names are in capitals. %CREDENTIAL% is left as it is.'),
      substitution: { type: P.record, optional: true, about: 'A value for each name.' },
    },
    returns: T.text,
    examples: [
      {
        formula: 'make_url("https://example.com/p/%ID%", map("ID", "N/12 b"))',
        result: '"https://example.com/p/N%2F12%20b"',
      },
    ],
    run: ({ templated_url, substitution = new Map() }) => fillTemplate(templated_url, substitution),
  }),
  defineFunction({
    name: 'authorize_service',
    summary: "The URL template of one of the project's `services`, once its credential is found.",
    parameters: {
      service_name: { type: P.text, nulls: 'error', about: 'Its name in the project file.' },
    },
    returns: T.text,
    examples: [{ formula: 'try(authorize_service("photos"), "not set up")' }],
    run({ service_name }, context) {
      const services =
        (context.host as ServiceHost | undefined)?.services ?? new Map<string, Service>();
      const [name, service] =
        [...services].find(([key]) => key.toLowerCase() === service_name.toLowerCase()) ?? [];
      context.mark(`service:${name ?? service_name}`);
      if (!service) {
        const hint =
          didYouMean(service_name, services.keys()) ||
          ' Declare it under "services" in the project file.';
        throw new FormulaError(`Unknown service ${quote(service_name)}.${hint}`);
      }
      return andThen(service.hasCredential(), (found) => {
        if (found) return service.url;
        throw new FormulaError(`The credential of the service ${quote(service_name)} is not set.`);
      });
    },
  }),
  defineFunction({
    name: 'parse_url',
    summary: `The parts of a URL, as a map of ${TEXT_PARTS.join(', ')} and query.`,
    parameters: {
      url: requiredText('A whole URL. Where a query repeats a name, the last one counts.'),
    },
    returns: T.record({
      ...Object.fromEntries(TEXT_PARTS.map((name) => [name, T.text])),
      query: T.record(),
    }),
    examples: [
      { formula: 'parse_url("https://example.com/map?pole=17").query.pole', result: '"17"' },
    ],
    run({ url }) {
      if (isBlank(url)) return null;
      if (!URL.canParse(url)) throw new FormulaError(`${quote(url)} is not a URL.`);
      const parts = new URL(url);
      return recordOf({
        url: parts.href,
        protocol: parts.protocol.slice(0, -1),
        host: parts.host,
        hostName: parts.hostname,
        port: parts.port,
        path: parts.pathname,
        search: parts.search.slice(1),
        hash: parts.hash.slice(1),
        user: parts.username,
        password: parts.password,
        query: new Map(parts.searchParams),
      });
    },
  }),
]);

function fillTemplate(template: string, substitution: RecordValue): string {
  const values = new Map([...substitution].map(([name, value]) => [name.toUpperCase(), value]));
  const placeholder = /%([A-Z][A-Z\d_]*)%/g;
  let [url, from] = ['', 0];
  for (let found; (found = placeholder.exec(template));) {
    const name = found[1]!;
    const value = values.get(name);
    if (name === 'CREDENTIAL') continue;
    if (value === undefined) {
      if (!isEncodedByte(name, template.slice(placeholder.lastIndex))) {
        throw new FormulaError(
          `The substitution has no value for %${name}%.${didYouMean(name, values.keys())}`,
        );
      }
      placeholder.lastIndex--;
      continue;
    }
    url += template.slice(from, found.index) + encodeURIComponent(wellFormed(toText(value)));
    checkTextLength(url.length);
    from = placeholder.lastIndex;
  }
  return url + template.slice(from);
}

/** In "%C3%A9", the "%C3%" only looks like a name. */
function isEncodedByte(name: string, after: string): boolean {
  return /^[\dA-F]{2}$/.test(name) || (/^[\dA-F]{2}/.test(name) && /^[\dA-F]{2}/.test(after));
}
