export type { WayleaveProps } from './props.ts';
export { Wayleave } from './wayleave.ts';
