/** Guided examples, on the sample's `accounts`, whose ids are 10, 20 … 60. Each ends with nothing changed. */

export const LOCK_CONSOLES = ['A', 'B', 'C'] as const;
export type LockConsoleName = (typeof LOCK_CONSOLES)[number];

export interface Scenario {
  readonly title: string;
  readonly steps: readonly (readonly [console: LockConsoleName, sql: string, outcome: string])[];
}

export const SCENARIOS: readonly Scenario[] = [
  {
    title: 'A gap lock stops an insert',
    steps: [
      [
        'A',
        'BEGIN; SELECT * FROM accounts WHERE id > 15 AND id < 35 FOR UPDATE',
        'A locks the records that it read, and the gap before each.',
      ],
      [
        'B',
        "BEGIN; INSERT INTO accounts VALUES (25, 'Gus', 0)",
        'No row 25 exists, yet B waits: its place is in a gap that A holds.',
      ],
      [
        'C',
        'BEGIN; UPDATE accounts SET balance = 0 WHERE id = 60',
        'C finds its row by a unique key, so it locks one record and no gap.',
      ],
      ['A', 'ROLLBACK', "B's insert goes ahead."],
      ['B', 'ROLLBACK', 'The new row is gone again.'],
      ['C', 'ROLLBACK', 'No lock is left.'],
    ],
  },
  {
    title: 'A deadlock',
    steps: [
      ['A', 'BEGIN; UPDATE accounts SET balance = balance - 5 WHERE id = 10', 'A holds row 10.'],
      ['B', 'BEGIN; UPDATE accounts SET balance = balance - 5 WHERE id = 20', 'B holds row 20.'],
      ['A', 'UPDATE accounts SET balance = balance + 5 WHERE id = 20', 'A waits for B.'],
      [
        'B',
        'UPDATE accounts SET balance = balance + 5 WHERE id = 10',
        'B would wait for A. That closes a cycle, so one of them is rolled back.',
      ],
      ['A', 'ROLLBACK', 'No lock is left.'],
    ],
  },
  {
    title: 'No index locks every row',
    steps: [
      [
        'A',
        'BEGIN; UPDATE accounts SET balance = 0 WHERE balance = 300',
        'One row matches, but the scan locks every record and gap that it passes.',
      ],
      ['B', 'BEGIN; SELECT * FROM accounts WHERE id = 60 FOR SHARE', 'B waits for a row that A never changed.'],
      ['C', 'SELECT * FROM accounts WHERE id = 30', 'A plain read takes no lock. It sees the last committed version.'],
      ['A', 'ROLLBACK', 'B gets its shared lock.'],
      ['B', 'ROLLBACK', 'No lock is left.'],
    ],
  },
  {
    title: 'A secondary index locks twice',
    steps: [
      [
        'A',
        "BEGIN; SELECT * FROM accounts WHERE owner = 'Chen' FOR UPDATE",
        'A locks the entry with the gaps around it, and the row in the primary key.',
      ],
      [
        'B',
        "BEGIN; INSERT INTO accounts VALUES (70, 'Cleo', 0)",
        'The primary key has room for 70, but the entry for Cleo falls in a locked gap.',
      ],
      ['A', 'ROLLBACK', "B's insert goes ahead."],
      ['B', 'ROLLBACK', 'No lock is left.'],
    ],
  },
];
