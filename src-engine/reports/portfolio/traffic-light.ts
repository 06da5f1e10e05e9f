import type { Table } from '../../core/report.ts';
import { AS_INTEGER, columnsOver } from '../../core/table-columns.ts';
import { type TrafficLight, ZONES } from '../../evaluation/risk/traffic-light.ts';

export function trafficLightTable(lights: TrafficLight[], labelOf: (model: string) => string): Table {
  const { text, number } = columnsOver(lights);
  return {
    kind: 'table',
    id: 'traffic-light',
    title: 'Basel traffic light',
    caption:
      'By the breaches of one-day 99% VaR in 250 days: green up to 4, yellow up to 9, red from 10. A right model is green 89% of the time.',
    marksFaults: true,
    markedRows: [...lights.keys()].filter((row) => lights[row].zone !== 'green'),
    columns: [
      text('model', 'Model', ({ model }) => labelOf(model)),
      text('zone', 'Last 250 days', ({ zone }) => zone),
      number('breaches', 'Breaches', ({ breaches }) => breaches, AS_INTEGER),
      number('most_breaches', 'Most in 250 days', ({ mostBreaches }) => mostBreaches, AS_INTEGER),
      ...ZONES.map((zone) =>
        number(zone, `Time in ${zone}`, ({ shares }) => shares[zone], { format: 'percent', decimals: 0 }),
      ),
    ],
  };
}
