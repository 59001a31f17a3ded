CREATE TABLE t (id INT PRIMARY KEY, value INT, KEY (value));
INSERT INTO t VALUES (1, 10), (2, 20), (3, 30);
-- ok: 3

# connection uncommitted
SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED;
# connection committed
SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED;
START TRANSACTION WITH CONSISTENT SNAPSHOT;
# connection repeatable
START TRANSACTION WITH CONSISTENT SNAPSHOT;
# connection snapshot
SET innodb_snapshot_isolation = ON;
START TRANSACTION WITH CONSISTENT SNAPSHOT;

# connection writer
UPDATE t SET value = 11 WHERE id = 1;
-- ok: 1
BEGIN;
UPDATE t SET value = 21 WHERE id = 2;
-- ok: 1

# connection uncommitted
SELECT GROUP_CONCAT(value) FROM t;
-- GROUP_CONCAT(value)
-- 11,21,30
# connection committed
SELECT GROUP_CONCAT(value) FROM t;
-- GROUP_CONCAT(value)
-- 11,20,30
# connection repeatable
SELECT GROUP_CONCAT(value) FROM t;
-- GROUP_CONCAT(value)
-- 10,20,30

# A locking read sees the latest committed row, whatever the snapshot.
SELECT * FROM t WHERE id = 2 FOR UPDATE NOWAIT;
-- error 3572: Statement aborted because lock(s) could not be acquired immediately and NOWAIT is set.
SELECT * FROM t FORCE INDEX (PRIMARY) FOR SHARE SKIP LOCKED;
-- id | value
-- 1 | 11
-- 3 | 30
COMMIT;

# With snapshot isolation that is an error, even by way of the value that the row has lost.
# connection snapshot
UPDATE t SET value = 31 WHERE id = 3;
-- ok: 1
DELETE FROM t WHERE value = 10;
-- error 1020: Record has changed since last read in table 't'
SELECT GROUP_CONCAT(value) FROM t;
-- GROUP_CONCAT(value)
-- 11,20,30

# OF locks only the tables that it names.
BEGIN;
SELECT a.id FROM t AS a JOIN t AS b ON b.id = 2 WHERE a.id = 3 FOR UPDATE OF a NOWAIT;
-- id
-- 3
