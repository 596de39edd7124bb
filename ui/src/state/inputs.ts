/** The user's layers: which file plays which role, and what was read from them. */

import { computed, signal } from '@preact/signals';
import { backend } from '../backend';
import { fileName, folderOf } from '../format';
import { rolesOf } from '../roles';
import type { Guess, Job, Project, Role, Source } from '../types';
import { derived } from './derived';
import { blank, change, openProject, project } from './project';

/** Layers that were added but play no role. */
export const spare = signal<Source[]>([]);

export const inputs = derived(() => {
  const open = openProject.value;
  if (!open) return undefined;
  const hasFiles = Object.keys(open.inputs).length > 0;
  // A project with no files lies where its first site was placed.
  const edits = hasFiles ? [] : open.edits.filter((edit) => edit.action === 'place').slice(0, 1);
  return hasFiles || edits.length ? { ...blank(open.job), crs: open.crs, inputs: open.inputs, edits } : undefined;
}, backend.readInputs);

export const isLocal = computed(() => inputs.value.value?.local ?? false);
export const sourcesOf = (of: Project) => Object.entries(of.inputs) as [Role, Source][];

function setSources(sources: [Role, Source | undefined][], also?: Partial<Project>) {
  const kept = Object.entries(Object.fromEntries([...sourcesOf(project.value), ...sources])).filter(
    ([, source]) => source,
  );
  change({ ...also, inputs: Object.fromEntries(kept) });
}

export function setSource(role: Role, source: Source | undefined) {
  // Edits that name a feature by its number would fall on another one in another file.
  const replaced = source?.path !== project.value.inputs[role]?.path;
  const numbered = project.value.edits.filter((edit) =>
    edit.action === 'move' ? edit.role === role : 'premise' in edit && role === 'buildings',
  );
  setSources([[role, source]], { edits: project.value.edits.filter((edit) => !replaced || !numbered.includes(edit)) });
}

export function adopt(guesses: Guess[]) {
  spare.value = [...spare.value, ...guesses.filter((guess) => !guess.role).map((guess) => guess.source)];
  setSources(guesses.flatMap(({ role, source }) => (role ? [[role, source] as [Role, Source]] : [])));
}

/** Gives `source` the role `to`. The layer that had that role takes its place. */
export function assign(source: Source, from: Role | undefined, to: Role | undefined) {
  const displaced = to ? project.value.inputs[to] : source;
  const swapped = from && to;
  spare.value = [...spare.value.filter((other) => other !== source), ...(displaced && !swapped ? [displaced] : [])];
  const changes: [Role | undefined, Source | undefined][] = [
    [from, swapped ? displaced : undefined],
    [to, source],
  ];
  setSources(changes.filter((entry): entry is [Role, Source | undefined] => entry[0] !== undefined));
}

export async function chooseSource(role: Role) {
  const [path] = await backend.chooseFiles('layer');
  if (path) setSource(role, { path });
}

/** Asks for a file that has moved, and looks for its missing neighbours beside it. */
export async function findSource(role: Role, source: Source) {
  const [path] = await backend.chooseFiles('layer');
  if (!path) return;
  const neighbours = sourcesOf(project.value).filter(([, other]) => folderOf(other.path) === folderOf(source.path));
  const moved = (other: Source) => (other.path === source.path ? path : folderOf(path) + fileName(other.path));
  const lost = await backend.missingFiles(neighbours.flatMap(([, other]) => [other.path, moved(other)]));
  const found = neighbours.filter(
    ([of, other]) => of === role || (lost.includes(other.path) && !lost.includes(moved(other))),
  );
  setSources(found.map(([of, other]) => [of, { ...other, path: moved(other) }]));
}

export function switchJob(job: Job) {
  const unused = sourcesOf(project.value).filter(([role]) => !rolesOf(job).includes(role));
  spare.value = [...spare.value, ...unused.map(([, source]) => source)];
  setSources(
    unused.map(([role]) => [role, undefined]),
    { job, settings: blank(job).settings, edits: [] },
  );
}
