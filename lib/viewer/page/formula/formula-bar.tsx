import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Vocabulary, Word } from '../../api.ts';
import { queryOf, report, row, rowInfo } from '../state/project.ts';
import { load } from '../state/server.ts';
import { change, formula } from '../state/view.ts';
import { callAt, complete, completionAt } from './completion.ts';
import { FormulaResult } from './formula-result.tsx';

const NO_WORDS: Vocabulary = { functions: [], members: [] };

export function FormulaBar() {
  const input = useRef<HTMLInputElement>(null);
  const applied = formula.value ?? '';
  const [{ text, caret }, setDraft] = useState({ text: applied, caret: 0 });
  const [isTyping, setTyping] = useState(false);
  /** The choice that the arrow keys have reached. Until there is one, Enter evaluates. */
  const [marked, setMarked] = useState(-1);
  useLayoutEffect(() => setDraft({ text: applied, caret: applied.length }), [applied]);

  const words = load<Vocabulary>('vocabulary', queryOf(report.value!)).value.data ?? NO_WORDS;
  const fields = rowInfo.value.data?.fields ?? [];
  const completion = isTyping ? completionAt(text, caret, words, fields) : undefined;
  const call = isTyping && !completion ? callAt(text, caret, words) : undefined;

  function onInput(): void {
    const { value, selectionStart } = input.current!;
    setDraft({ text: value, caret: selectionStart ?? value.length });
    setTyping(true);
    setMarked(-1);
  }

  function accept(word: Word): void {
    const next = complete(text, completion!, word);
    input.current!.value = next.text;
    input.current!.setSelectionRange(next.caret, next.caret);
    onInput();
    setTyping(word.signature !== undefined);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    const choices = completion?.choices ?? [];
    const isTab = key === 'Tab' && !shiftKey;
    if (choices.length > 0 && (key === 'ArrowDown' || key === 'ArrowUp')) {
      const from = key === 'ArrowDown' ? marked + 1 : Math.max(marked, 0) - 1;
      setMarked((from + choices.length) % choices.length);
    } else if (choices.length > 0 && (isTab || (key === 'Enter' && marked >= 0))) {
      accept(choices[Math.max(marked, 0)]!);
    } else {
      if (key === 'Enter') change({ formula: input.current!.value.trim() || undefined });
      if (/^(Enter|Escape|Arrow.*|Home|End)$/.test(key)) setTyping(false);
      return;
    }
    event.preventDefault();
  }

  return (
    <section class="formula" aria-label="Formula bar">
      <label class="field">
        <i aria-hidden="true">ƒ</i>
        <input
          ref={input}
          role="combobox"
          aria-label="Formula"
          aria-autocomplete="list"
          aria-controls="choices"
          aria-expanded={completion !== undefined}
          aria-activedescendant={completion && marked >= 0 ? `choice-${marked}` : undefined}
          placeholder={`Try a formula on ${row.value?.id ?? 'the model'}`}
          autocomplete="off"
          spellcheck={false}
          value={text}
          {...{ onInput, onKeyDown }}
          onBlur={() => setTyping(false)}
        />
        <kbd>Enter</kbd>
      </label>
      {completion && (
        <ul class="popup" id="choices" role="listbox" aria-label="Completions">
          {completion.choices.map((word, at) => (
            <li
              key={at}
              id={`choice-${at}`}
              role="option"
              aria-selected={at === marked}
              onMouseDown={(event) => {
                event.preventDefault();
                accept(word);
              }}
            >
              <Entry {...word} />
            </li>
          ))}
        </ul>
      )}
      {call && (
        <p class="popup" role="tooltip">
          <Entry {...call} />
        </p>
      )}
      {applied && <FormulaResult source={applied} />}
    </section>
  );
}

const Entry = ({ name, signature, about }: Word) => (
  <>
    <code>{signature ?? name}</code> <span>{about}</span>
  </>
);
