import { PencilRuler, X } from 'lucide-preact';
import { count, fileName, words } from '../format';
import { placeOf } from '../map/marks';
import { SITE_NAMES } from '../roles';
import { removeEdit } from '../state/editing';
import { isLocal } from '../state/inputs';
import { project } from '../state/project';
import { asOpened, fileOf, keepRest, shown } from '../state/scenarios';
import { destination } from '../state/view';
import type { Edit, Position } from '../types';
import { Empty, IconButton } from '../widgets/basics';

const asText = (at: Position) => at.map((value) => Number(value.toFixed(isLocal.value ? 1 : 5))).join(', ');

function describe(edit: Edit) {
  if (edit.action === 'area') return ['Limit to an area', `${edit.ring.length} corners`];
  if ('line' in edit) return [words(edit.action).replace(' ', ' a '), `${edit.line.length} points`];
  if ('premise' in edit) {
    const building = `building ${edit.was?.id ?? edit.premise}`;
    if (edit.action === 'set_homes') return [`${count(edit.homes, 'home')} in ${building}`];
    return [`${edit.action === 'move_drop' ? 'Move the drop of' : words(edit.action)} ${building}`];
  }
  if (edit.action === 'move') return [`Move ${SITE_NAMES[edit.role]} ${edit.id}`, asText(edit.to)];
  const title = edit.action === 'place' ? `Place a ${SITE_NAMES[edit.role]}` : words(edit.action).replace(' ', ' a ');
  return [title, asText(edit.at)];
}

function visit(edit: Edit) {
  const at = placeOf(edit);
  if (at) destination.value = { at };
}

export function EditsPanel() {
  const { edits, job } = project.value;
  const file = fileOf(shown.value ? shown.value.from : asOpened.value?.from);
  if (!edits.length && !file) {
    return (
      <Empty icon={PencilRuler} title="No edits">
        {job === 'ftth'
          ? 'Use the tools on the map to force or forbid a route, exclude a building or draw the area. Drag a hub, cabinet or terminal to move it, or the drop of a selected building.'
          : 'Use the tools on the map to place sensors and gateways, pin or ban a relay, or draw the area. Drag a gateway to move it.'}
      </Empty>
    );
  }
  return (
    <>
      {job === 'ftth' && (
        <div class="card">
          <label class="row">
            <input type="checkbox" checked={keepRest.value} onChange={() => (keepRest.value = !keepRest.value)} />
            <h3>Change as little else as possible</h3>
          </label>
          <small>
            Starts from {file && !shown.value ? fileName(file) : 'the design on the map'}. Designing afresh may save
            more.
          </small>
        </div>
      )}
      <ul class="edits" aria-label="Edits">
        {edits.map((edit) => {
          const [title, detail] = describe(edit);
          return (
            <li class="row">
              <button class="item grow" onClick={() => visit(edit)}>
                <span>
                  {title}
                  <small>{detail}</small>
                </span>
              </button>
              <IconButton icon={X} label={`Remove: ${title}`} onClick={() => removeEdit(edit)} />
            </li>
          );
        })}
      </ul>
    </>
  );
}
