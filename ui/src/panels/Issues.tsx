import { useSignal } from '@preact/signals';
import { LocateFixed } from 'lucide-preact';
import { backend } from '../backend';
import { sentence, whole, words } from '../format';
import { derived } from '../state/derived';
import { overlayId } from '../state/scenarios';
import { destination, selected } from '../state/view';
import type { Fault } from '../types';
import { Fold, Note } from '../widgets/basics';

const PAGE = 25;
const faults = derived(() => overlayId.value, backend.faults);

function visit({ at, layer, index }: Fault) {
  if (!at || !overlayId.value) return;
  destination.value = { at };
  selected.value = { id: overlayId.value, layer, index };
}

function Kind({ kind, list }: { kind: string; list: Fault[] }) {
  const listed = useSignal(PAGE);
  return (
    <Fold title={words(kind)} badge={whole(list.length)}>
      <ul>
        {list.slice(0, listed.value).map((fault) => (
          <li>
            <button class="item issue" disabled={!fault.at} onClick={() => visit(fault)}>
              <span class="grow">{sentence(fault.message)}</span>
              {fault.at && <LocateFixed />}
            </button>
          </li>
        ))}
      </ul>
      {list.length > listed.value && <button onClick={() => (listed.value += 4 * PAGE)}>Show more</button>}
    </Fold>
  );
}

/** The kinds of issue that say that the design is not what was asked for. */
const UNMET = ['edit_ignored', 'over_hop_limit', 'one_route'];

export function Unmet() {
  return UNMET.map((kind) => {
    const [first, ...others] = faults.value.value?.filter((fault) => fault.kind === kind) ?? [];
    return (
      first && (
        <Note tone="warn">
          <button class="link" onClick={() => visit(first)}>
            {`${words(kind)}: ${whole(others.length + 1)}`}
          </button>
          <small>{sentence(first.message)}</small>
        </Note>
      )
    );
  });
}

/** What was not served, then what was faulty or repaired. A click goes there. */
export function Issues({ none }: { none: string }) {
  const list = faults.value.value;
  if (!list) return null;
  if (!list.length) return <Note tone="good">{none}</Note>;
  const kinds = [...new Set(list.map(({ kind }) => kind))];
  return (
    <div class="folds" role="group" aria-label="Issues">
      {kinds.map((kind) => (
        <Kind key={kind} kind={kind} list={list.filter((fault) => fault.kind === kind)} />
      ))}
    </div>
  );
}
