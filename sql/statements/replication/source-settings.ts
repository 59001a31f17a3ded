/** The options of CHANGE REPLICATION SOURCE TO. */
import { notSupported, wrongArguments } from '../../../core/errors/mysql-error.ts';
import { positionWithAutoPosition } from '../../../core/errors/replication.ts';

export const DEFAULT_SOURCE = {
  host: '',
  port: 3306,
  user: '',
  password: '',
  auto_position: 0,
  connect_retry: 60,
  retry_count: 86_400,
  /** Seconds; below zero for half of `replica_net_timeout`. */
  heartbeat_period: -1,
  delay: 0,
  ssl: 0,
  ssl_ca: '',
  ssl_verify_server_cert: 0,
  get_public_key: 0,
};

export type SourceSettings = Readonly<typeof DEFAULT_SOURCE>;

export interface SourceChange {
  readonly settings: SourceSettings;
  readonly file: string | null;
  readonly position: number | null;
}

const DEFAULTS = new Map<string, string | number>([
  ...Object.entries(DEFAULT_SOURCE),
  ['log_file', ''],
  ['log_pos', 0],
]);
const LARGEST_PORT = 65_535;

export function changeSource(current: SourceSettings, options: ReadonlyMap<string, string | number>): SourceChange {
  for (const [name, value] of options) {
    const option = `SOURCE_${name.toUpperCase()}`;
    if (!DEFAULTS.has(name)) throw notSupported(option);
    if (typeof value !== typeof DEFAULTS.get(name) || (name === 'host' && value === '')) throw wrongArguments(option);
    if (name === 'port' && Number(value) > LARGEST_PORT) throw wrongArguments(option);
  }
  const { log_file: file = null, log_pos: position = null, ...rest } = Object.fromEntries(options);
  const settings = { ...current, ...rest };
  if (settings.auto_position !== 0 && (file !== null || position !== null)) throw positionWithAutoPosition();
  return { settings, file: file as string | null, position: position as number | null };
}
