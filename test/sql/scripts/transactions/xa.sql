CREATE TABLE t (id INT PRIMARY KEY);

XA START 'first', 'branch', 7;
INSERT INTO t VALUES (1);
-- ok: 1
COMMIT;
-- error 1399: XAER_RMFAIL: The command cannot be executed when global transaction is in the  ACTIVE state
CREATE TABLE u (id INT);
-- error 1399: XAER_RMFAIL: The command cannot be executed when global transaction is in the  ACTIVE state
XA PREPARE 'first', 'branch', 7;
-- error 1399: XAER_RMFAIL: The command cannot be executed when global transaction is in the  ACTIVE state
XA END 'other';
-- error 1397: XAER_NOTA: Unknown XID
XA END 'first', 'branch', 7;
SELECT * FROM t;
-- error 1399: XAER_RMFAIL: The command cannot be executed when global transaction is in the  IDLE state
XA PREPARE 'first', 'branch', 7;

# Once prepared it belongs to no connection, and keeps its locks.
# connection other
XA RECOVER;
-- formatID | gtrid_length | bqual_length | data
-- 7 | 5 | 6 | firstbranch
XA RECOVER CONVERT XID;
-- formatID | gtrid_length | bqual_length | data
-- 7 | 5 | 6 | 0x66697273746272616E6368
XA START 'first', 'branch', 7;
-- error 1440: XAER_DUPID: The XID already exists
SELECT * FROM t FOR UPDATE NOWAIT;
-- error 3572: Statement aborted because lock(s) could not be acquired immediately and NOWAIT is set.
XA COMMIT 'first';
-- error 1397: XAER_NOTA: Unknown XID
XA COMMIT 'first', 'branch', 7;
XA RECOVER;
-- formatID | gtrid_length | bqual_length | data

XA START 'second';
INSERT INTO t VALUES (2);
-- ok: 1
XA END 'second';
XA COMMIT 'second';
-- error 1399: XAER_RMFAIL: The command cannot be executed when global transaction is in the  IDLE state
XA COMMIT 'second' ONE PHASE;

XA START 'third';
DELETE FROM t;
-- ok: 2
XA END 'third';
XA PREPARE 'third';
XA ROLLBACK 'third';

XA START 'empty';
XA END 'empty';
XA PREPARE 'empty';
XA COMMIT 'empty';
SELECT * FROM t;
-- id
-- 1
-- 2

XA END 'none';
-- error 1399: XAER_RMFAIL: The command cannot be executed when global transaction is in the  NON-EXISTING state
BEGIN;
XA START 'inside';
-- error 1400: XAER_OUTSIDE: Some work is done outside global transaction
