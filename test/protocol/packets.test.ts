import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MysqlError } from '../../core/errors/mysql-error.ts';
import { UTF8MB4 } from '../../core/text/charsets.ts';
import { DEFAULT_COLLATION } from '../../core/text/collations.ts';
import { Compression } from '../../protocol/compression.ts';
import { LONGEST_PAYLOAD } from '../../protocol/constants.ts';
import { ALL_CAPABILITIES, readChangeUser, readLogin } from '../../protocol/handshake.ts';
import { PacketReader } from '../../protocol/packet-reader.ts';
import { PacketWriter } from '../../protocol/packet-writer.ts';
import { ParameterReader } from '../../protocol/parameters.ts';
import { PayloadReader } from '../../protocol/payload-reader.ts';

const SEEDED = { seed: 5, numRuns: 300 };
const CLIENT = { character_set_client: UTF8MB4, collation_connection: DEFAULT_COLLATION };

function written(write: (writer: PacketWriter) => void): Buffer {
  const writer = new PacketWriter();
  write(writer);
  return writer.buffer.subarray(0, writer.length);
}

const framed = (payloads: readonly Uint8Array[]): Buffer =>
  written((writer) => {
    for (const payload of payloads) {
      writer.begin();
      writer.bytes(payload);
      writer.end();
    }
  });

/** Feeds the stream through one buffer that is overwritten each time, as a socket's is. */
function payloadsIn(stream: Buffer, pieceSize: number, limit = 2 ** 30): Buffer[] {
  const reader = new PacketReader();
  const piece = Buffer.alloc(pieceSize);
  const payloads: Buffer[] = [];
  for (let at = 0; at < stream.length; at += pieceSize) {
    reader.input.lend(piece, stream.copy(piece, 0, at));
    for (let next = reader.next(limit); next !== null; next = reader.next(limit)) {
      payloads.push(Buffer.from(next.buffer.subarray(next.position, next.end)));
    }
    reader.keep();
  }
  return payloads;
}

describe('framing', () => {
  test('payloads survive any split of the stream', () => {
    fc.assert(
      fc.property(
        fc.array(fc.uint8Array({ maxLength: 300 })),
        fc.integer({ min: 1, max: 500 }),
        (payloads, pieceSize) => {
          expect(payloadsIn(framed(payloads), pieceSize)).toEqual(payloads.map((payload) => Buffer.from(payload)));
        },
      ),
      SEEDED,
    );
  });

  test.each([
    [LONGEST_PAYLOAD - 1, 1],
    [LONGEST_PAYLOAD, 2],
    [2 * LONGEST_PAYLOAD + 5, 3],
  ])('a payload of %i bytes takes %i packets', (size, packets) => {
    const payload = Buffer.alloc(size, 'seven b');
    const stream = framed([payload]);
    expect(stream.length).toBe(size + 4 * packets);
    expect(payloadsIn(stream, 65_536)[0].equals(payload)).toBe(true);
  });

  test('a payload over the limit is refused at its header', () => {
    expect(() => payloadsIn(Buffer.of(0, 0, 1, 0), 4, 1024)).toThrow("bigger than 'max_allowed_packet'");
  });

  test('a packet that was left unfinished is dropped', () => {
    const stream = written((writer) => {
      writer.begin();
      writer.uint32(7);
      writer.begin();
      writer.uint8(9);
      writer.end();
    });
    expect([...stream]).toEqual([1, 0, 0, 0, 9]);
  });

  test('compressed frames give back their bytes', () => {
    const sender = new Compression();
    const receiver = new Compression();
    const long = Buffer.alloc(10_000, 'ab');
    const frames = Buffer.concat([sender.toFrames(Buffer.from('short')), sender.toFrames(long)]);
    expect(frames.length).toBeLessThan(200);
    receiver.input.lend(frames, frames.length);
    expect([receiver.nextFrame(), receiver.nextFrame(), receiver.nextFrame()]).toEqual([
      Buffer.from('short'),
      long,
      null,
    ]);
  });
});

