import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Checker } from '../../../lib/formula/check/checker.ts';
import { itGives, resultOf } from '../../support/formula-cases.ts';

describe('case, spaces and padding', () => {
  itGives([
    [
      '[lower(null), lower_case(["ÉA", null, ["B"]]), lower(10)]',
      [null, ['éa', null, ['b']], '10'],
    ],
    ['[upper(null), upper_case(["é", "i"]), upper("")]', [null, ['É', 'I'], '']],
    ['[capital_case(""), capital_case("éCOLE"), capital_case(true)]', ['', 'École', true]],
    ['[trim(null), trim(["\\t a\\n", 5]), trim("\\u00a0a")]', [null, ['a', 5], 'a']],
    [
      '[trim_start([" a ", null]), trim_end([" a ", null])]',
      [
        ['a ', null],
        [' a', null],
      ],
    ],
    ['trim_to_null([0, false, "\\n", " a b "])', [0, false, null, 'a b']],
    ['trim_to_blank([null, "\\t", " a "])', ['', '', 'a']],
    ['normalize_ws(["", " \\r\\n ", "a\\u00a0 b"])', ['', '', 'a b']],
    ['[pad_start("a", 6, "xy"), pad_end("a", 4, "xy"), pad("a", 4)]', ['xyxyxa', 'axyx', ' a  ']],
    [
      '[pad_start("abc", 2), pad_end("a", 3, ""), pad(null, 3), pad("a", -1)]',
      ['abc', 'a', null, 'a'],
    ],
    ['pad_start("😀", 3, "🌳")', '🌳🌳😀'],
  ]);
});

describe('searching', () => {
  itGives([
    ['contains("É.", ["xé.", "xéa", null, ""])', [true, false, false, false]],
    [
      '[contains(null, "a"), contains("", "a"), contains(2, 123), contains("A", "a", true)]',
      [false, true, true, false],
    ],
    ['match("CAT  the", ["The lazy cat", "A cat", null])', [true, false, false]],
    ['[match("a.c", "abc"), match("Cat", "cat", is_case_sensitive: true)]', [false, false]],
    [
      '[contains_any("Apple pie", [null, "PIE"]), contains_any(["A", 11], ["x", "11"])]',
      [true, true],
    ],
    [
      '[contains_any("a", []), contains_any([], "a"), contains_any([null], [null])]',
      [false, false, false],
    ],
    ['contains_whitespaces([null, "", "a\\r", 5])', [false, false, true, false]],
    ['starts_with(["ABC", "cab", "", null, 12], "ab")', [true, false, false, false, false]],
    [
      '[starts_with("a", ""), starts_with(" a", " "), starts_with("a", null), starts_with(445, 4)]',
      [false, false, false, true],
    ],
    [
      '[starts_with_any("abc", "x", "AB"), starts_with_any("abc", ["x"], null), starts_with_any("a")]',
      [true, false, false],
    ],
    [
      '[ends_with("abc", "BC"), ends_with("a", ""), ends_with("a", []), ends_with(null, "a"), ends_with("c", "abc")]',
      [true, false, false, false, false],
    ],
    [
      '[index_of("a", null), index_of("a", "b"), index_of(12345, 34), index_of("aba", "A", 1), index_of("ab", "a", -5)]',
      [-1, -1, 2, 2, 0],
    ],
    ['[index_of("😀İb", "B"), index_of("ab", "a", 9)]', [2, -1]],
    [
      '[count_matches("aaaa", "aa"), count_matches("Aa", "a"), count_matches("a.b", ".")]',
      [2, 1, 1],
    ],
  ]);

  it('warns of a contains that looks swapped in its dialect, unless the arguments are named', () => {
    const warns = (call, dialect) => new Checker({ dialect }).check(`x => ${call}`).problems.length;
    const calls = ['contains(x, "oak")', 'contains("oak", x)', 'contains(pattern: x, text: "oak")'];
    expect(calls.map((call) => warns(call, 'network'))).toEqual([1, 0, 0]);
    expect(calls.map((call) => warns(call, 'records'))).toEqual([0, 1, 0]);
  });
});

