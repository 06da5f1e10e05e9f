import manifest from '../../package.json' with { type: 'json' };

/** Stored with each run, as the version of the engine that computed it. */
export const VERSION: string = manifest.version;
