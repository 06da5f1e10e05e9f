import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { makeQuotes, plainChain } from '../../support/chains.ts';
import { volscope, volscopeJson } from '../../support/command-line.ts';
import { scratchFolder } from '../../support/scratch.ts';

const { at, write } = scratchFolder();

test('implied joins its files, stores the chain, and gives the same from the project', async () => {
  const files = ['call', 'put'].map((side) =>
    write(`${side}s.csv`, plainChain(makeQuotes().filter(({ type }) => type === side)).join('\n')),
  );
  const fromFiles = await volscopeJson([
    'implied',
    ...files,
    '--save',
    at('desk.volscope'),
    '--out',
    at('expiries.csv'),
  ]);
  expect(fromFiles).toMatchObject({
    asOf: '2024-01-05',
    spot: expect.closeTo(100, 1),
    thirtyDay: expect.closeTo(25, 0),
  });
  expect(fromFiles.expiries[0]).toMatchObject({ expiry: '2024-01-19', days: 14, atTheMoney: expect.closeTo(25, 1) });
  expect(readFileSync(at('expiries.csv'), 'utf8')).toMatch(/expiry,days,forward,at_the_money,model_free/);
  expect(await volscopeJson(['implied', at('desk.volscope')])).toEqual(fromFiles);

  const { status, stderr } = await volscope(['implied', write('prices.csv', 'Date,Close\n2024-01-05,100\n')]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/is not an option chain/)]);
}, 60_000);