describe('taking parts', () => {
  itGives([
    [
      '[substring("abc"), substring("abc", 2, 1), substring("abc", -9, 9), substring(12345, 1, 3)]',
      ['abc', '', 'abc', '23'],
    ],
    [
      '[substring("a😀c", 1, length: 1), substring("abc", -1, length: 5), substring("abc", 1, null)]',
      ['😀', 'c', 'bc'],
    ],
    ['substring("abc", 0, 1, length: 1)', /not both/],
    ['substring("abc", 0.5)', /whole number/],
    ['[left("  ", 1), left(12345, 2), left("ab", 9), left("ab", 0)]', ['', '12', 'ab', '']],
    [
      '[abbr(null, 5), abbr("abcde", 5), abbr("abcdef", 5), abbr("abcdef", 3)]',
      [null, 'abcde', 'ab...', 'abc'],
    ],
    [
      '[truncate_start("abc", [0, -1, 3, 2]), truncate_end("abc", [0, -1, 3, 2])]',
      [
        ['abc', 'abc', 'abc', 'bc'],
        ['abc', 'abc', 'abc', 'ab'],
      ],
    ],
    ['substring_before("aXbxc", ["x", "z", " ", null])', ['a', 'aXbxc', '', '']],
    ['substring_before_last("axbXc", ["x", "z", " ", null])', ['axb', 'axbXc', 'axbXc', 'axbXc']],
    ['substring_after("aXbxc", ["x", "z", " ", null])', ['bxc', '', '', '']],
    ['substring_after_last("axbXc", ["x", "z", "c", null])', ['c', '', '', '']],
    [
      '[substring_between("xAbBy", "a", "by"), substring_between("a(b", "(", ")"), substring_between("a b c", " "), substring_between(null, "a")]',
      ['b', '', '', null],
    ],
    [
      '[substrings_between("|a|b|C|", "|"), substrings_between(null, "|"), substrings_between("ab", "")]',
      [['a', 'C'], [], []],
    ],
  ]);
});

describe('prefixes and suffixes', () => {
  itGives([
    ['ensure_prefix(["a1", "1", null], "A")', ['A1', 'A1', null]],
    ['[ensure_suffix(["1a", 1, null], "A"), ensure_suffix("a", null)]', [['1A', '1A', null], 'a']],
    [
      '[remove_prefix("aab", "A"), remove_prefix(null, "a"), remove_prefix("a", null)]',
      ['ab', null, 'a'],
    ],
    [
      '[remove_suffix("B-K-J", ["-K", "-J"]), remove_suffix("abB", "b"), remove_suffix("a", "")]',
      ['B-K', 'ab', 'a'],
    ],
    [
      '[remove_prefix_recurse("aBab1", ["", "b", "a"]), remove_prefix_recurse("a", null)]',
      ['1', 'a'],
    ],
    [
      '[remove_suffix_recurse("B-K-j", ["-K", "-J"]), remove_suffix_recurse(null, "a")]',
      ['B', null],
    ],
    [
      '[wrap(null, "*"), wrap(" ", "*"), wrap(0, "<", ""), wrap_bracket([1, ""])]',
      [null, ' ', '<0', ['[1]', '']],
    ],
    [
      '[unwrap("Xax", "x"), unwrap("x", "x"), unwrap("(a)", "(", ")"), unwrap(null, "x")]',
      ['a', 'x', 'a', null],
    ],
  ]);
});

describe('replacing', () => {
  itGives([
    [
      '[replace("a.A", "a"), replace("a.b", ".", "$&"), replace("a", null, "x"), replace("a", "", "x"), replace(null, "a")]',
      ['.', 'a$&b', 'a', 'a', null],
    ],
    ['replace_recurse("aaaaaaaa", "AA", "a", [0, 1, 2, -1])', ['aaaaaaaa', 'aaaa', 'aa', 'a']],
    [
      '[replace_recurse("a", null), replace_recurse(null, "a"), replace_recurse("a", "a", "A")]',
      ['a', null, 'A'],
    ],
    [
      '[replace_any("ab", ["a", "b", "B", "c"]), replace_any("ab", ["a", "x", "b"]), replace_any(null, ["a", "b"])]',
      ['cc', 'ab', null],
    ],
    [
      '[replace_any_recurse("aabb", ["ab", "", "z"]), replace_any_recurse("aabb", ["ab", ""], 1)]',
      ['', 'ab'],
    ],
    [
      '[replace_whitespace(" a\\t\\nb"), replace_whitespace("a  b", "$&"), replace_whitespace(null)]',
      ['ab', 'a$&$&b', null],
    ],
    ['extract_digits([-1.5, "", "٣4"])', ['15', '', '4']],
  ]);
});

describe('joining and splitting', () => {
  itGives([
    [
      '[concat(), concat("a", null, 1, true, 2ft), concat(["a", "b"], "!")]',
      ['', 'a1true2ft', ['a!', 'b!']],
    ],
    [
      '[text_join(",", ["a", ["b"]], "", 1), text_join(",", "a", null, ignoreEmpty: true), text_join(",")]',
      ['a,b,,1', 'a', ''],
    ],
    [
      '[join([1, null, 2]), join([1, 2], ""), join(null, ",", "(", ")"), join([], ",", "(", ")")]',
      ['1,,2', '12', '', '()'],
    ],
    ['[join_psv(5), join_bracket([1, 2]), join_curly([1, 2], " ")]', ['5', '[1,2]', '{1 2}']],
    ['[repeat("a", 3), repeat("a", -1), repeat(null, 2), repeat("", 1e10)]', ['aaa', '', null, '']],
    [
      '[text_split(null, ","), text_split("", ","), text_split("aXbxc", "x"), text_split("a😀", "")]',
      [[], [], ['aXb', 'c'], ['a', '😀']],
    ],
    [
      '[split(null, ","), split("a b", ""), split("a", null), split("a.b", ".")]',
      [[], ['a b'], ['a'], ['a', 'b']],
    ],
    ['split("a, ,b ", ",", {remove_blanks: true})', ['a', 'b ']],
    ['split("a", ",", {trimm: true})', /Did you mean "trim"/],
  ]);
});

