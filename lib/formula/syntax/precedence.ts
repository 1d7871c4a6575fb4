import { callOf, type Name, type Node, type Operator } from './ast.ts';

export interface Operand {
  readonly signs: readonly Name[];
  readonly value: Node;
}

const LEVELS = ['||', '&&', '= == != <>', '< <= > >=', '&', '+ -', '* / %', 'sign', '^'];
const LEVEL = new Map(
  LEVELS.flatMap((operators, level) => operators.split(' ').map((text) => [text, level])),
);
const SPELLINGS = new Map([
  ['==', '='],
  ['<>', '!='],
  ['&&', 'and'],
  ['||', 'or'],
]);

/** Makes a tree of operands and the operators between them. Only `^` groups to the right. */
export function group(operands: readonly Operand[], operators: readonly Name[]): Node {
  let next = 0;

  function operation(lowest: number, signsRead = 0): Node {
    const { signs, value } = operands[next]!;
    const sign = signs[signsRead];
    let left = sign ? signed(sign, operation(LEVEL.get('sign')!, signsRead + 1)) : value;
    for (let operator = operators[next]; operator; operator = operators[next]) {
      const level = LEVEL.get(operator.text)!;
      if (level < lowest) break;
      next++;
      left = binary(operator, left, operation(operator.text === '^' ? level : level + 1));
    }
    return left;
  }

  return operation(0);
}

function signed(sign: Name, operand: Node): Node {
  const span = { start: sign.start, end: operand.end };
  if (sign.text === '!') return callOf({ ...sign, text: 'not' }, [operand], span);
  return sign.text === '-' ? { kind: 'negate', operand, ...span } : operand;
}

function binary(operator: Name, left: Node, right: Node): Node {
  const span = { start: left.start, end: right.end };
  const text = SPELLINGS.get(operator.text) ?? operator.text;
  if (text === 'and' || text === 'or') return callOf({ ...operator, text }, [left, right], span);
  return { kind: 'binary', operator: text as Operator, left, right, ...span };
}
