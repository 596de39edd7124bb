/** What the back end sends and takes. Settings have no type here: their forms are made from the schema. */

export type Job = 'ftth' | 'wsn';
export type Role =
  | 'roads'
  | 'buildings'
  | 'addresses'
  | 'hubs'
  | 'ducts'
  | 'poles'
  | 'cabinets'
  | 'chambers'
  | 'barriers'
  | 'area'
  | 'sensors'
  | 'gateways'
  | 'candidates'
  | 'terrain'
  | 'obstacles'
  | 'gateway_sites'
  | 'woods'
  | 'measurements';
export type Position = [number, number];
export type Bounds = [west: number, south: number, east: number, north: number];
export type Tile = Record<'z' | 'x' | 'y', number>;
export type Id = number;
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
export type Settings = Record<string, Json>;

export interface Source {
  path: string;
  layer?: string | null;
  crs?: string | null;
  encoding?: string | null;
  x?: string | null;
  y?: string | null;
  z?: string | null;
  header?: boolean | null;
  swap_xy?: boolean | null;
  units?: string | null;
}

/** What tells the feature that an edit was made for from others. */
interface Anchor {
  at?: Position;
  column?: string;
  id?: string;
}

export type Edit =
  | { action: 'place'; role: Role; at: Position }
  | { action: 'move'; role: Role; id: number; to: Position; was?: Anchor }
  | { action: 'include' | 'exclude'; premise: number; was?: Anchor }
  | {
      action: 'force_route' | 'forbid_route' | 'pin_cabinet' | 'pin_terminal' | 'pin_relay' | 'ban_relay';
      at: Position;
    }
  | { action: 'move_drop'; premise: number; to: Position; was?: Anchor }
  | { action: 'set_homes'; premise: number; homes: number; was?: Anchor }
  | { action: 'draw_route' | 'draw_barrier'; line: Position[] }
  | { action: 'area'; ring: Position[] };

export interface Project {
  job: Job;
  crs?: string | null;
  inputs: Partial<Record<Role, Source>>;
  settings: Settings;
  edits: Edit[];
}

interface DesignFiles {
  result?: string | null;
  start_from?: string | null;
}

export interface StoredScenario extends DesignFiles {
  name: string;
  settings?: Settings;
  edits?: Edit[];
}

/** A design to start from: one that is open, or a file such as the command writes. */
export type Start = Id | string;

export interface StoredProject extends Partial<Project>, DesignFiles {
  job: Job;
  scenarios?: StoredScenario[];
}

export interface Schema {
  title?: string;
  description?: string;
  type?: string | string[];
  default?: Json;
  const?: Json;
  enum?: Json[];
  oneOf?: Schema[];
  anyOf?: Schema[];
  properties?: Record<string, Schema>;
  items?: Schema;
  'x-unit'?: string;
  'x-headings'?: [string, string];
  'x-common'?: boolean;
  'x-column'?: Role;
}

export interface Summary {
  method: string;
  objective: number;
  gap_percent?: number | null;
  profit_gap?: number | null;
  proof?: string | null;
  solve_seconds: number;
  stopped_early: boolean;
  cost: Record<string, number> & { total: number };
  currency?: string | null;
  connecting_cost?: number | null;
  business?: {
    npv: number;
    irr_percent: number | null;
    payback_years: number | null;
    grant_needed: number;
    years: number;
    discount_percent: number;
    areas_not_paying: number;
  } | null;
  phases?: { homes: number; cost: number }[];
  notes: string[];
  assumptions: string[];
  premises?: Record<string, number>;
  homes?: { total: number; connected: number };
  length_m?: { trench: number; drop: number; fibre: number };
  cost_per_home?: number | null;
  revenue?: number | null;
  profit?: number | null;
  pon?: {
    cabinets: number;
    fill_percent: number;
    terminals: number;
    terminal_fill_percent: number;
    worst_loss_db: number;
    budget_db: number;
  } | null;
  most_hops?: number;
  sensors?: Record<string, number>;
  relays?: number;
  lifetime?: number | null;
  delay_ms?: number | null;
  goodput?: number | null;
  chosen_gateways?: number;
  two_routes?: number | null;
  battery_days?: number | null;
  first_to_die?: number | null;
  calibration?: { links: number; loss_at_1m_db: number; path_loss_exponent: number; shadowing_db: number | null };
}

export interface Outcome {
  id: Id;
  summary: Summary;
  inputs: string | null;
}

export interface Progress {
  stage: string;
  seconds: number;
  cost: number | null;
  lower_bound: number | null;
}

export interface Row {
  at: Position | null;
  values: Record<string, null | boolean | number | string>;
}

export interface Inspected extends Row {
  outline: Position[][];
  route: Position[][];
  cut_off: Position[];
  diagram: string | null;
  trace: [place: string, work: string, lossDb: number | null][];
  cables: [label: string, size: number, lit: number][];
}

export interface Selection {
  id: Id;
  layer: string;
  index: number;
}

export interface Found extends Selection {
  text: string;
  at: Position | null;
}

/** Unsaved work that an app left when it died. */
export interface Left {
  name: string;
  path: string | null;
  copy: string;
}

/** For each layer that has features, the kinds, statuses and roles that occur in it, and the columns that can colour it. */
export type Contents = Record<string, string[]>;

interface InputLayer {
  count: number;
  columns: string[];
  /** Only for layers whose sites can be placed and moved. */
  sites: (Position | null)[];
}

export interface ReadInputs {
  id: Id;
  bounds: Bounds | null;
  local: boolean;
  description: string;
  layers: Partial<Record<Role, InputLayer>>;
  /** The settings that name a column, where one of the layer's columns looks right. */
  likely_columns: Record<string, string>;
}

export interface Guess {
  source: Source;
  role: Role | null;
}

export interface Changes {
  length_m: number;
  sites: number;
}

export interface Compared {
  id: Id;
  added: Changes;
  removed: Changes;
}

export interface Failure {
  message: string;
  path?: string | null;
  remedy?: 'none' | 'find_file' | 'give_crs' | 'choose_layer' | 'change_setting';
  layers?: string[];
  key?: string;
}

export interface Startup {
  args: { files: string[]; sample: Job | null };
  version: string;
  jobs: Record<Job, { blank: StoredProject; schema: Schema }>;
  formats: [extension: string, name: string][];
  /** What each method is for. */
  purposes: Record<string, string>;
  rules: { name: string; title: string }[];
  has_qgis: boolean;
}

export type WindowEvent =
  { event: 'drag_entered' | 'drag_left' | 'close_requested' } | { event: 'dropped'; files: string[] };

export interface Fault {
  kind: string;
  message: string;
  at: Position | null;
  layer: string;
  index: number;
}
