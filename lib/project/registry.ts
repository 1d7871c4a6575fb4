import { coreFunctions } from '../formula/functions/families.ts';
import { defineFunction } from '../formula/registry/declaration.ts';
import type { Declaration, Parameters } from '../formula/registry/declaration.ts';
import { Registry } from '../formula/registry/registry.ts';
import { spatialFunctions } from '../spatial/functions.ts';

export const registry = new Registry([...coreFunctions, ...spatialFunctions]);

let extended = false;

/** Adds a function for every formula of this process. */
export function registerFunction<const Ps extends Parameters>(declaration: Declaration<Ps>): void {
  registry.register(defineFunction(declaration));
  extended = true;
}

/** Other threads do not have the functions that were registered in this one. */
export const hasOwnFunctions = (): boolean => extended;
