import { signal } from '@preact/signals';
import { Channel, type InvokeArgs, invoke as send } from '@tauri-apps/api/core';
import type * as T from './types';

export interface Links {
  result?: T.Id;
  from?: T.Id;
}

/** A project as it is to be saved. Open designs have no file yet, and are named by the links. */
export interface Work {
  project: T.StoredProject;
  links: Links;
  scenario_links: Links[];
}

interface Solving {
  from?: T.Id;
  draft?: boolean;
  listener?: (report: T.Progress | { sketch: T.Id }) => void;
}

interface Opened {
  project: T.StoredProject;
  designs: Record<string, T.Outcome>;
  unreadable: string[];
}

/** How many commands have yet to answer. */
export const unanswered = signal(0);

function invoke<Answer>(command: string, args?: InvokeArgs) {
  const add = (step: number) => void (unanswered.value = unanswered.peek() + step);
  add(1);
  return send<Answer>(command, args).finally(() => add(-1));
}

export const backend = {
  start: (listener: (event: T.WindowEvent) => void) => invoke<T.Startup>('start', { events: new Channel(listener) }),
  setUnsaved: (unsaved: boolean) => invoke('set_unsaved', { unsaved }),
  close: (answered: boolean) => invoke('close', { answered }),

  chooseFiles: (kind: 'project' | 'layers' | 'layer' | 'design' | 'folder' | 'profile') =>
    invoke<string[]>('choose_files', { kind }),
  copyProfile: (name: string) => invoke<string | null>('copy_profile', { name }),
  guessRoles: (files: string[], project?: T.Project) => invoke<T.Guesses>('guess_roles', { files, project }),
  missingFiles: (files: string[]) => invoke<string[]>('missing_files', { files }),
  readInputs: (project: T.Project) => invoke<T.ReadInputs>('read_inputs', { project }),
  haveChanged: (project: T.Project) => invoke<boolean>('have_changed', { project }),
  anchorEdit: (project: T.Project, edit: T.Edit) => invoke<T.Edit>('anchor_edit', { project, edit }),
  preview: (project: T.Project) => invoke<T.Id>('preview', { project }),

  changeSetting: (settings: T.Settings, key: string, typed?: string) =>
    invoke<T.Settings>('change_setting', { settings, key, typed }),
  readPriceBook: (settings: T.Settings) => invoke<[T.Settings, string[]] | null>('read_price_book', { settings }),
  writePriceBook: (settings: T.Settings) => invoke<string | null>('write_price_book', { settings }),
  startFromRules: (settings: T.Settings, name: string) => invoke<T.Settings>('start_from_rules', { settings, name }),
  suitableMethods: (project: T.Project) => invoke<string[]>('suitable_methods', { project }),

  solve: (project: T.StoredProject, { from, draft = false, listener }: Solving) =>
    invoke<T.Outcome | null>('solve', { project, from, draft, watched: !!listener, reports: new Channel(listener) }),
  audit: (project: T.Project, listener: Solving['listener']) =>
    invoke<[fresh: T.Outcome, given: T.Outcome] | null>('audit', { project, reports: new Channel(listener) }),
  stop: (abandon = false) => invoke('stop', { abandon }),
  forget: (ids: T.Id[]) => invoke('forget', { ids }),

  tile: (id: T.Id, tile: T.Tile) => invoke<ArrayBuffer>('tile', { id, tile }),
  digests: (id: T.Id, tiles: T.Tile[]) => invoke<number[]>('digests', { id, tiles }),
  coverage: (id: T.Id, tile: T.Tile) => invoke<ArrayBuffer>('coverage', { id, tile }),
  relief: (source: T.Source, crs: T.Project['crs'], local: boolean, tile: T.Tile) =>
    invoke<ArrayBuffer>('relief', { source, crs, local, tile }),
  bounds: (id: T.Id) => invoke<T.Bounds | null>('bounds', { id }),
  contents: (id: T.Id) => invoke<T.Contents>('contents', { id }),
  faults: (id: T.Id) => invoke<T.Fault[]>('faults', { id }),
  rows: (id: T.Id, layer: string) => invoke<T.Row[]>('rows', { id, layer }),
  inspect: (id: T.Id, layer: string, index: number) => invoke<T.Inspected>('inspect', { id, layer, index }),
  indexOf: (id: T.Id, layer: string, key: number) => invoke<number | null>('index_of', { id, layer, key }),
  find: (inputs: T.Id | undefined, design: T.Id | undefined, query: string) =>
    invoke<T.Found[]>('find', { inputs, design, query }),
  moved: (id: T.Id, before: T.Id) => invoke<T.Moved>('moved', { id, before }),
  compare: (id: T.Id, baseline: T.Id) => invoke<T.Compared>('compare', { id, baseline }),

  recentProjects: () => invoke<string[]>('recent_projects'),
  openSample: (job: T.Job) => invoke<T.StoredProject>('open_sample', { job }),
  openProject: (path: string) => invoke<Opened>('open_project', { path }),
  saveProject: (path: string | undefined, name: string, work: Work) =>
    invoke<string | null>('save_project', { path, name, work }),
  // Nobody waits for this one.
  keepCopy: (about: { name: string; path?: string }, work: Work | undefined, whole: boolean) =>
    send('keep_copy', { about, work, whole }),
  leftBehind: (discard?: string) => invoke<T.Left[]>('left_behind', { discard }),
  export: (id: T.Id, extension: string, name: string, project: T.StoredProject) =>
    invoke<string[]>('export', { id, extension, name, project }),
  openInQgis: (id: T.Id) => invoke<string>('open_in_qgis', { id }),
};

export function asFailure(error: unknown): T.Failure {
  return typeof error === 'object' && error && 'message' in error ? (error as T.Failure) : { message: String(error) };
}
