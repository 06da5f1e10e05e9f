// Compiles the SIMD kernel into a TypeScript module, so that the engine needs no file access to load it.
import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const folder = new URL('src-engine/numeric/simd/', import.meta.url);
const { error, stderr, binary } = await asc.compileString(readFileSync(new URL('fft.as', folder), 'utf8'), {
  enable: 'simd',
  optimizeLevel: 3,
  runtime: 'stub',
  importMemory: true,
  noExportMemory: true,
});
if (error) throw new Error(`fft.as does not compile:\n${stderr}`);

const lines = Buffer.from(binary)
  .toString('base64')
  .match(/.{1,112}/g);
const text = `// Generated from fft.as by \`npm run build\`; do not edit. It is kept in the tree so that the sources run unbuilt.
export const FFT_BASE64 = \`
${lines.join('\n')}
\`;
`;
writeFileSync(new URL('binary.ts', folder), text);
