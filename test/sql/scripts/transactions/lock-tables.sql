CREATE TABLE t (id INT PRIMARY KEY);
CREATE TABLE u (id INT);
CREATE TEMPORARY TABLE scratch (id INT);

LOCK TABLES t READ, t AS other WRITE;
INSERT INTO t VALUES (1);
-- error 1099: Table 't' was locked with a READ lock and can't be updated
SELECT * FROM u;
-- error 1100: Table 'u' was not locked with LOCK TABLES
SELECT * FROM t AS third;
-- error 1100: Table 'third' was not locked with LOCK TABLES
SELECT COUNT(*) FROM t, t AS other;
-- COUNT(*)
-- 0
SELECT * FROM t WHERE id IN (SELECT id FROM t);
-- error 1100: Table 't' was not locked with LOCK TABLES
DELETE other FROM t AS other;
INSERT INTO scratch VALUES (1);
-- ok: 1
DROP TABLE u;
-- error 1100: Table 'u' was not locked with LOCK TABLES
FLUSH TABLES WITH READ LOCK;
-- error 1192: Can't execute the given command because you have active locked tables or an active transaction

# Locking again, or BEGIN, unlocks.
LOCK TABLES u WRITE;
SELECT * FROM t;
-- error 1100: Table 't' was not locked with LOCK TABLES
ALTER TABLE u ADD name TEXT, RENAME TO renamed;
INSERT INTO renamed VALUES (1, 'a');
-- ok: 1
BEGIN;
SELECT COUNT(*) FROM t;
-- COUNT(*)
-- 0
COMMIT;

LOCK TABLES t READ, t WRITE;
-- error 1066: Not unique table/alias: 't'
LOCK TABLES t READ, missing READ;
-- error 1146: Table 'test.missing' doesn't exist
INSERT INTO t VALUES (1);
-- ok: 1

FLUSH TABLES WITH READ LOCK;
DELETE FROM t;
-- error 1223: Can't execute the query because you have a conflicting read lock
CREATE TABLE v (id INT);
-- error 1223: Can't execute the query because you have a conflicting read lock
LOCK TABLES t WRITE;
-- error 1223: Can't execute the query because you have a conflicting read lock
UNLOCK TABLES;

FLUSH TABLES t WITH READ LOCK;
SELECT * FROM t;
-- id
-- 1
DELETE FROM t;
-- error 1099: Table 't' was locked with a READ lock and can't be updated
UNLOCK TABLES;
