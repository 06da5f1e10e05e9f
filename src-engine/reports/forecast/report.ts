import type { Section } from '../../core/report.ts';
import type { Contribution } from '../../evaluation/forecast/drivers.ts';
import type { ForecastPaths } from '../../evaluation/forecast/paths.ts';
import type { PathSummary } from '../../evaluation/forecast/summary.ts';
import type { Scale } from '../../evaluation/scale.ts';
import type { FitSummary } from '../../models/model.ts';
import { driversSection } from './drivers.ts';
import { eventSections } from './events.ts';
import { openHoursSection } from './open-hours.ts';
import { priceSection } from './price.ts';
import { riskSection } from './risk.ts';
import { termsSection } from './terms.ts';

/** The sections of a forecast, before those of its fit. */
export function forecastSections(
  paths: ForecastPaths,
  summary: PathSummary & { drivers: Contribution[] },
  scale: Scale,
  fit: FitSummary,
): Section[] {
  return [
    termsSection(paths, summary, scale),
    ...(summary.drivers.length > 0 ? [driversSection(summary.drivers, summary, scale)] : []),
    ...eventSections(paths, summary, fit.events),
    openHoursSection(paths, summary, scale),
    ...(summary.price ? [priceSection(paths, summary.price)] : []),
    riskSection(paths, summary, scale),
  ];
}
