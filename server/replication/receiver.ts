/** The replica's I/O thread: copies the source's binlog to the relay log, and reconnects when it must. */
import { MysqlError } from '../../core/errors/mysql-error.ts';
import {
  CANNOT_SEND_BINLOG,
  corruptEvent,
  lostSource,
  REPLICA_FATAL,
  replicaFatal,
} from '../../core/errors/replication.ts';
import { delay, type Task, type Wait } from '../../core/fiber.ts';
import type { Gtid } from '../../core/gtid-set.ts';
import {
  EventType,
  LogEvent,
  readFormatDescription,
  readGtid,
  readRotate,
  TransactionBoundary,
} from '../../engine/binary-log.ts';
import { Marker } from '../../protocol/constants.ts';
import { writeDump, writeRegistration } from '../../protocol/replication.ts';
import type { Instance } from '../../sql/session/instance.ts';
import { requireBinlog } from '../../sql/statements/replication/binlog-access.ts';
import type { SourceSettings } from '../../sql/statements/replication/source-settings.ts';
import { START_OF_BINLOG } from './checkpoint.ts';
import type { RelayLog } from './relay-log.ts';
import { asMysqlError, ReplicaThread } from './replica-thread.ts';
import { SourceLink } from './source-link.ts';
import { logIn } from './source-login.ts';

/** These describe the source's files, and mean nothing in a relay log. */
const NOT_RELAYED: readonly number[] = [
  EventType.formatDescription,
  EventType.previousGtids,
  EventType.stop,
  EventType.heartbeat,
];

export class Receiver extends ReplicaThread {
  connected = false;
  source = { serverId: 0, uuid: '' };
  private readonly settings: SourceSettings;
  private readonly relay: RelayLog;
  private failures = 0;

  constructor(instance: Instance, settings: SourceSettings, relay: RelayLog) {
    super(instance);
    this.settings = settings;
    this.relay = relay;
  }

  protected *work(): Task<void> {
    const { settings, instance } = this;
    for (this.failures = 0; ; ) {
      const wasConnected = yield* this.connectOnce();
      // A connection that had worked is tried again at once, but only once.
      if (!wasConnected)
        yield delay(instance.clock, Math.max(settings.connect_retry, 1) * 1000, 'Waiting to reconnect to source');
    }
  }

  /** Returns whether events came before it failed. Throws when trying again cannot help. */
  private *connectOnce(): Task<boolean> {
    const { settings, relay } = this;
    const link = new SourceLink(settings, this.instance.globals.replica_net_timeout * 1000);
    const before = relay.received;
    try {
      yield during(this.requestDump(link), 'Connecting to source', link);
      yield during(this.copyEvents(link), 'Waiting for source to send event', link);
    } catch (thrown) {
      const { errno, sqlState, message } = asMysqlError(thrown);
      const error = new MysqlError(
        errno,
        sqlState,
        `Error from source '${settings.user}@${settings.host}:${settings.port}': ${message}`,
      );
      const givesUp = settings.retry_count > 0 && ++this.failures > settings.retry_count;
      if (this.stopping || givesUp || errno === CANNOT_SEND_BINLOG || errno === REPLICA_FATAL) throw error;
      this.report(error);
    } finally {
      this.connected = false;
      link.close();
      relay.dropUnfinished();
    }
    return relay.received.file !== before.file || relay.received.position !== before.position;
  }

  private async requestDump(link: SourceLink): Promise<void> {
    const { settings, relay, instance } = this;
    const {
      server_id: serverId,
      server_uuid: ownUuid,
      report_host: host,
      port,
      replica_net_timeout: timeout,
    } = instance.globals;
    await logIn(link, settings);
    const [sourceId, uuid, gtidMode] = await link.query(
      'SELECT @@GLOBAL.server_id, @@GLOBAL.server_uuid, @@GLOBAL.gtid_mode',
    );
    this.source = { serverId: Number(sourceId), uuid };
    if (this.source.serverId === serverId) throw replicaFatal('the source and the replica have the same server_id');
    if (uuid === ownUuid) throw replicaFatal('the source and the replica have the same server_uuid');
    if (settings.auto_position !== 0 && gtidMode !== 'ON')
      throw replicaFatal(`SOURCE_AUTO_POSITION needs gtid_mode = ON on the source`);
    const heartbeat = Math.round((settings.heartbeat_period < 0 ? timeout / 2 : settings.heartbeat_period) * 1e9);
    await link.query(
      `SET @master_binlog_checksum = 'CRC32', @source_binlog_checksum = 'CRC32', @master_heartbeat_period = ${heartbeat},
        @source_heartbeat_period = ${heartbeat}, @slave_uuid = '${ownUuid}', @replica_uuid = '${ownUuid}'`,
    );
    link.command((writer) => writeRegistration(writer, { serverId, host, port }));
    await link.receive();
    const gtids = settings.auto_position === 0 ? null : requireBinlog(instance).executed.union(relay.retrieved);
    link.command((writer) =>
      writeDump(writer, {
        serverId,
        nonBlocking: false,
        gtids,
        ...(gtids === null ? relay.received : START_OF_BINLOG),
      }),
    );
  }

  private async copyEvents(link: SourceLink): Promise<void> {
    const { relay } = this;
    const boundary = new TransactionBoundary();
    let hasChecksums = true;
    let gtid: Gtid | null = null;
    for (;;) {
      let payload = link.poll();
      if (payload === null) {
        relay.publish();
        payload = await link.receive();
        if (this.stopping) return;
      }
      if (payload[0] !== Marker.OK) throw lostSource('it ended the binlog');
      let event = new LogEvent(payload.subarray(1));
      if (event.type === EventType.formatDescription) {
        hasChecksums = readFormatDescription(event).hasChecksums;
        this.connected = true;
        this.failures = 0;
        this.error = null;
      } else if (!hasChecksums) event = LogEvent.withChecksumAdded(event.bytes);
      if (hasChecksums && !event.isIntact) throw corruptEvent('its checksum is wrong');
      if (event.type === EventType.rotate) {
        // A source that crashed in the middle of a transaction goes on in a new file.
        if (!boundary.isOutside) relay.dropUnfinished();
        boundary.reset();
        relay.noteSourcePosition(event, readRotate(event));
      } else if (!NOT_RELAYED.includes(event.type)) {
        if (boundary.isOutside) gtid = event.type === EventType.gtid ? readGtid(event) : null;
        relay.append(event);
        if (!boundary.feed(event)) continue;
        if (gtid !== null) relay.retrieved.add(gtid);
        relay.endTransaction({ file: relay.received.file, position: event.endPosition });
      } else if (boundary.isOutside && event.endPosition > relay.received.position) {
        relay.noteSourcePosition(event, { file: relay.received.file, position: event.endPosition });
      }
    }
  }
}

/** Waits for work on the link. An interruption closes the link, which ends the work too. */
function during(work: Promise<void>, state: string, link: SourceLink): Wait {
  return { state, begin: (resume) => void work.then(() => resume(), resume), cancel: () => link.close() };
}
