const PATHS = {
  eye: 'M1.5 8S4 3.5 8 3.5 14.5 8 14.5 8 12 12.5 8 12.5 1.5 8 1.5 8ZM8 6a2 2 0 1 0 0 4 2 2 0 0 0 0-4Z',
  shut: 'M1.5 6.5S4 10.5 8 10.5s6.5-4 6.5-4M8 10.5V13M4.3 9.4 3 11.5M11.7 9.4l1.3 2.1',
  warning: 'M8 2 1.5 13.5h13ZM8 6.5v3.2M8 11.6v.1',
  error: 'M5.3 1.5h5.4l3.8 3.8v5.4l-3.8 3.8H5.3l-3.8-3.8V5.3ZM6 6l4 4M10 6l-4 4',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9ZM10.3 10.3 14 14',
  up: 'M8 13V3M4.5 6.5 8 3l3.5 3.5',
  down: 'M8 3v10M4.5 9.5 8 13l3.5-3.5',
  fold: 'M4 6l4 4 4-4',
  close: 'M4 4l8 8M12 4l-8 8',
  plus: 'M8 3v10M3 8h10',
  minus: 'M3 8h10',
  frame: 'M2 5.5V2h3.5M10.5 2H14v3.5M14 10.5V14h-3.5M5.5 14H2v-3.5',
  layers: 'M8 2l6.5 3.5L8 9 1.5 5.5ZM1.5 10 8 13.5l6.5-3.5',
  link: 'M6.5 9.5l3-3M7 4.5l1-1a3.2 3.2 0 0 1 4.5 4.5l-1 1M9 11.5l-1 1A3.2 3.2 0 0 1 3.5 8l1-1',
  print: 'M4.5 5.5V2h7v3.5M4.5 11.5H2v-6h12v6h-2.5M4.5 9h7v5h-7Z',
};

export function Icon({ name }: { name: keyof typeof PATHS }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface EyeProps {
  /** What it shows. */
  of: string;
  isOpen: boolean;
  onToggle: (isOpen: boolean) => void;
}

export function Eye({ of, isOpen, onToggle }: EyeProps) {
  return (
    <button
      class="plain eye"
      aria-label={`Show ${of}`}
      aria-pressed={isOpen}
      title={`${isOpen ? 'Hide' : 'Show'} ${of}`}
      onClick={() => onToggle(!isOpen)}
    >
      <Icon name={isOpen ? 'eye' : 'shut'} />
    </button>
  );
}

export const Swatch = ({ color, isLine }: { color: string | undefined; isLine?: boolean }) => (
  <span class={isLine ? 'swatch line' : 'swatch'} style={{ backgroundColor: color }} />
);