describe('regular expressions', () => {
  itGives([
    [
      '[regex_match("\\d+", "a12b3"), regex_match("(a)|(b)", "B"), regex_match("a", "A", true), regex_match("a", null)]',
      [['12'], ['', 'B'], [], []],
    ],
    [
      '[replace_regex("a1B22", "[0-9b]"), replace_regex("ab", "(?<x>a)", "$<x>$$$&$2"), replace_regex(null, "a"), replace_regex("a", null)]',
      ['a', 'a$a$2b', null, 'a'],
    ],
    [
      '[split_regex(",a,", ","), split_regex("ab", ""), split_regex(102, "0")]',
      [
        ['', 'a', ''],
        ['a', 'b'],
        ['1', '2'],
      ],
    ],
    ['regex_match("(a", "a")', /is not a regular expression: missing closing/],
    ['regex_match("a(?=b)", "ab")', /look-around and back-references/],
    ['regex_match("^(a+)+$", repeat("a", 5000) & "!")', []],
  ]);

  it("replace and split as JavaScript's own do", async () => {
    const patterns = fc.constantFrom('a', 'a*', 'b+', '[ab]c?', '^a', 'c$', 'a|bc', '\\s', '.', '');
    const texts = fc.string({ unit: fc.constantFrom(...'abcA '), minLength: 1 });
    const property = fc.asyncProperty(patterns, texts, async (pattern, text) => {
      const native = new RegExp(pattern, 'gi');
      const formula = '[replace_regex(text, pattern, "<$&>"), split_regex(text, pattern)]';
      expect(await resultOf(formula, { pattern, text })).toEqual([
        text.replace(native, '<$&>'),
        text.split(native),
      ]);
    });
    await fc.assert(property, { seed: 5, numRuns: 300 });
  });
});

describe('encodings', () => {
  itGives([
    ['html_encode([null, "", "<é\\"&"])', [null, '', '&lt;&eacute;&quot;&amp;']],
    ['html_decode([null, "&amp;lt;&#x41;&nosuch;"])', [null, '&lt;A&nosuch;']],
    ['[url_encode("é%/😀"), url_decode("%2F+%C3%A9")]', ['%C3%A9%25/%F0%9F%98%80', '/+é']],
    ['url_decode("100%")', /does not encode/],
    // From the test suite of RFC 1321.
    ['hash_md5("message digest")', 'f96b697d7cb7938d525a2f31aaf161d0'],
  ]);
});

describe('colours and links', () => {
  itGives([
    [
      'color_to_hex(["RebeccaPurple", "#F0a", "FF000080", null])',
      ['663399', 'ff00aa', 'ff000080', null],
    ],
    ['color_to_hex("gren")', /Did you mean "green"/],
    ['color_to_hex("constructor")', /Unknown colour/],
    ['color_to_hex({r: 256, g: 0, b: 0})', /0 to 255/],
    [
      '[colored_text("red", "<b>"), colored_text(null, "cut"), colored_text("red", "cut") = "cut"]',
      ['<b>', 'cut', true],
    ],
    [
      'let(a: colored_text("red", hyperlink("mailto:a@example.com", "A")), [a.text, a.color, a.href])',
      ['A', 'ff0000', 'mailto:a@example.com'],
    ],
    ['[hyperlink("HTTP://example.com"), hyperlink(null, "A")]', ['HTTP://example.com', null]],
    ...[
      'javascript:alert(1)',
      'data:text/html,x',
      '//example.com',
      'file:///a',
      'http://a\\nb',
    ].map((href) => [`hyperlink("${href}")`, /not an http, https or mailto/]),
    [
      'make_url("https://example.com/%C3%A9/%A%?b=%B%", map("A", "../?&", "b", "%A%"))',
      'https://example.com/%C3%A9/..%2F%3F%26?b=%25A%25',
    ],
    ['make_url("https://example.com/%PATH%", map("PTAH", 1))', /no value for %PATH%/],
    ['authorize_service("photos")', /Unknown service "photos"/],
    [
      '[parse_url(null), parse_url(" "), parse_url("https://example.com?__proto__=a+b").query.__proto__]',
      [null, null, 'a b'],
    ],
    ['parse_url("example")', /is not a URL/],
  ]);
});
