import {
  Ban,
  Fence,
  HousePlus,
  Lasso,
  type LucideIcon,
  MapPinPlus,
  Maximize,
  MousePointer2,
  MapPinned,
  Pin,
  Radio,
  RadioTower,
  Route,
  RouteOff,
  Spline,
  SquareX,
} from 'lucide-preact';
import { same } from '../format';
import { SITE_NAMES } from '../roles';
import { valueAt } from '../schema';
import { type Tool, addEdit, canFinish, corners, editBuilding, finishDrawing, toProject, tool } from '../state/editing';
import { inputs } from '../state/inputs';
import { project } from '../state/project';
import { overlayId } from '../state/scenarios';
import { showAll } from '../state/view';
import type { Edit, Role } from '../types';
import { IconButton } from '../widgets/basics';

type Entry = Tool & { icon: LucideIcon };
type AtAction = Exclude<Extract<Edit, { at: unknown }>['action'], 'place'>;

export const placeTool = (role: Role, icon = MapPinPlus): Entry => ({
  icon,
  name: `Place a ${SITE_NAMES[role]}`,
  hint: `Click where the ${SITE_NAMES[role]} stands.`,
  use: (at) => addEdit({ action: 'place', role, at: toProject(at) }),
});

const atTool = (icon: LucideIcon, name: string, hint: string, action: AtAction): Entry => ({
  icon,
  name,
  hint,
  use: (at) => addEdit({ action, at: toProject(at) }),
});

const premiseTool = (icon: LucideIcon, name: string, hint: string, action: 'include' | 'exclude'): Entry => ({
  icon,
  name,
  hint,
  use: (_, premise) => premise && editBuilding({ action, premise }),
});

const drawingTool = (icon: LucideIcon, name: string, hint: string, draws: Tool['draws']): Entry => ({
  icon,
  name,
  hint,
  draws,
  use: (at) => !same(at, corners.value.at(-1)) && (corners.value = [...corners.value, at]),
});

const areaTool = drawingTool(Lasso, 'Draw the area', 'Click each corner of the area.', [
  3,
  (ring) => ({ action: 'area', ring }),
]);
const lineTools = [
  drawingTool(Spline, 'Draw a route', 'Click along a way that may be dug, from road to road.', [
    2,
    (line) => ({ action: 'draw_route', line }),
  ]),
  drawingTool(Fence, 'Draw a barrier', 'Click along a line that may not be crossed.', [
    2,
    (line) => ({ action: 'draw_barrier', line }),
  ]),
];

function tools(): Entry[] {
  if (project.value.job === 'wsn') {
    return [
      placeTool('gateways', RadioTower),
      placeTool('sensors', Radio),
      atTool(Pin, 'Pin a relay', 'Click where a relay has to stand.', 'pin_relay'),
      atTool(Ban, 'Ban a relay', 'Click a site that may not hold a relay.', 'ban_relay'),
      areaTool,
    ];
  }
  const isPon = valueAt(project.value.settings, 'architecture') === 'pon';
  return [
    placeTool('hubs'),
    atTool(Route, 'Force a route', 'Click a street that the network has to use.', 'force_route'),
    atTool(RouteOff, 'Forbid a route', 'Click a street that may not be dug.', 'forbid_route'),
    ...(isPon ? [atTool(Pin, 'Pin a cabinet', 'Click where a cabinet has to stand.', 'pin_cabinet')] : []),
    ...(isPon ? [atTool(MapPinned, 'Pin a terminal', 'Click where a terminal has to stand.', 'pin_terminal')] : []),
    premiseTool(HousePlus, 'Include a building', 'Click a building that has to be connected.', 'include'),
    premiseTool(SquareX, 'Exclude a building', 'Click a building to leave out.', 'exclude'),
    ...lineTools,
    areaTool,
  ];
}

export function Toolbar() {
  const active = tool.value;
  const noMap = !inputs.value.value && !overlayId.value;
  return (
    <>
      <div class="tools floating" role="toolbar" aria-label="Map tools" aria-orientation="vertical">
        <IconButton
          icon={MousePointer2}
          label="Select"
          shortcut="Esc"
          pressed={!active}
          onClick={() => (tool.value = undefined)}
        />
        {tools().map((entry) => (
          <IconButton
            icon={entry.icon}
            label={entry.name}
            pressed={entry.name === active?.name}
            onClick={() => (tool.value = entry)}
          />
        ))}
        <hr />
        <IconButton icon={Maximize} label="Show everything" disabled={noMap} onClick={showAll} />
      </div>
      {active && (
        <div class="hint floating row" role="status">
          {active.hint}
          {active.draws && (
            <button class="primary" disabled={!canFinish.value} onClick={finishDrawing}>
              Finish
            </button>
          )}
          <button onClick={() => (tool.value = undefined)}>{active.draws ? 'Cancel' : 'Done'}</button>
        </div>
      )}
    </>
  );
}
