import { expect, test } from 'vitest';
import { Fiber } from '../../core/fiber.ts';

test('time slices grow while a statement is alone, and are short again once another begins', async () => {
  let now = 0;
  const clock = { monotonic: () => now, soon: setImmediate };
  const company = { statementsBegun: 1 };
  const fiber = new Fiber(clock, undefined, company);
  function* work() {
    const slices = [];
    while (slices.length < 8) {
      const began = now;
      while (!fiber.tick(1000)) now += 0.125;
      if (slices.push(now - began) === 6) company.statementsBegun++;
      yield fiber.pause;
    }
    return slices;
  }
  expect(await fiber.complete(work())).toEqual([0.25, 0.5, 1, 2, 4, 4, 0.25, 0.5]);
});
