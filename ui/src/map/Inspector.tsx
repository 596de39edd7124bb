import { X } from 'lucide-preact';
import { sentence, words } from '../format';
import {
  type Mover,
  addEdit,
  dropMover,
  editBuilding,
  isPinnable,
  moveBy,
  pinMover,
  removeEdit,
  siteMover,
  sites,
  toProject,
  tool,
} from '../state/editing';
import { inputs } from '../state/inputs';
import { tell } from '../state/shell';
import { inspected, selected } from '../state/view';
import type { Inspected, Position, Row } from '../types';
import { IconButton, Note, TextInput } from '../widgets/basics';
import { describe } from './attributes';
import { Details } from './Details';
import { Profile } from './Profile';

const NOUNS: Record<string, string> = {
  premises: 'building',
  trenches: 'trench',
  area: 'area',
  change_lines: 'change',
};
/** Said in the heading or the note instead. */
const SHOWN_ABOVE = ['id', 'role', 'status', 'reason', 'message', 'feature'];

function startMove(noun: string, mover: Mover) {
  const use = (to: Position) => {
    void moveBy(mover, to);
    [tool.value, selected.value] = [undefined, undefined];
  };
  tool.value = { name: 'Move', hint: `Click the ${noun}’s new place.`, use };
}

function actions(layer: string, index: number, noun: string, { at, values }: Inspected): Record<string, () => void> {
  const site = sites.value.find(({ role, id, row }) =>
    layer === 'nodes' ? role === `${noun}s` && row === values.feature : role === layer && id === index + 1,
  );
  if (site && !values.chosen) {
    const { placedBy } = site;
    return { Move: () => startMove(noun, siteMover(site)), ...(placedBy && { Remove: () => removeEdit(placedBy) }) };
  }
  if (layer === 'premises') {
    const premise = index + 1;
    return {
      Include: () => editBuilding({ action: 'include', premise }),
      Exclude: () => editBuilding({ action: 'exclude', premise }),
      ...(values.status === 'connected' && { 'Move drop': () => startMove('drop', dropMover(premise)) }),
    };
  }
  if (!at || values.state === 'built') return {};
  if (isPinnable(layer))
    return { Move: () => startMove(noun, pinMover(layer, at)), Pin: () => moveBy(pinMover(layer, at), at) };
  if (layer !== 'candidates' && values.role !== 'relay') return {};
  return {
    Pin: () => addEdit({ action: 'pin_relay', at: toProject(at) }),
    Ban: () => addEdit({ action: 'ban_relay', at: toProject(at) }),
  };
}

function Homes({ premise, values }: { premise: number; values: Row['values'] }) {
  const correct = (typed: string) =>
    /^\d{1,5}$/.test(typed.trim())
      ? editBuilding({ action: 'set_homes', premise, homes: Number(typed) })
      : tell('bad', `“${typed}” is no number of homes. Give a whole number, such as 4.`);
  return (
    <label class="row homes">
      <span class="grow">Correct the homes</span>
      <TextInput
        aria-label="Correct the homes"
        value=""
        placeholder={String(values.demand)}
        onCommit={correct}
        key={`${premise} ${values.demand}`}
      />
    </label>
  );
}

export function Inspector() {
  const feature = inspected.value.value;
  if (!selected.value || !feature || inspected.pending.value) return null;
  const { id, layer, index } = selected.value;
  const { values } = feature;
  const noun = layer === 'nodes' ? String(values.role) : (NOUNS[layer] ?? layer.replace(/s$/, ''));
  const isOwn = id === inputs.value.value?.id;
  // In the user's own layer these names may mean anything.
  const told: Row['values'] = isOwn ? {} : values;
  const remark = told.reason || told.message;
  const attributes = Object.entries(values)
    .filter(([name, value]) => value !== null && value !== '' && (isOwn || !SHOWN_ABOVE.includes(name)))
    .map(([name, value]) => (isOwn ? [name, String(value)] : describe(name, value)));
  const buttons = Object.entries(actions(layer, index, noun, feature));
  return (
    <aside class={`inspector floating stack ${feature.diagram ? 'wide' : ''}`} aria-label="Selection">
      <div class="row">
        <h3 class="grow clip">
          {words(noun)} {(layer !== 'premises' && told.label) || (told.id ?? index + 1)}
        </h3>
        {told.status && <span class="badge">{words(String(told.status))}</span>}
        <IconButton icon={X} label="Close the selection" shortcut="Esc" onClick={() => (selected.value = undefined)} />
      </div>
      {remark && <Note tone="warn">{sentence(String(remark))}</Note>}
      {layer === 'premises' && !['merged', 'invalid'].includes(String(told.status)) && (
        <Homes premise={index + 1} values={values} />
      )}
      <div class="stack tight scrolling">
        {layer.endsWith('links') && <Profile link={values} />}
        <Details {...feature} />
        <dl>
          {attributes.map(([title, text]) => (
            <div>
              <dt>{title}</dt>
              <dd>{text}</dd>
            </div>
          ))}
        </dl>
      </div>
      {buttons.length > 0 && (
        <div class="row">
          {buttons.map(([label, act]) => (
            <button class="grow" onClick={act}>
              {label}
            </button>
          ))}
        </div>
      )}
    </aside>
  );
}
