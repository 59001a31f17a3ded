/** Variables of the program and its connections. */
import { hostname } from 'node:os';
import manifest from '../../../package.json' with { type: 'json' };
import { both, FACT, global, KEEPS_PLANS, NO_EFFECT, READ_ONLY, YEAR_IN_SECONDS } from './declaration.ts';
import { boolean, choice, integer, nullable, only, text, UINT32_MAX } from './domains.ts';

const DIALECT_VERSION = '8.0.40';
const seconds = integer(1, YEAR_IN_SECONDS);
const port = integer(0, 65535);

export const serverVariables = {
  version: global(
    text,
    `${DIALECT_VERSION}-Infimum-${manifest.version}`,
    "The dialect's version, then this server's.",
    FACT,
  ),
  version_comment: global(text, 'Infimum', 'The name of the product.', FACT),
  version_compile_os: global(
    text,
    process.platform === 'linux' ? 'Linux' : process.platform,
    'The operating system.',
    FACT,
  ),
  version_compile_machine: global(text, process.arch === 'x64' ? 'x86_64' : process.arch, 'The processor.', FACT),
  innodb_version: global(text, DIALECT_VERSION, "The dialect's version.", FACT),
  protocol_version: global(integer(10, 10), '10', 'The version of the handshake.', FACT),
  license: global(text, manifest.license, "This server's licence.", FACT),
  hostname: global(text, hostname(), "The machine's name.", FACT),
  performance_schema: global(boolean, 'ON', 'Whether the performance_schema database is there.', FACT),

  datadir: global(text, './data', 'The directory that holds the data.', READ_ONLY),
  bind_address: global(text, '127.0.0.1', 'The address to listen on.', READ_ONLY),
  port: global(port, '3306', 'The port for MySQL clients.', READ_ONLY),
  socket: global(
    text,
    '',
    'The Unix socket for MySQL clients; by default mysql.sock in the temporary directory.',
    READ_ONLY,
  ),
  http_port: global(port, '9104', 'The port for the workbench, metrics and health checks.', READ_ONLY),
  pid_file: global(text, '', "A file to hold the server's process id.", READ_ONLY),
  init_file: global(nullable(text), null, 'A file of statements to run at start.', READ_ONLY),
  log_error: global(text, 'stderr', 'A file for the log, in place of standard error.', READ_ONLY),
  log_error_verbosity: global(
    integer(1, 3),
    '2',
    'What is logged: 1 errors, 2 warnings and progress too, 3 failed connections too.',
    KEEPS_PLANS,
  ),
  skip_networking: global(boolean, 'OFF', 'Listens on the Unix socket alone.', READ_ONLY),
  skip_name_resolve: global(only(boolean, true), 'ON', 'Clients are known by address, never by host name.', READ_ONLY),
  idle_poll_microseconds: global(
    integer(0, 10_000),
    '100',
    'How long the server stays awake for a lone, quick client after a reply; 0 for never.',
    KEEPS_PLANS,
  ),
  back_log: global(integer(1, 65535), '511', 'Connections that may wait to be accepted.', READ_ONLY),

  max_user_connections: both(integer(0, UINT32_MAX), '0', 'The most connections of one account; 0 for no limit.', {
    keepsPlans: true,
    readOnly: 'session',
  }),
  max_connections: global(integer(1, 100_000), '151', 'The most connections at once.', KEEPS_PLANS),
  max_allowed_packet: both(
    integer(1024, 2 ** 30, 1024),
    '64M',
    'The most bytes in a packet, or in a computed string.',
    { readOnly: 'session' },
  ),
  net_buffer_length: both(integer(1024, 2 ** 20, 1024), '16K', "Bytes that a connection's buffer starts with.", {
    ...NO_EFFECT,
    readOnly: 'session',
  }),
  connect_timeout: global(integer(2, YEAR_IN_SECONDS), '10', 'Seconds that a client has to log in.', KEEPS_PLANS),
  wait_timeout: both(seconds, '28800', 'Seconds before an idle connection is closed.', KEEPS_PLANS),
  interactive_timeout: both(seconds, '28800', 'The wait_timeout that an interactive client starts with.', KEEPS_PLANS),
  net_read_timeout: both(seconds, '30', 'Seconds to wait for the rest of a packet.', KEEPS_PLANS),
  net_write_timeout: both(seconds, '60', 'Seconds to wait for a client that has stopped reading.', KEEPS_PLANS),
  init_connect: global(text, '', 'Statements to run when an account without CONNECTION_ADMIN connects.', KEEPS_PLANS),
  session_track_schema: both(boolean, 'ON', 'Whether drivers are told when the current database changes.', KEEPS_PLANS),
  session_track_system_variables: both(
    text,
    'time_zone,autocommit,character_set_client,character_set_results,character_set_connection',
    'The variables whose changes drivers are told of; * for all.',
    KEEPS_PLANS,
  ),
  session_track_state_change: both(only(boolean, false), 'OFF', 'Whether drivers are told of any change of state.'),
  session_track_gtids: both(only(text, 'OFF'), 'OFF', 'Whether drivers are told the GTIDs of their commits.'),
  session_track_transaction_info: both(only(text, 'OFF'), 'OFF', 'Whether drivers are told what a transaction did.'),

  require_secure_transport: global(boolean, 'OFF', 'Refuses TCP connections without TLS.', KEEPS_PLANS),
  ssl_cert: global(nullable(text), null, "The server's certificate file.", READ_ONLY),
  ssl_key: global(nullable(text), null, "The server's private key file.", READ_ONLY),
  ssl_ca: global(nullable(text), null, 'The certificates that sign those of clients.', READ_ONLY),
  auto_generate_certs: global(boolean, 'ON', 'Makes a certificate when none is given.', READ_ONLY),
  tls_version: global(text, 'TLSv1.2,TLSv1.3', 'The versions of TLS that are accepted.', READ_ONLY),
  have_ssl: global(choice('YES', 'DISABLED'), 'YES', 'Whether TLS is offered.', { ...FACT, aliases: ['have_openssl'] }),
};
