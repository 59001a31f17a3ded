CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, code VARCHAR(3) NOT NULL UNIQUE, n INT NOT NULL DEFAULT 5);
INSERT INTO t (code) VALUES ('a'), ('b');
-- ok: 2, id 1
INSERT INTO t SET id = 10, code = 'c', n = id + 1;
-- ok: 1, id 10
INSERT INTO t VALUES (0, 'd', DEFAULT);
-- ok: 1, id 11
SELECT *, LAST_INSERT_ID() FROM t;
-- id | code | n | LAST_INSERT_ID()
-- 1 | a | 5 | 11
-- 2 | b | 5 | 11
-- 10 | c | 11 | 11
-- 11 | d | 5 | 11

# A statement that fails leaves none of its rows.
INSERT INTO t (id, code) VALUES (20, 'e'), (21, 'A');
-- error 1062: Duplicate entry 'A' for key 't.code'
INSERT INTO t (id, code) VALUES (22, 'long');
-- error 1406: Data too long for column 'code' at row 1
INSERT INTO t (id, code) VALUES (22, NULL);
-- error 1048: Column 'code' cannot be null
INSERT INTO t (id) VALUES (22);
-- error 1364: Field 'code' doesn't have a default value
INSERT INTO t (code, code) VALUES ('x', 'y');
-- error 1110: Column 'code' specified twice
INSERT INTO t (code) VALUES ('x'), ('y', 1);
-- error 1136: Column count doesn't match value count at row 2
SELECT COUNT(*) FROM t;
-- COUNT(*)
-- 4

INSERT IGNORE INTO t (id, code, n) VALUES (30, 'a', 1), (31, 'long', NULL);
-- ok: 1, id 31
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1062 | Duplicate entry 'a' for key 't.code'
-- Warning | 1265 | Data truncated for column 'code' at row 2
-- Warning | 1048 | Column 'n' cannot be null

# A changed row counts twice, and one left as it was not at all.
INSERT INTO t (id, code, n) VALUES (40, 'a', 100) ON DUPLICATE KEY UPDATE n = n + VALUES(n);
-- ok: 2, id 1
INSERT INTO t (id, code, n) VALUES (40, 'a', 105) AS new ON DUPLICATE KEY UPDATE n = new.n;
INSERT INTO t (id, code, n) VALUES (40, 'b', 2) AS new (i, c, m) ON DUPLICATE KEY UPDATE n = n * m;
-- ok: 2, id 2
INSERT INTO t (id, code) VALUES (40, 'b') ON DUPLICATE KEY UPDATE code = 'a';
-- error 1062: Duplicate entry 'a' for key 't.code'

# REPLACE removes every row that it collides with.
REPLACE INTO t VALUES (1, 'b', 0);
-- ok: 3, id 1
SELECT * FROM t ORDER BY id;
-- id | code | n
-- 1 | b | 0
-- 10 | c | 11
-- 11 | d | 5
-- 31 | lon | 0

# A table may feed itself.
CREATE TABLE n (v INT);
INSERT INTO n VALUES (1), (2);
-- ok: 2
INSERT INTO n SELECT v + 2 FROM n;
-- ok: 2
INSERT INTO t (id, code) SELECT 1, 'z' FROM n WHERE v = 4 ON DUPLICATE KEY UPDATE n = v;
-- ok: 2, id 1
SELECT * FROM t WHERE id = 1;
-- id | code | n
-- 1 | b | 4
INSERT INTO n VALUES ((SELECT MAX(v) FROM n));
-- error 1093: You can't specify target table 'n' for update in FROM clause

SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO';
INSERT INTO t (id) VALUES (0);
-- ok: 1
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1364 | Field 'code' doesn't have a default value
SELECT * FROM t WHERE id = 0;
-- id | code | n
-- 0 |  | 5
