/** A small shop to try things on. Its rows are generated from a fixed seed, and some useful indexes are left out. */
import { utcText } from '../../../core/clock.ts';
import { SAMPLE_DATABASE } from './api.ts';
import type { Console } from './console.ts';

const CUSTOMERS = 2000;
const PRODUCTS = 240;
const ORDERS = 20_000;
const ROWS_PER_INSERT = 1000;
const FIRST_DAY = Date.UTC(2023, 0, 1);
const DAY_MS = 86_400_000;

const TABLES = [
  `customers (
    id INT PRIMARY KEY AUTO_INCREMENT, name VARCHAR(60) NOT NULL, email VARCHAR(80) NOT NULL UNIQUE,
    country CHAR(2) NOT NULL, joined DATE NOT NULL)`,
  `products (
    id INT PRIMARY KEY AUTO_INCREMENT, name VARCHAR(60) NOT NULL, category VARCHAR(20) NOT NULL,
    price DECIMAL(8, 2) NOT NULL, KEY category (category))`,
  `orders (
    id INT PRIMARY KEY AUTO_INCREMENT, customer_id INT NOT NULL,
    status ENUM('delivered', 'shipped', 'pending', 'returned') NOT NULL, placed_at DATETIME NOT NULL,
    total DECIMAL(10, 2) NOT NULL, FOREIGN KEY (customer_id) REFERENCES customers (id))`,
  `order_items (
    order_id INT NOT NULL, line TINYINT NOT NULL, product_id INT NOT NULL, quantity INT NOT NULL,
    PRIMARY KEY (order_id, line), FOREIGN KEY (order_id) REFERENCES orders (id),
    FOREIGN KEY (product_id) REFERENCES products (id))`,
  'accounts (id INT PRIMARY KEY, owner VARCHAR(20) NOT NULL, balance INT NOT NULL, KEY owner (owner))',
];

const words = (text: string): string[] => text.split(' ');
const GIVEN_NAMES = words(
  'Ana Ben Chen Dara Emil Farah Gus Hana Ivo Jun Kira Leo Mina Noor Omar Pia Ravi Sofia Tomas Yara',
);
const SURNAMES = words('Alder Birch Cedar Elm Fern Hazel Holly Ivy Laurel Linden Maple Oak Reed Rowan Sage Willow');
const COUNTRIES = words('US DE GB FR JP BR IN CA ES SE NL NZ');
const MATERIALS = words('Oak Steel Linen Copper Glass Wool Clay Bamboo Slate Cork');
const GOODS = words(
  'lamp:lighting lantern:lighting bowl:kitchen tray:kitchen stool:furniture shelf:furniture planter:garden basket:storage',
);

type SampleRow = (string | number)[];

function generateRows(): Map<string, SampleRow[]> {
  let state = 1;
  // Park and Miller's generator.
  const random = (): number => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  const below = (limit: number): number => Math.floor(random() * limit);
  /** Favours small numbers, as real data does. */
  const skewed = (limit: number): number => Math.floor(random() ** 2 * limit);
  const moment = (day: number): string => utcText(FIRST_DAY + day * DAY_MS);
  const list = (length: number, row: (id: number) => SampleRow): SampleRow[] =>
    Array.from({ length }, (_, at) => row(at + 1));

  const customers = list(CUSTOMERS, (id) => {
    const [given, surname] = [GIVEN_NAMES[below(GIVEN_NAMES.length)], SURNAMES[below(SURNAMES.length)]];
    const email = `${given}.${surname}${id}@example.com`.toLowerCase();
    return [id, `${given} ${surname}`, email, COUNTRIES[skewed(COUNTRIES.length)], moment(-below(700)).slice(0, 10)];
  });
  const products = list(PRODUCTS, (id) => {
    const [good, category] = GOODS[id % GOODS.length].split(':');
    return [id, `${MATERIALS[below(MATERIALS.length)]} ${good} no. ${id}`, category, 4.5 + skewed(240)];
  });
  const items: SampleRow[] = [];
  const orders = list(ORDERS, (id) => {
    const lines = list(1 + skewed(4), (line) => [id, line, 1 + skewed(PRODUCTS), 1 + skewed(4)]);
    items.push(...lines);
    const total = lines.reduce((sum, [, , product, count]) => sum + +products[+product - 1][3] * +count, 0);
    const age = 1 - id / ORDERS;
    const status = age < 0.01 ? 'pending' : age < 0.04 ? 'shipped' : random() < 0.03 ? 'returned' : 'delivered';
    return [id, 1 + skewed(CUSTOMERS), status, moment((id + random()) * (730 / ORDERS)), total];
  });
  const accounts = list(6, (at) => [at * 10, GIVEN_NAMES[at - 1], 100 * at]);
  return new Map(Object.entries({ customers, products, orders, order_items: items, accounts }));
}

const literal = (value: string | number): string => (typeof value === 'number' ? String(value) : `'${value}'`);

/** It fails if the database exists, and so never overwrites anything. */
export async function loadSample(opened: Console): Promise<{ database: string }> {
  await opened.rows(`CREATE DATABASE ${SAMPLE_DATABASE}`);
  opened.use(SAMPLE_DATABASE);
  for (const table of TABLES) await opened.rows(`CREATE TABLE ${table}`);
  for (const [table, rows] of generateRows()) {
    for (let start = 0; start < rows.length; start += ROWS_PER_INSERT) {
      const values = rows.slice(start, start + ROWS_PER_INSERT).map((row) => `(${row.map(literal).join()})`);
      await opened.rows(`INSERT INTO ${table} VALUES ${values.join()}`);
    }
    await opened.rows(`ANALYZE TABLE ${table}`);
  }
  return { database: SAMPLE_DATABASE };
}
