// What the event stream sends, and what the page's parts share. See docs/http.md.

export type Numbered<T> = Partial<Record<string, T>>;
/** An input's number, or the state of an output or relay in a word. */
export type Value = number | "on" | "off";

export interface Device {
  id: string;
  name: string;
  online: boolean;
  trouble: string | null;
  follows?: string;
  labels: Partial<Record<"inputs" | "outputs" | "relays", Record<string, string>>>;
  routes?: Numbered<Value | null>;
  has_off?: boolean;
  signals?: Numbered<boolean>;
  relays?: Numbered<Value | null>;
  delays?: Numbered<number | null>;
  remaining?: Numbered<number | null> | null;
  ends?: Numbered<number>;
  limits?: Numbered<number>;
  interlocks?: Numbered<number[]>;
  locked: Numbered<string>;
  pending: Numbered<Value>;
  failed: Numbered<Value>;
}

export interface Preset {
  name: string;
  sequence: boolean;
  group: string | null;
  confirm: boolean;
  live: boolean;
  known: boolean;
  failure: string | null;
  trouble: string | null;
}

export interface Sequence {
  name: string;
  step: number;
  steps: number;
  text: string;
  ends: number | null;
}

export interface Alert {
  id: number;
  time: string;
  text: string;
}

export interface State {
  /** The room. */
  name: string | null;
  key: string;
  /** The only group of presets that the key may use. Such a key gets a lectern's page. */
  group: string | null;
  may: "view" | "recall" | "operate";
  devices: Device[];
  presets: Preset[];
  sequences: Sequence[];
  alerts: Alert[];
}

export interface Answer {
  error?: string;
  results?: { device: string; kind: string; number: number; message?: string }[];
}

/** What a tap would ask for, and what to say once that is done; or else why it asks for nothing. */
export type Intent = { command: string; body: object; said?: string } | { refusal: string };

export interface Panel {
  /** Null while it is not known. */
  state(): State | null;
  /** The holder's clock, in milliseconds. */
  now(): number;
  /** Has the button send what `intent` gives at that moment. Returns what shows its fate. */
  wire(button: HTMLButtonElement, intent: () => Intent): () => "pending" | "failed" | null;
  /** Shows a text at the foot of the page. */
  tell(text: string, isTrouble: boolean): void;
  /** Says that controls have just moved. */
  moved(): void;
  /** Has the element do something on this page alone. */
  choose(button: HTMLElement, action: () => void): void;
}

export interface View {
  element: HTMLElement;
  /** Changes words and colours, and moves nothing. */
  update(): void;
  /** Runs once the element is on the page. */
  placed?(): void;
}

export interface Page {
  title: string;
  /** All that decides which control is where; empty if there is nothing to show. */
  layout(state: State): unknown[];
  build(state: State, panel: Panel): View;
}
