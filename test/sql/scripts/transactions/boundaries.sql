CREATE TABLE t (id INT PRIMARY KEY);

# A failed statement is undone, and its transaction goes on.
BEGIN;
INSERT INTO t VALUES (1);
-- ok: 1
INSERT INTO t VALUES (2), (1);
-- error 1062: Duplicate entry '1' for key 't.PRIMARY'
SAVEPOINT a;
INSERT INTO t VALUES (3);
-- ok: 1
SAVEPOINT b;
INSERT INTO t VALUES (4);
-- ok: 1
ROLLBACK TO A;
ROLLBACK TO b;
-- error 1305: SAVEPOINT b does not exist
INSERT INTO t VALUES (5);
-- ok: 1
ROLLBACK TO SAVEPOINT a;
RELEASE SAVEPOINT a;
ROLLBACK TO a;
-- error 1305: SAVEPOINT a does not exist
COMMIT;
SELECT * FROM t;
-- id
-- 1

# Under autocommit a savepoint ends with its statement.
SAVEPOINT a;
ROLLBACK TO a;
-- error 1305: SAVEPOINT a does not exist

# DDL, BEGIN and turning autocommit on all commit.
BEGIN;
INSERT INTO t VALUES (10);
-- ok: 1
CREATE TABLE u (id INT);
ROLLBACK;
BEGIN;
INSERT INTO t VALUES (11);
-- ok: 1
BEGIN;
ROLLBACK;
SET autocommit = 0;
INSERT INTO t VALUES (12);
-- ok: 1
SET autocommit = 1;
ROLLBACK;
SELECT * FROM t;
-- id
-- 1
-- 10
-- 11
-- 12

# A temporary table does not commit, and may be changed in a READ ONLY transaction.
BEGIN;
INSERT INTO t VALUES (13);
-- ok: 1
CREATE TEMPORARY TABLE scratch (id INT);
INSERT INTO scratch VALUES (1);
-- ok: 1
ROLLBACK;
SELECT (SELECT MAX(id) FROM t) AS t, (SELECT COUNT(*) FROM scratch) AS scratch;
-- t | scratch
-- 12 | 0
START TRANSACTION READ ONLY;
INSERT INTO scratch VALUES (2);
-- ok: 1
DELETE FROM t;
-- error 1792: Cannot execute statement in a READ ONLY transaction.
SELECT * FROM t FOR UPDATE;
-- error 1792: Cannot execute statement in a READ ONLY transaction.

# A chained transaction is like the last.
COMMIT AND CHAIN;
DELETE FROM t;
-- error 1792: Cannot execute statement in a READ ONLY transaction.
COMMIT;
SET completion_type = 'CHAIN';
COMMIT;
DELETE FROM t;
-- ok: 4
ROLLBACK AND NO CHAIN;
SELECT COUNT(*) FROM t;
-- COUNT(*)
-- 4
SET completion_type = DEFAULT;

# A transaction gets its id at its first write.
BEGIN;
SELECT COUNT(*) FROM t;
-- COUNT(*)
-- 4
SELECT trx_id >= POW(2, 48) AS has_no_id, trx_rows_modified FROM information_schema.INNODB_TRX;
-- has_no_id | trx_rows_modified
-- 1 | 0
DELETE FROM t WHERE id = 1;
-- ok: 1
SELECT trx_id >= POW(2, 48) AS has_no_id, trx_rows_modified FROM information_schema.INNODB_TRX;
-- has_no_id | trx_rows_modified
-- 0 | 1
SET GLOBAL super_read_only = ON;
-- error 1192: Can't execute the given command because you have active locked tables or an active transaction
ROLLBACK;

SET GLOBAL super_read_only = ON;
SELECT @@read_only;
-- @@read_only
-- 1
DELETE FROM t;
-- error 1290: The MySQL server is running with the --super-read-only option so it cannot execute this statement
DROP TABLE t;
-- error 1290: The MySQL server is running with the --super-read-only option so it cannot execute this statement
SET GLOBAL read_only = OFF;
SELECT @@super_read_only;
-- @@super_read_only
-- 0
