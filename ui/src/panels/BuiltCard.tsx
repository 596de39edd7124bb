import { FolderOpen, FolderSearch, Plus, Scale, X } from 'lucide-preact';
import { backend } from '../backend';
import { fileName } from '../format';
import { chooseBuilt, inputs } from '../state/inputs';
import { change, project } from '../state/project';
import { tell } from '../state/shell';
import { audit, obstacle, run } from '../state/solving';
import type { Built } from '../types';
import { Fold, IconButton, Note, TextInput } from '../widgets/basics';
import { explain } from './InputCard';

export function BuiltVacancy() {
  return (
    <li class="card vacant row" aria-label="Built network">
      <div class="grow">
        <h3>Built network</h3>
        <small>
          {project.value.job === 'ftth'
            ? 'Yours or anyone’s, to extend or audit'
            : 'A design that stands. Only new work is billed'}
        </small>
      </div>
      {project.value.job === 'ftth' && (
        <IconButton icon={FolderOpen} label="Choose the folder of a network" onClick={() => chooseBuilt('folder')} />
      )}
      <IconButton icon={Plus} label="Choose the built network" onClick={() => chooseBuilt('design')} />
    </li>
  );
}

function BuiltPart({ built }: { built: Built }) {
  function setPhase(typed: string) {
    if (/^([1-9]\d{0,3})?$/.test(typed)) change({ built: { ...built, phase: Number(typed) || null } });
    else tell('bad', `“${typed}” is no phase. Give its number, such as 1, or nothing if all is built.`);
  }
  async function chooseProfile() {
    const [profile] = await backend.chooseFiles('profile');
    if (profile) change({ built: { ...built, profile } });
  }
  return (
    <>
      <label class="field">
        Last built phase
        <TextInput
          aria-label="Last built phase"
          placeholder="All"
          value={String(built.phase ?? '')}
          onCommit={(typed) => setPhase(typed.trim())}
        />
      </label>
      <label class="row">
        <input
          type="checkbox"
          aria-label="Routes only"
          checked={built.only === 'routes'}
          onChange={() => change({ built: { ...built, only: built.only ? null : 'routes' } })}
        />
        Routes only, without cables or equipment
      </label>
      <Fold title="Reading someone else’s">
        <div class="stack">
          <label class="field">
            Coordinate system
            <TextInput
              aria-label="Coordinate system of the built network"
              placeholder="As it states"
              value={built.crs ?? ''}
              onCommit={(typed) => change({ built: { ...built, crs: typed.trim() || undefined } })}
            />
          </label>
          <div class="row">
            <span class="grow clip">Profile: {built.profile ? fileName(built.profile) : 'automatic'}</span>
            <IconButton icon={FolderSearch} label="Choose a profile for the built network" onClick={chooseProfile} />
            {built.profile && (
              <IconButton
                icon={X}
                label="Remove its profile"
                onClick={() => change({ built: { ...built, profile: undefined } })}
              />
            )}
          </div>
        </div>
      </Fold>
      <button
        disabled={!!run.value || !!obstacle.value}
        title="Compare it with a fresh design for the same homes"
        onClick={audit}
      >
        <Scale /> Audit it
      </button>
    </>
  );
}

export function BuiltCard({ built }: { built: Built }) {
  const failure = inputs.failure.value?.path === built.path ? inputs.failure.value : undefined;
  return (
    <li class="card input" aria-label="Built network">
      <div class="row">
        <div class="grow">
          <h3 class="clip" title={built.path}>
            {fileName(built.path)}
          </h3>
          <small>Built network. Only new work is billed</small>
        </div>
        <IconButton icon={FolderSearch} label="Choose the built network" onClick={() => chooseBuilt('design')} />
        <IconButton icon={X} label="Remove the built network" onClick={() => change({ built: null })} />
      </div>
      <div class="stack">
        {failure && <Note tone="bad">{explain(failure, built)}</Note>}
        {project.value.job === 'ftth' && <BuiltPart built={built} />}
      </div>
    </li>
  );
}
