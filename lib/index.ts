// The library. Every name here is a promise: see docs/library.md.

export { InvalidProjectError, UsageError, WayleaveError } from './errors.ts';
export type { Problem } from './errors.ts';
export { FormulaError } from './formula/errors.ts';
export { P } from './formula/registry/parameter-types.ts';
export { T } from './formula/types.ts';
export { quantity } from './formula/units/quantity.ts';
export { evaluateFormula } from './pipeline/local/evaluate-formula.ts';
export type { FormulaOptions } from './pipeline/local/evaluate-formula.ts';
export { runProject } from './pipeline/local/run.ts';
export type { Progress, RunOptions, RunResult } from './pipeline/local/run.ts';
export type { Answer } from './project/answers.ts';
export { checkProject } from './project/check.ts';
export { loadProject } from './project/project.ts';
export type { Project } from './project/project.ts';
export { registerFunction } from './project/registry.ts';
