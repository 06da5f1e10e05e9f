// Compiles each SIMD kernel into a TypeScript module beside it, so that the engine needs no file access to load it.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import asc from 'assemblyscript/asc';

const kernels = [
  'src-engine/numeric/simd/fft',
  'src-engine/numeric/simd/power',
  'src-engine/processes/harris/hidden/filter',
];
const options = { enable: 'simd', optimizeLevel: 3, runtime: 'stub', importMemory: true, noExportMemory: true };

for (const kernel of kernels) {
  const name = basename(kernel);
  const source = readFileSync(new URL(`${kernel}.as`, import.meta.url), 'utf8');
  const { error, stderr, binary } = await asc.compileString(source, options);
  if (error) throw new Error(`${kernel}.as does not compile:\n${stderr}`);

  const base64 = Buffer.from(binary).toString('base64');
  const text = `// Generated from ${name}.as by \`npm run build\`; do not edit. It is kept in the tree so that the sources run unbuilt.
export const ${name.toUpperCase()}_BASE64 = \`
${base64.match(/.{1,112}/g).join('\n')}
\`;
`;
  writeFileSync(new URL(`${kernel}-binary.ts`, import.meta.url), text);
}
