import { X } from 'lucide-preact';
import { number, sentence, words } from '../format';
import { addEdit, moveCabinet, moveSite, setPremise, sites, toProject, tool } from '../state/editing';
import { inspected, selected } from '../state/view';
import type { Inspected, Position } from '../types';
import { IconButton, Note } from '../widgets/basics';

const NOUNS: Record<string, string> = { premises: 'building', trenches: 'trench', area: 'area' };
/** Said in the heading or the note instead. */
const SHOWN_ABOVE = ['id', 'role', 'status', 'reason', 'message'];

function startMove(noun: string, move: (to: Position) => void) {
  const use = (to: Position) => {
    move(to);
    [tool.value, selected.value] = [undefined, undefined];
  };
  tool.value = { name: 'Move', hint: `Click the ${noun}’s new place.`, use };
}

function actions(layer: string, index: number, noun: string, { at, values }: Inspected): Record<string, () => void> {
  const site = sites.value.find(({ role, id }) => role === layer && id === index + 1);
  if (site) return { Move: () => startMove(noun, (to) => moveSite(site, to)) };
  if (layer === 'premises') {
    return { 'Always connect': () => setPremise('include', index + 1), Exclude: () => setPremise('exclude', index + 1) };
  }
  if (!at) return {};
  if (layer === 'cabinets') return { Move: () => startMove(noun, (to) => moveCabinet(at, to)), Pin: () => moveCabinet(at, at) };
  if (layer !== 'candidates' && values.role !== 'relay') return {};
  return {
    Pin: () => addEdit({ action: 'pin_relay', at: toProject(at) }),
    Ban: () => addEdit({ action: 'ban_relay', at: toProject(at) }),
  };
}

export function Inspector() {
  const feature = inspected.value.value;
  if (!selected.value || !feature || inspected.pending.value) return null;
  const { layer, index } = selected.value;
  const { values } = feature;
  const noun = layer === 'nodes' ? String(values.role) : (NOUNS[layer] ?? layer.replace(/s$/, ''));
  const remark = values.reason || values.message;
  const isName = (name: string) => /(^|_)(id|node|premise|cabinet|hub)$/.test(name);
  const attributes = Object.entries(values).filter(([name, value]) => value !== null && value !== '' && !SHOWN_ABOVE.includes(name));
  const buttons = Object.entries(actions(layer, index, noun, feature));
  return (
    <aside class="inspector floating stack" aria-label="Selection">
      <div class="row">
        <h3 class="grow clip">{words(noun)} {values.id ?? index + 1}</h3>
        {values.status && <span class="badge">{words(String(values.status))}</span>}
        <IconButton icon={X} label="Close the selection" shortcut="Esc" onClick={() => (selected.value = undefined)} />
      </div>
      {remark && <Note tone="warn">{sentence(String(remark))}</Note>}
      <dl>
        {attributes.map(([name, value]) => (
          <div>
            <dt>{name}</dt>
            <dd>{typeof value === 'number' && !isName(name) ? number(value) : String(value)}</dd>
          </div>
        ))}
      </dl>
      {buttons.length > 0 && <div class="row">{buttons.map(([label, act]) => <button class="grow" onClick={act}>{label}</button>)}</div>}
    </aside>
  );
}
