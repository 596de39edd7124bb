export interface Point {
  x: number;
  y: number;
  /** What a screen reader and the tooltip say of a point that can be chosen. */
  label?: string;
  current?: boolean;
  choose?: () => void;
}

interface Props {
  name: string;
  xTitle: string;
  yTitle: string;
  series: Point[][];
  /** Points that no line joins. */
  dots?: Point[];
  /** Whether x, which is then at least 1, runs in decades. */
  logarithmic?: boolean;
  height?: number;
}

const WIDTH = 330;
const MARGIN = { left: 54, right: 14, top: 22, bottom: 32 };

/** About four round values that span all of `values`, and the place of any value between `from` and `to`. */
function axis(values: number[], from: number, to: number) {
  const [least, most] = values.length ? [Math.min(...values), Math.max(...values)] : [0, 1];
  const rough = (most - least || Math.abs(most) / 10 || 1) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(least / step);
  const steps = Math.max(1, Math.ceil(most / step) - first);
  // Enough digits to tell one tick from the next.
  const digits = Math.min(12, 2 + Math.ceil(Math.log10(Math.max(1, Math.abs(first), Math.abs(first + steps)))));
  return {
    text: new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: digits }).format,
    ticks: Array.from({ length: steps + 1 }, (_, index) => (first + index) * step),
    place: (value: number) => from + ((value / step - first) / steps) * (to - from),
  };
}

/** The same in whole decades. */
function logarithmicAxis(values: number[], from: number, to: number): ReturnType<typeof axis> {
  const exponents = values.length ? values.map(Math.log10) : [0];
  const first = Math.floor(Math.min(...exponents));
  const steps = Math.max(1, Math.ceil(Math.max(...exponents)) - first);
  return {
    text: new Intl.NumberFormat('en', { notation: 'compact' }).format,
    ticks: Array.from({ length: steps + 1 }, (_, index) => 10 ** (first + index)),
    place: (value) => from + ((Math.log10(value) - first) / steps) * (to - from),
  };
}

export function Chart({ name, xTitle, yTitle, series, dots = [], logarithmic = false, height = 180 }: Props) {
  const points = [...series.flat(), ...dots];
  const x = (logarithmic ? logarithmicAxis : axis)(
    points.map((point) => point.x),
    MARGIN.left,
    WIDTH - MARGIN.right,
  );
  const y = axis(
    points.map((point) => point.y),
    height - MARGIN.bottom,
    MARGIN.top,
  );
  return (
    <svg class="chart" viewBox={`0 0 ${WIDTH} ${height}`} role="group" aria-label={name}>
      <text x={0} y={10}>
        {yTitle}
      </text>
      {y.ticks.map((tick) => (
        <g transform={`translate(0 ${y.place(tick)})`}>
          <line class="grid" x1={MARGIN.left} x2={WIDTH - MARGIN.right} />
          <text x={MARGIN.left - 6} y={4} text-anchor="end">
            {y.text(tick)}
          </text>
        </g>
      ))}
      {x.ticks.map((tick) => (
        <text x={x.place(tick)} y={height - 18} text-anchor="middle">
          {x.text(tick)}
        </text>
      ))}
      <text x={WIDTH - MARGIN.right} y={height - 3} text-anchor="end">
        {xTitle}
      </text>
      {dots.map((dot) => (
        <circle class="dot" cx={x.place(dot.x)} cy={y.place(dot.y)} r={2.5} />
      ))}
      {series.map((line, index) => (
        <g class={`series-${index}`}>
          <polyline points={line.map((point) => `${x.place(point.x)},${y.place(point.y)}`).join(' ')} />
          {line.map(
            ({ choose, ...point }) =>
              choose && (
                <circle
                  cx={x.place(point.x)}
                  cy={y.place(point.y)}
                  r={4.5}
                  role="button"
                  tabindex={0}
                  aria-label={point.label}
                  aria-current={point.current}
                  onClick={choose}
                  onKeyDown={(event) => ['Enter', ' '].includes(event.key) && choose()}
                >
                  <title>{point.label}</title>
                </circle>
              ),
          )}
        </g>
      ))}
    </svg>
  );
}
