import { signal } from '@preact/signals';
import { backend } from '../backend';
import { words } from '../format';
import { derived } from '../state/derived';
import { inputs } from '../state/inputs';
import { contents, destination, drawnId, selected } from '../state/view';
import type { Found } from '../types';

const query = signal('');
const found = derived(
  () =>
    query.value.trim() ? { inputs: inputs.value.value?.id, design: drawnId.value, query: query.value } : undefined,
  (asked) => backend.find(asked.inputs, asked.design, asked.query),
);

function visit({ id, layer, index, at }: Found) {
  // A building is shown with what the design says of it.
  const overlay = layer === 'buildings' && contents.value?.premises && drawnId.value;
  selected.value = overlay ? { id: overlay, layer: 'premises', index } : { id, layer, index };
  if (at) destination.value = { at };
  query.value = '';
}

async function onKeyDown(event: KeyboardEvent) {
  if (event.key === 'Escape') query.value = '';
  if (event.key !== 'Enter') return;
  await found.settled();
  found.value.value?.slice(0, 1).forEach(visit);
}

export function Finder() {
  const list = found.value.value;
  return (
    <div class="finder">
      <input
        id="find"
        type="search"
        placeholder="Find an address, id or label"
        aria-label="Find on the map"
        value={query.value}
        onInput={(event) => (query.value = event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      {list && (
        <ul class="floating" aria-label="Found">
          {list.map((one) => (
            <li>
              <button class="item" onClick={() => visit(one)}>
                <span class="grow clip">{one.text}</span>
                <small>{words(one.layer)}</small>
              </button>
            </li>
          ))}
          {!list.length && <li class="muted">Nothing has all these words.</li>}
        </ul>
      )}
    </div>
  );
}
