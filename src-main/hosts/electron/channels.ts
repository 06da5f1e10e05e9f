/** The IPC channels, shared with the preload script. */
export const CHANNELS = {
  call: 'volscope:call',
  event: 'volscope:event',
  chooseFiles: 'volscope:choose-files',
  acceptPaths: 'volscope:accept-paths',
  saveExport: 'volscope:save-export',
  saveBytes: 'volscope:save-bytes',
} as const;