describe('fields', () => {
  test.each([
    [250, 'fa'],
    [251, 'fcfb00'],
    [65_536, 'fd000001'],
    [2 ** 24, 'fe0000000100000000'],
  ])('%i is length-encoded as %s', (value, hex) => {
    const bytes = written((writer) => writer.lengthEncoded(value));
    expect(bytes.toString('hex')).toBe(hex);
    expect(new PayloadReader(bytes).lengthEncoded()).toBe(value);
  });

  test('64-bit integers are numbers while they are safe', () => {
    fc.assert(
      fc.property(fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.maxSafeInteger().map(BigInt)), (wide) => {
        const value = Number.isSafeInteger(Number(wide)) ? Number(wide) : wide;
        expect(new PayloadReader(written((writer) => writer.uint64(value))).integer64(false)).toBe(value);
      }),
      SEEDED,
    );
  });

  test.each([0, 100, 125, 126, 250, 251, 32_767, 32_768])(
    'text of %i two-byte characters gets the right prefix',
    (count) => {
      const text = 'é'.repeat(count);
      const reader = new PayloadReader(written((writer) => writer.lengthEncodedText(text, UTF8MB4)));
      expect(UTF8MB4.fromBytes(reader.lengthEncodedBytes())).toBe(text);
      expect(reader.remaining).toBe(0);
    },
  );

  test.each([
    ['0100', 'ff', 'integer', '-1'],
    ['0180', 'ff', 'integer', '255'],
    ['0200', 'feff', 'integer', '-2'],
    ['0380', 'ffffffff', 'integer', '4294967295'],
    ['0880', 'ffffffffffffffff', 'integer', '18446744073709551615'],
    ['0400', '0000c03f', 'double', '1.5'],
    ['f600', '052d312e3530', 'decimal', '-1.50'],
    ['0a00', '04e807021d', 'date', '2024-02-29 00:00:00'],
    ['0c00', '0be807021d01020304000000', 'datetime', '2024-02-29 01:02:03.000004'],
    ['0b00', '080101000000010000', 'time', '-90000000000'],
    ['fd00', '02c3a9', 'string', 'é'],
    ['fc00', '02c3a9', 'string', 'Ã©'],
  ])('a parameter of type %s with bytes %s is the %s %s', (type, bytes, kind, text) => {
    const parameters = new ParameterReader(1);
    parameters.read(new PayloadReader(Buffer.from(`0001${type}${bytes}`, 'hex')), CLIENT);
    expect([parameters.types[0].kind, String(parameters.values[0])]).toEqual([kind, text]);
  });
});

describe('random bytes give a value or a MySQL error', () => {
  const parameterType = fc.constantFrom(
    0,
    1,
    2,
    3,
    4,
    5,
    6,
    7,
    8,
    9,
    10,
    11,
    12,
    13,
    15,
    16,
    245,
    246,
    252,
    253,
    254,
    99,
  );
  const bytes = fc
    .array(fc.oneof(fc.nat(12), fc.nat(255)), { maxLength: 120, size: 'max' })
    .map((list) => Buffer.from(list));

  test.each<[string, (input: Buffer, type: number) => unknown]>([
    ['packets', (input) => payloadsIn(input, 7, 1000)],
    ['logins', (input) => readLogin(new PayloadReader(input), ALL_CAPABILITIES)],
    ['changes of user', (input) => readChangeUser(new PayloadReader(input), ALL_CAPABILITIES)],
    [
      'parameters',
      (input, type) => new ParameterReader(1).read(new PayloadReader(Buffer.of(0, 1, type, 0, ...input)), CLIENT),
    ],
    [
      'compressed frames',
      (input, type) => {
        const compression = new Compression();
        compression.input.lend(Buffer.of(input.length, 0, 0, 0, type, 0, 0, ...input), 7 + input.length);
        return compression.nextFrame();
      },
    ],
  ])('%s', (_, decode) => {
    fc.assert(
      fc.property(bytes, parameterType, (input, type) => {
        try {
          decode(input, type);
        } catch (error) {
          expect(error).toBeInstanceOf(MysqlError);
        }
      }),
      { ...SEEDED, numRuns: 2000 },
    );
  });
});
