CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, a INT, b VARCHAR(10), KEY ab (a, b));
INSERT INTO t (a, b) VALUES (1, 'one'), (1, 'uno'), (NULL, 'three'), (4, 'four');
-- ok: 4, id 1
DELETE FROM t WHERE id = 4;
-- ok: 1
# Columns are added, moved and retyped. AUTO_INCREMENT does not go back.
ALTER TABLE t ADD c INT NOT NULL DEFAULT 7 AFTER id, ADD d CHAR(1) NOT NULL FIRST, MODIFY a BIGINT AFTER b;
-- ok: 3
INSERT INTO t (d) VALUES ('x');
-- ok: 1, id 5
SELECT * FROM t;
-- d | id | c | b | a
--  | 1 | 7 | one | 1
--  | 2 | 7 | uno | 1
--  | 3 | 7 | three | NULL
-- x | 5 | 7 | NULL | NULL
# Names mean what they did before the statement, so two can be swapped.
ALTER TABLE t CHANGE a b BIGINT, CHANGE b a VARCHAR(10), DROP d, RENAME COLUMN c TO n, RENAME INDEX ab TO ba;
SHOW CREATE TABLE t;
-- Table | Create Table
-- t | CREATE TABLE `t` (
--     `id` int NOT NULL AUTO_INCREMENT,
--     `n` int NOT NULL DEFAULT '7',
--     `a` varchar(10) DEFAULT NULL,
--     `b` bigint DEFAULT NULL,
--     PRIMARY KEY (`id`),
--     KEY `ba` (`b`,`a`)
--   ) ENGINE=InnoDB AUTO_INCREMENT=6 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci
# A change that fails on some row leaves nothing behind.
ALTER TABLE t ADD UNIQUE (b);
-- error 1062: Duplicate entry '1' for key 't.b'
ALTER TABLE t ADD z INT, ADD UNIQUE (b);
-- error 1062: Duplicate entry '1' for key 't.b'
ALTER TABLE t MODIFY b BIGINT NOT NULL;
-- error 1138: Invalid use of NULL value
ALTER TABLE t MODIFY a CHAR(3);
-- error 1406: Data too long for column 'a' at row 3
ALTER TABLE t ADD CHECK (b > 1);
-- error 3819: Check constraint 't_chk_1' is violated.
SELECT * FROM t;
-- id | n | a | b
-- 1 | 7 | one | 1
-- 2 | 7 | uno | 1
-- 3 | 7 | three | NULL
-- 5 | 7 | NULL | NULL
CHECK TABLE t;
-- Table | Op | Msg_type | Msg_text
-- test.t | check | status | OK
# Mistakes.
ALTER TABLE t DROP missing;
-- error 1091: Can't DROP 'missing'; check that column/key exists
ALTER TABLE t DROP INDEX missing;
-- error 1091: Can't DROP 'missing'; check that column/key exists
ALTER TABLE t MODIFY missing INT;
-- error 1054: Unknown column 'missing' in 't'
ALTER TABLE t ADD n INT;
-- error 1060: Duplicate column name 'n'
ALTER TABLE t ADD z INT AFTER missing;
-- error 1054: Unknown column 'missing' in 't'
ALTER TABLE t DROP PRIMARY KEY;
-- error 1075: Incorrect table definition; there can be only one auto column and it must be defined as a key
ALTER TABLE t DROP id, DROP n, DROP a, DROP b;
-- error 1090: You can't delete all columns with ALTER TABLE; use DROP TABLE instead
ALTER TABLE t ALTER INDEX `PRIMARY` INVISIBLE;
-- error 3522: A primary key index cannot be invisible
ALTER TABLE missing ADD z INT;
-- error 1146: Table 'test.missing' doesn't exist
# ALGORITHM and LOCK are refused where MySQL refuses them.
ALTER TABLE t MODIFY n BIGINT, ALGORITHM=INPLACE;
-- error 1846: ALGORITHM=INPLACE is not supported. Reason: Cannot change column type INPLACE. Try ALGORITHM=COPY.
ALTER TABLE t MODIFY n BIGINT, LOCK=NONE;
-- error 1846: LOCK=NONE is not supported. Reason: Cannot change column type INPLACE. Try LOCK=SHARED.
ALTER TABLE t ADD KEY (n), ALGORITHM=INSTANT;
-- error 1845: ALGORITHM=INSTANT is not supported for this operation. Try ALGORITHM=COPY/INPLACE.
ALTER TABLE t ADD z INT, ALGORITHM=INSTANT;
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1235 | This version of MySQL doesn't yet support 'ALGORITHM=INSTANT for this change'
ALTER TABLE t MODIFY a VARCHAR(20), ADD KEY (n), ALGORITHM=INPLACE, LOCK=NONE;
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1235 | This version of MySQL doesn't yet support 'LOCK=NONE for this change'
# Dropping a column takes it out of indexes, and takes its own checks with it. Other expressions hold it.
ALTER TABLE t ADD CHECK (z > 0), ADD total BIGINT AS (n + b), ADD KEY ((UPPER(a)));
-- ok: 4
SELECT total FROM t WHERE UPPER(a) = 'UNO';
-- total
-- 8
ALTER TABLE t DROP n;
-- error 3108: Column 'n' has a generated column dependency.
ALTER TABLE t RENAME COLUMN a TO word;
-- error 3837: Column 'a' has a functional index dependency and cannot be dropped or renamed.
ALTER TABLE t RENAME COLUMN z TO y;
-- error 3959: Check constraint 't_chk_1' uses column 'z', hence column cannot be dropped or renamed.
ALTER TABLE t DROP z, DROP total, DROP b, DROP INDEX functional_index, ALTER n DROP DEFAULT, AUTO_INCREMENT = 100;
ALTER TABLE t CONVERT TO CHARACTER SET latin1, COMMENT 'converted';
-- ok: 4
SHOW CREATE TABLE t;
-- Table | Create Table
-- t | CREATE TABLE `t` (
--     `id` int NOT NULL AUTO_INCREMENT,
--     `n` int NOT NULL,
--     `a` varchar(20) DEFAULT NULL,
--     PRIMARY KEY (`id`),
--     KEY `ba` (`a`),
--     KEY `n` (`n`)
--   ) ENGINE=InnoDB AUTO_INCREMENT=100 DEFAULT CHARSET=latin1 COMMENT='converted'
OPTIMIZE TABLE t;
-- Table | Op | Msg_type | Msg_text
-- test.t | optimize | note | Table does not support optimize, doing recreate + analyze instead
-- test.t | optimize | status | OK
SELECT * FROM t;
-- id | n | a
-- 1 | 7 | one
-- 2 | 7 | uno
-- 3 | 7 | three
-- 5 | 7 | NULL
# Without a primary key, rows keep the order that they are given. A new AUTO_INCREMENT column numbers them.
CREATE TABLE heap (a INT);
INSERT INTO heap VALUES (2), (3), (1);
-- ok: 3
ALTER TABLE heap ORDER BY a DESC;
ALTER TABLE heap ADD id INT AUTO_INCREMENT PRIMARY KEY;
SELECT * FROM heap;
-- a | id
-- 3 | 1
-- 2 | 2
-- 1 | 3
# RENAME TABLE goes from left to right, and is all or nothing.
RENAME TABLE t TO spare, heap TO t, spare TO heap;
SELECT * FROM t;
-- a | id
-- 3 | 1
-- 2 | 2
-- 1 | 3
RENAME TABLE t TO u, missing TO v;
-- error 1146: Table 'test.missing' doesn't exist
RENAME TABLE t TO heap;
-- error 1050: Table 'heap' already exists
ALTER TABLE heap RENAME TO u, ADD extra INT;
SHOW TABLES;
-- Tables_in_test
-- t
-- u
# A checksum depends on the rows alone.
CREATE TABLE copy SELECT * FROM t ORDER BY a;
-- ok: 3
CHECKSUM TABLE t, copy, missing;
-- Table | Checksum
-- test.t | 3373982257
-- test.copy | 3373982257
-- test.missing | NULL
# A column that is dropped and added again stays in its index, and is numbered afresh.
ALTER TABLE u DROP id, ADD id INT AUTO_INCREMENT;
SELECT id FROM u;
-- id
-- 1
-- 2
-- 3
-- 4
# Triggers follow their table through a swap, a copy and a rename, and are dropped with it.
CREATE TRIGGER doubling BEFORE INSERT ON copy FOR EACH ROW SET NEW.a = NEW.a * 2;
RENAME TABLE copy TO spare, t TO copy, spare TO t;
ALTER TABLE t ADD z INT, RENAME TO last;
TRUNCATE last;
INSERT INTO last (a) VALUES (4);
-- ok: 1
SELECT a FROM last;
-- a
-- 8
CREATE DATABASE elsewhere;
-- ok: 1
RENAME TABLE last TO elsewhere.last;
-- error 1435: Trigger in wrong schema
DROP TABLE last;
SELECT COUNT(*) FROM information_schema.TRIGGERS;
-- COUNT(*)
-- 0
