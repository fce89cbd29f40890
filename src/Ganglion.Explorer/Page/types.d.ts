// What the page and the server say to each other. Views/*.cs writes these.

type Span = [number, number];
type Point = [number, number];

interface Setting {
  name: string;
  value: number;
}
interface Pulse {
  cell: string;
  start: number;
  duration: number;
  amplitude: number;
}
interface Source {
  fileName: string;
  text: string;
}
interface Start extends Source {
  preset: string | null;
  values: Setting[];
  builtIn: string[];
}

interface Control {
  name: string;
  value: number;
  original: number;
  range: Span;
  unit: string;
  description: string;
  formula: string | null;
}
interface CellShape {
  name: string;
  centre: Point;
  radius: number;
  colour: string;
  tint: string;
}
interface SynapseShape {
  name: string;
  from: string;
  to: string;
  strength: number;
  points: Point[];
  symbol: "inhibitory" | "excitatory" | "electrical";
}
interface Circuit {
  terminal: number;
  cells: CellShape[];
  synapses: SynapseShape[];
}
interface Description {
  name: string;
  description: string;
  timeUnit: string;
  currentUnit: string;
  warnings: string[];
  command: string;
  presets: { name: string; description: string }[];
  parameters: Control[];
  states: Control[];
  circuit: Circuit;
  cellParameters: Record<string, string[]>;
}
interface Scales {
  duration: number;
  pulseDuration: number;
  amplitude: number;
}

interface PanelArea {
  left: number;
  top: number;
  width: number;
  height: number;
  x: Span;
  y: Span;
}
interface Drawing {
  svg: string;
  caption: string;
  panels: PanelArea[];
}
interface Table {
  columns: { name: string; numeric: boolean }[];
  rows: string[][];
}
interface Answer {
  command: string;
  figure: Drawing | null;
  aside: Drawing | null;
  table: Table | null;
  notes: string[];
  status?: string;
  x?: string;
  y?: string;
  rhythms?: (Beginning & { colour: string })[];
  beginning?: Setting[];
}
interface Beginning {
  beginning: Setting[];
}

/** A request for a view, which a download repeats. */
interface Question {
  endpoint: string;
  options: object;
}

/** Asks the server, on behalf of one update of a view. It throws once a newer update has begun. */
type Ask = <T = Answer>(endpoint: string, options?: object) => Promise<T>;

/** One tab of the page. */
interface View {
  /** Shows a first answer quickly. */
  update(ask: Ask): Promise<void>;
  /** Improves on it, once the sliders are at rest. */
  refine?(ask: Ask): Promise<void>;
  /** Drops whatever belonged to another model. */
  forget(): void;
}
