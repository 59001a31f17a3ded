SELECT GTID_SUBSET('aaaaaaaa-0000-0000-0000-000000000000:2-3', 'AAAAAAAA-0000-0000-0000-000000000000:1-5') AS subset;
-- subset
-- 1
SELECT GTID_SUBTRACT('aaaaaaaa-0000-0000-0000-000000000000:1-9', 'aaaaaaaa-0000-0000-0000-000000000000:3-4') AS rest;
-- rest
-- aaaaaaaa-0000-0000-0000-000000000000:1-2:5-9
SELECT GTID_SUBSET('nonsense', '');
-- error 1772: Malformed GTID set specification 'nonsense'.
CREATE TABLE t (a INT);
RESET MASTER;
SELECT @@gtid_executed = '' AS nothing;
-- nothing
-- 1

# A transaction takes the GTID that gtid_next names, and the next needs a new one.
SET gtid_next = 'aaaaaaaa-0000-0000-0000-000000000000:1';
SELECT @@global.gtid_owned;
-- @@global.gtid_owned
-- aaaaaaaa-0000-0000-0000-000000000000:1
SET gtid_next = AUTOMATIC;
-- error 1790: @@SESSION.GTID_NEXT cannot be changed by a client that owns a GTID. The client owns aaaaaaaa-0000-0000-0000-000000000000:1. Ownership is released on COMMIT or ROLLBACK.
INSERT INTO t VALUES (1);
-- ok: 1
INSERT INTO t VALUES (2);
-- error 1837: When @@SESSION.GTID_NEXT is set to a GTID, you must explicitly set it to a different value after a COMMIT or ROLLBACK. Current @@SESSION.GTID_NEXT is 'aaaaaaaa-0000-0000-0000-000000000000:1'.

# A GTID that was executed is skipped.
SET gtid_next = 'aaaaaaaa-0000-0000-0000-000000000000:1';
BEGIN;
INSERT INTO t VALUES (3);
SET gtid_next = AUTOMATIC;
-- error 1766: The system variable gtid_next cannot be set when there is an ongoing transaction.
COMMIT;

# One that changes nothing is recorded, and one that rolls back is not.
SET gtid_next = 'aaaaaaaa-0000-0000-0000-000000000000:2';
DELETE FROM t WHERE a = 99;
SET gtid_next = 'aaaaaaaa-0000-0000-0000-000000000000:3';
BEGIN;
INSERT INTO t VALUES (4);
-- ok: 1
ROLLBACK;
SET gtid_next = 'aaaaaaaa-0000-0000-0000-000000000000:4';
DROP TABLE IF EXISTS missing;
SET gtid_next = AUTOMATIC;
SET sql_log_bin = OFF;
INSERT INTO t VALUES (5);
-- ok: 1
SET sql_log_bin = ON;
SELECT a, @@gtid_executed FROM t;
-- a | @@gtid_executed
-- 1 | aaaaaaaa-0000-0000-0000-000000000000:1-2:4
-- 5 | aaaaaaaa-0000-0000-0000-000000000000:1-2:4
SELECT WAIT_FOR_EXECUTED_GTID_SET('aaaaaaaa-0000-0000-0000-000000000000:3', 0.01) AS timed_out;
-- timed_out
-- 1

# Purging files, and declaring what a dump held.
FLUSH BINARY LOGS;
PURGE BINARY LOGS TO 'binlog.000009';
-- error 1373: Target log not found in binlog index
PURGE BINARY LOGS BEFORE NOW() - INTERVAL 1 DAY;
SELECT @@gtid_purged = '' AS nothing;
-- nothing
-- 1
PURGE BINARY LOGS TO 'binlog.000002';
SET GLOBAL gtid_purged = 'aaaaaaaa-0000-0000-0000-000000000000:7';
-- error 3546: @@GLOBAL.GTID_PURGED cannot be changed: the new value must be a superset of the old value
SET GLOBAL gtid_purged = '+aaaaaaaa-0000-0000-0000-000000000000:1';
-- error 3546: @@GLOBAL.GTID_PURGED cannot be changed: the added gtid set must not overlap with @@GLOBAL.GTID_EXECUTED
SET GLOBAL gtid_purged = /*!80000 '+' */ 'aaaaaaaa-0000-0000-0000-000000000000:7-8';
SELECT @@gtid_purged;
-- @@gtid_purged
-- aaaaaaaa-0000-0000-0000-000000000000:1-2:4:7-8
SHOW BINLOG EVENTS LIMIT 1, 1;
-- Log_name | Pos | Event_type | Server_id | End_log_pos | Info
-- binlog.000002 | 123 | Previous_gtids | 1 | 210 | aaaaaaaa-0000-0000-0000-000000000000:1-2:4
SHOW BINLOG EVENTS FROM 5;
-- error 1220: Error when executing command SHOW BINLOG EVENTS: Wrong offset or I/O error

# Statements that are refused.
BINLOG 'not base64';
-- error 1575: Decoding of base64 string failed
BINLOG 'AAAA';
-- error 1610: Corrupted replication event was detected: it is cut short
START REPLICA;
-- error 1200: The server is not configured as replica; fix in config file or with CHANGE REPLICATION SOURCE TO
CHANGE REPLICATION SOURCE TO SOURCE_AUTO_POSITION = 1, SOURCE_LOG_POS = 4;
-- error 1776: Parameters SOURCE_LOG_FILE and SOURCE_LOG_POS cannot be set when SOURCE_AUTO_POSITION is active.
CHANGE MASTER TO MASTER_BIND = 'eth0';
-- error 1235: This version of MySQL doesn't yet support 'SOURCE_BIND'
BEGIN;
SET sql_log_bin = OFF;
-- error 1694: Cannot modify @@session.sql_log_bin inside a transaction
